/* How the prescribed temperature changes along the boundary, which drives thermal creep. */
#ifndef GSIS_WARMING_H
#define GSIS_WARMING_H

#include "libgsis/case/case.h"

/*
 * The gradient of ln T along each boundary face, in 1 / m. It comes from values at the nodes, so
 * over a wall it adds up to each step of temperature exactly. The caller frees it.
 */
Vec3 *boundary_warming(const Mesh *mesh, const Case *setup, const int *conditions);

#endif
