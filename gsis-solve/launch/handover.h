/* What the launcher hands to its ranks, and what they report back. */
#ifndef GSIS_LAUNCH_HANDOVER_H
#define GSIS_LAUNCH_HANDOVER_H

#include "gsis-solve/launch/inputs.h"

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

/* False unless this process is a launcher's rank. From then on it ends with the launcher. */
bool handover_take(Handover *handover);

/* Tells the launcher the solver's status, frees the handover, and returns the rank's exit code. */
int handover_finish(Handover *handover, int status);

#endif
