/* One run of the solver on every rank: read, iterate, write. */
#ifndef GSIS_SOLVE_H
#define GSIS_SOLVE_H

#include "gsis-solve/launch/launch.h"

Solver solve;

#endif
