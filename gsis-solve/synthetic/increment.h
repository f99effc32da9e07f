/*
 * The consistent boundary flux of the synthetic equations, Eqs. (33) to (39): the kinetic flux,
 * plus the change that the gas's new state makes to the half-range Maxwellian fluxes, out and back.
 */
#ifndef GSIS_INCREMENT_H
#define GSIS_INCREMENT_H

#include "gsis-solve/domain/flow.h"
#include "gsis-solve/synthetic/continuum.h"

/* A face at the start of the inner iterations, m = 0. */
typedef struct {
    FaceFlow kinetic;
    Flux equilibrium;    /* F+ of the gas at the face */
    double share;        /* of its change that is passed on */
    Closure closure;     /* in closed form */
    Continuum continuum; /* its share is zero unless the caller sets it */
} Baseline;

Baseline baseline_make(const Model *model, const BoundaryFace *face, const FaceFlow *kinetic,
                       const NearbyGas *gas);

/* The flux and the corrected emission for a new state of the gas. */
FaceFlow baseline_advance(const Model *model, const BoundaryFace *face, const Baseline *baseline,
                          const NearbyGas *gas);

#endif
