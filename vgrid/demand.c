#include "vgrid/demand.h"

#include "libgsis/base/memory.h"
#include "libgsis/case/profile.h"
#include "libgsis/math/scalar.h"
#include "vgrid/wall_estimate.h"

#include <stdlib.h>

/* Expansions are followed to Mach 3.5. Colder gas can no longer act on what is upstream. */
static const double COLDEST_EXPANSION = 0.2;
static const double COLDEST_IN_STREAM = 0.6;

/* Below this Knudsen number so little friction holds a duct's flow that small errors move it. */
static const double NEARLY_INVISCID = 0.004;

/* The Knudsen number from which a mirrored stream is resolved, and how finely, over its speed. */
static const double MIRRORED_FROM = 1, MIRRORED_WIDTH = 0.05;

static bool same_state(const GridState *a, const GridState *b)
{
    return a->temperature == b->temperature && a->spread == b->spread &&
           a->cold_wall == b->cold_wall && vec3_norm(vec3_sub(a->velocity, b->velocity)) == 0;
}

void demand_add(Demand *demand, GridState state, const char *what, const char *name)
{
    for (int k = 0; k < demand->state_count; k++)
        if (same_state(&demand->states[k], &state) && demand->states[k].kind <= state.kind)
            return;
    state.label = name ? string_format("%s \"%s\"", what, name) : string_copy(what);
    demand->states = reallocate(demand->states, (size_t)demand->state_count + 1, sizeof state);
    demand->states[demand->state_count++] = state;
}

/* At the least of all that varies along it, or at the most. */
static GridState boundary_state(const Case *setup, const Outline *outline, int b, bool most)
{
    const Reference *scales = &outline->scales;
    const CaseBoundary *boundary = &setup->boundaries[b];
    const CaseBoundary extreme = boundary_extreme(boundary, most);
    const double c0 = scales->thermal_speed;
    return (GridState){
        .velocity = vec3_scale(1 / c0, frame_into(&outline->frame, boundary->velocity)),
        .spread =
            fabs(extreme.angular_velocity) * outline->boundaries[b].arm * scales->length / c0 +
            boundary->speed_spread / c0,
        .temperature = extreme.temperature / scales->temperature,
    };
}

static double state_speed(const GridState *state)
{
    return vec3_norm(state->velocity) + state->spread;
}

/* What a stream becomes about a body, by its energy: shocked, turned, stopped and expanded. */
static void add_stream(Demand *demand, const Gas *gas, GridState stream)
{
    for (int d = 0; d < 3; d++)
        if (stream.velocity.at[d] != 0 && !demand->outline.frame.mirror[d])
            demand->mirrored[d] = false;
    const double speed = vec3_norm(stream.velocity);
    const double ambient = stream.temperature;
    /* Internal energy lags behind a shock, so it takes only half its share of the heat. */
    const double rise = speed * speed / (5 + 0.5 * gas_internal_degrees(gas));
    const double cooling = fmin(3 * rise, (1 - COLDEST_IN_STREAM) * ambient);
    const struct {
        double share, spread, temperature;
    } passing[] = {
        {0.4, 0.2, ambient + 0.7 * rise},
        {0.7, 0.3, ambient + 0.2 * rise},
        {0, 0.3, ambient - cooling + 0.15 * rise},
        {sqrt(1 + cooling / rise), 0, ambient - cooling},
    };
    demand_add(demand, (GridState){STATE_STAGNATION, .temperature = ambient + rise},
               "the stagnation point", NULL);
    for (size_t k = 0; k < sizeof passing / sizeof *passing; k++)
        demand_add(demand,
                   (GridState){STATE_PASSING, vec3_scale(passing[k].share, stream.velocity),
                               passing[k].spread * speed, .temperature = passing[k].temperature},
                   "the flow about a body", NULL);
}

static void add_given_states(Demand *demand, const Case *setup)
{
    const Reference *scales = &demand->outline.scales;
    const double speed = scales->speed;
    const Vec3 stream = frame_into(&demand->outline.frame, vec3_scale(speed, scales->direction));
    const GridState first = {.velocity = vec3_scale(1 / scales->thermal_speed, stream),
                             .temperature = 1};
    demand_add(demand, first, speed > 0 ? "the free stream" : "the gas at rest", NULL);
    if (speed > 1e-100)
        add_stream(demand, &setup->gas, first);
    for (int end = 0; end < 2 * setup->boundary_count; end++) {
        const CaseBoundary *boundary = &setup->boundaries[end / 2];
        const GridState state = boundary_state(setup, &demand->outline, end / 2, end % 2);
        if (boundary->temperature > 0)
            demand_add(demand, state, boundary->kind->wall ? "the wall" : "the boundary",
                       boundary->name);
        if (boundary->kind->emits == EMITS_STREAM && vec3_norm(state.velocity) > 1e-100)
            add_stream(demand, &setup->gas, state);
    }
}

