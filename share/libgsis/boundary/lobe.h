/*
 * A wall that is not Maxwell's sends back a lobe. Its kernel gives the mean momentum and energy of
 * what leaves from those of what arrives, and a drifting Maxwellian carries them into the gas.
 */
#ifndef GSIS_LOBE_H
#define GSIS_LOBE_H

#include "libgsis/boundary/closure.h"

/* The drifting Maxwellian whose molecules would cross a face with given means. */
typedef struct {
    double speed, T; /* the speed is along the normal, the way that they cross */
    double square;   /* the mean square of their normal speed */
} Drift;

Drift drift_of(Molecules molecules);

/* What leaves for the mass of `diffuse`, which is the wall's Maxwellian at T. */
UnitEmission lobe_emission(const BoundaryFace *face, const HalfRange *rule, const Flux *arriving,
                           double T, UnitEmission diffuse);

/* The Maxwellian of unit density that is nearest to carrying `flux` into the gas. */
Maxwellian lobe_maxwellian(const BoundaryFace *face, const HalfRange *rule, const Flux *flux,
                           double T);

#endif
