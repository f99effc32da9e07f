/* The directions of a block's lanes, and which way they cross a face. */
#ifndef GSIS_CONE_H
#define GSIS_CONE_H

#include "gsis-solve/velocities/blocks.h"

#include <stdint.h>

/* A narrow block's lanes stand here twice. */
typedef uint64_t LaneSet;
#define ALL_LANES UINT64_MAX
_Static_assert(WIDE_BLOCK == 64, "a LaneSet has one bit for each lane");

typedef struct {
    float lane[3][WIDE_BLOCK];
    float centre[3], radius; /* of a ball that holds them */
} Cone;

typedef struct {
    LaneSet entering;
    bool some_leave;
} Crossing;

Cone cone_of(const Quadrature *quadrature, const Block *block);

Crossing cone_crossing_by_lane(const Cone *cone, const float *normal);

/* The normal points out of the cell. At most faces all lanes agree. */
static inline Crossing cone_crossing(const Cone *cone, const float *normal)
{
    const float along =
        cone->centre[0] * normal[0] + cone->centre[1] * normal[1] + cone->centre[2] * normal[2];
    if (fabsf(along) <= cone->radius)
        return cone_crossing_by_lane(cone, normal);
    return (Crossing){-(LaneSet)(along < 0), along > 0};
}

#endif
