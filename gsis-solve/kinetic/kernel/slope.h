/* The limited gradient of the basis, and from it the ratio of a face value to the cell value. */
#ifndef GSIS_SLOPE_H
#define GSIS_SLOPE_H

#include "gsis-solve/kinetic/kernel/places.h"

/*
 * The factor that makes a MAGNIFIED increment relative to f, and scales it by 1 / (1 + 2 x^4 / (1 +
 * 2 x^2)), where x is its length over f. This limiter is smooth, does not clip at extrema, and
 * keeps face values between 0.3 and 1.7 times the cell's. With 1 / (1 + x^4) a face value could
 * fall as f rose, and a stored f would never settle.
 */
INLINE Pack limiter(const Pack *increment, int count, Pack value)
{
    const Pack f = MAGNIFIED * value;
    Pack size = broadcast_pack((Real)__builtin_sqrt(TINY));
    EACH_AXIS (d, count)
        size += increment[d] * increment[d];
    const Pack both = f * f + size;
    return f * (both + size) / (both * both + size * size);
}

typedef struct {
    Pack at[PACKS][3];
} Slope;

INLINE void find_slope(Shape shape, const Workspace *work, const Sweep *sweep, Index cell,
                       int field, Slope *slope)
{
    const Link *first = stencil_of(work, cell);
    const Link *own = stencil_of(work, cell + 1) - 1;
    const Lanes *values = sweep->basis + field;
    const Lanes *centre = values + row_of(shape, sweep, cell);
    EACH_CHUNK (c) {
        Pack sum[CHUNK][3];
        IN_CHUNK (k)
            EACH_AXIS (d, shape.dimension)
                sum[k][d] = own->vector[d] * centre->pack[c + k];
        for (const Link *term = first; term < own; term++) {
            const Pack *value = values[row_of(shape, sweep, term->index)].pack + c;
            IN_CHUNK (k)
                EACH_AXIS (d, shape.dimension)
                    sum[k][d] += term->vector[d] * value[k];
        }
        IN_CHUNK (k) {
            const Pack factor = limiter(sum[k], shape.dimension, centre->pack[c + k]);
            EACH_AXIS (d, shape.dimension)
                slope->at[c + k][d] = factor * sum[k][d];
        }
    }
}

INLINE Pack face_ratio(Shape shape, const Slope *slope, const Link *arm, int k)
{
    Pack ratio = broadcast_pack(1);
    EACH_AXIS (d, shape.dimension)
        ratio += arm->vector[d] * slope->at[k][d];
    return ratio;
}

#endif
