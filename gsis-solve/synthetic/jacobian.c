#include "gsis-solve/synthetic/jacobian.h"

static const double NUDGE = 1e-7;

Flux conserved_change(const Model *model, const GasState *gas, const GasState *change)
{
    const double rho = density(gas);
    const double more = (change->p - rho * change->T) / gas->T;
    const double rotation = model->rotation * (more * gas->T_rot + rho * change->T_rot);
    return (Flux){{more, vec3_step(vec3_scale(more, gas->u), rho, change->u),
                   1.5 * change->p + 0.5 * more * vec3_dot(gas->u, gas->u) +
                       rho * vec3_dot(gas->u, change->u) + rotation,
                   rotation}};
}

static GasState nudged(const Equations *equations, const GasState *gas, int unknown)
{
    const int k = equations->model->unknowns[unknown];
    GasState state = *gas;
    state.at[k] += NUDGE * unknown_scale(equations->facts, gas).at[k];
    return state;
}

static void set_column(const Model *model, Coupling *coupling, int column, double factor,
                       const Flux *after, const Flux *before)
{
    for (int row = 0; row < model->unknown_count; row++) {
        const int k = model->unknowns[row];
        coupling->at[column * model->unknown_count + row] = factor / NUDGE * (after->at[k] - before->at[k]);
    }
}

/* What leaves `own` enters `other`. */
static void add_pair(const Equations *equations, Multigrid *multigrid, Index own, Index other,
                     Coupling *coupling)
{
    const int size = equations->model->unknown_count;
    if (own < equations->piece->cell_count)
        multigrid_add(multigrid, own, own, coupling);
    for (int k = 0; k < size * size; k++)
        coupling->at[k] = -coupling->at[k];
    if (other < equations->piece->cell_count)
        multigrid_add(multigrid, other, own, coupling);
}

static Flux first_order_flux(const Model *model, const Face *face, const GasState *left,
                             const GasState *right)
{
    Flux flux = model->dimension == 2 ? compact_flux(model, face, left, right, 2)
                                 : compact_flux(model, face, left, right, 3);
    return flux;
}

static void add_face(const Equations *equations, const Face *face, const GasState *gas,
                     Multigrid *multigrid)
{
    const Model *model = equations->model;
    const GasState *left = &gas[face->left];
    const GasState *right = &gas[face->right];
    const Flux flux = first_order_flux(model, face, left, right);
    Coupling by_left;
    Coupling by_right;
    const GasState mean = interpolated(face, left, right);
    const double extra = (TUNE(XD, 0) * vec3_norm(mean.u) + TUNE(XS, 0) * (vec3_norm(mean.u)+sqrt(mean.T)) * fabs(left->p - right->p)/(left->p + right->p));
    for (int j = 0; j < model->unknown_count; j++) {
        const GasState new_left = nudged(equations, left, j);
        const GasState new_right = nudged(equations, right, j);
        Flux after_left = first_order_flux(model, face, &new_left, right);
        Flux after_right = first_order_flux(model, face, left, &new_right);
        if (extra > 0) {
            after_left = flux_step(after_left, extra, flux_step(conserved(model, &new_left), -1, conserved(model, left)));
            after_right = flux_step(after_right, -extra, flux_step(conserved(model, &new_right), -1, conserved(model, right)));
        }
        set_column(model, &by_left, j, face->area, &after_left, &flux);
        set_column(model, &by_right, j, -face->area, &after_right, &flux);
    }
    add_pair(equations, multigrid, face->left, face->right, &by_left);
    add_pair(equations, multigrid, face->right, face->left, &by_right);
}

static Flux cell_terms(const Equations *equations, Index cell, const GasState *gas, double inertia)
{
    return flux_step(cell_sink(equations, cell, gas, &(Gradient){0}), inertia,
                     conserved(equations->model, gas));
}

static void add_cell(const Equations *equations, Index cell, const GasState *gas, double inertia,
                     Multigrid *multigrid)
{
    const Flux before = cell_terms(equations, cell, gas, inertia);
    Coupling coupling;
    for (int j = 0; j < equations->model->unknown_count; j++) {
        const GasState state = nudged(equations, gas, j);
        const Flux after = cell_terms(equations, cell, &state, inertia);
        set_column(equations->model, &coupling, j, 1, &after, &before);
    }
    multigrid_add(multigrid, cell, cell, &coupling);
}

static void add_boundary_face(const Equations *equations, Index b, const GasState *gas,
                              Multigrid *multigrid)
{
    const Model *model = equations->model;
    const BoundaryFace *face = &equations->boundary->faces[b];
    const Index cell = equations->piece->boundary[b].cell;
    const Flux before = baseline_advance(model, face, &equations->baselines[b], &gas[cell]).net;
    Coupling coupling;
    for (int j = 0; j < model->unknown_count; j++) {
        const GasState state = nudged(equations, &gas[cell], j);
        const Flux after = baseline_advance(model, face, &equations->baselines[b], &state).net;
        set_column(model, &coupling, j, boundary_side(equations->piece, b)->area, &after, &before);
    }
    multigrid_add(multigrid, cell, cell, &coupling);
}

void jacobian_assemble(const Equations *equations, const GasState *gas, const double *inertia,
                       Multigrid *multigrid)
{
    multigrid_clear(multigrid);
    for (Index f = 0; f < equations->face_count; f++)
        add_face(equations, &equations->faces[f], gas, multigrid);
    for (Index c = 0; c < equations->piece->cell_count; c++)
        add_cell(equations, c, &gas[c], inertia[c], multigrid);
    for (Index b = 0; b < equations->piece->boundary_count; b++)
        add_boundary_face(equations, b, gas, multigrid);
    multigrid_factor(multigrid);
}
