/* A linear balance of one scalar on the cells of all pieces. All calls are collective. */
#ifndef GSIS_DIFFUSION_H
#define GSIS_DIFFUSION_H

#include "gsis-solve/domain/domain.h"

/* For each cell: loss x - the sum over its sides of gain x_neighbour = source. */
typedef struct {
    double *loss, *source;
    double *gain; /* for each side */
} CellBalances;

typedef struct Diffusion Diffusion;

Diffusion *diffusion_new(const Domain *piece);
void diffusion_free(Diffusion *diffusion);

/* `x` receives a value for each owned cell. False if the solver fails. */
bool diffusion_solve(Diffusion *diffusion, const CellBalances *balances, double *x);

#endif
