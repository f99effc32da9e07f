/* The terms that the synthetic equations take from the kinetic step. */
#include "gsis-solve/synthetic/equations.h"

#include <string.h>

/* The Knudsen number of the domain above which the coefficients of F are mostly frozen. */
static const double RAREFIED = 0.03;

/* The Reynolds number from which an inlet is fast. From 30 to 300 it changes no flow by 1%. */
static const double FAST_INLET = 100;

/*
 * The viscosity of F is bounded as if no free path were longer than the domain is wide, and more
 * tightly in a fast stream, which it would otherwise stir into one nearly singular whole.
 */
static double bounded(const Equations *equations, const GasState *gas, double mu)
{
    const double most = gas->p * equations->facts->span;
    return mu / sqrt(1 + square(mu / most) * (gas->T + vec3_dot(gas->u, gas->u)));
}

static void set_coefficients(const Equations *equations, const Side *side, const GasState *gas,
                             FaceBatch *batch, int l)
{
    const GasState *left = &gas[batch->left[l]];
    const GasState *right = &gas[batch->right[l]];
    const GasState mean = state_step(*left, batch->weight[l], state_step(*right, -1, *left));
    const double unbounded = viscosity(equations->model, mean.T);
    const double mu = bounded(equations, &mean, unbounded);
    const double omega = smaller(equations->model->species.omega, 1);
    const double thin = thinness(free_path_for(unbounded, &mean), 1 / batch->closeness[l]);
    const double speed_squared = square(equations->facts->stream) + vec3_dot(mean.u, mean.u) +
                                 fabs(right->p - left->p) / density(&mean) +
                                 square(2 * mu / density(&mean) * batch->closeness[l]);
    const double continuum =
        1 / (1 + square(free_path_for(unbounded, &mean) / (RAREFIED * equations->facts->span)));
    Flux carried = flux_scale(1 / density(&mean), conserved(equations->model, &mean));
    carried.energy += mean.T;
    for (int k = 0; k < STATE_SIZE; k++)
        batch->carried[k][l] = carried.at[k];
    batch->continuum[l] = continuum;
    batch->T[l] = mean.T;
    batch->viscosity[l] = mu;
    batch->viscosity_slope[l] = continuum * omega * mu / mean.T;
    batch->slowness[l] = sqrt(1 / speed_squared + 1 / (equations->model->gamma * mean.T));
    batch->order[l] = 1 - square(thin);
    batch->chi[l] = equations->blended ? thin : 0;
    /* Beside a far denser cell, a small change of F would be more than a cell has. So that share
     * of a thin face is left to the kinetic flux alone. */
    const double ratio = density(left) / density(right);
    batch->area[l] = side->area * (1 - batch->chi[l] * (1 - square(2 / (ratio + 1 / ratio))));
}

/*
 * The share chi of the kinetic flux and 1 - chi of the kinetic stress and heat flux, each with the
 * better heat flux in place of the half step's.
 */
static Flux frozen_flux(const Equations *equations, Index f, const HalfStep *half,
                        const Departure *better)
{
    const SidePlace place = equations->faces[f];
    const Side *side = side_of(equations->piece, place.cell, place.side);
    const FaceBatch *batch = &equations->table.batches[f / BATCH];
    const double chi = 1 - (1 - batch->chi[f % BATCH]) * batch->area[f % BATCH] / side->area;
    const double weight = batch->weight[f % BATCH];
    const Index cells[2] = {place.cell, side->neighbour};
    const double weights[2] = {1 - weight, weight};
    Flux flux = flux_scale(
        chi / side->area,
        flux_step(half->outflow[side_number(equations->piece, place.cell, place.side)], -1,
                  half->outflow[side_number(equations->piece, side->neighbour, side->twin)]));
    Vec3 traction = {0};
    Vec3 u = {0};
    for (int i = 0; i < 2; i++) {
        const Departure *departure = &half->flow.departure[cells[i]];
        traction = vec3_step(traction, (1 - chi) * weights[i],
                             tensor_apply(&better[cells[i]].stress, side->normal));
        u = vec3_step(u, weights[i], half->flow.gas[cells[i]].u);
        flux = flux_step(flux, weights[i],
                         flux_step(conducted(&better[cells[i]], side->normal), -chi,
                                   conducted(departure, side->normal)));
    }
    flux.momentum = vec3_add(flux.momentum, traction);
    flux.energy += vec3_dot(traction, u);
    return flux;
}

