/*
 * Flat cells stacked along a curved wall. The next stack over lies many of their thicknesses out of
 * a cell's plane, though the flow there is the same, so a gradient is fitted with the layers
 * unfolded. Nothing changes on a mesh whose layers are straight.
 */
#ifndef GSIS_LAYERS_H
#define GSIS_LAYERS_H

#include "gsis-solve/model.h"

typedef struct {
    Vec3 normal; /* zero unless the cell is flat */
    double thickness;
} Slab;

/* From a cell_shape. */
Slab slab_of(Tensor shape);

/* A vector of the slab `far`, as `near` sees it across the face with that normal. */
Vec3 unfolded(Slab near, Slab far, Vec3 normal, Vec3 vector);

#endif
