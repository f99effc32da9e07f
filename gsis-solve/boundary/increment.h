/*
 * The paper's consistent boundary flux for the synthetic equations: the kinetic flux, plus the change
 * that the gas's new state makes to the half-range Maxwellian fluxes, out and back.
 */
#ifndef GSIS_INCREMENT_H
#define GSIS_INCREMENT_H

#include "gsis-solve/boundary/boundary.h"

/* A face at the start of the inner iterations, m = 0. */
typedef struct {
    FaceFlow kinetic;
    Flux equilibrium; /* F+ of the gas at the face */
    double share;     /* of its change that is passed on */
    Closure closure;  /* in closed form */
} Baseline;

Baseline baseline_make(const Model *model, const BoundaryFace *face, const FaceFlow *kinetic,
                       const GasState *gas);

/* The flux and the corrected emission when the gas at the face is `gas`. */
FaceFlow baseline_advance(const Model *model, const BoundaryFace *face, const Baseline *baseline,
                          const GasState *gas);

#endif
