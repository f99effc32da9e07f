/* A discrete velocity grid with its quadrature weights, in SI units. */
#ifndef GSIS_VELOCITIES_H
#define GSIS_VELOCITIES_H

#include "libgsis/bundle/bundle.h"
#include "libgsis/case/case.h"

enum { MAX_VELOCITIES = 1 << 22 };

typedef enum {
    VELOCITIES_PLANAR,      /* (vx, vy), with vz integrated out; weights in m^2/s^2 */
    VELOCITIES_SPATIAL,     /* weights in m^3/s^3 */
    VELOCITIES_CYLINDRICAL, /* (axial, radial, azimuthal > 0); a weight covers both signs of vz */
} VelocitySpace;

/*
 * A cylindrical grid is made of rings. Velocity ring * angles + j is (vx, s cos a, s sin a) with
 * a = pi (1 - (j + 1/2) / angles); vx, s and the weight are the ring's, and angles is even.
 */
typedef struct VelocityGrid {
    VelocitySpace space;
    char *description; /* the rule, counts and extent, for people */
    int count, angles;
    Vec3 *velocity;
    double *weight;
    double coldest;    /* R T of the coldest Maxwellian that the grid resolves */
    bool long_flights; /* its mesh has a duct or a beam that molecules fly along without a hit */
    struct VelocityGrid *coarser; /* of the same kind, to estimate this one's error; or NULL */
} VelocityGrid;

VelocityGrid *velocities_read(const Bundle *bundle);
void velocities_write(Bundle *bundle, const VelocityGrid *grid);
void velocities_free(VelocityGrid *grid);

VelocitySpace velocity_space_of(const Case *setup, int dimension);

/* The coordinates along which a grid has points and an extent: a ring's angle is not one. */
static inline int velocity_line_count(VelocitySpace space)
{
    return space == VELOCITIES_SPATIAL ? 3 : 2;
}

/*
 * Fails if the grid is for another dimension or geometry, or misses the case's given states.
 * `scales` are those of flow_scales.
 */
void velocities_require_fit(const VelocityGrid *grid, const Case *setup, const Reference *scales,
                            int dimension);

/* The largest relative error of the grid in the density, momentum and energy of a Maxwellian. */
double velocities_error(const VelocityGrid *grid, Vec3 velocity, double rt);

/* Warns, saying how to change the case, if the grid is poor for this state, which is `where`. */
void velocities_advise(const VelocityGrid *grid, const Case *setup, Vec3 velocity, double rt,
                       const char *where);

#endif
