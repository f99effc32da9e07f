#include "gsis-solve/synthetic/synthetic.h"

#include "libgsis/memory.h"

#include <stdlib.h>
#include <string.h>

struct Synthetic {
    Equations equations;
    Newton *newton;
    double *conduction; /* each cell's viscosity, faded out where Fourier's law fails */
};

Synthetic *synthetic_new(Equations equations)
{
    Synthetic *synthetic = NEW(Synthetic, 1);
    synthetic->equations = equations;
    equations_start(&synthetic->equations);
    synthetic->newton = newton_new(&synthetic->equations);
    synthetic->conduction = NEW(double, equations.piece->cell_count);
    return synthetic;
}

void synthetic_free(Synthetic *synthetic)
{
    newton_free(synthetic->newton);
    equations_release(&synthetic->equations);
    free(synthetic->conduction);
    free(synthetic);
}

/*
 * A collision keeps the share `keep` of the heat flux that made the target, so in a dense gas a
 * kinetic step goes only 1 - keep of the way to the right one. This goes the rest.
 */
static Vec3 relaxed_heat_flux(Vec3 old, Vec3 half, double keep, double denseness)
{
    return vec3_step(half, denseness * keep / (1 - keep), vec3_sub(half, old));
}

static void improve_heat_flux(const Synthetic *synthetic, const Flow *old, const Flow *half, Flow *next)
{
    const Equations *equations = &synthetic->equations;
    const Model *model = equations->model;
    for (Index c = 0; c < equations->piece->cell_count; c++) {
        const double path = mean_free_path(model, &half->gas[c]);
        const double width = pow(equations->piece->cells[c].section, 1.0 / model->dimension);
        const double continuum = 1 / (1 + square(path / (TUNE(FADE, 0.1) * equations->facts->span)));
        const double denseness = TUNE(QB, 1) * continuum * (1 - TUNE(QT, 0.4) * thinness(path, width));
        const Departure *from = &old->departure[c];
        Departure *to = &next->departure[c];
        to->q = relaxed_heat_flux(from->q, to->q, model->keep, denseness);
        to->q_rot = relaxed_heat_flux(from->q_rot, to->q_rot, model->keep_rot, denseness);
        synthetic->conduction[c] = continuum * viscosity(model, half->gas[c].T);
    }
    halo_update(equations->halo, next->departure, sizeof(Departure));
}

/* Adds Fourier's heat flux of the state whose gradients the equations hold. */
static void add_fourier_flux(const Synthetic *synthetic, const GasState *gas, const GasState *half, double sign, Departure *departures)
{
    const Model *model = synthetic->equations.model;
    for (Index c = 0; c < synthetic->equations.piece->cell_count; c++) {
        const double omega = smaller(model->gas.omega, 1);
        const double factor = -sign * synthetic->conduction[c] * (1 + omega * (gas[c].T / half[c].T - 1));
        for (int d = 0; d < model->dimension; d++) {
            const GasState *slope = &synthetic->equations.gradients[c].along[d];
            departures[c].q.at[d] += factor * model->conductivity * slope->T;
            departures[c].q_rot.at[d] += factor * model->conductivity_rot * slope->T_rot;
        }
    }
}

/* In a slow, dense gas even a small error in u would carry more heat than conduction does. */
static double linear_tolerance(const Equations *equations)
{
    const Facts *facts = equations->facts;
    const double diffusion = mean_free_path(equations->model, &facts->start) / facts->span;
    return smaller(TUNE(LTOL, 0.05), TUNE(LTOLU, 4) * larger(facts->stream, diffusion) / facts->driving);
}

/* The inner iterations, then the corrections of the heat flux and of the wall parameters. */
static InnerOutcome solve_and_correct(Synthetic *synthetic, const HalfStep *half, double tolerance, Flow *next)
{
    const Equations *equations = &synthetic->equations;
    const InnerOutcome outcome = newton_solve(synthetic->newton, tolerance, next->gas);
    equations_differentiate(equations, next->gas);
    add_fourier_flux(synthetic, next->gas, half->flow.gas, 1, next->departure);
    for (Index b = 0; b < equations->piece->boundary_count; b++)
        next->faces[b] = equations_boundary_flow(equations, b, next->gas);
    return outcome;
}

InnerOutcome synthetic_step(Synthetic *synthetic, const Flow *old, HalfStep *half, bool settled,
                            Flow *next)
{
    const Domain *piece = synthetic->equations.piece;
    flow_copy(piece, next, &half->flow);
    improve_heat_flux(synthetic, old, &half->flow, next);
    equations_freeze(&synthetic->equations, half, next->departure);
    add_fourier_flux(synthetic, half->flow.gas, half->flow.gas, -1, next->departure);
    /* The half step differs from the answer by the truncation error, even at convergence. */
    if (settled)
        memcpy(next->gas, old->gas, (size_t)piece->cell_count * sizeof *next->gas);
    return solve_and_correct(synthetic, half, linear_tolerance(&synthetic->equations), next);
}

void synthetic_refine(Synthetic *synthetic, const HalfStep *half, Flow *next, InnerOutcome *outcome)
{
    add_fourier_flux(synthetic, next->gas, half->flow.gas, -1, next->departure);
    const InnerOutcome more = solve_and_correct(synthetic, half, 0.02 * linear_tolerance(&synthetic->equations), next);
    *outcome = (InnerOutcome){outcome->steps + more.steps, outcome->products + more.products,
                              outcome->solved || more.solved};
}
