/*
 * A kind of boundary is one function: from what reaches a face, what the face sends back. The two
 * stages call the same function with their own half-range rule, so they cannot disagree.
 */
#ifndef GSIS_BOUNDARY_H
#define GSIS_BOUNDARY_H

#include "gsis-solve/boundary/half_range.h"

/* A boundary of the case in reduced units. What its type does not take is zero. */
typedef struct {
    BoundaryType type;
    double T, p;
    double mass_flux, heat_flux; /* into the gas */
    double radiation, convection, ambient;
    double specular;
} Condition;

typedef struct {
    const Condition *condition;
    Vec3 normal;
    Vec3 velocity; /* of the stream, or of a wall along itself */
    Vec3 warming;  /* the gradient of ln T along the face, where T is given */
} BoundaryFace;

typedef struct {
    Flux outgoing;
    GasState gas; /* see NearbyGas.inside */
    double T;     /* a guess of the wall's temperature */
} Arrival;

typedef struct {
    Emission emission;
    Flux incoming; /* specular reflection included */
} Closure;

typedef Closure BoundaryKind(const BoundaryFace *face, const HalfRange *rule,
                             const Arrival *arrival);

BoundaryKind close_isothermal; /* and mass-flow */
BoundaryKind close_heat_flux;  /* and adiabatic, radiative, convective */
BoundaryKind close_far_field;  /* and vacuum */
BoundaryKind close_pressure;
BoundaryKind close_symmetry; /* and axis */

/* Whichever of those the face's condition names. */
BoundaryKind close_face;

/* `areas` are those of the case's boundaries, in the solver's measure. The caller frees the result.
 */
Condition *conditions_make(const Case *setup, const Model *model, const double *areas);
double specular_share(const CaseBoundary *boundary);

/* What a wall has left for the gas at temperature T, and how that falls as T rises. */
typedef struct {
    double heat, fall;
} Supply;

Supply wall_supply(const Condition *wall, double T);

static inline bool solves_temperature(const Condition *condition)
{
    return boundary_is_wall(condition->type) && condition->type != BOUNDARY_ISOTHERMAL;
}

/* 1 for gas at rest, falling smoothly to 0 at the speed of sound. */
static inline double subsonic_share(const Model *model, double speed, double T)
{
    return square(larger(0, 1 - square(speed) / (model->gamma * T)));
}

/* The incoming flux of a mirror. */
static inline Flux mirrored(Flux outgoing, Vec3 normal)
{
    outgoing.momentum = vec3_mirror(outgoing.momentum, normal);
    return flux_scale(-1, outgoing);
}

/* The energy flux seen from a wall that slides at u. */
static inline double energy_in_frame(const Flux *flux, Vec3 u)
{
    return flux->energy - vec3_dot(u, flux->momentum) + 0.5 * vec3_dot(u, u) * flux->mass;
}

#endif
