#include "gsis-solve/solve.h"

#include "gsis-solve/io/advice.h"
#include "gsis-solve/io/assess.h"
#include "gsis-solve/io/mirrors.h"
#include "gsis-solve/io/openings.h"
#include "gsis-solve/io/record.h"
#include "gsis-solve/io/saving.h"
#include "gsis-solve/io/stalled.h"
#include "gsis-solve/io/state.h"
#include "gsis-solve/io/unmet.h"
#include "gsis-solve/planning/layout.h"

#include <signal.h>
#include <stdlib.h>

static volatile sig_atomic_t stop_asked, save_asked;

static void on_signal(int number)
{
    *(number == SIGUSR1 ? &save_asked : &stop_asked) = 1;
}

/* SIGUSR2 stops too: it is the one signal that mpirun passes on without killing the ranks. */
static void catch_signals(void)
{
    const struct sigaction action = {.sa_handler = on_signal, .sa_flags = SA_RESTART};
    const int numbers[] = {SIGINT, SIGTERM, SIGUSR1, SIGUSR2};
    for (size_t i = 0; i < sizeof numbers / sizeof *numbers; i++)
        sigaction(numbers[i], &action, NULL);
}

static void save(Record *record, const Iteration *iteration)
{
    record_state(record, iteration);
    ranks_begin_solo();
    if (is_root())
        save_checkpoint(record);
    ranks_end_solo();
}

static Report iterate(Iteration *iteration, Record *record)
{
    const CaseSolver *solver = &iteration->run->setup->solver;
    const char *checkpoint = record->request->checkpoint;
    double saved = -HUGE_VAL;
    for (int count = 1;; count++) {
        Report report = iteration_advance(iteration);
        if (report.verdict == VERDICT_BROKEN)
            return report;
        record_iteration(record, iteration, &report);
        if (report.verdict == VERDICT_GO_ON && all_max(stop_asked) > 0)
            report.verdict = VERDICT_STOPPED;
        if (report.verdict == VERDICT_GO_ON && count >= solver->max_iterations)
            report.verdict = VERDICT_EXHAUSTED;
        const bool due = save_asked || seconds_now() - saved >= solver->checkpoint_interval;
        if (checkpoint && (report.verdict != VERDICT_GO_ON || all_max(due) > 0)) {
            save_asked = 0;
            save(record, iteration);
            saved = seconds_now();
        }
        if (report.verdict != VERDICT_GO_ON)
            return report;
    }
}

/* Whether the last state is near enough to an answer for warnings about it to make sense. */
static bool ran_its_course(Verdict verdict)
{
    return verdict == VERDICT_CONVERGED || verdict == VERDICT_EXHAUSTED ||
           verdict == VERDICT_STALLED;
}

static void announce(Verdict verdict, const Record *record, const Unmet *unmet, const Stall *stall)
{
    static const char *const causes[VERDICT_STALLED + 1] = {
        [VERDICT_STOPPED] = "stopped by a signal",
        [VERDICT_EXHAUSTED] = "max_iterations is reached; raise it, or go on with --from",
        [VERDICT_BROKEN] =
            "the iteration broke down again and again; check the mesh and the velocity grid",
    };
    const Solution *solution = &record->solution;
    if (ran_its_course(verdict) || unmet->fault == FAULT_OVERHEATED)
        advise_on(solution, record->sources->grid);
    char *explanation = verdict == VERDICT_UNMET     ? unmet_explain(record->run, unmet)
                        : verdict == VERDICT_STALLED ? stall_explain(record->run, stall)
                                                     : NULL;
    if (verdict == VERDICT_CONVERGED)
        progress("converged in %d iterations and %.2f s (%.0f%% kinetic, %.0f%% synthetic)",
                 solution->iterations, solution->seconds,
                 100 * solution->seconds_kinetic / solution->seconds,
                 100 * solution->seconds_synthetic / solution->seconds);
    else
        complain("not converged after %d iterations: %s", solution->iterations,
                 explanation ? explanation : causes[verdict]);
    free(explanation);
}

static Status run_to_end(const Request *request, Run *run, Sources *sources, double started)
{
    const bool warm = all_max(sources->earlier != NULL) > 0;
    const Flow start = state_start(run, warm, sources->earlier, sources->earlier_units);
    Record record = record_begin(request, run, sources, started);
    Iteration iteration = iteration_begin(run, start, warm);
    const Report last = iterate(&iteration, &record);
    const Verdict verdict = last.verdict;
    record_state(&record, &iteration);
    if (ran_its_course(verdict)) {
        advise_on_openings(run, &iteration.result);
        advise_on_mirrors(run, &iteration.result);
    }
    const Iteration ended = iteration;
    Trials trials = assess_by_trials(&record, run, &iteration, &last);
    iteration_end(&iteration);
    ranks_begin_solo();
    if (is_root()) {
        assess_errors(&record, &trials);
        save_result(&record);
        announce(verdict, &record, &ended.unmet, &ended.stall);
    }
    ranks_end_solo();
    trials_free(&trials);
    record_free(&record);
    return verdict == VERDICT_CONVERGED ? STATUS_DONE : STATUS_NOT_CONVERGED;
}

/* The root's work before the other ranks join in. */
static Sources prepare(const Request *request, Run *run, Domain *whole)
{
    const int ranks = team_size(TEAM_ALL);
    check_task_count(request, ranks);
    const Sources sources = sources_read(request, run, whole);
    const int neighbours = team_size(TEAM_MACHINE);
    if (request->dry_run) {
        layout_report(run, whole, request->ranks ? request->ranks : ranks,
                      request->ranks ? request->ranks : neighbours);
        return sources;
    }
    run->layout = layout_choose(run, whole, ranks, neighbours);
    const Reference *units = &run->model.units;
    const double free_path = units->knudsen * units->length;
    progress("%d cells, %d velocities; %d x %d ranks; %s kernel", whole->cell_count,
             run->quadrature.count, run->layout.parts, run->layout.groups, run->kernel.name);
    progress("Kn %.3g (mean free path %.3g m), Mach %.3g", free_path / run->setup->reference.length,
             free_path, run->problem.facts.mach);
    if (sources.resuming)
        progress("resuming from %s, after iteration %d", request->checkpoint,
                 sources.earlier->iterations);
    return sources;
}

int solve(const Request *request)
{
    const double started = seconds_now();
    Run run = {0};
    Sources sources = {0};
    Domain whole = {0};
    Status status = STATUS_DONE;
    catch_signals();
    ranks_start();
    ranks_begin_solo();
    if (is_root())
        sources = prepare(request, &run, &whole);
    ranks_end_solo();
    run_share(&run);
    if (!request->dry_run) {
        ranks_arrange(run.layout);
        run.partition = partition_make(&whole, run.layout);
        run.boundary = boundary_new(&run.partition.piece, run.setup, &run.model, run.problem.areas,
                                    &run.quadrature, run.kernel.sum_emission);
        status = run_to_end(request, &run, &sources, started);
        boundary_free(run.boundary);
        partition_free(&run.partition);
    }
    domain_free(&whole);
    problem_free(&run.problem);
    quadrature_free(&run.quadrature);
    sources_free(&sources);
    case_free(run.setup);
    ranks_finish();
    return (int)status;
}
