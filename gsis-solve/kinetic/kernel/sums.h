/* A block's share of a cell's tally. */
#ifndef GSIS_SUMS_H
#define GSIS_SUMS_H

#include "gsis-solve/kinetic/kernel/equilibrium.h"

/* Spares the first pack an addition to zero, which the compiler may not drop. */
#define ADD(sum, term) ((sum) = k ? (sum) + (term) : (term))

/* vz^2 f */
INLINE Pack transverse_energy(Shape shape, const Velocities *block, const Lanes *row, int k)
{
    return shape.planar ? row[1].pack[k]
                        : row[0].pack[k] * block->v[2].pack[k] * block->v[2].pack[k];
}

/* `turning` is the net angular inflow, if the flow is axisymmetric. */
INLINE void tally_moments(Shape shape, const Velocities *block, const Lanes *row,
                          const Lanes *turning, double *tally)
{
    Pack sum[MAX_MOMENTS] = {0};
    Pack *rotation = sum + rotation_moment(shape);
    EACH_PACK (k) {
        const Pack vx = block->v[0].pack[k];
        const Pack vy = block->v[1].pack[k];
        const Pack vz = block->v[2].pack[k];
        const Pack f = row[0].pack[k];
        const Pack x = f * vx;
        const Pack y = f * vy;
        const Pack zz = transverse_energy(shape, block, row, k);
        const Pack energy = zz + x * vx + y * vy;
        ADD(sum[M_MASS], f);
        ADD(sum[M_X], x);
        ADD(sum[M_Y], y);
        ADD(sum[M_XX], x * vx);
        ADD(sum[M_YY], y * vy);
        ADD(sum[M_XY], x * vy);
        ADD(sum[M_EX], energy * vx);
        ADD(sum[M_EY], energy * vy);
        ADD(sum[M_ZZ], zz);
        if (shape.dimension == 3) {
            ADD(sum[M_Z], f * vz);
            ADD(sum[M_YZ], y * vz);
            ADD(sum[M_XZ], x * vz);
            ADD(sum[M_EZ], energy * vz);
        }
        if (shape.axisymmetric)
            ADD(sum[M_HOOP], turning->pack[k] * vy);
        if (shape.rotation) {
            const Pack r = row[field_count(shape) - 1].pack[k];
            ADD(rotation[0], r);
            EACH_AXIS (d, shape.dimension)
                ADD(rotation[1 + d], r * block->v[d].pack[k]);
        }
    }
    add_sums(tally, sum, moment_count(shape));
}

/* `row` is the flow through a side. */
INLINE void tally_outflow(Shape shape, const Velocities *block, const Lanes *row, double *tally)
{
    Pack sum[MAX_FLUXES] = {0};
    EACH_PACK (k) {
        const Pack f = row[0].pack[k];
        const Pack x = f * block->v[0].pack[k];
        const Pack y = f * block->v[1].pack[k];
        ADD(sum[F_MASS], f);
        ADD(sum[F_X], x);
        ADD(sum[F_Y], y);
        ADD(sum[F_ENERGY], transverse_energy(shape, block, row, k) + x * block->v[0].pack[k] +
                               y * block->v[1].pack[k]);
        if (shape.dimension == 3)
            ADD(sum[F_Z], f * block->v[2].pack[k]);
        if (shape.rotation)
            ADD(sum[flux_count(shape) - 1], row[field_count(shape) - 1].pack[k]);
    }
    add_sums(tally, sum, flux_count(shape));
}

#endif
