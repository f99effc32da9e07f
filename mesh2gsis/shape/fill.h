/* Has gmsh fill the gas with cells, up to facets that stay as they are. */
#ifndef MESH2GSIS_SHAPE_FILL_H
#define MESH2GSIS_SHAPE_FILL_H

#include "libgsis/mesh/draft.h"
#include "mesh2gsis/common/sizes.h"
#include "mesh2gsis/shape/surface.h"

/* The surface is all that the gas touches, as surface_keep_wetted leaves it. gmsh is running. */
void surface_fill(const Surface *surface, const SizeField *sizes, MeshDraft *draft);

#endif
