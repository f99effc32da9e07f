#include "gsis-solve/planning/layout.h"

#include "gsis-solve/outer/iteration.h"
#include "gsis-solve/planning/footprint.h"
#include "gsis-solve/planning/machine.h"
#include "libgsis/base/memory.h"

#include <stdio.h>
#include <stdlib.h>

typedef struct {
    const Run *run;
    Census census;
    MemoryLimits limits;
    int ranks, neighbours;
    Choices choices;
} Planner;

static bool fits(const Planner *planner, Choices choices)
{
    const Footprint need = footprint_of(planner->run, &planner->census, choices);
    return need.root <= planner->limits.process &&
           need.root + (planner->neighbours - 1) * need.rank <= planner->limits.machine;
}

/*
 * The time of a run, in sweeps of one block over the whole mesh. Summing the tallies of several
 * groups costs up to two sweeps. Cuts lag, and add about a sixth to the work each time the parts
 * double. They also move the answer a little, so an uncut mesh is preferred until it takes twice as
 * long.
 */
static double cost_of(const Census *census, Choices choices)
{
    const Blocks *all = &workload_for(census, choices)->blocks;
    const Layout layout = choices.layout;
    const double blocks = ceil((double)all->families / layout.groups) * all->stages * all->members;
    const double cuts = layout.parts > 1 ? 2 + log2(layout.parts) / 3 : 1;
    return (blocks + (layout.groups > 1 ? smaller(2, blocks / 2) : 0)) / layout.parts * cuts;
}

/* The quickest layout that fits, or else the one with most parts. */
static Choices best_layout(const Planner *planner, Choices choices, int asked_parts)
{
    const int most = asked_parts ? asked_parts : planner->ranks;
    Choices best = choices;
    best.layout = (Layout){most, planner->ranks / most};
    for (int parts = most - 1; !asked_parts && parts >= 1; parts--) {
        choices.layout = (Layout){parts, planner->ranks / parts};
        if (planner->ranks % parts == 0 && fits(planner, choices) &&
            (!fits(planner, best) ||
             cost_of(&planner->census, choices) <= cost_of(&planner->census, best)))
            best = choices;
    }
    return best;
}

static Planner plan(const Run *run, const Domain *whole, int ranks, int neighbours)
{
    const CaseSolver *solver = &run->setup->solver;
    if (solver->mesh_parts > 0 && ranks % solver->mesh_parts != 0)
        fail(STATUS_BAD_INPUT, "%s: mesh_parts = %d does not divide the number of ranks, %d",
             run->setup->path, solver->mesh_parts, ranks);
    if (ranks > whole->cell_count)
        fail(STATUS_BAD_INPUT, "%d ranks are too many for a mesh of %d cells", ranks,
             whole->cell_count);
    const Choices asked = {.in_double = needs_double_precision(run), .storage = solver->storage};
    Planner planner = {run, census_of(run, whole), memory_limits(), ranks, neighbours, asked};
    planner.choices = best_layout(&planner, asked, solver->mesh_parts);
    return planner;
}

static const char *remedy(const Planner *planner)
{
    Choices choices = planner->choices;
    const bool full = choices.storage == STORAGE_FULL;
    choices.storage = STORAGE_NONE;
    if (full && fits(planner, best_layout(planner, choices, 0)))
        return "it fits with storage = none";
    if (fits(planner, best_layout(planner, choices, 0)))
        return "it fits if mesh_parts is left to the solver";
    choices.in_double = false;
    if (fits(planner, best_layout(planner, choices, 0)))
        return full ? "it fits with storage = none and precision = single"
                    : "it fits with precision = single";
    return "use fewer cells, or spread the run over more machines with mpirun";
}

static char *shortage(const Planner *planner)
{
    const Footprint need = footprint_of(planner->run, &planner->census, planner->choices);
    const bool alone = need.root > planner->limits.process;
    return string_format("not enough memory: the run needs %.0f MB %s, and %.0f MB are free; %s",
                         (need.root + (alone ? 0 : (planner->neighbours - 1) * need.rank)) / 1e6,
                         alone ? "in one process" : "on this machine",
                         (alone ? planner->limits.process : planner->limits.machine) / 1e6,
                         remedy(planner));
}

Layout layout_choose(const Run *run, const Domain *whole, int ranks, int neighbours)
{
    const Planner planner = plan(run, whole, ranks, neighbours);
    if (!fits(&planner, planner.choices))
        fail(STATUS_SYSTEM, "%s", shortage(&planner));
    return planner.choices.layout;
}

void layout_report(const Run *run, const Domain *whole, int ranks, int neighbours)
{
    const Planner planner = plan(run, whole, ranks, neighbours);
    const Choices choices = planner.choices;
    const Footprint need = footprint_of(run, &planner.census, choices);
    printf("key,value\ncells,%d\nvelocities,%d\nranks,%d\nmesh_parts,%d\nvelocity_groups,%d\n"
           "precision,%s\nkernel,%s\nmemory_per_rank,%.0f\nmemory_of_first_rank,%.0f\npeak_memory,%"
           ".0f\n",
           whole->cell_count, run->quadrature.count, ranks, choices.layout.parts,
           choices.layout.groups, choices.in_double ? "double" : "single", run->kernel.name,
           need.rank, need.root, need.root + (ranks - 1) * need.rank);
    if (fflush(stdout) != 0)
        fail(STATUS_SYSTEM, "cannot write the report to standard output");
    progress("%d cells, %d velocities; %d x %d ranks of at most %.0f MB", whole->cell_count,
             run->quadrature.count, choices.layout.parts, choices.layout.groups, need.root / 1e6);
    if (!fits(&planner, choices)) {
        char *message = shortage(&planner);
        warning("%s", message);
        free(message);
    }
}
