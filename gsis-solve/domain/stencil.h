/* Least-squares gradient stencils. */
#ifndef GSIS_STENCIL_H
#define GSIS_STENCIL_H

#include "gsis-solve/domain/domain.h"

/* Fills in the terms of a whole domain whose sides are set. */
void stencils_build(Domain *domain, const Mesh *mesh);

/* tensor^exponent for a symmetric tensor. Directions whose eigenvalue is below `cut` times the
 * largest are dropped. */
Tensor tensor_power(Tensor tensor, double exponent, double cut);

#endif
