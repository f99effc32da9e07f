#include "vgrid/line_needs.h"

#include "libgsis/base/memory.h"

#include <stdlib.h>

enum { EXACT_POINTS = 48, MAX_SPREAD_STEPS = 200 };

static const double EXACT_REACH = 8; /* standard deviations */
static const double WEAK_DRIVE = 0.15;

static void add_moments(const Bell *bell, int power, double v, double weight, double *moments)
{
    const double z = (v - bell->mean) / bell->deviation;
    if (fabs(z) > EXACT_REACH)
        return;
    double term = weight * exp(-0.5 * z * z);
    for (int k = 0; k < power; k++)
        term *= v;
    for (int k = 0; k < BELL_MOMENTS; k++) {
        moments[k] += term;
        term *= z;
    }
}

/* Higher moments carry only the small departure from equilibrium, and may err more. */
static void integrate_bell(Bell *bell, const LineNeeds *needs, const LineRule *fine)
{
    static const double slack[BELL_MOMENTS] = {1, 1, 2, 4, 12, 40, 120};
    const double high = bell->mean + EXACT_REACH * bell->deviation;
    double low = bell->mean - EXACT_REACH * bell->deviation;
    if (needs->kind != LINE_WHOLE)
        low = fmax(low, 0);
    for (int i = 0; i < fine->count; i++)
        add_moments(bell, needs->power, low + (high - low) * fine->node[i],
                    (high - low) * fine->weight[i], bell->exact);
    for (int k = 0; k < BELL_MOMENTS; k++)
        bell->allowed[k] = bell->tolerance * slack[k] * fmax(bell->exact[0], fabs(bell->exact[k]));
}

static double mean_along(const GridState *state, LineKind kind, int axis)
{
    if (kind == LINE_SPEED)
        return vec3_norm(state->velocity);
    return kind == LINE_RING
               ? hypot(state->velocity.at[(axis + 1) % 3], state->velocity.at[(axis + 2) % 3])
               : state->velocity.at[axis];
}

static void add_bell(LineNeeds *needs, Bell bell, const LineRule *fine)
{
    for (int k = 0; k < needs->count; k++)
        if (needs->bells[k].mean == bell.mean && needs->bells[k].deviation == bell.deviation &&
            needs->bells[k].kind <= bell.kind && needs->bells[k].tolerance <= bell.tolerance)
            return;
    integrate_bell(&bell, needs, fine);
    needs->low = fmin(needs->low, bell.mean - bell.reach);
    needs->high = fmax(needs->high, bell.mean + bell.reach);
    needs->narrowest = fmin(needs->narrowest, bell.deviation);
    needs->bells = reallocate(needs->bells, (size_t)needs->count + 1, sizeof bell);
    int k = needs->count++;
    for (; k > 0 && needs->bells[k - 1].deviation > bell.deviation; k--)
        needs->bells[k] = needs->bells[k - 1];
    needs->bells[k] = bell;
}

LineNeeds line_needs(const Demand *demand, LineKind kind, int axis)
{
    const int speed_power = demand->space == VELOCITIES_PLANAR ? 1 : 2;
    LineNeeds needs = {
        .kind = kind,
        .power = kind == LINE_SPEED ? speed_power : kind == LINE_RING,
        .mirrored = kind != LINE_WHOLE || demand->mirrored[axis],
        .weak = demand->drive < WEAK_DRIVE,
        .narrowest = INFINITY,
    };
    LineRule fine = line_rule_legendre(EXACT_POINTS, 1);
    for (int s = 0; s < demand->state_count; s++) {
        const GridState *state = &demand->states[s];
        Bell bell = {state->kind, .deviation = sqrt(state->temperature),
                     .reach = state_reach(demand, state), .tolerance = state_tolerance(state)};
        const int steps = (int)fmin(MAX_SPREAD_STEPS, ceil(2 * state->spread / bell.deviation));
        for (int k = -steps; k <= steps; k++) {
            bell.mean = mean_along(state, kind, axis) + (k == 0 ? 0 : state->spread * k / steps);
            if (needs.mirrored)
                bell.mean = fabs(bell.mean);
            add_bell(&needs, bell, &fine);
        }
    }
    line_rule_free(&fine);
    if (needs.mirrored)
        needs.low = -needs.high;
    return needs;
}

double line_shortfall(const LineNeeds *needs, const LineRule *rule, double enough)
{
    double worst = 0;
    for (int b = 0; b < needs->count && worst <= enough; b++) {
        const Bell *bell = &needs->bells[b];
        double moments[BELL_MOMENTS] = {0};
        for (int i = 0; i < rule->count; i++)
            add_moments(bell, needs->power, rule->node[i], rule->weight[i], moments);
        for (int k = 0; k < BELL_MOMENTS; k++)
            worst = fmax(worst, fabs(moments[k] - bell->exact[k]) / bell->allowed[k]);
    }
    return worst;
}
