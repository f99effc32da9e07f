/*
 * Velocities sorted by direction into blocks, which are swept one at a time. Blocks that feed each
 * other form a family and stay on one rank: mirror images in the symmetry planes (its members), and
 * in an axisymmetric case the angles of the same rings (its stages).
 */
#ifndef GSIS_BLOCKS_H
#define GSIS_BLOCKS_H

#include "gsis-solve/velocities/quadrature.h"

/* Wide blocks share the work on a cell's geometry among more velocities, but span a wider cone. */
enum { NARROW_BLOCK = 32, WIDE_BLOCK = 64 };

/* A wedge of 2 degrees with a mirror at its end has this many members. */
enum { MAX_PLANES = 18, MAX_MEMBERS = 360, NO_PLANE = -1 };

/* The outward normals of flat boundaries that reflect the grid onto itself. */
typedef struct {
    int count;
    Vec3 normal[MAX_PLANES];
} Planes;

/* A spare lane repeats the first, with no weight. */
typedef struct {
    int lanes;
    int index[WIDE_BLOCK];
    double weight[WIDE_BLOCK];
    /* Axisymmetric: flow into and out of this angle, over f, the ring's speed and the section. */
    double turn_in, turn_out;
} Block;

typedef struct {
    int lanes, families, stages, members;
    Block *blocks;                      /* [family][stage][member] */
    int image[MAX_MEMBERS][MAX_PLANES]; /* of each member in each plane */
} Blocks;

int planes_find(const Planes *planes, Vec3 normal);

/* Adds a plane unless it is there. False if the grid does not allow it. */
bool planes_add(Planes *planes, const Quadrature *quadrature, Vec3 normal);

/* Whether no order of the members sweeps each before the images that it feeds. */
bool planes_circular(const Planes *planes);

/* They are wide if that is allowed, and the grid is fine enough for it to pay. */
Blocks blocks_make(const Quadrature *quadrature, const Planes *planes, bool may_be_wide);

/* Keeps the families of one velocity group. */
void blocks_keep_share(Blocks *blocks, int group, int groups);

static inline int blocks_count(const Blocks *blocks)
{
    return blocks->families * blocks->stages * blocks->members;
}

#endif
