/*
 * Flat cells stacked along a curved wall. The next stack over lies many of their thicknesses out of
 * a cell's plane, though the flow there is the same, so a gradient is fitted with the layers
 * unfolded. Nothing changes where the layers are straight.
 */
#ifndef GSIS_LAYERS_H
#define GSIS_LAYERS_H

#include "gsis-solve/domain/domain.h"

/* For each cell of a whole domain: the normal of its layer, or zero. The caller frees them. */
Vec3 *layer_normals(const Domain *whole);

/* A vector in the layer `far`, as the layer `near` sees it across the face with that normal. */
Vec3 unfolded(Vec3 near, Vec3 far, Vec3 normal, Vec3 vector);

#endif
