/*
 * A closure says what a face sends back, given what reaches it. The two stages of GSIS call the
 * same one with their own half-range rule, so they cannot disagree.
 */
#ifndef GSIS_CLOSURE_H
#define GSIS_CLOSURE_H

#include "libgsis/boundary/boundary.h"
#include "libgsis/boundary/half_range.h"

/* The Maxwellian that a face sends into the gas: Eqs. (10) and (20). */
typedef struct {
    double rho;
    Vec3 u;
    double T;
} Emission;

typedef struct BoundaryFace {
    Condition condition;
    Vec3 normal;
    Vec3 velocity; /* of the stream, or of a wall along itself */
    Vec3 warming;  /* the gradient of ln T along the face, where T is given */
} BoundaryFace;

typedef struct Arrival {
    Flux outgoing; /* M+ and Q+ of Eqs. (11) and (14), and the momentum */
    GasState gas;  /* beside the face */
    double T;      /* a guess of the wall's temperature */
} Arrival;

typedef struct Closure {
    Emission emission;
    Flux incoming; /* specular reflection included */
} Closure;

static inline Closure close_face(const BoundaryFace *face, const HalfRange *rule,
                                 const Arrival *arrival)
{
    return face->condition.kind->close(face, rule, arrival);
}

/* The closures that several kinds share. */
Closer close_wall_at_given_temperature;
Closer close_wall_by_energy_balance; /* needs the kind's `supply` */
Closer close_mirror;

/* What a wall at T sends back, but for what it mirrors; and the density of that. */
Closure wall_emission(const BoundaryFace *face, const HalfRange *rule, const Flux *arriving,
                      double T);

/* What gas takes with it as it passes through a wall at T, for unit mass: it is no heat. */
static inline double energy_through_wall(const Model *model, double T)
{
    return 2 * T + internal_energy(model, T);
}

/* The Maxwellian of the face's pressure and temperature, moving at u. */
static inline Closure let_in(const BoundaryFace *face, const HalfRange *rule, Vec3 u)
{
    const double T = face->condition.T;
    const double rho = face->condition.p / T;
    return (Closure){{rho, u, T},
                     flux_scale(rho, half_range_emission(rule, face->normal, u, T).flux)};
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

#endif
