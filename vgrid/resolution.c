/*
 * Smooth Maxwellians are resolved by measuring the error. What is set here cannot be measured
 * before the solution: the jump of the distribution at walls, and its rays at a high Knudsen
 * number.
 */
#include "vgrid/resolution.h"

/* Beyond this mean speed, in thermal speeds, a grid about the origin wastes most of its points. */
static const double FAST = 1.8;

/* Below this Knudsen number rays die out within the layer at the wall. */
static const double DENSE = 0.02;

/* The most directions that lines of sight may ask for: about ten times those of a plain set. */
static const int BUDGETS[] = {
    [VELOCITIES_PLANAR] = 640, [VELOCITIES_SPATIAL] = 4000, [VELOCITIES_CYLINDRICAL] = 160};

/* The same limit on a stretched axis, where it is a spacing in thermal speeds. */
static const double FINEST_ACROSS_STREAM = 0.004;

/* A drag pump compresses exponentially, which multiplies the error of its directions by five. */
static const double PUMPED = 1.5;

static int multiple_above(double value, int unit)
{
    return unit * (int)ceil(fmin(value, MAX_GAUSS_POINTS) / unit);
}

/* Rises from 0 in a dense gas to 1 in a free-molecular one. */
static double rarefaction(const Demand *demand)
{
    return demand->knudsen / (demand->knudsen + 0.2);
}

static bool is_fast_stream(const GridState *state)
{
    return state->kind == STATE_GIVEN &&
           vec3_norm(state->velocity) > FAST * sqrt(state->temperature);
}

bool resolution_needs_rings(const Demand *demand)
{
    /* Two axes mirror in their diagonal only while sights do not make them differ. */
    return demand->outline.frame.planes > (demand->outline.sights.count > 0 ? 2 : 4);
}

Rule resolution_rule(const Demand *demand)
{
    const bool rings = resolution_needs_rings(demand);
    bool expands = false;
    for (int k = 0; k < demand->state_count; k++) {
        const GridState *state = &demand->states[k];
        if (is_fast_stream(state))
            return RULE_AUTO;
        expands = expands || state_speed_ratio(state) > FAST;
    }
    const bool plain = !expands && !rings && demand->outline.sights.count == 0;
    return demand->knudsen <= DENSE && plain ? RULE_HALF_RANGE : RULE_POLAR;
}

/* Equal steps round a circle miss a Maxwellian at speed ratio S by about exp(-n^2 / 2 S^2). */
static double angles_for_maxwellians(const Demand *demand, bool about_pole)
{
    double angles = 0;
    for (int k = 0; k < demand->state_count; k++) {
        GridState state = demand->states[k];
        if (about_pole)
            state.velocity.at[demand->outline.frame.pole] = 0;
        const double ratio = state_speed_ratio(&state);
        angles = fmax(angles, 7 + sqrt(-2 * log(state_tolerance(&state)) * ratio * (ratio + 2)));
    }
    return angles;
}

/*
 * A mirrored molecule keeps to its ray, where a scattered one would start afresh, so rays add up
 * over several flights. From a specular share of a third, that takes twice the directions each way.
 */
static double for_mirrors(const Demand *demand)
{
    const double reaching = demand->knudsen / (demand->knudsen + 1);
    return 1 + fmin(1, 3 * demand->outline.specular) * reaching;
}

int resolution_ring_angles(const Demand *demand)
{
    return multiple_above(fmax((8 + 8 * rarefaction(demand)) * for_mirrors(demand),
                               0.5 * angles_for_maxwellians(demand, true)),
                          2);
}

