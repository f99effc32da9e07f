/* The molecules of a drifting Maxwellian gas that cross a plane. */
#ifndef PARTICLES_MAXWELLIAN_H
#define PARTICLES_MAXWELLIAN_H

#include "libgsis/math/vec3.h"
#include "tests/particles/random.h"

typedef struct {
    Vec3 drift;
    double speed; /* the most probable: sqrt(2 R T) */
} Maxwellian;

/* Over the density, of those that cross against the unit normal. */
double maxwellian_flux(Maxwellian gas, Vec3 normal);

/* The velocity of one of them. */
Vec3 maxwellian_draw(Maxwellian gas, Vec3 normal, Random *random);

#endif
