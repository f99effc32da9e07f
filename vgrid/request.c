#include "vgrid/request.h"

#include "libgsis/base/memory.h"
#include "vgrid/resolution.h"

void request_refuse(const GridRequest *request, const char *problem)
{
    const Case *setup = request->setup;
    if (setup->velocities.line > 0)
        fail(STATUS_BAD_INPUT, "%s:%d: in [velocities], %s", setup->path, setup->velocities.line,
             problem);
    fail(STATUS_BAD_INPUT, "%s: in [velocities], %s", setup->path, problem);
}

static void check_counts(const GridRequest *request)
{
    const CaseVelocities *given = &request->setup->velocities;
    const VelocitySpace space = request->demand->space;
    const bool polar = request->rule == RULE_POLAR;
    if (space == VELOCITIES_PLANAR && given->point_count == 3)
        request_refuse(request, "points has 3 numbers, but the case is 2D");
    if (space == VELOCITIES_SPATIAL && given->point_count == 2)
        request_refuse(request, "points has 2 numbers, but the case is 3D");
    if (polar && given->max_count > 1)
        request_refuse(request, "max of a polar grid is one number, its greatest speed");
    const int counts[] = {given->min_count, given->max_count};
    for (int k = 0; k < 2; k++)
        if (counts[k] > 1 && counts[k] != request->line_count)
            request_refuse(request,
                           string_format("%s has %d numbers, but the case is %dD",
                                         k == 0 ? "min" : "max", counts[k], request->line_count));
}

static void check_signs(const GridRequest *request)
{
    const bool from_zero = request->rule == RULE_POLAR || request->rule == RULE_HALF_RANGE;
    for (int d = 0; d < request->line_count; d++) {
        const bool radial = d == 1 && request->demand->space == VELOCITIES_CYLINDRICAL;
        if ((from_zero || radial) && request->max.at[d] <= 0)
            request_refuse(request, "max must be above 0 for this grid");
        if (radial ? request->min.at[d] > 0 : from_zero && request->min.at[d] >= 0)
            request_refuse(request, "min must be below 0 for this grid");
    }
}

GridRequest request_of_case(const Case *setup, const Demand *demand)
{
    const CaseVelocities *given = &setup->velocities;
    GridRequest request = {setup, demand,
                           given->rule == RULE_AUTO ? resolution_rule(demand) : given->rule,
                           .line_count = velocity_line_count(demand->space)};
    check_counts(&request);
    request.rings = demand->space == VELOCITIES_CYLINDRICAL ||
                    (demand->space == VELOCITIES_SPATIAL && request.rule != RULE_POLAR &&
                     resolution_needs_rings(demand));
    if (request.rings)
        request.line_count = 2;
    const double c0 = setup->reference.thermal_speed / demand->outline.scales.thermal_speed;
    for (int d = 0; d < 3; d++) {
        request.points[d] = given->points[d];
        request.min.at[d] =
            given->min_count == 0 ? NAN : c0 * given->min.at[given->min_count > 1 ? d : 0];
        request.max.at[d] =
            given->max_count == 0 ? NAN : c0 * given->max.at[given->max_count > 1 ? d : 0];
    }
    if (given->point_count == 1 && request.rule != RULE_POLAR) {
        const bool rings = demand->space == VELOCITIES_CYLINDRICAL;
        request.points[1] = rings ? (given->points[0] + 3) / 2 : given->points[0];
        request.points[2] = rings ? 0 : given->points[0];
    }
    check_signs(&request);
    return request;
}

int request_points(const GridRequest *request, int coordinate, int automatic, int unit, int most)
{
    const int given = request->points[coordinate];
    const double refine = request->setup->velocities.refine;
    const double wanted = fmax(2, round((given > 0 ? given : automatic) * refine));
    const int count = unit * (int)ceil(wanted / unit);
    if (count > most)
        request_refuse(request, string_format("%d points one way are over this rule's limit of %d",
                                              count, most));
    if (given > 0 && refine == 1 && !request->companion && count != given)
        warning("%s: %d points are raised to %d, a multiple of %d, to keep the grid symmetric",
                request->setup->path, given, count, unit);
    return count;
}
