#include "gsis-solve/synthetic/equations.h"

#include "libgsis/memory.h"

#include <stdlib.h>

/* Each face is listed once on a rank: from the lower cell, or from its lower side if periodic. */
static bool lists_face(Index cell, int s, const Side *side)
{
    return side->neighbour > cell || (side->neighbour == cell && side->twin > s);
}

static Face make_face(const Equations *equations, Index cell, int s)
{
    const Side *side = side_of(equations->piece, cell, s);
    const double distance = larger(vec3_dot(side->reach, side->normal), 0.05 * vec3_norm(side->reach));
    const double radius = equations->piece->cells[cell].centre.y + side->arm.y;
    return (Face){
        .left = cell,
        .right = side->neighbour,
        .side = s,
        .twin = side->twin,
        .normal = side->normal,
        .arm = side->arm,
        .reach = side->reach,
        .area = side->area,
        .weight = clamp(vec3_dot(side->arm, side->reach) / vec3_dot(side->reach, side->reach), 0, 1),
        .closeness = 1 / distance,
        .per_radius = equations->model->axisymmetric ? 1 / radius : 0,
    };
}

void equations_start(Equations *equations)
{
    const Domain *piece = equations->piece;
    Face *faces = NEW(Face, side_number(piece, piece->cell_count, 0));
    for (Index c = 0; c < piece->cell_count; c++)
        for (int s = 0; s < piece->cells[c].side_count; s++)
            if (lists_face(c, s, side_of(piece, c, s)))
                faces[equations->face_count++] = make_face(equations, c, s);
    equations->faces = reallocate(faces, (size_t)equations->face_count, sizeof *faces);
    equations->cells = NEW(CellTerms, domain_extent(piece));
    equations->baselines = NEW(Baseline, piece->boundary_count);
    equations->gradients = NEW(Gradient, domain_extent(piece));
}

void equations_release(Equations *equations)
{
    free(equations->faces);
    free(equations->cells);
    free(equations->baselines);
    free(equations->gradients);
}

void equations_differentiate(const Equations *equations, GasState *gas)
{
    const Domain *piece = equations->piece;
    halo_update(equations->halo, gas, sizeof *gas);
    for (Index c = 0; c < piece->cell_count; c++)
        equations->gradients[c] = equations->model->dimension == 2 ? gradient_in(piece, gas, c, 2)
                                                                   : gradient_in(piece, gas, c, 3);
    halo_update(equations->halo, equations->gradients, sizeof(Gradient));
}

Flux cell_sink(const Equations *equations, Index cell, const GasState *gas, const Gradient *gradient)
{
    const CellTerms *terms = &equations->cells[cell];
    const Cell *shape = &equations->piece->cells[cell];
    Flux sink = {.rotation = shape->volume * terms->exchange * square(gas->p) * (gas->T_rot - gas->T)};
    if (equations->model->axisymmetric) {
        const double hoop = gas->u.y / shape->centre.y;
        const double divergence = hoop + gradient->along[0].u.x + gradient->along[1].u.y;
        sink.momentum.y = -shape->section * (gas->p - terms->viscosity * (2 * hoop - 2.0 / 3 * divergence));
    }
    return sink;
}

FLUX_INLINE void add_face_fluxes(const Equations *equations, const GasState *gas, Flux *residuals,
                                 int dimension)
{
    for (Index f = 0; f < equations->face_count; f++) {
        const Face *face = &equations->faces[f];
        const Flux flux = face_flux(equations->model, face, gas, equations->gradients, dimension);
        residuals[face->left] = flux_step(residuals[face->left], face->area, flux);
        residuals[face->right] = flux_step(residuals[face->right], -face->area, flux);
    }
}

void equations_residual(const Equations *equations, GasState *gas, Flux *residuals)
{
    const Domain *piece = equations->piece;
    equations_differentiate(equations, gas);
    for (Index c = 0; c < piece->cell_count; c++)
        residuals[c] = flux_step(equations->cells[c].frozen, 1,
                                 cell_sink(equations, c, &gas[c], &equations->gradients[c]));
    if (equations->model->dimension == 2)
        add_face_fluxes(equations, gas, residuals, 2);
    else
        add_face_fluxes(equations, gas, residuals, 3);
    for (Index b = 0; b < piece->boundary_count; b++) {
        const GasState at = state_at_boundary(piece, gas, b);
        const FaceFlow flow = baseline_advance(equations->model, &equations->boundary->faces[b],
                                               &equations->baselines[b], &at);
        Flux *residual = &residuals[piece->boundary[b].cell];
        *residual = flux_step(*residual, boundary_side(piece, b)->area, flow.net);
    }
}
