#include "gsis-solve/planning/footprint.h"

#include "gsis-solve/outer/iteration.h"
#include "libgsis/solution/solution.h"

/* The libraries, measured on a run of a few cells. */
static const double PROGRAM = 42e6;

/* What a cell of the halo takes, over an owned one. */
static const double HALO_SHARE = 0.3;

/* Copies of the solution that the root holds while it gathers and writes it. */
static const double WRITTEN_COPIES = 2.5;

static Sizes sizes_of(const Run *run, const Domain *whole)
{
    Sizes sizes = {.cells = whole->cell_count, .terms = whole->term_count, .stride = whole->stride};
    for (Index c = 0; c < whole->cell_count; c++)
        for (int s = 0; s < whole->cells[c].side_count; s++) {
            const Side *side = side_of(whole, c, s);
            const Reflection reflection = run->problem.reflections[side->condition];
            const bool outer = side->neighbour == NO_INDEX;
            const bool specular = outer && reflection.specular > 0;
            sizes.sides++;
            sizes.boundary_faces += outer;
            sizes.linked_faces += side->periodic || (specular && reflection.on_grid);
            sizes.remapped_faces += specular && !reflection.on_grid;
        }
    return sizes;
}

/* Single precision is counted for a run in double too, which it might replace to save memory. */
Census census_of(const Run *run, const Domain *whole)
{
    const Facts *facts = &run->problem.facts;
    Census census = {sizes_of(run, whole), .in_single = kinetic_workload(
                                               whole, &run->quadrature, facts, run->kernel.single)};
    if (needs_double_precision(run))
        census.in_double = kinetic_workload(whole, &run->quadrature, facts, run->kernel.in_double);
    return census;
}

/* One of `count` compact shares. */
static Sizes share_of(Sizes whole, int dimension, int count)
{
    const double surface = 2 * dimension * pow(whole.cells / count, 1 - 1.0 / dimension);
    return (Sizes){whole.cells / count,
                   whole.sides / count,
                   whole.terms / count,
                   whole.boundary_faces / count,
                   whole.linked_faces / count,
                   whole.remapped_faces / count,
                   surface * (1 - pow(count, -1.0 / dimension)),
                   whole.stride};
}

Footprint footprint_of(const Run *run, const Census *census, Choices choices)
{
    const Layout layout = choices.layout;
    const Sizes *whole = &census->whole;
    const Sizes part = share_of(*whole, run->model.dimension, layout.parts);
    const Sizes piece = share_of(*whole, run->model.dimension, layout.parts * layout.groups);
    const double kinetic =
        kinetic_bytes(&run->model, &run->quadrature, &run->problem.facts, choices.storage, layout,
                      workload_for(census, choices), &part);
    const double own = domain_bytes(&piece) + boundary_bytes(&piece) + iteration_bytes(run, &piece);
    const double rank = PROGRAM + kinetic + (layout.groups > 1 ? domain_bytes(&part) : 0) +
                        own * (1 + HALO_SHARE * piece.cut_faces / piece.cells);
    const double mesh = whole->cells * sizeof(MeshCell) + whole->sides / 2 * sizeof(MeshFace);
    const double reading = PROGRAM + domain_bytes(whole) + larger(mesh, domain_bytes(whole));
    return (Footprint){
        rank, larger(reading, rank + WRITTEN_COPIES * whole->cells * sizeof(CellSolution))};
}
