/* Maxwell's wall: it mirrors a share of what arrives, and emits the rest as its own Maxwellian. */
#ifndef GSIS_WALL_H
#define GSIS_WALL_H

#include "gsis-solve/boundary/boundary.h"

/* The density follows from the mass balance: rho_w = -M+ / A(T). */
static inline Closure wall_at(const BoundaryFace *face, const Arrival *arrival, double T,
                              const UnitEmission *unit)
{
    const Condition *wall = face->condition;
    const double emitted = (1 - wall->specular) * arrival->outgoing.mass + wall->mass_flux;
    /* A negative Shakhov tail can outweigh the gas in a shadow. Only suction has a limit. */
    const double rho = -(wall->mass_flux < 0 ? larger(emitted, 0) : emitted) / unit->flux.mass;
    return (Closure){{rho, face->velocity, T},
                     flux_step(flux_scale(rho, unit->flux), wall->specular,
                               mirrored(arrival->outgoing, face->normal))};
}

#endif
