#include "gsis-solve/outer/iteration.h"

#include <time.h>

/* Below this change the iteration is nearly linear, and each state is close to the next. */
static const double SETTLED = 0.03;

/* The error allowed in closing the loops of a kinetic step, over the last change. */
static const double LOOP_ERROR = 1e-5;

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
    const double signal = facts->driving * smaller(1, 300 * knudsen);
    return facts->loops || facts->holds_energy || signal * solver->tolerance < 1e-7;
}

static void use_precision(Iteration *iteration, bool single)
{
    const Kernel *kernel = &iteration->run->kernel;
    iteration->single = single;
    iteration->provisional = iteration->run->setup->solver.storage == STORAGE_FULL;
    kinetic_use(iteration->kinetic, single ? kernel->single : kernel->twice);
}

Iteration iteration_begin(const Run *run, Flow start, bool warm)
{
    const Domain *piece = &run->partition.piece;
    const CaseSolver *solver = &run->setup->solver;
    Iteration iteration = {
        .run = run,
        .kinetic = kinetic_new(&run->partition, &run->model, &run->quadrature, &run->problem,
                               solver->storage),
        .guess = start,
        .result = flow_make(piece),
        .next = flow_make(piece),
        .half = half_step_make(piece),
        .plain_steps = !warm && is_compressible(&run->problem.facts),
        /* Taken for unsettled, a converged state would be thrown off by the first inner solve. */
        .change = warm ? 0.5 * SETTLED : 1,
        .least_change = HUGE_VAL,
    };
    restore_totals(run, &iteration.guess);
    flow_copy(piece, &iteration.result, &iteration.guess);
    flow_copy(piece, &iteration.half.flow, &iteration.guess);
    use_precision(&iteration, !needs_double_precision(run));
    if (solver->method == METHOD_GSIS) {
        iteration.mixing = mixing_new(run);
        iteration.synthetic = synthetic_new(
            (Equations){
                .model = &run->model,
                .piece = piece,
                .halo = run->partition.piece_halo,
                .facts = &run->problem.facts,
                .boundary = run->boundary,
                .kernel = run->kernel.fluxes,
                .block_kernel = run->kernel.relaxation,
                .blended = solver->synthetic == SYNTHETIC_BLENDED,
            },
            warm);
    }
    return iteration;
}

void iteration_end(Iteration *iteration)
{
    if (iteration->synthetic) {
        synthetic_free(iteration->synthetic);
        mixing_free(iteration->mixing);
    }
    kinetic_free(iteration->kinetic);
    flow_free(&iteration->guess);
    flow_free(&iteration->result);
    flow_free(&iteration->next);
    half_step_free(&iteration->half);
}

/* A boundary may run into a limit on the way, but must have left it by the end. */
static void judge_conditions(Iteration *iteration, Report *report)
{
    enum { PATIENCE = 25 };
    iteration->unmet = conditions_check(iteration->run, &iteration->half.flow, &iteration->next);
    iteration->unmet_for = iteration->unmet.fault == FAULT_NONE ? 0 : iteration->unmet_for + 1;
    const bool hopeless = iteration->synthetic && iteration->unmet_for >= PATIENCE;
    if (iteration->unmet_for > 0 &&
        (hopeless || report->change < iteration->run->setup->solver.tolerance))
        report->verdict = VERDICT_UNMET;
}

/* A small change is no proof: the inner solver must have done its work, and the flows must balance.
 */
static void judge(Iteration *iteration, bool accelerated, Report *report)
{
    enum { MOST_REFINEMENTS = 3 };
    const Run *run = iteration->run;
    for (int refinements = 0;; refinements++) {
        restore_totals(run, &iteration->next);
        report->change = measure_change(run, &iteration->guess, &iteration->next);
        report->balance = measure_balance(run, &iteration->next);
        const bool small = !iteration->provisional && report->change < run->setup->solver.tolerance;
        if (small && worst_of(report->balance) < balance_limit(run) &&
            (report->inner.solved || !iteration->synthetic))
            report->verdict = VERDICT_CONVERGED;
        if (!accelerated || !small || report->verdict == VERDICT_CONVERGED ||
            refinements == MOST_REFINEMENTS)
            break;
        synthetic_refine(iteration->synthetic, &iteration->half, &iteration->next, &report->inner);
    }
    judge_conditions(iteration, report);
}

