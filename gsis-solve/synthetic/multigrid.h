/*
 * An approximate inverse of the first-order Jacobian: cells are merged in pairs into ever coarser
 * levels, each smoothed by block ILU, and PETSc solves the coarsest directly.
 */
#ifndef GSIS_MULTIGRID_H
#define GSIS_MULTIGRID_H

#include "gsis-solve/synthetic/block_matrix.h"
#include "gsis-solve/synthetic/equations.h"

typedef struct Multigrid Multigrid;

/* All calls are collective. */
Multigrid *multigrid_new(const Equations *equations);
void multigrid_free(Multigrid *multigrid);
double multigrid_bytes(const Model *model, const Sizes *sizes);

/* The finest matrix, for the caller to fill before multigrid_factor. */
const BlockMatrix *multigrid_matrix(const Multigrid *multigrid);
void multigrid_factor(Multigrid *multigrid);

/* Both arrays have unknown_count values for each owned cell. */
void multigrid_apply(const Multigrid *multigrid, const double *residual, double *correction);

#endif
