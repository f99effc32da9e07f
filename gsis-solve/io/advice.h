/* Warnings that only the solution can give. */
#ifndef GSIS_ADVICE_H
#define GSIS_ADVICE_H

#include "libgsis/solution/solution.h"
#include "libgsis/velocities/velocities.h"

/* Checks the velocity grid and the gas model against the hottest, fastest and coldest gas. */
void advise_on(const Solution *solution, const VelocityGrid *grid);

#endif
