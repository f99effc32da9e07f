/* The command line of gsis-solve, and the choice of where the solver runs. */
#include "gsis-solve/launch/launch.h"

#include "gsis-solve/launch/environment.h"
#include "gsis-solve/launch/handover.h"
#include "gsis-solve/launch/mpirun.h"
#include "gsis-solve/parallel/ranks.h"
#include "libgsis/base/memory.h"
#include "libgsis/base/output.h"
#include "libgsis/base/scratch.h"
#include "libgsis/bundle/bundle.h"

#include <signal.h>
#include <stdlib.h>
#include <string.h>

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

void check_task_count(const Request *request, int ranks)
{
    const Task task = request->task;
    const int tasks = task.count > task.rank ? task.count : task.rank + 1;
    if (task.rank >= 0 && (task.count > 0 ? tasks != ranks : tasks > ranks))
        fail(
            STATUS_BAD_INPUT,
            "the launcher has started %s%d tasks, but MPI has joined %d; use the mpirun of the MPI "
            "that gsis-solve was built with, or srun --mpi=pmix",
            task.count > 0 ? "" : "at least ", tasks, ranks);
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

typedef struct {
    int argc;
    char **argv;
    Request request;
    Words operands;
    Inputs inputs;
} Command;

static void parse(void *context)
{
    Command *command = context;
    command->operands = parse_command(command->argc, command->argv, &command->request);
    command->request.task = launched_task();
}

static void check_and_gather(Command *command, bool foreign)
{
    const Request *request = &command->request;
    check_rank_count(request, foreign);
    check_outputs(request, foreign);
    command->inputs = inputs_gather(command->operands, request->from, foreign);
    output_spare_input(request->output, command->inputs.setup.path);
}

static int run_as_launched_rank(Handover *handover, Solver *solver)
{
    Command command = {.argc = handover->argc, .argv = handover->argv};
    parse(&command);
    command.request.output = handover->output;
    const int status = run_here(&command.request, &handover->inputs, solver);
    words_free(&command.operands);
    words_free(&command.request.overrides);
    return handover_finish(handover, status);
}

/*
 * Under the user's launcher, the first rank alone looks at the files and names a mistake. It waits
 * for MPI to start: a rank that ends while others are starting can hang Open MPI 5's mpirun.
 */
static int run_as_task(Command *command, Task task, Solver *solver)
{
    const char *mistake = attempt(parse, command);
    if (!task.connected)
        fail(STATUS_BAD_INPUT,
             "srun has started %d tasks that MPI cannot join; use srun --mpi=pmix", task.count);
    ranks_start();
    ranks_begin_solo();
    if (mistake && is_root())
        fail(STATUS_BAD_INPUT, "%s", mistake);
    if (is_root())
        check_and_gather(command, true);
    ranks_end_solo();
    return run_here(&command->request, &command->inputs, solver);
}

static int run_from_shell(Command *command, Solver *solver)
{
    parse(command);
    check_and_gather(command, false);
    Request *request = &command->request;
    const bool launching = !request->dry_run && request->ranks > 1;
    prepare_one_machine(launching ? request->ranks : 1);
    return launching ? run_ranks(request, &command->inputs)
                     : run_here(request, &command->inputs, solver);
}

int launch(int argc, char **argv, Solver *solver)
{
    /* It asks for a checkpoint, and must not end a run that has nothing to save yet. */
    (void)signal(SIGUSR1, SIG_IGN);
    Handover handover;
    if (handover_take(&handover))
        return run_as_launched_rank(&handover, solver);

    Command command = {.argc = argc, .argv = argv};
    const Task task = launched_task();
    const int status =
        task.rank >= 0 ? run_as_task(&command, task, solver) : run_from_shell(&command, solver);
    inputs_free(&command.inputs);
    words_free(&command.operands);
    words_free(&command.request.overrides);
    return status;
}
