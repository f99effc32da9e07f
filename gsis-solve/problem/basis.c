#include "gsis-solve/problem/basis.h"

/*
 * A face's skew is how far its cells' centres lie apart along it, over how far across it. A duct of
 * cut rectangles errs by 0.4% at a skew of 4, by 3% at 8 and by a factor of 8 at 400.
 */
static const double SKEWED = 3;

/* The shares of a mesh's faces that are skewed, and of its cells that are tetrahedra, to matter. */
static const double MANY_SKEWED = 0.02, MANY_TETRAHEDRA = 0.1;

/*
 * A first-order sweep carries f along a skewed face by the whole offset of the centres, and each
 * further sweep leaves a quarter to a half of that false diffusion. It acts on the gradient of the
 * equilibrium, so where the offset exceeds a molecule's flight it dwarfs the true transport. The
 * target has that gradient right at any stretching, but is the worse start far from equilibrium.
 */
BasisRecipe basis_recipe(const Domain *whole, int dimension, double flight, bool long_flights)
{
    double sides = 0;
    double skewed = 0;
    double diffusive = 0;
    double tetrahedra = 0;
    for (Index c = 0; c < whole->cell_count; c++) {
        tetrahedra += dimension == 3 && whole->cells[c].side_count == 4;
        sides += whole->cells[c].side_count;
        for (int s = 0; s < whole->cells[c].side_count; s++) {
            const Side *side = side_of(whole, c, s);
            const double offset = vec3_norm(vec3_cross(side->reach, side->normal));
            if (side->neighbour == NO_INDEX ||
                offset <= SKEWED * vec3_dot(side->reach, side->normal))
                continue;
            skewed++;
            diffusive += offset > flight;
        }
    }
    if (skewed > MANY_SKEWED * sides)
        return (BasisRecipe){true, diffusive > MANY_SKEWED * sides, .refinements = 3};
    /* A first-order sweep spreads a bundle: with no refinement a long beam loses half. */
    const bool spreads = long_flights || tetrahedra > MANY_TETRAHEDRA * whole->cell_count;
    return (BasisRecipe){.refinements = spreads ? 2 : 0};
}
