/* The distributions that stand for a gas at each discrete velocity. */
#ifndef GSIS_FIELDS_H
#define GSIS_FIELDS_H

#include "libgsis/gas/model.h"

/*
 * The first field is f. A planar flow stores the integrals of f and of vz^2 f over vz. Each mode
 * adds its energy.
 */
typedef struct {
    int dimension;
    bool planar, axisymmetric;
    int modes;
} Shape;

enum { MAX_FIELDS = 2 + MAX_MODES };

/*
 * Hot loops are compiled twice: for no modes, and for this many. So further kinds of mode add no
 * code; the count only stops being a constant.
 */
static inline int some_modes(int count)
{
    return MAX_MODES == 1 ? 1 : count;
}

static inline Shape shape_of(const Model *model)
{
    return (Shape){model->dimension, model->dimension == 2 && !model->axisymmetric,
                   model->axisymmetric, model->mode_count};
}

static inline int mode_field(Shape shape, int mode)
{
    return 1 + shape.planar + mode;
}

static inline int field_count(Shape shape)
{
    return mode_field(shape, shape.modes);
}

/* Sets the fields of a Maxwellian at each of `count` velocities, as [velocity][field]. */
void tabulate_maxwellian(const Model *model, const Maxwellian *gas, const Vec3 *velocities,
                         int count, double *fields);

/* The value of f at the mean velocity. */
static inline double maxwellian_peak(Shape shape, double rho, double T)
{
    const double spread = 2 * M_PI * T;
    return rho / (shape.planar ? spread : spread * sqrt(spread));
}

#endif
