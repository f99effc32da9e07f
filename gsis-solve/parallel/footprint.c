#include "gsis-solve/parallel/footprint.h"

#include "gsis-solve/kinetic/kinetic.h"
#include "gsis-solve/outer/mixing.h"
#include "gsis-solve/synthetic/linear.h"
#include "libgsis/solution/solution.h"

#include <stdlib.h>

/* The libraries, measured on a run of a few cells. */
static const double PROGRAM = 42e6;

/* A typical run touches this share of the Krylov vectors, and so many steps of the mixing. */
static const double USED = 0.6, MIXED_STEPS = 12;

static double sample_visits(const Run *run, const Domain *whole, const Blocks *blocks)
{
    enum { SAMPLES = 3 };
    Block sample[SAMPLES];
    for (int i = 0; i < SAMPLES; i++)
        sample[i] = blocks->blocks[blocks_count(blocks) * (2 * i + 1) / (2 * SAMPLES + 1)];
    Schedule *schedules = schedules_make(whole, &run->quadrature, sample, SAMPLES, false);
    double visits = 0;
    for (int i = 0; i < SAMPLES; i++)
        visits += (double)schedules[i].route.visit_count / SAMPLES / whole->cell_count;
    schedules_free(schedules, SAMPLES);
    return visits;
}

Sizes sizes_of(const Run *run, const Domain *whole, bool twice)
{
    Blocks blocks = blocks_make(&run->quadrature, &run->problem.facts.planes, !twice);
    Sizes sizes = {
        .cells = whole->cell_count,
        .terms = whole->term_count,
        .stride = whole->stride,
        .lanes = blocks.lanes,
        .families = blocks.families,
        .blocks_per_family = blocks.stages * blocks.members,
        .members = blocks.members,
        .visits = sample_visits(run, whole, &blocks),
    };
    free(blocks.blocks);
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

static double domain_bytes(const Sizes *sizes)
{
    return sizes->cells * (double)(sizeof(Cell) + (size_t)sizes->stride * sizeof(Side)) +
           sizes->terms * sizeof(Term);
}

static double flow_bytes(const Sizes *sizes)
{
    return sizes->cells * (sizeof(GasState) + sizeof(Departure)) +
           sizes->boundary_faces * sizeof(FaceFlow);
}

/* The faces that one of `count` compact pieces shares with the others. */
static double cut_faces(const Run *run, const Sizes *sizes, int count)
{
    const double dimension = run->model.dimension;
    const double surface = 2 * dimension * pow(sizes->cells / count, 1 - 1 / dimension);
    return surface * (1 - pow(count, -1 / dimension));
}

/* What the kinetic stage holds of a mesh part. */
static double kinetic_bytes(const Run *run, const Sizes *sizes, Choices choices)
{
    const Shape shape = shape_of(&run->model);
    const Layout layout = choices.layout;
    const bool loops = run->problem.facts.loops;
    const double real = choices.twice ? sizeof(double) : sizeof(float);
    const double row = field_count(shape) * sizes->lanes * real;
    const double blocks = ceil((double)sizes->families / layout.groups) * sizes->blocks_per_family;
    const double sweeps = loops || shape.axisymmetric ? sizes->members : 1;
    const double bells =
        (1 + shape.rotation + (choices.full || layout.parts > 1 ? 2 : 0)) * 14 * real;
    const bool overlap = sweeps_overlap(&run->model, &run->problem.facts,
                                        choices.full ? STORAGE_FULL : STORAGE_NONE, layout.parts);
    const double per_cell =
        sweeps *
            (((shape.axisymmetric ? 5 : 2) + (run->problem.facts.basis.refinements > 0)) * row +
             sizes->visits * sizeof(Visit)) +
        (2 * sizes->stride + 1 + sizes->terms / sizes->cells) * 4 * real + bells +
        (sizes->stride + 6) * (double)sizeof(Index) +
        tally_size(shape, sizes->stride) * (double)sizeof(double) +
        blocks * ((1 + overlap) * sizes->visits * sizeof(uint32_t) + (choices.full ? row : 0));
    const double whole =
        sizes->cells * per_cell + flow_bytes(sizes) +
        (layout.groups > 1 ? domain_bytes(sizes) : 0) + sizes->boundary_faces * 4 * row +
        sizes->linked_faces * sizes->members * row * (2 + (loops ? LOOP_BASIS + 3 : 0));
    return whole / layout.parts +
           specular_bytes(&run->model, run->quadrature.count, sizes->cells / layout.parts,
                          sizes->remapped_faces / layout.parts) +
           cut_faces(run, sizes, layout.parts) * (2 * blocks + 6) * row;
}

/* What all the pieces hold together. */
static double piece_bytes(const Run *run, const Sizes *sizes, Choices choices)
{
    const double n = run->model.unknown_count;
    const double plain =
        domain_bytes(sizes) + 5 * flow_bytes(sizes) + sizes->cells * sizes->stride * sizeof(Flux);
    if (!choices.accelerated)
        return plain;
    const double levels = run->model.dimension == 2 ? 1.45 : 1.25;
    const double per_cell =
        sizeof(Gradient) + sizeof(CellTerms) + 5 * sizeof(Flux) +
        levels * (2 * n * n * sizeof(float) + 4 * n * sizeof(double)) +
        (USED * KRYLOV_BASIS / 2 + 8) * n * sizeof(double) +
        mixed_per_cell(&run->model) * (4.0 * sizeof(double) + 2 * MIXED_STEPS * sizeof(float));
    const double per_side = 0.5 * sizeof(FaceBatch) / BATCH + levels * (n * n * sizeof(float) + 8);
    return plain + sizes->cells * per_cell + sizes->sides * per_side +
           sizes->boundary_faces * (sizeof(Baseline) + 2000);
}

Footprint footprint_of(const Run *run, const Sizes *sizes, Choices choices)
{
    const int ranks = choices.layout.parts * choices.layout.groups;
    const double halo = 1 + 0.3 * cut_faces(run, sizes, ranks) * ranks / sizes->cells;
    const double rank = PROGRAM + kinetic_bytes(run, sizes, choices) +
                        halo * piece_bytes(run, sizes, choices) / ranks;
    const double mesh = sizes->cells * sizeof(MeshCell) + sizes->sides / 2 * sizeof(MeshFace);
    const double reading = PROGRAM + domain_bytes(sizes) + larger(mesh, domain_bytes(sizes));
    return (Footprint){rank, larger(reading, rank + 2.5 * sizes->cells * sizeof(CellSolution))};
}