static void judge_progress(Iteration *iteration, Report *report)
{
    const Run *run = iteration->run;
    if (!stall_watch(&iteration->watch, run, report->change, report->balance) ||
        report->verdict != VERDICT_GO_ON)
        return;
    iteration->stall = stall_diagnose(&iteration->watch, run, &iteration->guess, &iteration->next);
    report->verdict = VERDICT_STALLED;
}

/* Mixing needs a nearly linear iteration, and a fresh history when it has led to a standstill. */
static void choose_next_guess(Iteration *iteration, bool accelerated, const Report *report)
{
    enum { PATIENCE = 4 };
    const Run *run = iteration->run;
    const double change = report->change;
    const bool linear = accelerated && change < SETTLED && report->inner.largest < 0.1;
    iteration->stalled = change < 0.8 * iteration->least_change ? 0 : iteration->stalled + 1;
    if (!iteration->stalled && !iteration->provisional)
        iteration->least_change = change;
    iteration->provisional = false;
    iteration->change = change;
    const bool stuck = accelerated && iteration->stalled > 0 && iteration->stalled % PATIENCE == 0;
    if (iteration->mixing && (!linear || (stuck && iteration->stalled % (2 * PATIENCE) == 0)))
        mixing_forget(iteration->mixing);
    if (linear)
        mixing_advance(iteration->mixing, &iteration->guess, &iteration->result);
    else if (accelerated && iteration->stalled >= PATIENCE && report->inner.solved)
        mixing_halfway(iteration->mixing, &iteration->guess, &iteration->result);
    else
        flow_copy(&run->partition.piece, &iteration->guess, &iteration->result);
    if (run->setup->solver.storage == STORAGE_FULL) {
        if (stuck && iteration->stalled >= 2 * PATIENCE && iteration->least_change < 1e-4)
            kinetic_freeze(iteration->kinetic);
    } else if (stuck && iteration->single && run->setup->solver.precision == PRECISION_AUTO &&
               change < 1e-5)
        use_precision(iteration, false);
}

/* The paper's flow chart: kinetic step, wall closure, synthetic step with its corrections, test. */
static Report take_step(Iteration *iteration, bool accelerated)
{
    const Run *run = iteration->run;
    const double signal = smaller(1, iteration->change) * smaller(1, run->problem.facts.driving);
    Report report = {0};

    const double start = seconds_now();
    kinetic_step(iteration->kinetic, &iteration->guess, LOOP_ERROR * signal, &iteration->half);
    boundary_close(run->boundary, &iteration->guess, &iteration->half);
    const double middle = seconds_now();

    if (accelerated)
        report.inner = synthetic_step(iteration->synthetic, &iteration->guess, &iteration->half,
                                      iteration->change < SETTLED, &iteration->next);
    else
        flow_copy(&run->partition.piece, &iteration->next, &iteration->half.flow);
    judge(iteration, accelerated, &report);

    iteration->seconds_kinetic += middle - start;
    iteration->seconds_synthetic += accelerated ? seconds_now() - middle : 0;
    return report;
}

/* Goes back to the last sound state, and on from there without acceleration for a while. */
static void retreat(Iteration *iteration)
{
    const Run *run = iteration->run;
    flow_copy(&run->partition.piece, &iteration->guess, &iteration->result);
    flow_copy(&run->partition.piece, &iteration->half.flow, &iteration->result);
    use_precision(iteration, run->setup->solver.precision == PRECISION_SINGLE);
    iteration->plain_steps = 2 * iteration->breakdowns;
    iteration->change = 1;
}

Report iteration_advance(Iteration *iteration)
{
    enum { MOST_BREAKDOWNS = 4 };
    for (; iteration->breakdowns <= MOST_BREAKDOWNS; retreat(iteration)) {
        const bool accelerated = iteration->synthetic && iteration->plain_steps-- <= 0;
        Report report = take_step(iteration, accelerated);
        if (!isnan(report.change)) {
            judge_progress(iteration, &report);
            flow_copy(&iteration->run->partition.piece, &iteration->result, &iteration->next);
            choose_next_guess(iteration, accelerated, &report);
            return report;
        }
        iteration->breakdowns++;
    }
    return (Report){.verdict = VERDICT_BROKEN};
}
