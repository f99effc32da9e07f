#include "vgrid/build.h"

#include "libgsis/base/memory.h"
#include "vgrid/line_fit.h"
#include "vgrid/quality.h"
#include "vgrid/request.h"
#include "vgrid/resolution.h"

#include <stdlib.h>

/* The points each way of the grid on which the solver repeats its last steps, over the main one's.
 */
static const double COARSER_SHARE = 0.8;
#include <string.h>

/* A Gauss rule on v > 0 that ends at `end`, or, if that is NAN, where the needs are met best. */
static LineRule outward_rule(const LineNeeds *needs, int fitted_count, int count, double end)
{
    LineRule plain = gauss_rule_for(needs, count);
    const LineMap map = isnan(end) ? fit_gauss_map(needs, fitted_count)
                                   : (LineMap){.scale = end / plain.node[count - 1]};
    const LineRule rule = line_rule_mapped(&plain, map);
    line_rule_free(&plain);
    return rule;
}

/* The count before refinement: the map is fitted to it, so that refining keeps the grid's shape. */
static int base_count(const GridRequest *request, const LineNeeds *needs, int given)
{
    const int least = resolution_speeds(request->demand) * (needs->kind == LINE_WHOLE ? 2 : 1);
    return given > 0 ? (int)fmin(fmax(given, 2), MAX_GAUSS_POINTS) : fit_gauss_count(needs, least);
}

static LineRule speed_line(const GridRequest *request, const LineNeeds *needs, int coordinate)
{
    const int base = base_count(request, needs, request->points[coordinate]);
    const int count = request_points(request, coordinate, base, 1, MAX_GAUSS_POINTS);
    return outward_rule(needs, base, count, request->max.at[coordinate]);
}

static LineRule half_range_line(const GridRequest *request, const LineNeeds *needs, int d)
{
    const int base = base_count(request, needs, (request->points[d] + 1) / 2);
    const int count = request_points(request, d, 2 * base, 2, MAX_GAUSS_POINTS) / 2;
    const double high = isnan(request->max.at[d]) ? -request->min.at[d] : request->max.at[d];
    const double low = isnan(request->min.at[d]) ? -high : request->min.at[d];
    LineRule negative = outward_rule(needs, base, count, -low);
    LineRule positive = outward_rule(needs, base, count, high);
    const LineRule rule = line_rule_joined(&negative, &positive);
    line_rule_free(&negative);
    line_rule_free(&positive);
    return rule;
}

typedef struct {
    double low, high;
} Interval;

/* One end alone is mirrored where no stream blows. */
static Interval interval_of(const GridRequest *request, const LineNeeds *needs, int d)
{
    Interval ends = {request->min.at[d], request->max.at[d]};
    if (isnan(ends.low))
        ends.low = needs->mirrored && !isnan(ends.high) ? -ends.high : needs->low;
    if (isnan(ends.high))
        ends.high = needs->mirrored ? -ends.low : needs->high;
    if (ends.low >= ends.high)
        request_refuse(request, "min and max leave no room between them; give both");
    return ends;
}

static LineRule hermite_line(const GridRequest *request, const LineNeeds *needs, int d, int extra)
{
    const int base = base_count(request, needs, request->points[d]);
    const int count = extra + request_points(request, d, base, request->points[d] ? 1 : 2,
                                             MAX_GAUSS_POINTS - extra);
    LineRule plain = line_rule_hermite(count);
    LineMap map = fit_gauss_map(needs, base);
    if (!isnan(request->min.at[d]) || !isnan(request->max.at[d])) {
        const Interval ends = interval_of(request, needs, d);
        map = (LineMap){.centre = 0.5 * (ends.low + ends.high),
                        .scale = 0.5 * (ends.high - ends.low) / plain.node[count - 1]};
    }
    const LineRule rule = line_rule_mapped(&plain, map);
    line_rule_free(&plain);
    return rule;
}

static int uniform_count(const GridRequest *request, const LineNeeds *needs, int d, double width)
{
    const double spacing = fmin(needs->narrowest, resolution_at_zero(request->demand, d));
    return (int)fmin(ceil(width / spacing), 2 * MAX_AXIS_POINTS);
}

