/* Half-range fluxes of Maxwellians, along the normal out of the gas. */
#ifndef GSIS_HALF_RANGE_H
#define GSIS_HALF_RANGE_H

#include "gsis-solve/kinetic/kernel.h"

/* What a Maxwellian of unit density sends into the gas: the paper's A(T), B(T) and the momentum. */
typedef struct {
    Flux flux;
    double capacity; /* d/dT of its energy for unit mass, in its own frame */
} UnitEmission;

/* The last discrete sum of a face, which an isothermal wall or a far field never changes. */
typedef struct {
    Vec3 u;
    double T;
    UnitEmission unit;
} Remembered;

/* How to integrate: over the velocity grid in the kinetic stage, in closed form in the synthetic.
 */
typedef struct {
    const Model *model;
    const VelocityColumns *columns; /* NULL for the closed form */
    EmissionSummer *sum;
    Remembered *last;
    double coldest, hottest; /* the temperatures that it can represent */
} HalfRange;

HalfRange half_range_continuous(const Model *model);

/* The paper's F+: the flux of the molecules with v . n > 0. */
Flux half_range_flux(const Model *model, const GasState *gas, Vec3 normal);

UnitEmission half_range_emission(const HalfRange *rule, Vec3 normal, Vec3 u, double T);

VelocityColumns velocity_columns_make(const Quadrature *quadrature);
void velocity_columns_free(VelocityColumns *columns);

#endif
