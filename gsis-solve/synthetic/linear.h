/* One linearised step of the synthetic equations: GMRES on differences of the full residual. */
#ifndef GSIS_LINEAR_H
#define GSIS_LINEAR_H

#include "gsis-solve/synthetic/jacobian.h"

typedef struct Linear Linear;

enum { KRYLOV_BASIS = 40 };

typedef struct {
    int iterations;
    double reduction; /* of the preconditioned residual; not finite if the solve broke down */
} LinearOutcome;

/* All calls are collective. */
Linear *linear_new(const Equations *equations);
void linear_free(Linear *linear);
double linear_bytes(const Model *model, const Sizes *sizes);

/*
 * Finds the change of `gas`, in units of unknown_scale, that cancels its residuals. With `refresh`
 * the preconditioner is built anew.
 */
LinearOutcome linear_solve(Linear *linear, const GasState *gas, const Flux *residuals,
                           const Inertia *inertia, bool refresh, double tolerance,
                           GasState *change);

#endif