static LineRule uniform_line(const GridRequest *request, const LineNeeds *needs, int d, int extra)
{
    const Interval ends = interval_of(request, needs, d);
    const int count =
        request_points(request, d, uniform_count(request, needs, d, ends.high - ends.low),
                       request->points[d] ? 1 : 2, MAX_AXIS_POINTS);
    return line_rule_uniform(count + extra, ends.low, ends.high);
}

/* Equal cells in the radius would miss a Maxwellian by h^2 / 24 RT, so these are Gauss points. */
static LineRule legendre_radius(const GridRequest *request, const LineNeeds *needs)
{
    const double end = isnan(request->max.y) ? needs->high : request->max.y;
    const int automatic = 4 + (int)fmin(ceil(end / needs->narrowest), MAX_GAUSS_POINTS);
    return line_rule_legendre(request_points(request, 1, automatic, 1, MAX_GAUSS_POINTS), end);
}

/* `extra` is added to the count of a rule that could have a point at zero. */
static LineRule product_line(const GridRequest *request, int d, int extra)
{
    const Rule rule = request->rule;
    LineKind kind = rule == RULE_HALF_RANGE ? LINE_HALF : LINE_WHOLE;
    if (d == 1 && request->rings)
        kind = LINE_RING;
    const int axis = request->rings ? request->demand->outline.frame.pole : d;
    const LineNeeds needs = line_needs(request->demand, kind, axis);
    const double for_sights =
        resolution_across_sights(request->demand, kind == LINE_RING ? (axis + 1) % 3 : axis);
    LineRule line;
    if (kind == LINE_RING && (rule != RULE_AUTO || isinf(for_sights)))
        line = rule == RULE_UNIFORM ? legendre_radius(request, &needs)
                                    : speed_line(request, &needs, d);
    else if (rule == RULE_HALF_RANGE)
        line = half_range_line(request, &needs, d);
    else if (rule == RULE_GAUSS_HERMITE)
        line = hermite_line(request, &needs, d, extra);
    else if (rule == RULE_UNIFORM)
        line = uniform_line(request, &needs, d, extra);
    else
        line =
            fit_stretched_rule(&needs, fmin(resolution_at_zero(request->demand, axis), for_sights),
                               request->setup->velocities.refine);
    free(needs.bells);
    return line;
}

static bool holds_rest(const LineRule *lines, int line_count)
{
    int zeros = 0;
    for (int d = 0; d < line_count; d++)
        for (int k = 0; k < lines[d].count; k++)
            zeros += lines[d].node[k] == 0;
    return zeros == line_count;
}

static char *describe(const char *rule, const int counts[3], const char *meaning)
{
    if (counts[2] > 0)
        return string_format("%s, %d x %d x %d%s", rule, counts[0], counts[1], counts[2], meaning);
    return string_format("%s, %d x %d%s", rule, counts[0], counts[1], meaning);
}

/* Angles about the pole come in multiples of this, one between each two planes of the frame. */
static int angle_unit(const Demand *demand)
{
    return demand->space == VELOCITIES_CYLINDRICAL ? 2 : 2 * demand->outline.frame.planes;
}

static VelocityGrid *build_product(const GridRequest *request)
{
    LineRule lines[3] = {{0}};
    for (int d = 0; d < request->line_count; d++)
        lines[d] = product_line(request, d, 0);
    if (holds_rest(lines, request->line_count)) {
        if (!request->companion)
            warning("%s: the grid gets one more point each way, because a molecule at rest would "
                    "never leave its cell",
                    request->setup->path);
        for (int d = 0; d < request->line_count; d++) {
            line_rule_free(&lines[d]);
            lines[d] = product_line(request, d, 1);
        }
    }
    const bool rings = request->rings;
    const int halves = request->demand->space == VELOCITIES_SPATIAL ? 2 : 1;
    const int angles =
        rings ? request_points(request, 2, halves * resolution_ring_angles(request->demand),
                               angle_unit(request->demand), MAX_AXIS_POINTS)
              : 0;
    const Trim trim = request->rule == RULE_AUTO ? TRIM_UNREACHED : TRIM_CORNERS;
    VelocityGrid *grid = assemble_product(request->demand, lines, angles,
                                          request->setup->velocities.trim ? trim : TRIM_NOTHING);
    grid->description =
        describe(request->rule == RULE_AUTO ? "stretched" : rule_name(request->rule),
                 (int[]){lines[0].count, lines[1].count, rings ? angles : lines[2].count},
                 rings ? " (axial, radial, angles)" : "");
    for (int d = 0; d < request->line_count; d++)
        line_rule_free(&lines[d]);
    return grid;
}

