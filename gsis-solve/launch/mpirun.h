/* What -n does: mpirun as a child, out of the way of pipes and signals. */
#ifndef GSIS_LAUNCH_MPIRUN_H
#define GSIS_LAUNCH_MPIRUN_H

#include "gsis-solve/launch/inputs.h"
#include "gsis-solve/launch/launch.h"

/* Runs the request on its ranks, and returns the exit status. */
int run_ranks(const Request *request, const Inputs *inputs);

#endif