/* The temperatures that boundaries impose, and the speeds of the streams and of the walls. */
typedef struct {
    double coldest, hottest;
    double stream_speed, wall_speed, shear;
} Extremes;

static Extremes extremes_of(const Demand *demand, const Case *setup)
{
    Extremes extremes = {.coldest = INFINITY, .stream_speed = state_speed(&demand->states[0])};
    Vec3 first_wall = {0};
    for (int end = 0; end < 2 * setup->boundary_count; end++) {
        const int b = end / 2;
        const GridState state = boundary_state(setup, &demand->outline, b, end % 2);
        if (state.temperature > 0) {
            extremes.coldest = fmin(extremes.coldest, state.temperature);
            extremes.hottest = fmax(extremes.hottest, state.temperature);
        }
        if (!setup->boundaries[b].kind->wall) {
            extremes.stream_speed = fmax(extremes.stream_speed, state_speed(&state));
            continue;
        }
        if (extremes.wall_speed == 0)
            first_wall = state.velocity;
        extremes.wall_speed = fmax(extremes.wall_speed, state_speed(&state));
        extremes.shear = fmax(fmax(extremes.shear, extremes.wall_speed),
                              vec3_norm(vec3_sub(state.velocity, first_wall)) + state.spread);
    }
    if (extremes.hottest == 0)
        extremes.coldest = extremes.hottest = estimate_balance_temperature(setup, &demand->outline);
    return extremes;
}

/* An adiabatic wall passes from the stagnation temperature to its higher, free-molecular one. */
static double recovery_temperature(const Demand *demand, const Case *setup, Extremes extremes)
{
    const double speed = fmax(extremes.stream_speed, extremes.shear);
    const double rarefied = demand->knudsen / (demand->knudsen + 0.3);
    const double rise = speed * speed / (5 + gas_internal_degrees(&setup->gas) - rarefied);
    return fmax(extremes.hottest, 1 + rise) +
           (extremes.stream_speed > 0 ? 0 : rise * extremes.hottest);
}

static void add_unknown_walls(Demand *demand, const Case *setup, Extremes extremes)
{
    /* In the lee of a body an adiabatic wall is much cooler than at its front. */
    const double hot = recovery_temperature(demand, setup, extremes);
    const TemperatureSpan adiabatic = {fmax(extremes.coldest, 0.3 * hot), hot};
    for (int b = 0; b < setup->boundary_count; b++) {
        const CaseBoundary *wall = &setup->boundaries[b];
        if (!wall->kind->supply)
            continue;
        const TemperatureSpan span =
            wall->kind->emits == EMITS_RECOVERED
                ? adiabatic
                : estimate_wall_temperature(setup, &demand->outline, b, adiabatic,
                                            extremes.stream_speed);
        GridState state = boundary_state(setup, &demand->outline, b, true);
        state.kind = STATE_WALL;
        state.temperature = span.hottest;
        demand_add(demand, state, "the wall", wall->name);
        state.kind = STATE_PASSING;
        state.cold_wall = true;
        state.temperature = span.coldest;
        demand_add(demand, state, "the coldest part of the wall", wall->name);
    }
}

static void add_shear_flow(Demand *demand, Extremes extremes)
{
    if (extremes.wall_speed == 0)
        return;
    const double heating = 0.1 * extremes.shear * extremes.shear;
    demand_add(
        demand,
        (GridState){STATE_PASSING, .spread = extremes.wall_speed, .temperature = extremes.coldest},
        "the gas that a wall drags", NULL);
    demand_add(demand,
               (GridState){STATE_PASSING, .spread = 0.5 * extremes.wall_speed,
                           .temperature = extremes.hottest + heating},
               "the gas that friction heats", NULL);
}

/*
 * A curved wall can mirror a stream in any direction, and in a thin gas it then reaches other
 * walls. Resolving that would double a grid in 3D, where the solver moves it onto coarse cells
 * instead.
 */
static void add_mirrored_stream(Demand *demand)
{
    const GridState *stream = &demand->states[0];
    const double speed = state_speed(stream);
    if (demand->outline.specular > 0 && speed > 0 && demand->knudsen > MIRRORED_FROM)
        demand_add(demand,
                   (GridState){STATE_PASSING, .spread = speed,
                               .temperature = stream->temperature + pow(MIRRORED_WIDTH * speed, 2)},
                   "the mirrored stream", NULL);
}

