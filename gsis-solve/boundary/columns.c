#include "gsis-solve/boundary/columns.h"

#include "libgsis/base/memory.h"

#include <stdlib.h>

VelocityColumns velocity_columns_make(const Quadrature *quadrature)
{
    VelocityColumns columns = {.count =
                                   (quadrature->count + WIDE_BLOCK - 1) / WIDE_BLOCK * WIDE_BLOCK,
                               .planar = quadrature->space == VELOCITIES_PLANAR};
    columns.weight = allocate_aligned(4 * (size_t)columns.count, sizeof(double));
    for (int d = 0; d < 3; d++)
        columns.velocity[d] = columns.weight + (size_t)(d + 1) * (size_t)columns.count;
    for (int k = 0; k < quadrature->count; k++) {
        columns.weight[k] = quadrature->weight[k];
        for (int d = 0; d < 3; d++)
            columns.velocity[d][k] = quadrature->velocity[k].at[d];
    }
    return columns;
}

void velocity_columns_free(VelocityColumns *columns)
{
    free(columns->weight);
}
