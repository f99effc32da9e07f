/* The scales of a flow. Unlike the case's [reference], which may be anything, they are physical. */
#ifndef GSIS_SCALES_H
#define GSIS_SCALES_H

#include "libgsis/case/case.h"

/*
 * The state is that of the gas that feeds an open domain, or the mean state of a closed one. The
 * length is mesh_flow_width, or the case's own if `mesh` is NULL.
 */
Reference flow_scales(const Case *setup, const Mesh *mesh);

#endif
