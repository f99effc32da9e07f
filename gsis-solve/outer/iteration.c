#include "gsis-solve/outer/iteration.h"

#include <time.h>

double seconds_now(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

/* The signal is the driving, weakened in a dense gas; single precision's noise must stay well below it. */
bool needs_double_precision(const Case *setup, const Model *model, const Facts *facts, bool loops)
{
    if (setup->solver.precision != PRECISION_AUTO)
        return setup->solver.precision == PRECISION_DOUBLE;
    const double knudsen = mean_free_path(model, &facts->start) / facts->span;
    const double signal = smaller(1, facts->driving) * smaller(1, TUNE(SIG, 300) * knudsen);
    return loops || facts->holds_energy || signal * setup->solver.tolerance < 1e-7;
}

static void use_precision(Iteration *iteration, bool single)
{
    const Kernel *kernel = &iteration->run->kernel;
    iteration->single = single;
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
        .plain_steps = warm || run->problem.facts.stream < 0.5 ? 0 : (int)TUNE(CIS, 2),
        .change = 1,
        .least_change = HUGE_VAL,
    };
    restore_totals(run, &iteration.guess);
    flow_copy(piece, &iteration.result, &iteration.guess);
    flow_copy(piece, &iteration.half.flow, &iteration.guess);
    use_precision(&iteration, !needs_double_precision(run->setup, &run->model, &run->problem.facts,
                                                      run->problem.facts.loops));
    if (solver->method == METHOD_GSIS) {
        iteration.mixing = mixing_new(run);
        iteration.synthetic = synthetic_new((Equations){
            .model = &run->model,
            .piece = piece,
            .halo = run->partition.piece_halo,
            .facts = &run->problem.facts,
            .boundary = run->boundary,
            .kernel = run->kernel.fluxes,
            .block_kernel = run->kernel.relaxation,
            .blended = solver->synthetic == SYNTHETIC_BLENDED,
        });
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

static bool is_balanced(const Run *run, Balance balance)
{
    const double limit = larger(5e-5, 50 * run->setup->solver.tolerance);
    return balance.mass < limit && balance.energy < limit;
}

/* A small change is no proof: the inner solver must have done its work, and the flows must balance. */
static void judge(Iteration *iteration, bool accelerated, Report *report)
{
    enum { MOST_POLISHES = 3 };
    const Run *run = iteration->run;
    const double tolerance = run->setup->solver.tolerance;
    for (int polishes = 0;; polishes++) {
        restore_totals(run, &iteration->next);
        report->change = measure_change(run, &iteration->guess, &iteration->next);
        report->balance = measure_balance(run, &iteration->next);
        const bool balanced = is_balanced(run, report->balance);
        report->converged = report->change < tolerance && balanced &&
                            (report->inner.solved || !iteration->synthetic);
        if (!accelerated || !(report->change < tolerance) || report->converged || polishes == MOST_POLISHES)
            return;
        synthetic_refine(iteration->synthetic, &iteration->half, &iteration->next, &report->inner);
    }
}

static void choose_next_guess(Iteration *iteration, bool accelerated, const Report *report)
{
    const double change = report->change;
    const Run *run = iteration->run;
    iteration->stalled = change < 0.8 * iteration->least_change ? 0 : iteration->stalled + 1;
    iteration->least_change = iteration->stalled ? iteration->least_change : change;
    iteration->change = change;
    /* Far from the answer the iteration is not linear enough for mixing. */
    if (accelerated && change < TUNE(MIX, 0.03) && report->inner.largest < TUNE(MIXMAX, 0.1)) {
        if (iteration->stalled > 0 && iteration->stalled % (int)TUNE(STALL, 4) == 0) mixing_forget(iteration->mixing);
        mixing_advance(iteration->mixing, &iteration->guess, &iteration->result);
    } else {
        flow_copy(&run->partition.piece, &iteration->guess, &iteration->result);
        if (iteration->mixing)
            mixing_forget(iteration->mixing);
    }
    if (accelerated && iteration->single && run->setup->solver.precision == PRECISION_AUTO &&
        iteration->stalled >= 4 && change < 1e-5)
        use_precision(iteration, false);
}

Report iteration_advance(Iteration *iteration)
{
    const Run *run = iteration->run;
    const Domain *piece = &run->partition.piece;
    const bool accelerated = iteration->synthetic && iteration->plain_steps-- <= 0;
    const double loop_tolerance = TUNE(LOOPTOL, 1e-5) * smaller(1, iteration->change) * smaller(1, run->problem.facts.driving);
    Report report = {0};

    const double start = seconds_now();
    kinetic_step(iteration->kinetic, &iteration->guess, loop_tolerance, &iteration->half);
    boundary_close(run->boundary, &iteration->guess, &iteration->half);
    const double middle = seconds_now();
    iteration->seconds_kinetic += middle - start;

    if (accelerated)
        report.inner = synthetic_step(iteration->synthetic, &iteration->guess, &iteration->half,
                                      iteration->change < TUNE(SETTLED, 0.03), &iteration->next);
    else
        flow_copy(piece, &iteration->next, &iteration->half.flow);
    judge(iteration, accelerated, &report);
    iteration->seconds_synthetic += accelerated ? seconds_now() - middle : 0;

    if (isnan(report.change))
        return report;
    flow_copy(piece, &iteration->result, &iteration->next);
    choose_next_guess(iteration, accelerated, &report);
    return report;
}