Directions resolution_directions(const Demand *demand)
{
    const Outline *outline = &demand->outline;
    const double rarefied = rarefaction(demand);
    const double smooth = angles_for_maxwellians(demand, false);
    Directions directions = {0};
    if (demand->space == VELOCITIES_PLANAR) {
        directions.grazing = outline->aligned && !resolution_needs_rings(demand);
        const double rays = directions.grazing ? 24 + 24 * rarefied : 28 + 36 * rarefied;
        directions.angles = multiple_above(
            fmax(rays * for_mirrors(demand), smooth * (directions.grazing ? 1.5 : 1)), 8);
        return directions;
    }
    directions.latitudes =
        multiple_above(fmax((8 + 6 * rarefied) * for_mirrors(demand), 0.6 * smooth), 2);
    directions.angles = demand->space == VELOCITIES_CYLINDRICAL
                            ? resolution_ring_angles(demand)
                            : multiple_above(fmax(16 + 12 * rarefied, smooth), 4);
    return directions;
}

/* Panels of Gauss points need half as many again as equal steps do for a Maxwellian. */
Graded resolution_graded(const Demand *demand, double refine)
{
    const Directions plain = resolution_directions(demand);
    const double smooth = 1.5 * angles_for_maxwellians(demand, false);
    const double angles =
        demand->space == VELOCITIES_PLANAR ? fmax(plain.angles, smooth) : plain.angles;
    const Coarsest coarsest = {M_PI / fmax(plain.latitudes, 0.5 * smooth), 2 * M_PI / angles,
                               refine * (demand->pumped ? PUMPED : 1)};
    return graded_make(demand, coarsest, BUDGETS[demand->space]);
}

int resolution_speeds(const Demand *demand)
{
    return demand->space == VELOCITIES_PLANAR ? 5 : 4;
}

/*
 * The width that the points about zero must resolve for the walls. It matters less in a dense gas,
 * and where a stream brings far more than the wall's own gas, unless that flies on to other walls.
 */
static double width_at_walls(const Demand *demand, int axis)
{
    double stream = 0;
    for (int k = 0; k < demand->state_count; k++)
        if (demand->states[k].kind == STATE_GIVEN)
            stream = fmax(stream, fabs(demand->states[k].velocity.at[axis]));
    if (demand->outline.concave)
        stream *= 1 - rarefaction(demand);
    double width = INFINITY;
    for (int k = 0; k < demand->state_count; k++) {
        const GridState *state = &demand->states[k];
        const double deviation = sqrt(state->temperature);
        if (state->kind <= STATE_WALL && fabs(state->velocity.at[axis]) < 2 * deviation)
            width = fmin(width, deviation * sqrt(fmax(1, stream / deviation)));
    }
    return width / sqrt(rarefaction(demand));
}

/*
 * A stream brings nothing to the lee of a body but its slowest molecules. They add little to a
 * total, yet they set the temperature of a wall that is given none. Collisions fill this shadow,
 * except for the share of molecules that pass the body without one.
 */
static double width_in_lee(const Demand *demand)
{
    bool unknown_wall = false;
    double width = INFINITY;
    for (int k = 0; k < demand->state_count; k++) {
        const GridState *state = &demand->states[k];
        unknown_wall = unknown_wall || state->kind == STATE_WALL;
        if (is_fast_stream(state))
            width = fmin(width, sqrt(state->temperature));
    }
    const double shadow = exp(-1 / demand->knudsen);
    return unknown_wall && shadow > 0 ? width / sqrt(shadow) : INFINITY;
}

double resolution_across_sights(const Demand *demand, int axis)
{
    const Outline *outline = &demand->outline;
    const Vec3 across = outline->frame.axis[axis];
    double angle = INFINITY;
    for (int k = 0; k < outline->sights.count; k++) {
        const Sight *sight = &outline->sights.items[k];
        if (sight->kind != SIGHT_PLUME &&
            fabs(vec3_dot(sight->direction, across)) < sight->extent[0])
            angle = fmin(angle, sight_spacing(sight, sight->direction, across));
    }
    return fmax(angle, FINEST_ACROSS_STREAM);
}

/* Cells of width h lose h^2 / 24 RT of the flux through a wall that is normal to them. */
double resolution_at_zero(const Demand *demand, int axis)
{
    return 0.3 * fmin(width_at_walls(demand, axis), width_in_lee(demand));
}
