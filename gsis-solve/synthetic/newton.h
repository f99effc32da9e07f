/* The inner iterations: Newton's method, held back by a pseudo time step where its steps are large.
 */
#ifndef GSIS_NEWTON_H
#define GSIS_NEWTON_H

#include "gsis-solve/synthetic/equations.h"

typedef struct Newton Newton;

/* The fall of a linear solve's residual that is enough for a step to be trusted. */
#define LOOSEST_SOLVE 0.05

typedef struct {
    int steps, products;
    bool solved; /* the last step was small, accurate and not held back */
} InnerOutcome;

/* All calls are collective. A `warm` start is an earlier solution, and needs less caution. */
Newton *newton_new(const Equations *equations, bool warm);
void newton_free(Newton *newton);
double newton_bytes(const Model *model, const Sizes *sizes);

/* Moves `gas` towards the solution of the equations. `tolerance` is that of each linear solve. */
InnerOutcome newton_solve(Newton *newton, double tolerance, GasState *gas);

#endif
