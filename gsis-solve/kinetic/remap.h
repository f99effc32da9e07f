/*
 * Specular reflection from a face that is no mirror plane of the velocity grid. f is interpolated
 * at the mirrored velocities, then corrected so that it carries the mirrored fluxes exactly.
 */
#ifndef GSIS_REMAP_H
#define GSIS_REMAP_H

#include "gsis-solve/kinetic/kernel.h"

typedef struct Remap Remap;

Remap *remap_new(const Model *model, const Quadrature *quadrature, Vec3 normal);
void remap_free(Remap *remap);

/*
 * Both distributions are [velocity][field]. `wall` is the face's emission, and `outgoing` the flux
 * to be mirrored, which the synthetic stage may have changed since `incident` arrived.
 */
void remap_reflect(const Remap *remap, const Emission *wall, const Flux *outgoing,
                   const double *incident, double *reflected);

#endif
