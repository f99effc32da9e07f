/* The boundaries that a shape lacks: the far one, and the axis of a body of revolution. */
#ifndef MESH2GSIS_SHAPE_DOMAIN_H
#define MESH2GSIS_SHAPE_DOMAIN_H

#include "mesh2gsis/shape/surface.h"

/*
 * An ellipsoid or ellipse `distance` away from the body, with its normals inwards. It holds half
 * the gas of a box, and no corners in which cells would be spent. With `axis`, its centre is on
 * y = 0.
 */
Surface far_surface(const Surface *body, double distance, bool axis);

/* Whether a 2D outline lies above y = 0, and has loose ends on that line. */
bool rests_on_axis(const Surface *surface);

/* Cuts a 2D outline off at y = 0, and lays PART_AXIS there from end to end. */
void surface_add_axis(Surface *surface);

void surface_append(Surface *surface, const Surface *other);

#endif
