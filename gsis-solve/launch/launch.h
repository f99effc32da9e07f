/* What a gsis-solve command asks for, and the way from a pipe to a set of MPI ranks. */
#ifndef GSIS_LAUNCH_H
#define GSIS_LAUNCH_H

#include "gsis-solve/launch/environment.h"
#include "libgsis/base/options.h"

typedef struct {
    const char *case_path; /* a file that rank 0 can read */
    const char *case_name; /* what the user called it */
    Words bundles;         /* files; the last that holds a part gives it */
    Words overrides;
    const char *output; /* NULL: standard output */
    const char *from, *checkpoint;
    bool dry_run;
    int ranks; /* as asked by -n, else 0. A dry run plans for that many without starting them. */
    int argc;  /* the user's command, for the bundle's history */
    char **argv;
    Task task;
} Request;

/* Runs on every rank, starts and ends MPI itself, and returns the exit status. */
typedef int Solver(const Request *request);

/* Fails if MPI's count of ranks is not the launcher's: each task would solve the case alone. */
void check_task_count(const Request *request, int ranks);

/* Parses the command line and runs the solver: in this process, or on -n ranks under mpirun. */
int launch(int argc, char **argv, Solver *solver);

#endif
