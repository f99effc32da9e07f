/* From a file that holds a shape to the cells of the gas round it or inside it. */
#ifndef MESH2GSIS_SHAPE_SHAPE_H
#define MESH2GSIS_SHAPE_SHAPE_H

#include "libgsis/mesh/draft.h"
#include "mesh2gsis/common/sizes.h"
#include "mesh2gsis/common/source.h"
#include "mesh2gsis/shape/surface.h"

typedef struct {
    bool inside, axis;
    double size;              /* on the body, in the file's unit; 0 to choose one */
    double far;               /* multiplies the default distance; 0 stands for 1 */
    double refine;            /* divides all sizes */
    const SizeField *adapted; /* in place of `size` and `refine`, or NULL */
} ShapeRequest;

/* Starts gmsh. Returns the metres in the file's unit if the file states that, or else 0. */
double shape_read(Surface *surface, const Source *source, Words settings);

/* Frees the surface. */
void shape_mesh(Surface *surface, ShapeRequest request, MeshDraft *draft);

#endif