/* The lowest pressure at which the gas can leave, and the highest at which it can enter. */
static void pressure_range(const Demand *demand, const Case *setup, double *low, double *high)
{
    const Reference *scales = &demand->outline.scales;
    const double area_unit = pow(scales->length, demand->space == VELOCITIES_PLANAR ? 1 : 2);
    double pumped = 0;
    *low = INFINITY;
    *high = 0;
    for (int b = 0; b < setup->boundary_count; b++) {
        const CaseBoundary *boundary = &setup->boundaries[b];
        const CaseBoundary most = boundary_extreme(boundary, true);
        if (boundary->kind->open)
            *low = fmin(*low, boundary_extreme(boundary, false).pressure / scales->pressure);
        if (vec3_norm(boundary->velocity) < scales->thermal_speed)
            *high = fmax(*high, most.pressure / scales->pressure);
        /* Gas meets a wall that keeps a share s of it at about s times the speed of sound. */
        if (boundary_pumps(boundary))
            *low = fmin(*low, fmax(0, 1 - square(sticking_share(&most))));
        if (boundary_feed(&most) != 0)
            pumped +=
                fabs(boundary_feed(&most)) / (scales->density * scales->thermal_speed * area_unit *
                                              fmin(1, demand->outline.boundaries[b].area));
    }
    if (pumped > 0) {
        *low = fmin(*low, 1);
        *high = fmax(*high, fmax(*low, 1) * (1 + 2 * pumped * pumped));
    }
}

/* Gas that falls through the case's ratio of pressures, with no friction to slow it. */
static void add_expansion(Demand *demand, const Case *setup, Extremes extremes)
{
    double low = 0;
    double high = 0;
    pressure_range(demand, setup, &low, &high);
    if (high <= low)
        return;
    demand->knudsen /= fmin(1, sqrt(high * fmax(low, 0.01 * high)));
    const double enthalpy = 5 + gas_internal_degrees(&setup->gas);
    const double drop = 1 - fmax(COLDEST_EXPANSION, pow(low / high, 2 / enthalpy));
    const double sources[] = {extremes.coldest, extremes.hottest};
    for (int k = 0; k < 2; k++) {
        const double speed = sqrt(enthalpy * drop * sources[k]);
        const double sound = sqrt(gas_gamma(&setup->gas) * sources[k]);
        /* Walls and open ends keep the gas at their own temperature up to the speed of sound. */
        const GridState path[] = {
            {STATE_PASSING, .spread = fmin(speed, sound), .temperature = sources[k],
             .exacting = demand->outline.scales.knudsen < NEARLY_INVISCID},
            {STATE_PASSING, .spread = M_SQRT1_2 * speed,
             .temperature = (1 - drop / 2) * sources[k]},
            {STATE_PASSING, .spread = speed, .temperature = (1 - drop) * sources[k]},
        };
        for (size_t n = 0; n < sizeof path / sizeof *path; n++)
            demand_add(demand, path[n], "the expanding gas", NULL);
    }
}

Demand demand_of_case(const Case *setup, const Mesh *mesh, int dimension)
{
    Demand demand = {
        .space = velocity_space_of(setup, dimension),
        .mirrored = {true, true, true},
        .outline = outline_geometry(setup, mesh, dimension),
    };
    demand.knudsen = demand.outline.scales.knudsen;
    add_given_states(&demand, setup);
    const Extremes extremes = extremes_of(&demand, setup);
    add_unknown_walls(&demand, setup, extremes);
    add_shear_flow(&demand, extremes);
    add_mirrored_stream(&demand);
    demand.pumped = extremes.wall_speed > 0;
    add_expansion(&demand, setup, extremes);
    for (int k = 0; k < demand.state_count; k++) {
        const GridState *state = &demand.states[k];
        demand.drive = fmax(demand.drive, fmax(state_speed(state), fabs(log(state->temperature))));
    }
    demand.drive = fmin(demand.drive, 1);
    return demand;
}

void demand_free(Demand *demand)
{
    for (int k = 0; k < demand->state_count; k++)
        free(demand->states[k].label);
    free(demand->states);
    outline_free(&demand->outline);
}

double state_tolerance(const GridState *state)
{
    static const double tolerances[] = {[STATE_GIVEN] = 2e-4,
                                        [STATE_WALL] = 4e-4,
                                        [STATE_STAGNATION] = 1e-3,
                                        [STATE_PASSING] = 2e-3};
    return tolerances[state->kind] * (state->exacting ? 0.05 : 1);
}

/* The tail that is cut off must be small beside the flow's own departure from rest. */
double state_reach(const Demand *demand, const GridState *state)
{
    static const double deviations[] = {
        [STATE_GIVEN] = 5.2, [STATE_WALL] = 4.9, [STATE_STAGNATION] = 4.5, [STATE_PASSING] = 4.3};
    const double weakness = -6 * log(fmax(demand->drive, 1e-4));
    const double deviation = deviations[state->kind] + (state->exacting ? 1 : 0);
    return sqrt((deviation * deviation + weakness) * state->temperature);
}

double state_speed_ratio(const GridState *state)
{
    return state_speed(state) / sqrt(state->temperature);
}
