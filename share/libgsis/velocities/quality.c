/* How well a grid integrates a Maxwellian, and what to change when it does so badly. */
#include "libgsis/base/memory.h"
#include "libgsis/case/profile.h"
#include "libgsis/velocities/velocities.h"

#include <stdlib.h>

/* Values of velocities_error above which a grid earns a warning, and is refused. */
static const double GRID_ERROR_POOR = 3e-3;
static const double GRID_ERROR_MISS = 0.1;

/* In standard deviations: a grid that reaches this far loses 2e-5 of the energy. */
static const double AMPLE_REACH = 5;
static const double SHORT_REACH = 4.2;
static const double NEGLIGIBLE_SQUARE = 100;

static int axis_count(const VelocityGrid *grid)
{
    return grid->space == VELOCITIES_PLANAR ? 2 : 3;
}

double velocities_error(const VelocityGrid *grid, Vec3 velocity, double rt)
{
    const int axes = axis_count(grid);
    const double scale = 1 / sqrt(rt);
    const double norm = pow(2 * M_PI * rt, -0.5 * axes);
    if (grid->space != VELOCITIES_SPATIAL)
        velocity.z = 0;
    double mass = 0;
    Vec3 momentum = {0};
    Vec3 energy = {0};
    for (int k = 0; k < grid->count; k++) {
        const Vec3 c = vec3_scale(scale, vec3_sub(grid->velocity[k], velocity));
        const double square = vec3_dot(c, c);
        if (square > NEGLIGIBLE_SQUARE)
            continue;
        const double share = grid->weight[k] * norm * exp(-0.5 * square);
        mass += share;
        momentum = vec3_step(momentum, share, c);
        energy = vec3_step(energy, share, vec3(c.x * c.x, c.y * c.y, c.z * c.z));
    }
    if (grid->space == VELOCITIES_CYLINDRICAL)
        momentum.z = 0;
    double error = fmax(fabs(mass - 1), vec3_norm(momentum));
    for (int d = 0; d < axes; d++)
        error = fmax(error, fabs(energy.at[d] - 1));
    return isfinite(mass) ? error : 1;
}

static char *components_text(Vec3 v, int count)
{
    return count == 3 ? string_format("%g %g %g", v.x, v.y, v.z) : string_format("%g %g", v.x, v.y);
}

/* Whole multiples of c0, as a mirror image wherever the grid is one already. */
static Vec3Range widened(Vec3Range extent, Vec3 velocity, double deviation, double c0)
{
    Vec3Range wide = extent;
    for (int d = 0; d < 3; d++) {
        double low = fmin(extent.low.at[d], velocity.at[d] - AMPLE_REACH * deviation);
        double high = fmax(extent.high.at[d], velocity.at[d] + AMPLE_REACH * deviation);
        if (extent.low.at[d] == -extent.high.at[d]) {
            high = fmax(high, -low);
            low = -high;
        }
        wide.low.at[d] = floor(low / c0);
        wide.high.at[d] = ceil(high / c0);
    }
    return wide;
}

/* A uniform grid over the extent that keeps the case's reference state resolved as well. */
static char *wider_grid_text(const VelocityGrid *grid, Vec3Range wide, double spacing)
{
    const int count = velocity_line_count(grid->space);
    Vec3 points = {0};
    if (grid->space == VELOCITIES_CYLINDRICAL)
        wide.low.y = 0;
    for (int d = 0; d < count; d++)
        points.at[d] = 2 * ceil(0.5 * (wide.high.at[d] - wide.low.at[d]) / spacing);
    char *texts[] = {components_text(wide.low, count), components_text(wide.high, count),
                     components_text(points, count)};
    char *text = string_format("it is too narrow; widen it in [velocities] with rule = uniform, "
                               "min = %s, max = %s and points = %s",
                               texts[0], texts[1], texts[2]);
    for (int k = 0; k < 3; k++)
        free(texts[k]);
    return text;
}

static char *remedy(const VelocityGrid *grid, const Case *setup, Vec3 velocity, double rt)
{
    const Vec3Range extent = vec3_range(grid->velocity, (size_t)grid->count);
    const double deviation = sqrt(rt);
    const double c0 = setup->reference.thermal_speed;
    bool narrow = false;
    for (int d = 0; d < velocity_line_count(grid->space); d++)
        narrow = narrow || extent.low.at[d] > velocity.at[d] - SHORT_REACH * deviation ||
                 extent.high.at[d] < velocity.at[d] + SHORT_REACH * deviation;
    if (narrow)
        return wider_grid_text(grid, widened(extent, velocity, deviation, c0),
                               fmin(fmin(1, deviation / c0), sqrt(2.5 * grid->coldest) / c0));
    const double refine = fmax(1.5, sqrt(2.5 * grid->coldest / rt)) * setup->velocities.refine;
    return string_format("it is too coarse; give it more points, with refine = %g in [velocities]",
                         ceil(2 * refine) / 2);
}

static char *verdict(const VelocityGrid *grid, const Case *setup, Vec3 velocity, double rt)
{
    const double c0 = setup->reference.thermal_speed;
    char *advice = remedy(grid, setup, velocity, rt);
    char *text = string_format("(%.3g T0, %.3g c0) by %.2g%%: %s%s", rt / (c0 * c0),
                               vec3_norm(velocity) / c0,
                               fmin(99, 100 * velocities_error(grid, velocity, rt)), advice,
                               setup->velocities.rule == RULE_AUTO ? "" : ", or use rule = auto");
    free(advice);
    return text;
}

void velocities_advise(const VelocityGrid *grid, const Case *setup, Vec3 velocity, double rt,
                       const char *where)
{
    if (!(rt > 0) || velocities_error(grid, velocity, rt) <= GRID_ERROR_POOR)
        return;
    char *text = verdict(grid, setup, velocity, rt);
    warning("the velocity grid errs in the Maxwellian of %s %s", where, text);
    free(text);
}

static void require_state(const VelocityGrid *grid, const Case *setup, Vec3 velocity,
                          double temperature, const char *what)
{
    const double rt = gas_constant(&setup->gas) * temperature;
    if (velocities_error(grid, velocity, rt) > GRID_ERROR_MISS)
        fail(STATUS_BAD_INPUT, "%s: the velocity grid misses %s %s", setup->path, what,
             verdict(grid, setup, velocity, rt));
}

void velocities_require_fit(const VelocityGrid *grid, const Case *setup, const Reference *scales,
                            int dimension)
{
    static const char *const names[] = {
        [VELOCITIES_PLANAR] = "2D planar",
        [VELOCITIES_SPATIAL] = "3D",
        [VELOCITIES_CYLINDRICAL] = "axisymmetric",
    };
    const VelocitySpace space = velocity_space_of(setup, dimension);
    if (grid->space != space)
        fail(STATUS_BAD_INPUT,
             "the velocity grid is %s, but this case and mesh are %s; make it again with vgrid, "
             "from the same case and mesh",
             names[grid->space], names[space]);

    require_state(grid, setup, vec3_scale(scales->speed, scales->direction), scales->temperature,
                  scales->speed > 0 ? "the free stream" : "the gas at rest");
    for (int b = 0; b < setup->boundary_count; b++) {
        const CaseBoundary *boundary = &setup->boundaries[b];
        if (boundary->temperature == 0)
            continue;
        char *what = string_format("the gas that \"%s\" emits", boundary->name);
        for (int most = 0; most <= (boundary->profile_count > 0); most++)
            require_state(grid, setup, boundary->velocity,
                          boundary_extreme(boundary, most).temperature, what);
        free(what);
    }
}
