/* What a block meets at the patches of specular.h, and at lobed walls. */
#ifndef GSIS_PATCH_ROWS_H
#define GSIS_PATCH_ROWS_H

#include "gsis-solve/kinetic/kernel/inflow.h"

static inline double *patch_values(const Workspace *work, const Sweep *sweep,
                                   const SpecularPatch *patch, int lane, bool leaving)
{
    const int index = work->plan->blocks.blocks[sweep->number].index[lane];
    if (leaving != (vec3_dot(work->plan->quadrature->velocity[index], patch->normal) < 0))
        return NULL;
    return patch->values + (size_t)index * work->fields;
}

/* The Maxwellian stands in where a velocity leaves some face but not the patch's own plane. */
static void load_shape(const Workspace *work, const Sweep *sweep, const SpecularPatch *patch,
                       Lanes *shape, Lanes *weight)
{
    Lanes maxwellian[MAX_FIELDS];
    const Shakhov gas = of_maxwellian(work->plan->model, &patch->maxwellian);
    set_shakhov(work->shape, &sweep->block, &gas, maxwellian);
    copy_rows(work, shape, maxwellian, 1);
    for (int l = 0; l < LANES; l++) {
        const double *f = patch_values(work, sweep, patch, l, true);
        for (size_t field = 0; f && field < work->fields; field++)
            shape[field].lane[l] = (Real)(sweep->block.weight.lane[l] * f[field]);
    }
    EACH_PACK (k)
        weight->pack[k] = shape->pack[k] + (Real)SPECULAR_BROADENING * maxwellian->pack[k];
}

/* row += share * factor * weight, in the frame and at the temperature of `gas`. */
static void add_weighted(const Workspace *work, const Sweep *sweep, const SpecularFactor *factor,
                         const Maxwellian *gas, Real share, const Lanes *weight, Lanes *row)
{
    EACH_PACK (k) {
        Pack value = broadcast_pack((Real)factor->constant);
        EACH_AXIS (d, 3) {
            const Pack c = sweep->block.v[d].pack[k] - (Real)gas->u.at[d];
            value += c * ((Real)factor->linear.at[d] + c * (Real)factor->quadratic);
        }
        const Pack gain = share * weight->pack[k];
        row[0].pack[k] += gain * value;
        if (work->shape.planar)
            row[1].pack[k] += gain * value * (Real)gas->T;
        EACH_MODE (m, work->shape.modes)
            row[mode_field(work->shape, m)].pack[k] += gain * (Real)factor->internal[m];
    }
}

static void add_reflection(const Workspace *work, const Sweep *sweep, const SpecularPatch *patch,
                           Index member, const Lanes *shape, const Lanes *weight)
{
    const SpecularFace *face = &patch->faces[member];
    const Real share = (Real)work->plan->ports.ports[patch->ports[member]].specular;
    Lanes *row = port_row(work, sweep, FIRST_ORDER, patch->ports[member]);
    add_rows(work, row, share * (Real)face->scale, shape, 1);
    add_weighted(work, sweep, &face->factor, &patch->maxwellian, share, weight, row);
    if (face->beam.rho > 0) {
        const Shakhov gas = of_maxwellian(work->plan->model, &face->beam);
        Lanes beam[MAX_FIELDS];
        set_shakhov(work->shape, &sweep->block, &gas, beam);
        add_weighted(work, sweep, &face->beam_factor, &face->beam, share, beam, row);
    }
}

/* Adds to the first order's rows of the ports. */
static void fill_patches(const Workspace *work, const Sweep *sweep)
{
    const SpecularWalls walls = work->step->walls;
    for (const SpecularPatch *patch = walls.patches; patch < walls.patches + walls.count; patch++) {
        Lanes shape[MAX_FIELDS];
        Lanes weight;
        load_shape(work, sweep, patch, shape, &weight);
        for (Index i = 0; i < patch->count; i++)
            add_reflection(work, sweep, patch, i, shape, &weight);
    }
}

static void fill_lobes(const Workspace *work, const Sweep *sweep)
{
    for (Index b = 0; work->step->lobes && b < work->plan->domain->boundary_count; b++) {
        const Lobe *lobe = &work->step->lobes[b];
        if (lobe->gas.rho == 0)
            continue;
        const Shakhov gas = of_maxwellian(work->plan->model, &lobe->gas);
        Lanes weight[MAX_FIELDS];
        set_shakhov(work->shape, &sweep->block, &gas, weight);
        add_weighted(work, sweep, &lobe->factor, &lobe->gas, 1, weight,
                     port_row(work, sweep, FIRST_ORDER, b));
    }
}

static void drain_patches(const Workspace *work, const Sweep *sweep)
{
    const SpecularWalls walls = work->step->walls;
    for (const SpecularPatch *patch = walls.patches; patch < walls.patches + walls.count; patch++) {
        Lanes flow[MAX_FIELDS] = {0};
        bool reached = false;
        for (Index i = 0; i < patch->count; i++) {
            const Index row =
                work->front.leaving[port_side(work, &work->plan->ports.ports[patch->ports[i]])];
            reached = reached || row != 0;
            add_rows(work, flow, 1, row_at(work, work->front.rows, (size_t)row), row != 0);
        }
        for (int l = 0; reached && l < LANES; l++) {
            double *f = patch_values(work, sweep, patch, l, false);
            for (size_t field = 0; f && field < work->fields; field++)
                f[field] += flow[field].lane[l];
        }
    }
}

#endif
