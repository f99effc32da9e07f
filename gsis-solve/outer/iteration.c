#include "gsis-solve/outer/iteration.h"

#include <limits.h>
#include <time.h>

/* Below this change the iteration is nearly linear, and each state is close to the next. */
static const double SETTLED = 0.03;

/* The error allowed in closing the loops of a kinetic step, over the last change. */
static const double LOOP_ERROR = 1e-5;

/* A mass balance this bad shows that a pseudo time step is still filling or emptying the domain. */
static const double FILLING = 0.3;

/* What holds up an iteration that has come this near to its answer is noise. */
static const double NOISY = 1e-4;

/* A kinetic step conserves only as well as its grid integrates; a rebalance mends up to this. */
static const double UNCONSERVED = 1e-3;

/* The relative noise of a kinetic step in single precision, and the Knudsen number below which
 * friction weakens a signal. */
static const double SINGLE_NOISE = 1e-7, WEAKENED = 1.0 / 300;

/* An error of the fields that is far below that of any mesh, over the driving. */
static const double GOOD_ENOUGH = 2e-3;

double seconds_now(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

/* The signal is the driving, weakened in a dense gas; single precision's noise must stay well below
 * it. */
bool needs_double_precision(const Run *run)
{
    const CaseSolver *solver = &run->setup->solver;
    const Facts *facts = &run->problem.facts;
    if (solver->precision != PRECISION_AUTO)
        return solver->precision == PRECISION_DOUBLE;
    const double knudsen = mean_free_path(&run->model, &facts->start) / facts->span;
    const double signal = facts->driving * smaller(1, knudsen / WEAKENED);
    return facts->loops || facts->holds_energy || signal * solver->tolerance < SINGLE_NOISE;
}

/* For when the iteration has become another, of which the last steps tell nothing. */
static void start_afresh(Iteration *iteration)
{
    if (iteration->mixing)
        mixing_forget(iteration->mixing);
    iteration->watch = (StallWatch){0};
}

static void use_precision(Iteration *iteration, bool single)
{
    const Kernel *kernel = &iteration->run->kernel;
    iteration->single = single;
    iteration->provisional = iteration->run->setup->solver.storage == STORAGE_FULL;
    kinetic_use(iteration->kinetic, single ? kernel->single : kernel->in_double);
    start_afresh(iteration);
}

Iteration iteration_begin(const Run *run, Flow start, bool warm)
{
    const Domain *piece = &run->partition.piece;
    const CaseSolver *solver = &run->setup->solver;
    Iteration iteration = {
        .run = run,
        .kinetic = kinetic_new(&run->partition, &run->model, &run->quadrature, run->boundary,
                               &run->problem, solver->storage),
        .correction = {.run = run, .warm = warm},
        .guess = start,
        .result = flow_make(piece),
        .best = flow_make(piece),
        .next = flow_make(piece),
        .half = half_step_make(piece),
        .plain_steps = !warm && is_compressible(&run->problem.facts),
        /* Taken for unsettled, a converged state would be thrown off by the first inner solve. */
        .change = warm ? 0.5 * SETTLED : 1,
    };
    if (solver->method == METHOD_GSIS)
        iteration.mixing = mixing_new(run, kinetic_specular(iteration.kinetic));
    restore_totals(run, &iteration.guess);
    flow_copy(piece, &iteration.result, &iteration.guess);
    flow_copy(piece, &iteration.best, &iteration.guess);
    flow_copy(piece, &iteration.half.flow, &iteration.guess);
    use_precision(&iteration, !needs_double_precision(run));
    return iteration;
}

void iteration_end(Iteration *iteration)
{
    if (iteration->mixing)
        mixing_free(iteration->mixing);
    correction_release(&iteration->correction);
    kinetic_free(iteration->kinetic);
    flow_free(&iteration->guess);
    flow_free(&iteration->result);
    flow_free(&iteration->best);
    flow_free(&iteration->next);
    half_step_free(&iteration->half);
}

/* The rebalance takes less than the synthetic stage, which may follow it. */
double iteration_bytes(const Run *run, const Sizes *piece)
{
    const double plain = 4 * flow_bytes(piece) + half_step_bytes(piece);
    if (run->setup->solver.method == METHOD_CIS)
        return plain;
    return plain + synthetic_bytes(&run->model, piece) + mixing_bytes(&run->model, piece);
}

static bool is_balanced(const Run *run, const Report *report)
{
    return worst_of(report->balance) < balance_limit(run) && report->inner.solved;
}

/* Where it is the inner solver that has left the balances unmet, more inner iterations follow. */
static void measure(Iteration *iteration, Synthetic *synthetic, Report *report)
{
    enum { MOST_REFINEMENTS = 3 };
    const Run *run = iteration->run;
    for (int refinements = 0;; refinements++) {
        restore_totals(run, &iteration->next);
        report->change = measure_change(run, &iteration->guess, &iteration->next);
        report->balance = measure_balance(run, &iteration->next);
        const bool filling = report->inner.solved && report->balance.mass > FILLING;
        const bool last = report->change < run->setup->solver.tolerance;
        if (!synthetic || refinements == MOST_REFINEMENTS || is_balanced(run, report) ||
            !(filling || last))
            return;
        synthetic_refine(synthetic, &iteration->half, &iteration->next, &report->inner);
    }
}

/* The paper's flow chart: kinetic step, wall closure, synthetic step with its corrections, test. */
static Report take_step(Iteration *iteration, bool corrected)
{
    const Run *run = iteration->run;
    const double signal = smaller(1, iteration->change) * smaller(1, run->problem.facts.driving);
    Report report = {.inner.solved = !iteration->mixing};

    const double start = seconds_now();
    kinetic_step(iteration->kinetic, &iteration->guess, LOOP_ERROR * signal, &iteration->half);
    boundary_close(run->boundary, &iteration->guess, &iteration->half);
    const double middle = seconds_now();

    if (corrected && correction_adapt(&iteration->correction, &iteration->guess))
        start_afresh(iteration);
    if (corrected)
        report.inner = correction_apply(&iteration->correction, &iteration->guess, &iteration->half,
                                        iteration->change < SETTLED, &iteration->next);
    else
        flow_copy(&run->partition.piece, &iteration->next, &iteration->half.flow);
    measure(iteration, corrected ? iteration->correction.synthetic : NULL, &report);

    iteration->seconds_kinetic += middle - start;
    iteration->seconds_synthetic += corrected ? seconds_now() - middle : 0;
    return report;
}

/* CIS has no correction, so a rebalance that is not applied tells how far it is from balance. */
static double unfilled_share(Iteration *iteration)
{
    const Run *run = iteration->run;
    const Facts *facts = &run->problem.facts;
    if ((facts->holds_mass && !facts->closed) ||
        !correction_rebalance(&iteration->correction, &iteration->half, &iteration->guess))
        return 0;
    return measure_regions(run, &iteration->half.flow, &iteration->guess) - UNCONSERVED;
}

/*
 * Leaves the next guess, and returns the estimate of the result's error. Both the correction and
 * the mixing aim at the answer itself, so how far they move the state bounds its distance from
 * there.
 */
static double choose_next_guess(Iteration *iteration, bool corrected, const Report *report)
{
    const Run *run = iteration->run;
    Flow *guess = &iteration->guess;
    const Flow *result = &iteration->result;
    double error = larger(report->change, measure_regions(run, guess, result));
    if (corrected && !iteration->provisional) {
        /* The inner iterations are inexact in proportion to the change, however weak the flow. */
        mixing_advance(iteration->mixing, guess, result,
                       iteration->correction.synthetic ? iteration->change : 0);
        return larger(
            error, larger(measure_change(run, result, guess), measure_regions(run, result, guess)));
    }
    if (!iteration->mixing && report->change < run->setup->solver.tolerance &&
        is_balanced(run, report))
        error = larger(error, unfilled_share(iteration));
    flow_copy(&run->partition.piece, guess, result);
    return error;
}

/* A boundary may run into a limit on the way, but must have left it by the end. */
static bool misses_conditions(Iteration *iteration, bool settled)
{
    enum { PATIENCE = 25 };
    iteration->unmet = conditions_check(iteration->run, &iteration->half.flow, &iteration->result);
    iteration->unmet_for = iteration->unmet.fault == FAULT_NONE ? 0 : iteration->unmet_for + 1;
    return iteration->unmet_for >= (settled ? 1 : iteration->mixing ? PATIENCE : INT_MAX);
}

/* Unless a tolerance is given, a slow run need not go on for digits that mean nothing. */
static bool is_good_enough(const Iteration *iteration, const Report *report)
{
    const Run *run = iteration->run;
    const double error = larger(report->error, stall_remainder(&iteration->watch));
    return run->setup->solver.auto_tolerance && iteration->mixing &&
           error < GOOD_ENOUGH * smaller(1, run->problem.facts.driving);
}

/* A small change is no proof: the error must be small too, and the flows must balance. */
static Verdict judge(Iteration *iteration, const Report *report)
{
    const Run *run = iteration->run;
    const double tolerance = run->setup->solver.tolerance;
    const double distance = larger(report->change, report->error / ERROR_OVER_TOLERANCE);
    const bool stalled = stall_watch(&iteration->watch, run, distance, report->balance);
    const bool enough = is_good_enough(iteration, report);
    if (misses_conditions(iteration,
                          !iteration->provisional && (enough || report->change < tolerance)))
        return VERDICT_UNMET;
    if (!iteration->provisional && (enough || distance < tolerance) && is_balanced(run, report))
        return VERDICT_CONVERGED;
    return stalled ? VERDICT_STALLED : VERDICT_GO_ON;
}

static void go_back_to(Iteration *iteration, const Flow *flow)
{
    flow_copy(&iteration->run->partition.piece, &iteration->guess, flow);
    flow_copy(&iteration->run->partition.piece, &iteration->half.flow, flow);
    iteration->change = 1;
}

/* Rebuilt sweeps have lost what crosses the cuts between mesh parts, and take some steps to regain
 * it. */
static void refill_cuts(Iteration *iteration)
{
    enum { STEPS = 4 };
    const int parts = iteration->run->layout.parts;
    for (int step = 0; parts > 1 && step < STEPS; step++)
        kinetic_step(iteration->kinetic, &iteration->guess, LOOP_ERROR * iteration->change,
                     &iteration->half);
}

void iteration_resume(Iteration *iteration, const Flow *flow, const Quadrature *old)
{
    const Run *run = iteration->run;
    if (old)
        kinetic_regrid(iteration->kinetic, old, &run->boundary->discrete);
    if (old && iteration->mixing) {
        mixing_free(iteration->mixing);
        iteration->mixing = mixing_new(run, kinetic_specular(iteration->kinetic));
    }
    go_back_to(iteration, flow);
    flow_copy(&run->partition.piece, &iteration->result, flow);
    iteration->change = 0.5 * SETTLED;
    use_precision(iteration, iteration->single);
    refill_cuts(iteration);
}

double iteration_remainder(const Iteration *iteration, const Report *last)
{
    const double to_come = stall_remainder(&iteration->watch);
    const double error = larger(last->error, isfinite(to_come) ? to_come : 0);
    return last->change > 0 ? error / last->change : 1;
}

/*
 * An iteration that makes no progress is held up by one of its stages: near the answer by the noise
 * of the kinetic step, and further off by synthetic equations that are no model of the gas.
 */
static void mend_standstill(Iteration *iteration)
{
    enum { PATIENCE = 8 };
    const CaseSolver *solver = &iteration->run->setup->solver;
    const int idle = iteration->watch.count - iteration->watch.improved;
    if (idle == 0)
        flow_copy(&iteration->run->partition.piece, &iteration->best, &iteration->result);
    if (idle < PATIENCE)
        return;
    if (iteration->watch.best > NOISY) {
        if (correction_fall_back(&iteration->correction, &iteration->best)) {
            go_back_to(iteration, &iteration->best);
            start_afresh(iteration);
        }
    } else if (solver->storage == STORAGE_FULL) {
        if (kinetic_freeze(iteration->kinetic))
            start_afresh(iteration);
    } else if (iteration->single && solver->precision == PRECISION_AUTO) {
        use_precision(iteration, false);
    }
}

/* Goes back to the last sound state, and on from there without a correction for a while. */
static void retreat(Iteration *iteration)
{
    go_back_to(iteration, &iteration->result);
    use_precision(iteration, iteration->run->setup->solver.precision == PRECISION_SINGLE);
    iteration->plain_steps = 2 * iteration->breakdowns;
}

Report iteration_advance(Iteration *iteration)
{
    enum { MOST_BREAKDOWNS = 4 };
    const Run *run = iteration->run;
    for (; iteration->breakdowns <= MOST_BREAKDOWNS; retreat(iteration)) {
        const bool corrected = iteration->mixing && iteration->plain_steps-- <= 0;
        Report report = take_step(iteration, corrected);
        if (isnan(report.change)) {
            iteration->breakdowns++;
            continue;
        }
        /* The old guess is kept, to show where a stalled run changes most. */
        flow_copy(&run->partition.piece, &iteration->result, &iteration->next);
        flow_copy(&run->partition.piece, &iteration->next, &iteration->guess);
        report.error = choose_next_guess(iteration, corrected, &report);
        report.verdict = judge(iteration, &report);
        iteration->change = report.change;
        iteration->provisional = false;
        if (report.verdict == VERDICT_STALLED)
            iteration->stall =
                stall_diagnose(&iteration->watch, run, &iteration->next, &iteration->result);
        else if (corrected)
            mend_standstill(iteration);
        else if (iteration->mixing)
            start_afresh(iteration);
        return report;
    }
    return (Report){.verdict = VERDICT_BROKEN};
}
