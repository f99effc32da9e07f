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
    return (GasState){{gas->p, vec3(speed, speed, speed), gas->T, gas->T_rot}};
}

static inline GasState change_of_state(const Facts *facts, const GasState *gas,
                                       const GasState *unknowns)
{
    return (GasState){{unknowns->p * gas->p, vec3_scale(unknown_speed(facts), unknowns->u),
                       unknowns->T * gas->T, unknowns->T_rot * gas->T_rot}};
}

/* The change of the conserved quantities for a small change of the state. */
static inline Flux conserved_change(const Model *model, const GasState *gas, const GasState *change)
{
    const double rho = density(gas);
    const double more = (change->p - rho * change->T) / gas->T;
    const double rotation = model->rotation * (more * gas->T_rot + rho * change->T_rot);
    return (Flux){{more, vec3_step(vec3_scale(more, gas->u), rho, change->u),
                   1.5 * change->p + 0.5 * more * vec3_dot(gas->u, gas->u) +
                       rho * vec3_dot(gas->u, change->u) + rotation,
                   rotation}};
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
    const double rotation = inertia->temperature * rho * model->rotation * change->T_rot;
    const double heat = inertia->temperature * rho * 2.5 * change->T + rotation;
    return flux_step((Flux){{0, momentum, vec3_dot(momentum, gas->u) + heat, rotation}},
                     inertia->all, conserved_change(model, gas, change));
}

/* Collective. `gas` has a fresh halo. */
void jacobian_assemble(const Equations *equations, const GasState *gas, const Inertia *inertia,
                       Multigrid *multigrid);

#endif
