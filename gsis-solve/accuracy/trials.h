/*
 * A trial goes on from the converged state with a scheme that is worse in one respect, for a few
 * iterations. How far the flows through the boundaries then move tells the error of that respect.
 */
#ifndef GSIS_TRIALS_H
#define GSIS_TRIALS_H

#include "gsis-solve/outer/iteration.h"

/*
 * Both are collective, start from `answer`, and leave their state as the iteration's result.
 * `taken` is the count of the iterations that found the answer.
 */
void trial_of_mesh(Run *run, Iteration *iteration, const Flow *answer, int taken);

/* It takes over `coarser`, which becomes the run's grid. False if that does not suit the run. */
bool trial_of_velocities(Run *run, Iteration *iteration, Quadrature coarser, Flow *answer,
                         int taken);

#endif
