/* Half-range fluxes of Maxwellians, along the normal out of the gas. */
#ifndef GSIS_HALF_RANGE_H
#define GSIS_HALF_RANGE_H

#include "libgsis/gas/fields.h"

/* Sums of (v . n) w M over v . n < 0, for a Maxwellian M of unit density, with c = v - u. */
typedef struct {
    double mass;
    Vec3 drift;          /* times c */
    double energy;       /* times c^2, on the grid's own components */
    double energy_again; /* times c^4 */
} EmissionSums;

/* The solver's velocity grid, and its vectorised sums. */
typedef struct VelocityColumns VelocityColumns;
typedef EmissionSums EmissionSummer(const VelocityColumns *columns, Vec3 normal, Vec3 u, double T);

/* What a Maxwellian of unit density sends into the gas: A(T) and B(T) of Eqs. (12) and (15), and
 * the momentum. */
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
typedef struct HalfRange {
    const Model *model;
    const VelocityColumns *columns;
    EmissionSummer *sum; /* NULL for the closed form */
    Remembered *last;
    double coldest, hottest; /* the temperatures that it can represent */
} HalfRange;

HalfRange half_range_continuous(const Model *model);

/* F+ of Eqs. (30) and (31): the flux of the molecules with v . n > 0. */
Flux half_range_flux(const Model *model, const GasState *gas, Vec3 normal);

UnitEmission half_range_emission(const HalfRange *rule, Vec3 normal, Vec3 u, double T);

#endif
