/* New facets of the wanted size on a sound surface, with its corners, creases and parts kept. */
#ifndef MESH2GSIS_SHAPE_REMESH_H
#define MESH2GSIS_SHAPE_REMESH_H

#include "mesh2gsis/common/sizes.h"
#include "mesh2gsis/shape/surface.h"

/* Facets are smaller where it is curved; a `fineness` of 2 halves the angle that one may span. */
void remesh_triangles(Surface *surface, const SizeField *sizes, double fineness);
void remesh_segments(Surface *surface, const SizeField *sizes, double fineness);

#endif
