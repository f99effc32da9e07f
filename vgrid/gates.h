/* The narrow places of a domain: sections of ducts, apertures, and small flat boundaries. */
#ifndef VGRID_GATES_H
#define VGRID_GATES_H

#include "vgrid/scene.h"

/* An ellipse in 3D. In 2D, or between plates, the second half width is infinite. */
typedef struct {
    Vec3 centre;
    Vec3 axis[2];
    double half_width[2]; /* the lesser first */
    int boundary;         /* of the case: the one that it is, or one that it touches */
    bool patch;           /* it is that boundary */
    Vec3 normal;          /* of a patch, out of the gas */
} Gate;

typedef struct {
    int count;
    Gate *items; /* the owner frees them */
} Gates;

Gates gates_find(const Scene *scene);

/* How far a line may be moved from the centre along a unit vector, and still pass. */
double gate_half_width(const Gate *gate, Vec3 across);

#endif
