#include "gsis-solve/velocities/cone.h"

#include <string.h>

/* A lane this close to parallel with a face does not cross it. */
static const float GRAZING = 1e-7F;

Cone cone_of(const Quadrature *quadrature, const Block *block)
{
    Cone cone = {0};
    Vec3 directions[WIDE_BLOCK];
    Vec3 centre = {0};
    for (int l = 0; l < WIDE_BLOCK; l++) {
        Vec3 v = quadrature->velocity[block->index[l % block->lanes]];
        if (quadrature->space != VELOCITIES_SPATIAL)
            v.z = 0;
        directions[l] = vec3_scale(1 / larger(vec3_norm(v), 1e-30), v);
        centre = vec3_step(centre, 1.0 / WIDE_BLOCK, directions[l]);
    }
    for (int l = 0; l < WIDE_BLOCK; l++) {
        const double distance = vec3_norm(vec3_sub(directions[l], centre));
        cone.radius = (float)larger(cone.radius, distance + 10 * GRAZING);
        for (int d = 0; d < 3; d++) {
            cone.lane[d][l] = (float)directions[l].at[d];
            cone.centre[d] = (float)centre.at[d];
        }
    }
    return cone;
}

/* Written so that the compiler makes vector code of the first loop. */
Crossing cone_crossing_by_lane(const Cone *cone, const float *normal)
{
    /* Multiplying by this gathers the lowest bits of eight bytes in the top byte. */
    const uint64_t gather = 0x0102040810204080;
    uint8_t enters[WIDE_BLOCK];
    uint8_t leaves = 0;
    for (int l = 0; l < WIDE_BLOCK; l++) {
        const float speed = cone->lane[0][l] * normal[0] + cone->lane[1][l] * normal[1] +
                            cone->lane[2][l] * normal[2];
        enters[l] = speed < -GRAZING;
        leaves |= speed > GRAZING;
    }
    Crossing crossing = {0, leaves};
    for (int first = 0; first < WIDE_BLOCK; first += 8) {
        uint64_t bytes = 0;
        memcpy(&bytes, enters + first, sizeof bytes);
        crossing.entering |= (bytes * gather) >> 56 << first;
    }
    return crossing;
}
