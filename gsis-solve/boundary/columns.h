/* The velocity grid as the half-range sums want it. */
#ifndef GSIS_COLUMNS_H
#define GSIS_COLUMNS_H

#include "gsis-solve/velocities/blocks.h"
#include "libgsis/boundary/half_range.h"

/* The whole grid by columns, aligned, and padded with zero weights to a multiple of WIDE_BLOCK. */
struct VelocityColumns {
    int count;
    bool planar;
    double *velocity[3], *weight;
};

VelocityColumns velocity_columns_make(const Quadrature *quadrature);
void velocity_columns_free(VelocityColumns *columns);

#endif