static void freeze_sources(const Equations *equations, Index c, const HalfStep *half,
                           const Departure *better)
{
    const Model *model = equations->model;
    const GasState *gas = &half->flow.gas[c];
    CellTerms *terms = &equations->cells[c];
    terms->exchange = exchange_rates(model, gas->T);
    if (!model->axisymmetric)
        return;
    const double section = equations->piece->cells[c].section;
    const double chi = equations->blended
                           ? thinness(free_path_for(terms->regime.viscosity, gas), sqrt(section))
                           : 0;
    terms->viscosity = bounded(equations, gas, terms->regime.viscosity);
    equations->frozen[c].momentum.y =
        -cell_sink(equations, c, gas, &equations->gradients[c]).momentum.y - chi * half->hoop[c] -
        (1 - chi) * section * (gas->p + better->stress.at[ZZ]);
}

/*
 * The shear on a wall comes from f extrapolated with the cell's one-sided slope, which misses the
 * Knudsen layer and the bend of the profile. Both show as a gap to the cell's own stress. Closing
 * it in proportion to the cell's thickness is second order, and is Loyalka's second moment.
 */
static FaceFlow with_better_shear(const BoundaryFace *face, FaceFlow flow, double width,
                                  const Tensor *stress)
{
    const double share = grip_of(&face->condition).momentum * width;
    const Vec3 gap = vec3_sub(tensor_apply(stress, face->normal), flow.net.momentum);
    const Vec3 more =
        vec3_scale(share / (1 + share), vec3_step(gap, -vec3_dot(gap, face->normal), face->normal));
    flow.net.momentum = vec3_add(flow.net.momentum, more);
    flow.net.energy += vec3_dot(more, face->velocity);
    return flow;
}

/* A pressure barely fixes such an inflow's profile; the kinetic closure's impedance steadies it. */
static bool is_fast_inlet(const Equations *equations, const Condition *condition)
{
    const Facts *facts = equations->facts;
    return condition->kind->holds_pressure && condition->p == facts->inlet &&
           facts->stream * facts->span > FAST_INLET * equations->model->viscosity;
}

static void freeze_boundary_face(const Equations *equations, Index b, const HalfStep *half)
{
    const Model *model = equations->model;
    const BoundaryFace *face = &equations->boundary->faces[b];
    const Index cell = equations->piece->boundary[b].cell;
    const NearbyGas gas = equations_nearby_gas(equations, b, half->flow.gas);
    const double path = free_path_for(equations->cells[cell].regime.viscosity, gas.own);
    FaceFlow flow = half->flow.faces[b];
    if (equations->blended && face->condition.kind->wall)
        flow =
            with_better_shear(face, flow, gas.distance / path, &half->flow.departure[cell].stress);
    Baseline *baseline = &equations->baselines[b];
    *baseline = baseline_make(model, face, &flow, &gas);
    if (equations->blended && !is_fast_inlet(equations, &face->condition))
        baseline->continuum = continuum_make(model, face, &gas, flow.emission.T,
                                             equations->facts->span, equations->facts->trust);
}

void equations_freeze(const Equations *equations, const HalfStep *half, const Departure *better)
{
    const Domain *piece = equations->piece;
    const GasState *gas = half->flow.gas;
    Flux *frozen = equations->frozen;
    memset(frozen, 0, (size_t)domain_extent(piece) * sizeof *frozen);
    for (Index c = 0; c < piece->cell_count; c++)
        freeze_sources(equations, c, half, &better[c]);
    for (Index f = 0; f < equations->face_count; f++) {
        const SidePlace place = equations->faces[f];
        const Side *side = side_of(piece, place.cell, place.side);
        set_coefficients(equations, side, gas, &equations->table.batches[f / BATCH], f % BATCH);
        const Flux flux = frozen_flux(equations, f, half, better);
        frozen[place.cell] = flux_step(frozen[place.cell], side->area, flux);
        frozen[side->neighbour] = flux_step(frozen[side->neighbour], -side->area, flux);
    }
    equations->kernel->add_flows(&equations->table, FLUX_FROZEN, gas, equations->gradients, frozen);
    for (Index b = 0; b < piece->boundary_count; b++)
        freeze_boundary_face(equations, b, half);
}
