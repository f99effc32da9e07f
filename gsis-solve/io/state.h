/* Between the flow on the ranks, in reduced units, and a whole solution on the root, in SI. */
#ifndef GSIS_STATE_H
#define GSIS_STATE_H

#include "gsis-solve/outer/run.h"
#include "libgsis/solution/solution.h"

/* All calls are collective, and use their solution on the root only. */

/* A uniform state, or an earlier solution, rescaled from its own flow's scales to this flow's. */
Flow state_start(const Run *run, bool warm, const Solution *earlier, Reference earlier_units);

/* Fills in arrays that the root has allocated, in the mesh's order. */
void state_gather_cells(const Run *run, const Flow *flow, CellSolution *cells);
void state_gather_faces(const Run *run, const Flow *flow, FaceSolution *faces, double *areas);

#endif
