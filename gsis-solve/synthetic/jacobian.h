/* The unknowns of Newton's method, and the first-order Jacobian that preconditions it. */
#ifndef GSIS_JACOBIAN_H
#define GSIS_JACOBIAN_H

#include "gsis-solve/synthetic/multigrid.h"

/* The unknowns are changes in these units, so that dense and empty regions count alike. */
static inline GasState unknown_scale(const Facts *facts, const GasState *gas)
{
    const double speed = larger(1, 0.5 * facts->stream);
    return (GasState){{gas->p, vec3(speed, speed, speed), gas->T, gas->T_rot}};
}

/* The change of the conserved quantities for a small change of the state. */
Flux conserved_change(const Model *model, const GasState *gas, const GasState *change);

/* Collective. `inertia` is each cell's volume over its pseudo time step; `gas` has a fresh halo. */
void jacobian_assemble(const Equations *equations, const GasState *gas, const double *inertia,
                       Multigrid *multigrid);

#endif
