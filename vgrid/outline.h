/* What the choice of a grid needs to know of the geometry. Lengths are in the flow's own. */
#ifndef VGRID_OUTLINE_H
#define VGRID_OUTLINE_H

#include "vgrid/frame.h"

typedef struct {
    double area;
    double arm;       /* the greatest distance from the axis of rotation */
    double heat_path; /* the thickness of gas through which the wall's heat must go */
} BoundaryOutline;

typedef struct {
    Reference scales; /* of the flow: the units of everything that vgrid works out */
    Sights sights;
    Frame frame;
    bool aligned;                /* most of the wall is normal to an axis of the frame */
    bool concave;                /* in 2D, some walls face each other */
    double specular;             /* in 2D: the largest specular share of a wall that faces a wall */
    BoundaryOutline *boundaries; /* one for each of the case's */
} Outline;

/* Without a mesh (NULL), everything is taken to be of the case's length. */
Outline outline_geometry(const Case *setup, const Mesh *mesh, int dimension);
void outline_free(Outline *outline);

#endif
