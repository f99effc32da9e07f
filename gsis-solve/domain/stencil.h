/* Least-squares gradient stencils. */
#ifndef GSIS_STENCIL_H
#define GSIS_STENCIL_H

#include "gsis-solve/domain/domain.h"

/* Fills in the terms of a whole domain whose sides are set. */
void stencils_build(Domain *domain, const Mesh *mesh);

/* The spread of a cell's faces about its centre. Its power -1/2 makes the cell round. */
Tensor cell_shape(const Domain *domain, Index cell);

/* tensor^exponent for a symmetric tensor. Directions whose eigenvalue is below `cut` times the
 * largest are dropped. */
Tensor tensor_power(Tensor tensor, double exponent, double cut);

#endif
