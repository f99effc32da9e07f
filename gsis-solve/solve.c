#include "gsis-solve/solve.h"

#include "gsis-solve/io/record.h"
#include "gsis-solve/io/state.h"

#include <signal.h>

static volatile sig_atomic_t stop_asked, save_asked;

static void on_signal(int number)
{
    *(number == SIGUSR1 ? &save_asked : &stop_asked) = 1;
}

static void catch_signals(void)
{
    const struct sigaction action = {.sa_handler = on_signal, .sa_flags = SA_RESTART};
    const int numbers[] = {SIGINT, SIGTERM, SIGUSR1, SIGUSR2};
    for (size_t i = 0; i < sizeof numbers / sizeof *numbers; i++)
        sigaction(numbers[i], &action, NULL);
}

static void save(Record *record, const Iteration *iteration, const char *path)
{
    record_state(record, iteration);
    ranks_begin_solo();
    if (is_root())
        record_write(record, path);
    ranks_end_solo();
}

typedef enum { GOING, CONVERGED, STOPPED, EXHAUSTED, BROKEN } Ending;

static Ending iterate(Iteration *iteration, Record *record)
{
    const CaseSolver *solver = &iteration->run->setup->solver;
    const char *checkpoint = record->request->checkpoint;
    double saved = -HUGE_VAL;
    Ending ending = GOING;
    for (int count = 1; ending == GOING; count++) {
        const Report report = iteration_advance(iteration);
        if (isnan(report.change))
            return BROKEN;
        record_iteration(record, iteration, &report);
        const bool stop = all_max(stop_asked) > 0;
        if (report.converged || stop || count >= solver->max_iterations)
            ending = report.converged ? CONVERGED : stop ? STOPPED : EXHAUSTED;
        const bool due = save_asked || seconds_now() - saved >= solver->checkpoint_interval;
        if (checkpoint && (ending != GOING || all_max(due) > 0)) {
            save_asked = 0;
            save(record, iteration, checkpoint);
            saved = seconds_now();
        }
    }
    return ending;
}

static Status run_to_end(const Request *request, Run *run, Sources *sources, double started)
{
    const bool warm = all_max(sources->earlier != NULL) > 0;
    const Flow start = state_start(run, warm, sources->earlier);
    Record record = record_begin(request, run, sources, started);
    Iteration iteration = iteration_begin(run, start, warm);
    catch_signals();
    const Ending ending = iterate(&iteration, &record);
    save(&record, &iteration, request->output);
    if (is_root())
        progress("ending %d kinetic %.2f synthetic %.2f %s", ending, iteration.seconds_kinetic, iteration.seconds_synthetic, iteration.single ? "single" : "double");
    iteration_end(&iteration);
    record_free(&record);
    return ending == CONVERGED ? STATUS_DONE : STATUS_NOT_CONVERGED;
}

int solve(const Request *request)
{
    const double started = seconds_now();
    Run run = {0};
    Sources sources = {0};
    Domain whole = {0};
    Status status = STATUS_DONE;
    ranks_start();
    ranks_begin_solo();
    if (is_root()) {
        sources = sources_read(request, &run, &whole);
        const int parts = run.setup->solver.mesh_parts ? run.setup->solver.mesh_parts : 1;
        run.layout = (Layout){parts, team_size(TEAM_ALL) / parts};
    }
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
