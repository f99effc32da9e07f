/* The collision target of libgsis/gas/collision.h on a block. Like f, it carries the quadrature
 * weight. */
#ifndef GSIS_EQUILIBRIUM_H
#define GSIS_EQUILIBRIUM_H

#include "gsis-solve/kinetic/tally.h"
#include "gsis-solve/velocities/lanes.h"

typedef struct {
    Lanes v[3], weight;
    Lanes ring_speed;        /* axisymmetric: the speed across the axis */
    Lanes square;            /* of the speed on the grid */
    Lanes moment[M_SPATIAL]; /* what each moment weighs f with */
} Velocities;

/* The coefficients of one part of a target. With no heat fluxes it is a Maxwellian. */
typedef struct {
    Real u[3], q[3]; /* q stands for (1 - Pr) q / (5 p T) */
    Real peak, T, inverse_T;
    struct {
        Real energy, q[3]; /* for unit mass; (1 - Pr) q / p */
    } modes[MAX_MODES];
} Shakhov;

static inline Shakhov of_maxwellian(const Model *model, const Maxwellian *gas)
{
    Shakhov target = {
        .u = {(Real)gas->u.x, (Real)gas->u.y, (Real)gas->u.z},
        .peak = (Real)maxwellian_peak(shape_of(model), gas->rho, gas->T),
        .T = (Real)gas->T,
        .inverse_T = (Real)(1 / gas->T),
    };
    EACH_MODE (m, model->mode_count)
        target.modes[m].energy = (Real)(model->modes[m].capacity * gas->T_mode[m]);
    return target;
}

static inline Shakhov of_state(const Model *model, double rho, const GasState *gas)
{
    const Maxwellian maxwellian = resolved_maxwellian(model, rho, gas);
    return of_maxwellian(model, &maxwellian);
}

/* The parts of a target share its heat fluxes in proportion to their mass. */
static inline Shakhov of_target(const Model *model, const Target *whole, int part)
{
    const double T = whole->part[part].T;
    const double p = whole->rho * T;
    Shakhov target = of_maxwellian(model, &whole->part[part]);
    for (int d = 0; d < 3; d++) {
        target.q[d] = (Real)(whole->q.at[d] / (5 * p * T));
        EACH_MODE (m, model->mode_count)
            target.modes[m].q[d] = (Real)(whole->q_mode[m].at[d] / p);
    }
    return target;
}

INLINE Pack project(int count, const Pack *c, const Real *vector)
{
    Pack sum = c[0] * vector[0];
    EACH_AXIS (d, count - 1)
        sum += c[d + 1] * vector[d + 1];
    return sum;
}

/* Eq. (5), and if planar its integrals over vz. Sets the row, or adds to it if it is `kept`. */
INLINE void evaluate_shakhov(Shape shape, const Velocities *block, const Shakhov *shared, bool kept,
                             Lanes *row)
{
    const Shakhov target = *shared;
    const int axes = shape.planar ? 2 : 3;
    EACH_PACK (k) {
        Pack c[3];
        Pack c2 = {0};
        EACH_AXIS (d, axes) {
            c[d] = block->v[d].pack[k] - target.u[d];
            c2 = d ? c2 + c[d] * c[d] : c[d] * c[d];
        }
        const Pack maxwellian = block->weight.pack[k] * target.peak *
                                power_of_two(c2 * ((Real)(-0.5 * M_LOG2E) * target.inverse_T));
        const Pack skew = maxwellian * project(axes, c, target.q);
        Pack value[MAX_FIELDS] = {0};
        value[0] = maxwellian + skew * (c2 * target.inverse_T - (Real)(axes + 2));
        if (shape.planar)
            value[1] = (value[0] + skew + skew) * target.T;
        EACH_MODE (m, shape.modes)
            value[mode_field(shape, m)] = value[0] * target.modes[m].energy +
                                          maxwellian * project(axes, c, target.modes[m].q);
        EACH_AXIS (f, field_count(shape))
            row[f].pack[k] = kept ? row[f].pack[k] + value[f] : value[f];
    }
}

/* One copy for the callers outside the sweeps. */
static void set_shakhov(Shape shape, const Velocities *block, const Shakhov *target, Lanes *row)
{
    if (shape.planar)
        evaluate_shakhov((Shape){.planar = true, .modes = shape.modes}, block, target, false, row);
    else
        evaluate_shakhov((Shape){.planar = false, .modes = shape.modes}, block, target, false, row);
}

#endif
