/* What the files of the launcher share. */
#ifndef GSIS_LAUNCH_PRIVATE_H
#define GSIS_LAUNCH_PRIVATE_H

#include "gsis-solve/launch.h"

/* An input as a file that every process of the run can open, and its name in messages. */
typedef struct {
    char *path;
    const char *name;
} Input;

typedef struct {
    Input setup, from; /* from.path is NULL without --from */
    int bundle_count;
    Input *bundles;
} Inputs;

/* launch_inputs.c */

/* Sorts the operands by content, copies pipes to files, and reads standard input if need be. */
Inputs inputs_gather(Words operands, const char *from, bool files_only);
void inputs_free(Inputs *inputs);

/* launch_environment.c */

/* This process's rank if mpirun, srun or the like started it, else -1. */
int foreign_rank(void);

/* Defaults that start MPI quickly on one machine. The user's own settings stay. */
void prepare_one_machine(int ranks);

/* launch_ranks.c */

/* Runs the request on its ranks under mpirun, and returns the exit status. */
int run_ranks(const Request *request, const Inputs *inputs);

/* launch_handover.c */

/* What the launcher hands to its ranks. */
typedef struct {
    Inputs inputs;
    const char *output;
    const char *lifeline; /* a pipe that closes when the launcher ends */
    const char *reports;  /* a pipe that takes RankReports */
    int argc;
    char **argv;
    char *storage;
} Handover;

enum { RANK_STARTED = -1 };

typedef struct {
    int process;
    int status; /* RANK_STARTED, or the solver's */
} RankReport;

/* Leaves the handover for the processes that this one starts. */
void handover_leave(const Handover *handover);

/* False unless this process is one of a launcher's ranks. From then on it ends with the launcher.
 */
bool handover_take(Handover *handover);

/* Tells the launcher the solver's status, frees the handover, and returns the rank's exit code. */
int handover_finish(Handover *handover, int status);

#endif
