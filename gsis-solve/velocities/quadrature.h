/* The velocity grid in reduced units, with a search for the points nearest to a velocity. */
#ifndef GSIS_QUADRATURE_H
#define GSIS_QUADRATURE_H

#include "libgsis/math/box_tree.h"
#include "libgsis/math/scalar.h"
#include "libgsis/velocities/velocities.h"

typedef struct {
    int index;
    Bounds box; /* of the run whose middle it is */
} TreeNode;

typedef struct {
    VelocitySpace space;
    int count, angles;
    bool long_flights; /* see VelocityGrid */
    Vec3 *velocity;
    double *weight;
    TreeNode *tree; /* a k-d tree: each run has its median in the middle */
} Quadrature;

Quadrature quadrature_make(const VelocityGrid *grid, double thermal_speed);

/* Collective: gives every rank the root's. */
void quadrature_share(Quadrature *quadrature);
void quadrature_free(Quadrature *quadrature);

/* Looks among the velocities with v . facing > 0, or among all if `facing` is zero; else NO_INDEX.
 */
int quadrature_nearest(const Quadrature *quadrature, Vec3 velocity, Vec3 facing);

/* The image of each velocity in a plane, or NULL if the grid is not its own mirror image there. */
int *quadrature_mirror(const Quadrature *quadrature, Vec3 normal);

static inline int quadrature_components(const Quadrature *quadrature)
{
    return quadrature->space == VELOCITIES_PLANAR ? 2 : 3;
}

#endif
