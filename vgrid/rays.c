/* A grid of any rule is tried on the gas at rest, seen through a Gaussian window about the sight.
 */
#include "vgrid/rays.h"

#include "libgsis/base/memory.h"
#include "vgrid/line_rule.h"

#include <stdlib.h>

enum { WINDOW_POINTS = 24 };

/* In standard deviations. */
static const double WINDOW_REACH = 5;

/* Directions that are three deviations of the window apart make this error in it. */
static const double MISSED = 0.2;

/* The window, in a sight's spacings. A duct whose window is missed errs by 3% or more. */
static const double WINDOWS[] = {[SIGHT_DUCT] = 2, [SIGHT_BEAM] = 1, [SIGHT_PLUME] = 1};

typedef struct {
    const Sight *sight;
    double deviation[2];
} Window;

static double window_at(const Window *window, double first, double second)
{
    return exp(-0.5 *
               (pow(first / window->deviation[0], 2) + pow(second / window->deviation[1], 2)));
}

/* In 2D, where an axisymmetric flow weighs a direction by its sine from the axis. */
static double mean_on_circle(const Window *window, const LineRule *rule, bool axisymmetric)
{
    const double reach = asin(fmin(1, WINDOW_REACH * window->deviation[0]));
    const double middle = atan2(window->sight->direction.y, window->sight->direction.x);
    double sum = 0;
    for (int k = 0; k < 2 * rule->count; k++) {
        const double angle = (k % 2 ? reach : -reach) * rule->node[k / 2];
        const double measure = axisymmetric ? 0.5 * fabs(sin(middle + angle)) : 1 / M_PI;
        sum += reach * rule->weight[k / 2] * measure * window_at(window, sin(angle), 0);
    }
    return sum;
}

static double mean_on_sphere(const Window *window, const LineRule *rule)
{
    const double height = fmin(1, WINDOW_REACH * window->deviation[0]);
    double sum = 0;
    for (int i = 0; i < rule->count; i++) {
        const double z = height * rule->node[i];
        const double radius = sqrt(1 - z * z);
        const double reach = asin(fmin(1, WINDOW_REACH * window->deviation[1] / radius));
        for (int j = 0; j < rule->count; j++)
            sum += height * rule->weight[i] * reach * rule->weight[j] *
                   window_at(window, z, radius * sin(reach * rule->node[j]));
    }
    return sum / M_PI_2;
}

static double mean_on_grid(const Window *window, const VelocityGrid *grid, double rt)
{
    double seen = 0;
    double all = 0;
    for (int k = 0; k < grid->count; k++) {
        Vec3 v = grid->velocity[k];
        const double mass = grid->weight[k] * exp(-0.5 * vec3_dot(v, v) / rt);
        if (grid->space == VELOCITIES_CYLINDRICAL)
            v = vec3(v.x, copysign(hypot(v.y, v.z), v.y), 0);
        v = vec3_unit(v);
        all += mass;
        seen += mass * window_at(window, vec3_dot(v, window->sight->across[0]),
                                 vec3_dot(v, window->sight->across[1]));
    }
    return seen / all;
}

/* The factor by which the window must be widened for the grid to integrate it, and any wider. */
static double shortfall(const Sight *sight, const VelocityGrid *grid, double rt,
                        const LineRule *rule)
{
    for (int passed = 0, step = 0;; step++) {
        const double scale = WINDOWS[sight->kind] * pow(M_SQRT2, step);
        const Window window = {sight, {scale * sight->spacing[0], scale * sight->spacing[1]}};
        const double exact =
            grid->space == VELOCITIES_SPATIAL
                ? mean_on_sphere(&window, rule)
                : mean_on_circle(&window, rule, grid->space == VELOCITIES_CYLINDRICAL);
        passed = fabs(mean_on_grid(&window, grid, rt) / exact - 1) > MISSED ? 0 : passed + 1;
        if (passed == 2 || window.deviation[0] > 1)
            return pow(M_SQRT2, fmax(0, step - 1));
    }
}

static char *place_text(const Case *setup, const Sight *sight, int end)
{
    const Vec3 at = end == 0 ? sight->from : sight->to;
    const double unit = 1e-3 * vec3_norm(vec3_sub(sight->to, sight->from));
    return string_format("(%.3g, %.3g, %.3g) at \"%s\"", unit * round(at.x / unit) + 0.0,
                         unit * round(at.y / unit) + 0.0, unit * round(at.z / unit) + 0.0,
                         setup->boundaries[sight->boundaries[end]].name);
}

static void warn_of(const Sight *sight, double factor, const Case *setup)
{
    static const char *const names[] = {
        [SIGHT_DUCT] = "the long flights", [SIGHT_BEAM] = "the beam", [SIGHT_PLUME] = "the plume"};
    static const char *const harms[] = {[SIGHT_DUCT] = "the flow along this duct",
                                        [SIGHT_BEAM] = "the share that arrives",
                                        [SIGHT_PLUME] = "the density far from the source"};
    const CaseVelocities *given = &setup->velocities;
    const double refine = ceil(2 * given->refine * factor * M_SQRT2) / 2;
    char *ends[] = {place_text(setup, sight, 0), place_text(setup, sight, 1)};
    char *advice =
        given->rule == RULE_AUTO
            ? string_format("give [velocities] refine = %g", refine)
            : string_copy("use rule = auto in [velocities], whose directions follow the mesh");
    warning(
        "the velocity grid has too few directions for %s from %s to %s, so rays may spoil %s; %s",
        names[sight->kind], ends[0], ends[1], harms[sight->kind], advice);
    free(advice);
    free(ends[0]);
    free(ends[1]);
}

void rays_report(const VelocityGrid *grid, const Demand *demand, const Case *setup)
{
    const Sights *sights = &demand->outline.sights;
    const double rt = pow(demand->outline.scales.thermal_speed, 2);
    LineRule rule = line_rule_legendre(WINDOW_POINTS, 1);
    for (SightKind kind = SIGHT_DUCT; kind <= SIGHT_PLUME; kind++) {
        const Sight *worst = NULL;
        double most = 1;
        for (int k = 0; k < sights->count; k++) {
            const Sight *sight = &sights->items[k];
            const double factor = sight->kind == kind ? shortfall(sight, grid, rt, &rule) : 0;
            if (factor > most) {
                most = factor;
                worst = sight;
            }
        }
        if (worst)
            warn_of(worst, most, setup);
    }
    line_rule_free(&rule);
}
