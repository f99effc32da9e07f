/*
 * An approximate inverse of the first-order Jacobian: cells are merged in pairs into ever coarser
 * levels, each smoothed by block ILU, and the coarsest is solved directly.
 */
#ifndef GSIS_MULTIGRID_H
#define GSIS_MULTIGRID_H

#include "gsis-solve/synthetic/equations.h"

typedef struct Multigrid Multigrid;

/* d(residual) / d(unknown) between two cells: a square of unknown_count, stored by columns. */
typedef struct {
    double at[STATE_SIZE * STATE_SIZE];
} Coupling;

/* All calls but multigrid_add are collective. */
Multigrid *multigrid_new(const Equations *equations);
void multigrid_free(Multigrid *multigrid);

void multigrid_clear(Multigrid *multigrid);
void multigrid_add(Multigrid *multigrid, Index row, Index column, const Coupling *coupling);
void multigrid_factor(Multigrid *multigrid);

/* Both arrays have unknown_count values for each owned cell. */
void multigrid_apply(const Multigrid *multigrid, const double *residual, double *correction);

#endif
