/* A run on one rank, of a stream at Mach 0.8 in the mesh of fixture_mesh. */
#ifndef GSIS_RUN_FIXTURE_H
#define GSIS_RUN_FIXTURE_H

#include "gsis-solve/outer/run.h"
#include "tests/unit/solver_fixtures.h"

void start_one_rank(void);

/* It needs only the run's case. */
Domain whole_domain(Run *run, int dimension, int cells);

/* `rest` ends the case file. */
void run_start(Run *run, const char *gas, const char *rest, int dimension, int cells);
void run_end(Run *run);

#endif
