/* The terms that the synthetic equations take from the kinetic step. */
#include "gsis-solve/synthetic/equations.h"

double bounded_viscosity(const Equations *equations, const GasState *gas)
{
    const double most = TUNE(CAP, 1) * gas->p / sqrt(gas->T) * equations->facts->span;
    const double mu = viscosity(equations->model, gas->T);
    return mu / sqrt(1 + square(mu / most));
}

static Flux carried(const Face *face, const Departure *departure, Vec3 u, bool with_stress)
{
    return departure_flux(with_stress ? tensor_apply(&departure->stress, face->normal) : vec3(0, 0, 0),
                          vec3_dot(departure->q, face->normal),
                          vec3_dot(departure->q_rot, face->normal), u);
}

/* What the cells' stress and heat fluxes carry through the face between them. */
static Flux carried_between(const Face *face, const Departure *departures, Vec3 u, bool with_stress)
{
    return flux_step(flux_scale(1 - face->weight, carried(face, &departures[face->left], u, with_stress)),
                     face->weight, carried(face, &departures[face->right], u, with_stress));
}

/*
 * The higher-order terms are formed in the cells and interpolated, so what is left of the
 * Navier-Stokes-Fourier flux is the part of its compact stencil that cell gradients miss.
 */
static Flux paper_flux(const Equations *equations, const Face *face, const GasState *gas,
                       const Departure *departure)
{
    const Reconstruction at = reconstruct(face, gas, equations->gradients, 1, 3);
    const GasState mean = interpolated(face, &gas[face->left], &gas[face->right]);
    const Gradient missed = compact_gradient(face, &at.missed, 3);
    const double mu = face->viscosity + face->viscosity_slope * mean.T;
    const Flux flux = flux_step(slau_flux(equations->model, face, &at.left, &at.right), 1,
                                nsf_flux(equations->model, face->normal, mu, mean.u, &missed, 0, 3));
    return flux_step(flux, 1, carried_between(face, departure, mean.u, true));
}

static Flux kinetic_flux(const Equations *equations, const Face *face, const HalfStep *half,
                         const Departure *departure)
{
    const Flux net = flux_step(half->outflow[side_number(equations->piece, face->left, face->side)], -1,
                               half->outflow[side_number(equations->piece, face->right, face->twin)]);
    const Vec3 rest = {0};
    const Flux better_heat = flux_step(carried_between(face, departure, rest, false), -1,
                                       carried_between(face, half->flow.departure, rest, false));
    return flux_step(better_heat, 1 / face->area, net);
}

/* Sets the face's coefficients, and returns its chi. */
static double prepare_face(const Equations *equations, Face *face, const GasState *gas)
{
    const Model *model = equations->model;
    const GasState mean = interpolated(face, &gas[face->left], &gas[face->right]);
    const double mu = bounded_viscosity(equations, &mean);
    const double omega = smaller(model->gas.omega, 1);
    const double thin = thinness(mean_free_path(model, &mean), vec3_norm(face->reach));
    face->viscosity = (1 - omega) * mu;
    face->viscosity_slope = omega * mu / mean.T;
    face->slowness = 1 / sqrt(square(equations->facts->stream) + vec3_dot(mean.u, mean.u) +
                              fabs(gas[face->right].p - gas[face->left].p) / density(&mean) +
                              square(TUNE(RC, 2) * mu / density(&mean) * face->closeness));
    face->order = 1 - pow(thin, TUNE(ORDERP, 2));
    return equations->blended ? thin : 0;
}

static void freeze_cell(const Equations *equations, Index c, const HalfStep *half)
{
    const Model *model = equations->model;
    const GasState *gas = &half->flow.gas[c];
    CellTerms *terms = &equations->cells[c];
    *terms = (CellTerms){.exchange = model->rotation > 0 ? rotational_exchange(model, gas->T) : 0};
    if (!model->axisymmetric)
        return;
    const double section = equations->piece->cells[c].section;
    const double chi = equations->blended ? thinness(mean_free_path(model, gas), sqrt(section)) : 0;
    terms->viscosity = bounded_viscosity(equations, gas);
    terms->frozen.momentum.y = -cell_sink(equations, c, gas, &equations->gradients[c]).momentum.y -
                               chi * half->hoop[c] -
                               (1 - chi) * section * (gas->p + half->flow.departure[c].stress.at[ZZ]);
}

void equations_freeze(const Equations *equations, HalfStep *half, const Departure *departure)
{
    const Domain *piece = equations->piece;
    GasState *gas = half->flow.gas;
    equations_differentiate(equations, gas);
    for (Index c = 0; c < piece->cell_count; c++)
        freeze_cell(equations, c, half);
    for (Index f = 0; f < equations->face_count; f++) {
        Face *face = &equations->faces[f];
        const double chi = prepare_face(equations, face, gas);
        Flux frozen = flux_scale(-1, face_flux(equations->model, face, gas, equations->gradients, 3));
        frozen = flux_step(frozen, chi, kinetic_flux(equations, face, half, departure));
        frozen = flux_step(frozen, 1 - chi, paper_flux(equations, face, gas, departure));
        CellTerms *left = &equations->cells[face->left];
        CellTerms *right = &equations->cells[face->right];
        left->frozen = flux_step(left->frozen, face->area, frozen);
        right->frozen = flux_step(right->frozen, -face->area, frozen);
    }
    for (Index b = 0; b < piece->boundary_count; b++) {
        const GasState at = state_at_boundary(piece, gas, b);
        equations->baselines[b] = baseline_make(equations->model, &equations->boundary->faces[b],
                                                &half->flow.faces[b], &at);
    }
}
