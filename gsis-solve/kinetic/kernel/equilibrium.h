/* Shakhov and Maxwell distributions on a block. Like f, they carry the quadrature weight. */
#ifndef GSIS_EQUILIBRIUM_H
#define GSIS_EQUILIBRIUM_H

#include "gsis-solve/kinetic/tally.h"
#include "gsis-solve/lanes.h"

typedef struct {
    Lanes v[3], weight;
    Lanes ring_speed;        /* axisymmetric: the speed across the axis */
    Lanes square;            /* of the speed on the grid */
    Lanes moment[M_SPATIAL]; /* what each moment weighs f with */
} Velocities;

/* A Maxwellian, with the terms that give it heat fluxes. */
typedef struct {
    Real u[3], q[3];
    Real peak, T, inverse_T;
    Real rotation, q_rot[3];
} Bell;

static inline Bell maxwell_bell(const Model *model, double rho, Vec3 u, double T, double T_rot)
{
    const double spread = 2 * M_PI * T;
    return (Bell){
        .u = {(Real)u.x, (Real)u.y, (Real)u.z},
        .peak = (Real)(rho / (shape_of(model).planar ? spread : spread * sqrt(spread))),
        .T = (Real)T,
        .inverse_T = (Real)(1 / T),
        .rotation = (Real)(model->rotation * T_rot),
    };
}

static inline Bell gas_bell(const Model *model, const GasState *gas)
{
    return maxwell_bell(model, density(gas), gas->u, larger(gas->T, model->coldest), gas->T_rot);
}

/* The parts of a target share its heat fluxes in proportion to their mass. */
static inline Bell target_bell(const Model *model, const Target *target, int part)
{
    const double T = target->part[part].T;
    const double p = (target->part[0].rho + target->part[1].rho) * T;
    Bell bell = maxwell_bell(model, target->part[part].rho, target->u, T, target->part[part].T_rot);
    for (int d = 0; d < 3; d++) {
        bell.q[d] = (Real)(target->q.at[d] / (5 * p * T));
        bell.q_rot[d] = (Real)(target->q_rot.at[d] / p);
    }
    return bell;
}

/* Sets the row, or adds to it if it is `kept`. */
INLINE void blend_bell(Shape shape, const Velocities *block, const Bell *shared, bool kept,
                       Lanes *row)
{
    const Bell bell = *shared;
    const int fields = field_count(shape);
    EACH_PACK (k) {
        Pack c2 = {0};
        Pack heat = {0};
        Pack heat_rot = {0};
        EACH_AXIS (d, shape.planar ? 2 : 3) {
            const Pack c = block->v[d].pack[k] - bell.u[d];
            c2 = d ? c2 + c * c : c * c;
            heat = d ? heat + c * bell.q[d] : c * bell.q[d];
            heat_rot = d ? heat_rot + c * bell.q_rot[d] : c * bell.q_rot[d];
        }
        const Pack maxwell = block->weight.pack[k] * bell.peak *
                             power_of_two(c2 * ((Real)(-0.5 * M_LOG2E) * bell.inverse_T));
        const Pack skew = maxwell * heat;
        Pack value[MAX_FIELDS] = {0};
        value[0] = maxwell + skew * (c2 * bell.inverse_T - (Real)(shape.planar ? 4 : 5));
        if (shape.planar)
            value[1] = (value[0] + skew + skew) * bell.T;
        if (shape.rotation)
            value[fields - 1] = value[0] * bell.rotation + maxwell * heat_rot;
        EACH_AXIS (f, fields)
            row[f].pack[k] = kept ? row[f].pack[k] + value[f] : value[f];
    }
}

/* One copy for the callers outside the sweeps. */
static void set_bell(Shape shape, const Velocities *block, const Bell *bell, Lanes *row)
{
    if (shape.planar)
        blend_bell((Shape){.planar = true, .rotation = shape.rotation}, block, bell, false, row);
    else
        blend_bell((Shape){.planar = false, .rotation = shape.rotation}, block, bell, false, row);
}

#endif
