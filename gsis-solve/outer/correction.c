#include "gsis-solve/outer/correction.h"

/*
 * Optical depths. Below the first the rebalance takes fewer iterations than the synthetic
 * equations, which are no model of the gas there. Up to the second it still converges, in about 70.
 */
static const double DENSE = 0.3, TOO_DENSE = 30;

/* The most mean free paths that lie between any cell and its nearest wall. */
static double optical_depth(const Run *run, const Flow *flow)
{
    const Domain *piece = &run->partition.piece;
    double depth = 0;
    for (Index c = 0; c < piece->cell_count; c++)
        depth = larger(depth, smaller(piece->cells[c].clearance, run->problem.facts.extent) /
                                  mean_free_path(&run->model, &flow->gas[c]));
    return all_max(depth);
}

void correction_release(Correction *correction)
{
    if (correction->synthetic)
        synthetic_free(correction->synthetic);
    if (correction->rebalance)
        rebalance_free(correction->rebalance);
}

bool correction_adapt(Correction *correction, const Flow *flow)
{
    const Run *run = correction->run;
    /* A fast stream takes more collisions to come near equilibrium. */
    const double dense = correction->abandoned ? TOO_DENSE : DENSE * (1 + run->problem.facts.mach);
    if (correction->synthetic || optical_depth(run, flow) < dense)
        return false;
    correction->synthetic = synthetic_new(
        (Equations){
            .model = &run->model,
            .piece = &run->partition.piece,
            .halo = run->partition.piece_halo,
            .facts = &run->problem.facts,
            .boundary = run->boundary,
            .kernel = run->kernel.fluxes,
            .block_kernel = run->kernel.relaxation,
            .blended = run->setup->solver.synthetic == SYNTHETIC_BLENDED,
        },
        correction->warm);
    return true;
}

bool correction_fall_back(Correction *correction, const Flow *flow)
{
    if (!correction->synthetic || correction->abandoned ||
        optical_depth(correction->run, flow) >= TOO_DENSE)
        return false;
    synthetic_free(correction->synthetic);
    correction->synthetic = NULL;
    correction->abandoned = true;
    return true;
}

bool correction_rebalance(Correction *correction, const HalfStep *half, Flow *next)
{
    const Run *run = correction->run;
    if (!correction->rebalance)
        correction->rebalance = rebalance_new(&run->partition, run->boundary, &run->problem.facts);
    return rebalance_step(correction->rebalance, half, next);
}

InnerOutcome correction_apply(Correction *correction, const Flow *old, HalfStep *half, bool settled,
                              Flow *next)
{
    if (correction->synthetic)
        return synthetic_step(correction->synthetic, old, half, settled, next);
    return (InnerOutcome){.solved = correction_rebalance(correction, half, next)};
}
