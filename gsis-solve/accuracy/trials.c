#include "gsis-solve/accuracy/trials.h"

#include "gsis-solve/accuracy/roughness.h"
#include "libgsis/base/memory.h"

#include <stdlib.h>
#include <string.h>

/* A trial takes as many iterations as the run took for so many digits: three quarters of its way.
 */
static const double DIGITS = 0.6;

/* See nsf_share. */
static const double TRIED_TRUST = 2;

static void take_steps(const Run *run, Iteration *iteration, int taken)
{
    const double digits = larger(3, -log10(run->setup->solver.tolerance));
    const int steps = (int)larger(1, round(taken * DIGITS / digits));
    for (int step = 0; step < steps && iteration_advance(iteration).verdict != VERDICT_BROKEN;)
        step++;
}

/* Returns the terms as they were. */
static Term *flatten(const Domain *domain, const Tensor *roughness)
{
    Term *kept = NEW(Term, domain->term_count);
    memcpy(kept, domain->terms, (size_t)domain->term_count * sizeof *kept);
    for (Index c = 0; c < domain->cell_count; c++)
        for (Index t = domain->term_start[c]; t < domain->term_start[c + 1]; t++)
            domain->terms[t].weight =
                vec3_sub(kept[t].weight, tensor_apply(&roughness[c], kept[t].weight));
    return kept;
}

static void restore(const Domain *domain, Term *kept)
{
    memcpy(domain->terms, kept, (size_t)domain->term_count * sizeof *kept);
    free(kept);
}

/*
 * Each cell loses the share of its gradients by which they miss its neighbours. That share is of
 * the order of the cell's size, so the change is of second order, as the error is. But its parts
 * have one sign, where the error's often cancel. And where neither the kinetic fluxes nor those of
 * a continuum hold, the blend of the two is shifted.
 */
void trial_of_mesh(Run *run, Iteration *iteration, const Flow *answer, int taken)
{
    const Partition *partition = &run->partition;
    Tensor *of_piece = roughness_of(run, answer->gas);
    Tensor *of_part = NEW(Tensor, partition->part.cell_count);
    shares_gather_all(&partition->part_cells, of_piece, of_part, sizeof *of_part);
    Term *piece_terms = flatten(&partition->piece, of_piece);
    Term *part_terms =
        partition->part.terms == partition->piece.terms ? NULL : flatten(&partition->part, of_part);
    run->problem.facts.trust = TRIED_TRUST;
    iteration_resume(iteration, answer, NULL);
    take_steps(run, iteration, taken);
    run->problem.facts.trust = 1;
    restore(&partition->piece, piece_terms);
    if (part_terms)
        restore(&partition->part, part_terms);
    free(of_piece);
    free(of_part);
}

static bool mirrors_alike(const Quadrature *quadrature, const Planes *wanted)
{
    Planes planes = {0};
    for (int p = 0; p < wanted->count; p++)
        if (!planes_add(&planes, quadrature, wanted->normal[p]))
            return false;
    return true;
}

bool trial_of_velocities(Run *run, Iteration *iteration, Quadrature coarser, Flow *answer,
                         int taken)
{
    if (coarser.count == 0 || !mirrors_alike(&coarser, &run->problem.facts.planes)) {
        quadrature_free(&coarser);
        return false;
    }
    Quadrature old = run->quadrature;
    run->quadrature = coarser;
    boundary_regrid(run->boundary, &run->quadrature, answer);
    iteration_resume(iteration, answer, &old);
    quadrature_free(&old);
    take_steps(run, iteration, taken);
    return true;
}
