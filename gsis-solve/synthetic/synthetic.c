#include "gsis-solve/synthetic/synthetic.h"

#include "libgsis/base/memory.h"

#include <stdlib.h>
#include <string.h>

/* The fall of the residual in a linear solve on skewed cells, and in a refinement over the usual
 * one. */
static const double SKEWED_SOLVE = 0.003, REFINED_SOLVE = 0.02;

/* A solve may leave a velocity of this many times the flow's own, or that of diffusion. */
static const double TOLERATED_SPEED = 4;

/* The share of the correction of T_w that a collisionless gas leaves out. */
static const double TEMPERING = 0.75;

struct Synthetic {
    Equations equations;
    Newton *newton;
};

Synthetic *synthetic_new(Equations equations, bool warm)
{
    Synthetic *synthetic = NEW(Synthetic, 1);
    synthetic->equations = equations;
    equations_start(&synthetic->equations);
    synthetic->newton = newton_new(&synthetic->equations, warm);
    return synthetic;
}

void synthetic_free(Synthetic *synthetic)
{
    newton_free(synthetic->newton);
    equations_release(&synthetic->equations);
    free(synthetic);
}

double synthetic_bytes(const Model *model, const Sizes *sizes)
{
    return equations_bytes(sizes) + newton_bytes(model, sizes);
}

/* Newton's and Fourier's laws in a cell, for the state whose gradients the equations hold. */
static Departure nsf_in(const Equations *equations, Index c, const GasState *gas,
                        const GasState *half)
{
    const Model *model = equations->model;
    const double warming = smaller(model->species.omega, 1) * (gas[c].T / half[c].T - 1);
    return nsf_departure(
        model, equations->cells[c].regime.viscosity * (1 + warming), equations->gradients[c].along,
        model->axisymmetric ? gas[c].u.y / equations->piece->cells[c].centre.y : 0);
}

static void estimate_departures(const Equations *equations, const Flow *old, const Flow *half,
                                Departure *better)
{
    for (Index c = 0; c < equations->piece->cell_count; c++) {
        Regime *regime = &equations->cells[c].regime;
        *regime =
            regime_of(equations->model, equations->piece, c, &half->gas[c], equations->facts->span);
        const Departure nsf = nsf_in(equations, c, half->gas, half->gas);
        regime->thickness = equations->blended *
                            nsf_share(&half->gas[c], &nsf, regime->paths, equations->facts->trust);
        better[c] = better_departure(equations->model, regime, &old->departure[c],
                                     &half->departure[c], &nsf);
    }
    halo_update(equations->halo, better, sizeof *better);
}

/* Adding the new state's and taking away the old keeps the target's heat flux in step with T. */
static void add_nsf_departures(const Equations *equations, const HalfStep *half, double sign,
                               Flow *flow)
{
    for (Index c = 0; c < equations->piece->cell_count; c++) {
        const Departure nsf = nsf_in(equations, c, flow->gas, half->flow.gas);
        flow->departure[c] =
            departure_step(flow->departure[c], sign * equations->cells[c].regime.continuum, &nsf);
    }
}

/*
 * In a slow, dense gas even a small error in u would carry more heat than conduction does. On
 * skewed cells the preconditioned residual understates the error, which in slow flow spoils the
 * mixing.
 */
static double linear_tolerance(const Equations *equations)
{
    const Facts *facts = equations->facts;
    const double diffusion = mean_free_path(equations->model, &facts->start) / facts->span;
    const double most = facts->basis.skewed && facts->mach < 1 ? SKEWED_SOLVE : LOOSEST_SOLVE;
    return smaller(most, TOLERATED_SPEED * larger(facts->stream, diffusion) / facts->driving);
}

/*
 * The increments take a wall to be warmed by what it emitted itself. With few collisions that goes
 * straight to other walls, and the whole correction of T_w would overshoot. The mass flux is kept.
 */
static Emission tempered(const Equations *equations, Index face, const HalfStep *half,
                         Emission corrected)
{
    const GasState *gas = &half->flow.gas[equations->piece->boundary[face].cell];
    const double rarefied =
        thinness(mean_free_path(equations->model, gas), 0.5 * equations->facts->span);
    const double T =
        corrected.T + TEMPERING * rarefied * (half->flow.faces[face].emission.T - corrected.T);
    return (Emission){corrected.rho * sqrt(corrected.T / T), corrected.u, T};
}

/* The inner iterations, then the corrections of the heat flux and of the wall parameters. */
static InnerOutcome solve_and_correct(Synthetic *synthetic, const HalfStep *half, double tolerance,
                                      Flow *next)
{
    const Equations *equations = &synthetic->equations;
    const InnerOutcome outcome = newton_solve(synthetic->newton, tolerance, next->gas);
    equations_differentiate(equations, next->gas);
    add_nsf_departures(equations, half, 1, next);
    for (Index b = 0; b < equations->piece->boundary_count; b++) {
        next->faces[b] = equations_boundary_flow(equations, b, next->gas);
        next->faces[b].emission = tempered(equations, b, half, next->faces[b].emission);
    }
    return outcome;
}

InnerOutcome synthetic_step(Synthetic *synthetic, const Flow *old, HalfStep *half, bool settled,
                            Flow *next)
{
    const Equations *equations = &synthetic->equations;
    flow_copy(equations->piece, next, &half->flow);
    equations_differentiate(equations, half->flow.gas);
    estimate_departures(equations, old, &half->flow, next->departure);
    equations_freeze(equations, half, next->departure);
    add_nsf_departures(equations, half, -1, next);
    /* The half step is the better start in thin cells only, and not near convergence: even there it
     * differs from the answer by the truncation error. */
    for (Index c = 0; c < equations->piece->cell_count; c++)
        next->gas[c] = state_step(old->gas[c], settled ? 0 : equations->cells[c].regime.thinness,
                                  state_step(half->flow.gas[c], -1, old->gas[c]));
    return solve_and_correct(synthetic, half, linear_tolerance(equations), next);
}

void synthetic_refine(Synthetic *synthetic, const HalfStep *half, Flow *next, InnerOutcome *outcome)
{
    add_nsf_departures(&synthetic->equations, half, -1, next);
    const InnerOutcome more = solve_and_correct(
        synthetic, half, REFINED_SOLVE * linear_tolerance(&synthetic->equations), next);
    *outcome = (InnerOutcome){outcome->steps + more.steps, outcome->products + more.products,
                              outcome->solved || more.solved};
}
