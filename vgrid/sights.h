/* Long, narrow lines of sight, about which the distribution changes within a small angle. */
#ifndef VGRID_SIGHTS_H
#define VGRID_SIGHTS_H

#include "vgrid/scene.h"

typedef enum {
    SIGHT_DUCT,  /* between walls all the way */
    SIGHT_BEAM,  /* from one narrow place to another, across a wide one */
    SIGHT_PLUME, /* from a source to a vacuum far away */
} SightKind;

/* A bundle of directions, and their opposites. Angles are in radians. */
typedef struct {
    SightKind kind;
    Vec3 direction;
    Vec3 across[2];    /* normal to it and to each other; it is thinnest along the first */
    double extent[2];  /* its half angle along each */
    double spacing[2]; /* that directions need within it */
    Vec3 from, to;     /* in metres */
    int boundaries[2]; /* of the case, at or near those ends */
} Sight;

typedef struct {
    int count;
    Sight *items; /* the finest first; the owner frees them */
} Sights;

/* `scales` are those of flow_scales. */
Sights sights_find(const Scene *scene, const Reference *scales);

/* The angle between neighbouring directions that a sight allows at `direction`, going `along`. */
double sight_spacing(const Sight *sight, Vec3 direction, Vec3 along);

#endif
