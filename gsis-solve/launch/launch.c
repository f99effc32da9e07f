/* The command line of gsis-solve, and the choice of where the solver runs. */
#include "gsis-solve/launch/launch.h"

#include "gsis-solve/launch/environment.h"
#include "gsis-solve/launch/handover.h"
#include "gsis-solve/launch/mpirun.h"
#include "libgsis/base/memory.h"
#include "libgsis/base/output.h"
#include "libgsis/base/scratch.h"
#include "libgsis/bundle/bundle.h"

#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { MAX_LAUNCHED_RANKS = 1024, SECONDS_FOR_FIRST_RANK = 5 };

static const char SUMMARY[] =
    "Solves a steady rarefied gas flow, from a case file and bundles that hold a mesh and a\n"
    "velocity grid. Standard input is read if a part is missing. The result is a bundle with\n"
    "all of these and the solution.";

static const char EPILOGUE[] =
    "Exit status: 0 converged; 2 bad input; 3 not converged, or stopped by a signal, with the\n"
    "last state written; 4 a system fault.\n"
    "Example: mesh2gsis pipe.geo | vgrid pipe.ini | gsis-solve -n 2 pipe.ini -o flow.hdf";

/* Returns the operands. */
static Words parse_command(int argc, char **argv, Request *request)
{
    *request = (Request){.argc = argc, .argv = argv};
    const Option options[] = {
        {'o', "output", "FILE", "write the bundle to FILE, not to standard output",
         .text = &request->output},
        {'n', "ranks", "RANKS", "run on this many MPI ranks of this machine",
         .count = &request->ranks},
        {0, "set", "KEY=VALUE", "override a key of the case, as in reference.knudsen=0.1",
         .list = &request->overrides},
        {0, "from", "BUNDLE", "start from an earlier solution, on this mesh or another",
         .text = &request->from},
        {0, "checkpoint", "FILE", "save the state in FILE, and resume from it if it is there",
         .text = &request->checkpoint},
        {0, "dry-run", NULL, "print the sizes, the rank layout and the memory, and stop",
         .flag = &request->dry_run},
        {0},
    };
    const Program program = {"gsis-solve", "CASE [BUNDLE]... [OPTION]...", SUMMARY, options,
                             EPILOGUE};
    const Words operands = options_parse(&program, argc, argv);
    if (request->output && strcmp(request->output, "-") == 0)
        request->output = NULL;
    return operands;
}

static void check_outputs(const Request *request, bool files_only)
{
    if (request->checkpoint && !output_is_file(request->checkpoint))
        fail(STATUS_BAD_INPUT, "--checkpoint needs a regular file, and %s is not one",
             request->checkpoint);
    if (request->dry_run)
        return;
    if (request->checkpoint)
        output_check(request->checkpoint);
    if (files_only && (!request->output || path_is_descriptor(request->output)))
        fail(STATUS_BAD_INPUT,
             "under mpirun or srun the result needs -o FILE; in a pipe, use gsis-solve -n RANKS");
    bundle_check_output(request->output);
}

static void check_rank_count(const Request *request, bool foreign)
{
    if (request->dry_run || request->ranks <= 1)
        return;
    if (foreign)
        fail(STATUS_BAD_INPUT, "-n starts mpirun itself; leave it out under mpirun or srun");
    if (request->ranks > MAX_LAUNCHED_RANKS)
        fail(STATUS_BAD_INPUT,
             "-n runs on this machine, with at most %d ranks; on a cluster, start gsis-solve with "
             "mpirun or srun",
             MAX_LAUNCHED_RANKS);
}

static int run_here(Request *request, const Inputs *inputs, Solver *solver)
{
    request->case_path = inputs->setup.path;
    request->case_name = inputs->setup.name;
    request->from = input_bundle_path(&inputs->from);
    request->bundles = (Words){inputs->bundle_count, NEW(const char *, inputs->bundle_count)};
    for (int k = 0; k < inputs->bundle_count; k++)
        request->bundles.items[k] = input_bundle_path(&inputs->bundles[k]);
    if (!request->dry_run)
        output_reserve_standard();
    const int status = solver(request);
    words_free(&request->bundles);
    return status;
}

static int run_as_launched_rank(Handover *handover, Solver *solver)
{
    Request request;
    Words operands = parse_command(handover->argc, handover->argv, &request);
    words_free(&operands);
    request.output = handover->output;
    const int status = run_here(&request, &handover->inputs, solver);
    words_free(&request.overrides);
    return handover_finish(handover, status);
}

static int kept_error_stream = -1;

/* Rank 0 meets the same mistake and reports it; mpirun would kill it once another rank ends. */
static void wait_for_first_rank(Status status)
{
    (void)status;
    sleep(SECONDS_FOR_FIRST_RANK);
    (void)dup2(kept_error_stream, STDERR_FILENO);
    complain("rank %d cannot use the command's files; every rank must see the same ones",
             foreign_rank());
}

static void leave_messages_to_first_rank(void)
{
    kept_error_stream = fcntl(STDERR_FILENO, F_DUPFD_CLOEXEC, STDERR_FILENO + 1);
    const int nowhere = open("/dev/null", O_WRONLY | O_CLOEXEC);
    (void)dup2(nowhere, STDERR_FILENO);
    (void)close(nowhere);
    set_fail_handler(wait_for_first_rank);
}

static void restore_messages(void)
{
    set_fail_handler(NULL);
    (void)dup2(kept_error_stream, STDERR_FILENO);
    (void)close(kept_error_stream);
}

int launch(int argc, char **argv, Solver *solver)
{
    /* It asks for a checkpoint, and must not end a run that has nothing to save yet. */
    (void)signal(SIGUSR1, SIG_IGN);
    Handover handover;
    if (handover_take(&handover))
        return run_as_launched_rank(&handover, solver);

    const int rank = foreign_rank();
    const bool foreign = rank >= 0;
    if (rank > 0)
        leave_messages_to_first_rank();
    Request request;
    Words operands = parse_command(argc, argv, &request);
    check_rank_count(&request, foreign);
    if (rank <= 0)
        check_outputs(&request, foreign);
    Inputs inputs = inputs_gather(operands, request.from, foreign);
    output_spare_input(request.output, inputs.setup.path);
    if (rank > 0)
        restore_messages();

    const bool launching = !request.dry_run && request.ranks > 1;
    if (!foreign)
        prepare_one_machine(launching ? request.ranks : 1);
    const int status =
        launching ? run_ranks(&request, &inputs) : run_here(&request, &inputs, solver);
    inputs_free(&inputs);
    words_free(&operands);
    words_free(&request.overrides);
    return status;
}
