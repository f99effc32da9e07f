/* Divides one triangle at the points that lie on it, with edges along given lines. */
#ifndef MESH2GSIS_SHAPE_DIVIDE_H
#define MESH2GSIS_SHAPE_DIVIDE_H

#include "mesh2gsis/shape/surface.h"

typedef struct {
    Vec3 from, to;
} Line;

/* Starts zeroed. The owner frees the items. */
typedef struct {
    size_t count;
    Line *items;
} Lines;

/*
 * Adds the pieces of `facet`, whose corners are among the `points`. Each edge and each line passes
 * through all points within `reach` of it, so the facets that have it in common agree on it.
 */
void surface_add_divided(Surface *surface, Facet facet, const FoundItems *points, Lines lines,
                         double reach);

#endif
