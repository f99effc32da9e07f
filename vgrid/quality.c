#include "vgrid/quality.h"

#include "libgsis/base/memory.h"

#include <stdlib.h>

enum { BISECTIONS = 9, MAX_PROBED_STATES = 8 };

/* The error of a uniform grid of spacing h at R T = 0.4 h^2, where the solver is still stable. */
static const double FLOOR_ERROR = 0.012;

/* Next to cold walls the gas never gets as hot as its stagnation temperature. */
static const double POOR_AT_STAGNATION = 0.015;

/* The velocity of the state, of a few that span its spread, that the grid integrates worst. */
static Vec3 worst_velocity(const VelocityGrid *grid, Vec3 centre, double spread, double rt,
                           double *error)
{
    static const Vec3 directions[] = {{{0, 0, 0}}, {{1, 0, 0}}, {{0, 1, 0}}, {{0.4, 0.4, 0}}};
    Vec3 worst = centre;
    *error = 0;
    for (size_t k = 0; k < (spread > 0 ? sizeof directions / sizeof *directions : 1); k++) {
        const Vec3 velocity = vec3_step(centre, spread, directions[k]);
        const double own = velocities_error(grid, velocity, rt);
        if (own > *error) {
            *error = own;
            worst = velocity;
        }
    }
    return worst;
}

static double coldest_at(const VelocityGrid *grid, const GridState *state, double ceiling)
{
    double low = 1e-3 * fmin(ceiling, state->temperature);
    double high = ceiling;
    for (int step = 0; step < BISECTIONS; step++) {
        const double middle = sqrt(low * high);
        double error = 0;
        /* The spread keeps a lucky place between the points from hiding the error. */
        worst_velocity(grid, state->velocity, fmax(state->spread, 0.7 * sqrt(middle)), middle,
                       &error);
        if (error > FLOOR_ERROR)
            low = middle;
        else
            high = middle;
    }
    return high;
}

static bool is_emitted(const GridState *state)
{
    return state->kind == STATE_GIVEN || state->cold_wall;
}

/* One floor serves all velocities, so it is that of the coldest gas, not of a warmer stream. */
double quality_coldest(const VelocityGrid *grid, const Demand *demand)
{
    double coldest_given = INFINITY;
    double coldest_emitted = INFINITY;
    double coldest_state = INFINITY;
    for (int k = 0; k < demand->state_count; k++) {
        const GridState *state = &demand->states[k];
        coldest_state = fmin(coldest_state, state->temperature);
        if (state->kind == STATE_GIVEN)
            coldest_given = fmin(coldest_given, state->temperature);
        if (is_emitted(state))
            coldest_emitted = fmin(coldest_emitted, state->temperature);
    }
    /* However poor the grid, the floor stays below what the case itself sets. */
    const double ceiling = 0.9 * coldest_given;
    double floor = 0;
    for (int k = 0, probed = 0; k < demand->state_count && probed < MAX_PROBED_STATES; k++) {
        GridState state = demand->states[k];
        if (state.temperature > 1.1 * (is_emitted(&state) ? coldest_emitted : coldest_state))
            continue;
        floor = fmax(floor, coldest_at(grid, &state, ceiling));
        probed++;
    }
    return floor;
}

void quality_report(const VelocityGrid *grid, const Demand *demand, const Case *setup)
{
    const double c0 = setup->reference.thermal_speed;
    const double unit = demand->outline.scales.thermal_speed;
    progress("%d velocities: %s", grid->count, grid->description);
    for (int k = 0; k < demand->state_count; k++) {
        const GridState *state = &demand->states[k];
        if (state->kind == STATE_PASSING)
            continue;
        const double rt = state->temperature * unit * unit;
        double error = 0;
        const Vec3 velocity = worst_velocity(
            grid, vec3_scale(unit, frame_out_of(&demand->outline.frame, state->velocity)),
            unit * state->spread, rt, &error);
        progress("  error %.1e for %s (%s%.3g T0, %.3g c0)", error, state->label,
                 state->kind == STATE_GIVEN ? "" : "about ", rt / (c0 * c0),
                 vec3_norm(velocity) / c0);
        if (state->kind != STATE_STAGNATION || error > POOR_AT_STAGNATION)
            velocities_advise(grid, setup, velocity, rt, state->label);
    }
}
