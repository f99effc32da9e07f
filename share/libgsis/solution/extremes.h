/* The states of a solution that ask most of a velocity grid. */
#ifndef GSIS_EXTREMES_H
#define GSIS_EXTREMES_H

#include "libgsis/solution/solution.h"

typedef struct {
    const CellSolution *widest; /* in velocity space */
    const CellSolution *hottest, *coldest;
    const FaceSolution *wall; /* the hottest; NULL if there is none */
} Extremes;

Extremes solution_extremes(const Solution *solution);

#endif
