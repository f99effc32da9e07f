/*
 * A boundary as the Navier-Stokes-Fourier equations see it, for cells too thick to hold its Knudsen
 * layer. There the half-range fluxes would tie the pressure to the error of extrapolating u and T,
 * which is 1 / Kn times the viscous stress, and would miss a third of the thermal creep.
 */
#ifndef GSIS_CONTINUUM_H
#define GSIS_CONTINUUM_H

#include "gsis-solve/domain/gradient.h"
#include "libgsis/boundary/closure.h"

/*
 * Of one face, fixed after each kinetic step. Left to follow the gas, they would let it take more
 * heat from a hot wall as it warms, and send Newton's method the wrong way.
 */
typedef struct {
    double share; /* of the face's flux that these laws give */
    double viscosity;
    double impingement; /* the flux of mass one way */
    double span;        /* of the domain */
} Continuum;

typedef struct {
    Flux net;
    double T; /* of the wall */
} ContinuumFlow;

/* `T` is the wall's, and `trust` that of nsf_share. */
Continuum continuum_make(const Model *model, const BoundaryFace *face, const NearbyGas *gas,
                         double T, double span, double trust);

/* `guess` is of the wall's temperature. */
ContinuumFlow continuum_flow(const Model *model, const BoundaryFace *face, const Continuum *fixed,
                             const NearbyGas *gas, double guess, double impingement);

#endif
