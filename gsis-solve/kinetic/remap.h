/* The mirror image of a distribution in a plane that does not map the velocity grid onto itself. */
#ifndef GSIS_REMAP_H
#define GSIS_REMAP_H

#include "gsis-solve/velocities/quadrature.h"

/* A velocity that leaves the plane takes this share of f at one that arrives. */
typedef struct {
    int target, source;
    float share;
} RemapLink;

/*
 * The shares are those in which the mirrored cells of the grid overlap its own. So a smooth f stays
 * smooth, and a narrow beam keeps its gas where its image falls among coarse cells.
 */
typedef struct {
    int count;
    RemapLink *links; /* by target; there is one at least for each velocity with v . normal < 0 */
} Remap;

Remap remap_make(const Quadrature *quadrature, Vec3 normal);

/*
 * `values` is [velocity][field]. Sets its leaving half from the arriving one. `equilibrium` is a
 * Maxwellian that is its own image, in the same layout, and is mirrored exactly.
 */
void remap_apply(const Remap *remap, int fields, const double *equilibrium, double *values);

#endif
