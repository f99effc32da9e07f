/* What -n hands to its ranks, and the board on which they answer. */
#ifndef GSIS_LAUNCH_HANDOVER_H
#define GSIS_LAUNCH_HANDOVER_H

#include "gsis-solve/launch/inputs.h"

#include <stdatomic.h>

enum { MAX_LAUNCHED_RANKS = 1024 };

/* Memory that the launcher and its ranks share. */
typedef struct {
    atomic_int running[MAX_LAUNCHED_RANKS]; /* each rank's process, or 0 */
    atomic_int finished, status;            /* how many have, and the first rank's status */
    atomic_int stop_signal;                 /* the first that asked the run to stop, or 0 */
    int message_width;
} Board;

typedef struct {
    Inputs inputs;
    const char *output;
    const char *log; /* a pipe that takes the ranks' messages */
    int argc;
    char **argv;
    Board *board; /* the start of the handover's memory */
} Handover;

/* Leaves the handover for the processes that this one starts, and returns its empty board. */
Board *handover_leave(const Handover *handover);

/* False unless this process is a rank of -n. From then on it ends with mpirun. */
bool handover_take(Handover *handover);

/* Posts the solver's status, frees the handover, and returns the rank's exit code. */
int handover_finish(Handover *handover, int status);

#endif
