/* A number of a boundary that varies along it, by a formula or by a table. */
#ifndef GSIS_PROFILE_H
#define GSIS_PROFILE_H

#include "libgsis/boundary/boundary.h"
#include "libgsis/math/scatter.h"
#include "libgsis/quantity/formula.h"

/* The names that a formula may use: x, y, z and the reference scales. */
enum { PROFILE_NAMES = 3 + NAMED_SCALES };

typedef struct Profile {
    const BoundaryKey *key;
    int component; /* of a vector */
    char *entry;   /* as the user gave it, for messages */
    int line;
    Formula *formula; /* NULL for a table */
    double scales[NAMED_SCALES];
    Scatter *points;
    double *values;
    double least, most; /* over the boundary */
} Profile;

/* NaN where a formula is undefined. `gap` receives how far a table misses the point, or zero. */
double profile_value(const Profile *profile, Vec3 point, double *gap);

static inline double *profile_member(const Profile *profile, CaseBoundary *boundary)
{
    return (double *)((char *)boundary + profile->key->offset) + profile->component;
}

void profile_release(Profile *profile);

/* The boundary with each number that varies at its least, or at its most. */
CaseBoundary boundary_extreme(const CaseBoundary *boundary, bool most);

#endif
