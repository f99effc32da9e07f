/* A block's share of a cell's tally. */
#ifndef GSIS_SUMS_H
#define GSIS_SUMS_H

#include "gsis-solve/kinetic/kernel/equilibrium.h"

static void weigh_moments(Velocities *block, Shape shape)
{
    EACH_PACK (k) {
        const Pack x = block->v[0].pack[k];
        const Pack y = block->v[1].pack[k];
        const Pack z = shape.planar ? (Pack){0} : block->v[2].pack[k];
        const Pack square = x * x + y * y + z * z;
        const Pack weights[M_SPATIAL] = {
            [M_X] = x,      [M_Y] = y,           [M_Z] = z,           [M_XX] = x * x,
            [M_YY] = y * y, [M_ZZ] = z * z,      [M_XY] = x * y,      [M_YZ] = y * z,
            [M_XZ] = x * z, [M_EX] = square * x, [M_EY] = square * y, [M_EZ] = square * z};
        block->square.pack[k] = square;
        for (int m = 0; m < M_SPATIAL; m++)
            block->moment[m].pack[k] = weights[m];
    }
}

/* Adds one pack of a row of f. */
INLINE void add_moments(Shape shape, const Velocities *block, const Lanes *row, int k, Pack *sum)
{
    const int count = shape.dimension == 3 ? M_SPATIAL : M_COMMON;
    const Pack f = row[0].pack[k];
    sum[M_MASS] += f;
    _Pragma("GCC unroll 12") for (int m = M_X; m < count; m++) sum[m] +=
        shape.planar && m == M_ZZ ? row[1].pack[k] : f * block->moment[m].pack[k];
    if (shape.planar)
        EACH_AXIS (d, 2)
            sum[M_EX + d] += row[1].pack[k] * block->v[d].pack[k];
    EACH_MODE (m, shape.modes) {
        const Pack energy = row[mode_field(shape, m)].pack[k];
        sum[mode_moment(shape, m)] += energy;
        EACH_AXIS (d, shape.dimension)
            sum[mode_moment(shape, m) + 1 + d] += energy * block->v[d].pack[k];
    }
}

/* Adds one pack of the flow through a side. */
INLINE void add_fluxes(Shape shape, const Velocities *block, const Lanes *row, int k, Pack *sum)
{
    const Pack f = row[0].pack[k];
    const Pack energy = f * block->square.pack[k];
    sum[F_MASS] += f;
    EACH_AXIS (d, shape.dimension)
        sum[d < 2 ? F_X + d : F_Z] += f * block->v[d].pack[k];
    sum[F_ENERGY] += shape.planar ? energy + row[1].pack[k] : energy;
    EACH_MODE (m, shape.modes)
        sum[mode_flux(shape, m)] += row[mode_field(shape, m)].pack[k];
}

#endif
