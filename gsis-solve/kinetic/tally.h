/*
 * What the kernel sums over the velocities for one cell: raw moments of f - share * target, then
 * the outflow through each side. With share = 1 and the target's moments added analytically,
 * quadrature error is not amplified by 1 / tau.
 */
#ifndef GSIS_TALLY_H
#define GSIS_TALLY_H

#include "libgsis/gas/collision.h"
#include "libgsis/gas/fields.h"

/* E is v^2 v, and the energy flux v^2 too: twice the kinetic energy. */
enum { M_MASS, M_X, M_Y, M_XX, M_YY, M_XY, M_EX, M_EY, M_ZZ, M_COMMON };
enum { M_Z = M_COMMON, M_YZ, M_XZ, M_EZ, M_SPATIAL, M_HOOP = M_COMMON };
enum { F_MASS, F_X, F_Y, F_ENERGY, F_Z };
enum { MAX_MOMENTS = M_SPATIAL + 4 * MAX_MODES, MAX_FLUXES = F_Z + 1 + MAX_MODES };

/* A mode's energy is here, followed by its flux. */
static inline int mode_moment(Shape shape, int mode)
{
    return (shape.dimension == 3 ? M_SPATIAL : M_COMMON + shape.axisymmetric) +
           mode * (1 + shape.dimension);
}

static inline int moment_count(Shape shape)
{
    return mode_moment(shape, shape.modes);
}

static inline int mode_flux(Shape shape, int mode)
{
    return 2 + shape.dimension + mode;
}

static inline int flux_count(Shape shape)
{
    return mode_flux(shape, shape.modes);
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
