#include "gsis-solve/outer/stall.h"

/* Iterations without progress. The slowest runs that converge pause for about 20. */
enum { PATIENCE = 40, CIS_PATIENCE = 2000 };

/* The factor by which the distance from convergence must fall. CIS is slow by nature. */
static const double PROGRESS = 0.8, CIS_PROGRESS = 0.99;

/* Up to this tolerance totals are still good to a fraction of a per cent. */
static const double LOOSEST_TOLERANCE = 1e-3;

/* From here on CIS converges within some ten thousand iterations. */
static const double LEAST_KNUDSEN_FOR_CIS = 0.005;

bool stall_watch(StallWatch *watch, const Run *run, double change, Balance balance)
{
    const bool plain = run->setup->solver.method == METHOD_CIS;
    const double distance = larger(change, worst_of(balance) / BALANCE_OVER_TOLERANCE);
    watch->recent[watch->count++ % STALL_MEMORY] = distance;
    if (watch->count == 1 || distance < (plain ? CIS_PROGRESS : PROGRESS) * watch->best) {
        watch->best = distance;
        watch->improved = watch->count;
    }
    const int patience = plain ? CIS_PATIENCE + watch->improved : PATIENCE;
    return watch->count - watch->improved >= patience;
}

/* The largest distance in the half of the memory that ended `age` iterations ago. */
static double recent_worst(const StallWatch *watch, int age)
{
    double worst = 0;
    for (int i = 1; i <= STALL_MEMORY / 2; i++)
        worst = larger(worst, watch->recent[(watch->count - age - i) % STALL_MEMORY]);
    return worst;
}

/* Changes that do not fall are taken to go on for as long again as the run has. */
double stall_remainder(const StallWatch *watch)
{
    const int half = STALL_MEMORY / 2;
    if (watch->count < STALL_MEMORY)
        return HUGE_VAL;
    const double now = recent_worst(watch, 0);
    const double rate = log(recent_worst(watch, half) / now) / half;
    return now * exp(-half * larger(rate, 0)) / larger(rate, 1.0 / watch->count);
}

static Vec3 most_changed(const Run *run, const Flow *old, const Flow *next)
{
    const Domain *piece = &run->partition.piece;
    const double speed = larger(run->problem.facts.driving, run->problem.facts.stream);
    Vec3 at = {0};
    double most = -1;
    for (Index c = 0; c < piece->cell_count; c++) {
        const GasState *gas = &old->gas[c];
        const GasState step = state_step(next->gas[c], -1, *gas);
        const double size =
            piece->cells[c].volume * (square(step.p / gas->p) + square(step.T / gas->T) +
                                      vec3_dot(step.u, step.u) / square(speed));
        if (size > most) {
            most = size;
            at = piece->cells[c].centre;
        }
    }
    all_take_best(most, at.at, 3);
    return at;
}

static double mean_knudsen(const Run *run, const Flow *flow)
{
    const Domain *piece = &run->partition.piece;
    double collisions = 0;
    for (Index c = 0; c < piece->cell_count; c++)
        collisions += piece->cells[c].volume / mean_free_path(&run->model, &flow->gas[c]);
    return run->problem.facts.volume / (all_sum(collisions) * run->problem.facts.span);
}

Stall stall_diagnose(const StallWatch *watch, const Run *run, const Flow *old, const Flow *next)
{
    const Facts *facts = &run->problem.facts;
    Stall stall = {.change = measure_change(run, old, next),
                   .imbalance = worst_of(measure_balance(run, next)),
                   .at = most_changed(run, old, next),
                   .knudsen = mean_knudsen(run, next)};
    stall.tolerance = recent_worst(watch, 0);
    if (facts->holds_mass && !facts->closed && stall.imbalance > balance_limit(run))
        stall.cause = STALL_SOURCE;
    else if (stall.tolerance <= LOOSEST_TOLERANCE)
        stall.cause = STALL_NOISE;
    else if (stall.knudsen > LEAST_KNUDSEN_FOR_CIS && run->setup->solver.method != METHOD_CIS)
        stall.cause = STALL_RAREFIED;
    else
        stall.cause = STALL_DENSE;
    return stall;
}
