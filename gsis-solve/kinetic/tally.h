/*
 * What the kernel sums over the velocities for one cell: raw moments of f - share * target, then
 * the outflow through each side. With share = 1 and the target's moments added analytically,
 * quadrature error is not amplified by 1 / tau.
 */
#ifndef GSIS_TALLY_H
#define GSIS_TALLY_H

#include "gsis-solve/flow.h"

/* A planar flow stores g and h, the integrals of f and vz^2 f over vz. Rotation adds its energy. */
typedef struct {
    int dimension;
    bool planar, axisymmetric, rotation;
} Shape;

enum { MAX_FIELDS = 3, MAX_MOMENTS = 17, MAX_FLUXES = 6 };

/* E is v^2 v, and the energy flux v^2 too: twice the kinetic energy. */
enum { M_MASS, M_X, M_Y, M_XX, M_YY, M_XY, M_EX, M_EY, M_ZZ, M_COMMON };
enum { M_Z = M_COMMON, M_YZ, M_XZ, M_EZ, M_SPATIAL, M_HOOP = M_COMMON };
enum { F_MASS, F_X, F_Y, F_ENERGY, F_Z };

static inline Shape shape_of(const Model *model)
{
    return (Shape){model->dimension, model->dimension == 2 && !model->axisymmetric,
                   model->axisymmetric, model->rotation > 0};
}

static inline int field_count(Shape shape)
{
    return 1 + shape.planar + shape.rotation;
}

/* Rotational energy is here, followed by its flux. */
static inline int rotation_moment(Shape shape)
{
    return shape.dimension == 3 ? M_SPATIAL : M_COMMON + shape.axisymmetric;
}

static inline int moment_count(Shape shape)
{
    return rotation_moment(shape) + (shape.rotation ? 1 + shape.dimension : 0);
}

/* Rotational energy is the last. */
static inline int flux_count(Shape shape)
{
    return 2 + shape.dimension + shape.rotation;
}

static inline int tally_size(Shape shape, int sides)
{
    return moment_count(shape) + sides * flux_count(shape);
}

/* In a nearly collisionless gas f - target cancels badly, and plain moments of f serve. */
static inline double analytic_share(const Target *target, double span)
{
    return 1 / (1 + target->part[0].T / square(target->rate * span));
}

/* `gas` and `departure` hold the state that made the target, and receive the new one. */
void tally_read_cell(const Model *model, const double *tally, double span, GasState *gas,
                     Departure *departure);
Flux tally_read_outflow(Shape shape, const double *tally, int side);

#endif
