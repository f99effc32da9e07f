#include "gsis-solve/synthetic/equations.h"

#include "libgsis/base/memory.h"

#include <stdlib.h>
#include <string.h>

/* Each face is listed once on a rank: from the lower cell, or from its lower side if periodic. */
static bool lists_face(Index cell, int s, const Side *side)
{
    return side->neighbour > cell || (side->neighbour == cell && side->twin > s);
}

static void fill_batch(const Equations *equations, FaceBatch *batch, int l, SidePlace place)
{
    const Side *side = side_of(equations->piece, place.cell, place.side);
    const double radius = equations->piece->cells[place.cell].centre.y + side->arm.y;
    batch->left[l] = place.cell;
    batch->right[l] = side->neighbour;
    for (int d = 0; d < 3; d++) {
        batch->normal[d][l] = side->normal.at[d];
        batch->arm[d][l] = side->arm.at[d];
        batch->reach[d][l] = side->reach.at[d];
    }
    batch->weight[l] =
        clamp(vec3_dot(side->arm, side->reach) / vec3_dot(side->reach, side->reach), 0, 1);
    batch->closeness[l] = side_closeness(side);
    batch->per_radius[l] = equations->model->axisymmetric ? 1 / radius : 0;
    batch->slowness[l] = 1;
}

void equations_start(Equations *equations)
{
    const Domain *piece = equations->piece;
    SidePlace *faces = NEW(SidePlace, side_number(piece, piece->cell_count, 0));
    Index count = 0;
    for (Index c = 0; c < piece->cell_count; c++)
        for (int s = 0; s < piece->cells[c].side_count; s++)
            if (lists_face(c, s, side_of(piece, c, s)))
                faces[count++] = (SidePlace){c, s};
    equations->face_count = count;
    equations->faces = reallocate(faces, (size_t)count, sizeof *faces);
    const Index batches = (count + BATCH - 1) / BATCH;
    equations->table = (FaceTable){equations->model, batches,
                                   allocate_aligned((size_t)batches, sizeof(FaceBatch))};
    for (Index f = 0; f < batches * BATCH; f++)
        fill_batch(equations, &equations->table.batches[f / BATCH], f % BATCH,
                   equations->faces[f < count ? f : 0]);
    equations->cells = NEW(CellTerms, piece->cell_count);
    equations->frozen = NEW(Flux, domain_extent(piece));
    equations->baselines = NEW(Baseline, piece->boundary_count);
    equations->gradients = NEW(Gradient, domain_extent(piece));
}

void equations_release(Equations *equations)
{
    free(equations->faces);
    free(equations->table.batches);
    free(equations->cells);
    free(equations->frozen);
    free(equations->baselines);
    free(equations->gradients);
}

double equations_bytes(const Sizes *sizes)
{
    return sizes->cells * (sizeof(CellTerms) + sizeof(Flux) + sizeof(Gradient)) +
           0.5 * sizes->sides * (sizeof(SidePlace) + (double)sizeof(FaceBatch) / BATCH) +
           sizes->boundary_faces * sizeof(Baseline);
}

void equations_differentiate(const Equations *equations, GasState *gas)
{
    halo_update(equations->halo, gas, sizeof *gas);
    equations->kernel->differentiate(equations->piece, equations->model->dimension, gas,
                                     equations->gradients);
    halo_update(equations->halo, equations->gradients, sizeof(Gradient));
}

Flux cell_sink(const Equations *equations, Index cell, const GasState *gas,
               const Gradient *gradient)
{
    const CellTerms *terms = &equations->cells[cell];
    const Cell *shape = &equations->piece->cells[cell];
    Flux sink =
        flux_scale(shape->volume, flux_step(exchange_loss(equations->model, &terms->exchange, gas),
                                            -1, forcing(equations->model, gas->u)));
    if (equations->model->axisymmetric) {
        const double hoop = gas->u.y / shape->centre.y;
        const double divergence = hoop + gradient->along[0].u.x + gradient->along[1].u.y;
        sink.momentum.y -=
            shape->section * (gas->p - terms->viscosity * (2 * hoop - 2.0 / 3 * divergence));
    }
    return sink;
}

NearbyGas equations_nearby_gas(const Equations *equations, Index face, const GasState *gas)
{
    const Index cell = equations->piece->boundary[face].cell;
    NearbyGas nearby = gas_at_boundary(&gas[cell], &equations->gradients[cell],
                                       boundary_side(equations->piece, face));
    if (equations->model->axisymmetric)
        nearby.hoop = gas[cell].u.y / equations->piece->cells[cell].centre.y;
    return nearby;
}

FaceFlow equations_boundary_flow(const Equations *equations, Index face, const GasState *gas)
{
    const NearbyGas at = equations_nearby_gas(equations, face, gas);
    return baseline_advance(equations->model, &equations->boundary->faces[face],
                            &equations->baselines[face], &at);
}

void equations_residual(const Equations *equations, GasState *gas, Flux *residuals)
{
    const Domain *piece = equations->piece;
    equations_differentiate(equations, gas);
    memcpy(residuals, equations->frozen, (size_t)domain_extent(piece) * sizeof *residuals);
    for (Index c = 0; c < piece->cell_count; c++)
        residuals[c] =
            flux_step(residuals[c], 1, cell_sink(equations, c, &gas[c], &equations->gradients[c]));
    equations->kernel->add_flows(&equations->table, FLUX_NSF, gas, equations->gradients, residuals);
    for (Index b = 0; b < piece->boundary_count; b++) {
        Flux *residual = &residuals[piece->boundary[b].cell];
        *residual = flux_step(*residual, boundary_side(piece, b)->area,
                              equations_boundary_flow(equations, b, gas).net);
    }
}
