/* The unknowns of Newton's method, and the first-order Jacobian that preconditions it. */
#ifndef GSIS_JACOBIAN_H
#define GSIS_JACOBIAN_H

#include "gsis-solve/synthetic/multigrid.h"

static inline double unknown_speed(const Facts *facts)
{
    return larger(1, 0.5 * facts->stream);
}

/* The unknowns are changes in these units, so that dense and empty regions count alike. */
static inline GasState unknown_scale(const Facts *facts, const GasState *gas)
{
    const double speed = unknown_speed(facts);
    GasState scale = *gas;
    scale.u = vec3(speed, speed, speed);
    return scale;
}

static inline GasState change_of_state(const Facts *facts, const GasState *gas,
                                       const GasState *unknowns)
{
    GasState change = {.p = unknowns->p * gas->p,
                       .u = vec3_scale(unknown_speed(facts), unknowns->u),
                       .T = unknowns->T * gas->T};
    EACH_MODE (m, MAX_MODES)
        change.T_mode[m] = unknowns->T_mode[m] * gas->T_mode[m];
    return change;
}

/* A cell's volume over its pseudo time step: for everything, and besides for u and for T alone. */
typedef struct {
    double all, velocity, temperature;
} Inertia;

/* What a change of state costs in one pseudo time step. */
static inline Flux inertial_term(const Model *model, const Inertia *inertia, const GasState *gas,
                                 const GasState *change)
{
    const double rho = density(gas);
    const Vec3 momentum = vec3_scale(inertia->velocity * rho, change->u);
    const double held = inertia->temperature * rho;
    const Flux motion = {.momentum = momentum,
                         .energy = vec3_dot(momentum, gas->u) + 2.5 * held * change->T};
    return flux_step(with_internal_change(model, held, change, motion), inertia->all,
                     conserved_change(model, gas, change));
}

/* Collective. `gas` has a fresh halo. */
void jacobian_assemble(const Equations *equations, const GasState *gas, const Inertia *inertia,
                       Multigrid *multigrid);

#endif