static VelocityGrid *build_plain_polar(const GridRequest *request, const LineRule *speeds)
{
    const bool planar = request->demand->space == VELOCITIES_PLANAR;
    Directions directions = resolution_directions(request->demand);
    if (request->points[1] > 0)
        directions.grazing = false;
    if (!planar)
        directions.latitudes =
            request_points(request, 1, directions.latitudes, 2, 2 * MAX_GAUSS_POINTS);
    directions.angles = request_points(request, planar ? 1 : 2, directions.angles,
                                       angle_unit(request->demand), 4 * MAX_GAUSS_POINTS);
    VelocityGrid *grid = assemble_polar(request->demand, speeds, directions);
    grid->description =
        planar
            ? describe("polar", (int[]){speeds->count, directions.angles, 0}, " (speeds, angles)")
            : describe("polar", (int[]){speeds->count, directions.latitudes, directions.angles},
                       " (speeds, latitudes, angles)");
    return grid;
}

static VelocityGrid *build_graded_polar(const GridRequest *request, const LineRule *speeds)
{
    const Demand *demand = request->demand;
    const int angles = request->rings ? request_points(request, 2, resolution_ring_angles(demand),
                                                       angle_unit(demand), 4 * MAX_GAUSS_POINTS)
                                      : 0;
    Graded graded = resolution_graded(demand, request->setup->velocities.refine);
    VelocityGrid *grid = assemble_graded(demand, speeds, &graded, angles);
    grid->description = describe("polar", (int[]){speeds->count, graded.directions, angles},
                                 request->rings ? " (speeds, graded latitudes, angles)"
                                                : " (speeds, graded directions)");
    graded_free(&graded);
    return grid;
}

static VelocityGrid *build_polar(const GridRequest *request)
{
    const LineNeeds needs = line_needs(request->demand, LINE_SPEED, 0);
    LineRule speeds = speed_line(request, &needs, 0);
    const bool graded = request->demand->outline.sights.count > 0 && request->points[1] == 0;
    VelocityGrid *grid =
        graded ? build_graded_polar(request, &speeds) : build_plain_polar(request, &speeds);
    line_rule_free(&speeds);
    free(needs.bells);
    return grid;
}

static void add_extent_to_description(VelocityGrid *grid, double c0)
{
    char *text = string_format("%s, within", grid->description);
    const Vec3Range extent = vec3_range(grid->velocity, (size_t)grid->count);
    for (int d = 0; d < velocity_line_count(grid->space); d++) {
        char *longer = string_format("%s%s [%.3g, %.3g]", text, d > 0 ? " x" : "",
                                     extent.low.at[d] / c0, extent.high.at[d] / c0);
        free(text);
        text = longer;
    }
    free(grid->description);
    grid->description = string_format("%s c0", text);
    free(text);
}

static VelocityGrid *build(const Case *setup, const Demand *demand, bool companion)
{
    GridRequest request = request_of_case(setup, demand);
    request.companion = companion;
    VelocityGrid *grid =
        request.rule == RULE_POLAR ? build_polar(&request) : build_product(&request);
    if (grid->count == 0 && companion) {
        velocities_free(grid);
        return NULL;
    }
    if (grid->count == 0)
        request_refuse(&request, "no point is near the case's states; give more points");

    const double unit = demand->outline.scales.thermal_speed;
    const double volume = pow(unit, grid->space == VELOCITIES_PLANAR ? 2 : 3);
    grid->coldest = unit * unit * quality_coldest(grid, demand);
    for (int k = 0; k < demand->outline.sights.count; k++)
        grid->long_flights |= demand->outline.sights.items[k].kind != SIGHT_PLUME;
    for (int k = 0; k < grid->count; k++) {
        grid->velocity[k] =
            vec3_scale(unit, frame_out_of(&demand->outline.frame, grid->velocity[k]));
        grid->weight[k] *= volume;
    }
    add_extent_to_description(grid, setup->reference.thermal_speed);
    return grid;
}

VelocityGrid *build_velocity_grid(const Case *setup, const Demand *demand)
{
    VelocityGrid *grid = build(setup, demand, false);
    Case coarser = *setup;
    coarser.velocities.refine *= COARSER_SHARE;
    grid->coarser = build(&coarser, demand, true);
    return grid;
}
