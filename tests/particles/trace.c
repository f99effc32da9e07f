#include "tests/particles/trace.h"

#include "libgsis/base/memory.h"
#include "tests/particles/molecule.h"
#include "tests/particles/tree.h"

#include <stdlib.h>

/* A molecule that starts within the slack of a corner slips out, in under one flight in 1e8. */
static const double MOST_LOST = 1e-6;

typedef struct {
    const Case *setup;
    const Facets *facets;
    Tree *tree;
    Random random;
    double *inflows; /* through the facets up to and including each */
    int64_t flights, lost;
} Tracer;

static double *running_inflows(const Case *setup, const Facets *facets)
{
    double *areas = NEW(double, setup->boundary_count), *inflows = NEW(double, facets->count);
    for (int f = 0; f < facets->count; f++)
        areas[facets->items[f].boundary] += facets->items[f].area;
    double sum = 0;
    for (int f = 0; f < facets->count; f++) {
        sum += facet_inflow(setup, &facets->items[f], areas[facets->items[f].boundary]);
        inflows[f] = sum;
    }
    free(areas);
    return inflows;
}

static double total_inflow(const Tracer *tracer)
{
    return tracer->inflows[tracer->facets->count - 1];
}

static const Facet *random_source(Tracer *tracer)
{
    const double drawn = random_uniform(&tracer->random) * total_inflow(tracer);
    int low = 0, high = tracer->facets->count - 1;
    while (low < high) {
        const int middle = (low + high) / 2;
        if (tracer->inflows[middle] < drawn)
            low = middle + 1;
        else
            high = middle;
    }
    return &tracer->facets->items[low];
}

/* Adds the flight's duration to `time`, and returns whether the molecule is still in the gas. */
static bool fly(Tracer *tracer, Molecule *molecule, Batch *batch, double *time)
{
    Ray *ray = &molecule->ray;
    const Hit hit = tree_first_hit(tracer->tree, ray);
    tracer->flights++;
    if (!hit.facet) {
        tracer->lost++;
        return false;
    }
    *time += hit.time;
    ray->position = vec3_step(ray->position, hit.time, ray->velocity);
    return molecule_strike(molecule, tracer->setup, hit.facet,
                           &batch->boundaries[hit.facet->boundary], &tracer->random);
}

/* Each molecule is followed until it leaves, and stands for an equal share of the inflow. */
static void trace_open(Tracer *tracer, Batch *batches, int flights)
{
    for (Batch *batch = batches; batch < batches + BATCHES; batch++) {
        const int64_t end = tracer->flights + flights / BATCHES;
        while (tracer->flights <= end) {
            const Facet *source = random_source(tracer);
            Molecule molecule = molecule_enter(
                tracer->setup, source, &batch->boundaries[source->boundary], &tracer->random);
            double time = 0;
            while (fly(tracer, &molecule, batch, &time))
                if (tracer->flights > end + flights)
                    fail(STATUS_NOT_CONVERGED,
                         "one molecule has not left after %d flights; raise --flights", flights);
            batch->exposure += 1 / total_inflow(tracer);
        }
    }
}

static const Facet *diffuse_facet(const Tracer *tracer)
{
    for (int f = 0; f < tracer->facets->count; f++) {
        const CaseBoundary *wall = &tracer->setup->boundaries[tracer->facets->items[f].boundary];
        if (boundary_grips(wall))
            return &tracer->facets->items[f];
    }
    fail(STATUS_BAD_INPUT, "%s: the domain is closed, and needs a wall that accommodates",
         tracer->setup->path);
}

/*
 * One molecule stands for all the gas, and the mean over its time for the mean over molecules. It
 * forgets its start during one more batch, which is not counted. The mesh must be in one piece.
 */
static void trace_closed(Tracer *tracer, Batch *batches, int flights)
{
    const Case *setup = tracer->setup;
    const double density =
        setup->solver.mean_density > 0 ? setup->solver.mean_density : setup->reference.density;
    const Facet *start = diffuse_facet(tracer);
    Batch uncounted = {.boundaries = NEW(Sums, setup->boundary_count)};
    Molecule molecule = molecule_enter(setup, start, uncounted.boundaries, &tracer->random);
    for (int k = -1; k < BATCHES; k++) {
        Batch *batch = k < 0 ? &uncounted : &batches[k];
        double time = 0;
        for (int flight = 0; flight <= flights / BATCHES; flight++)
            if (!fly(tracer, &molecule, batch, &time))
                molecule = molecule_enter(setup, start, uncounted.boundaries, &tracer->random);
        batch->exposure = time / (density * tracer->facets->volume);
    }
    free(uncounted.boundaries);
}

Batch *trace(const Case *setup, Facets *facets, int flights, int seed)
{
    Tracer tracer = {setup, facets, .tree = tree_new(facets), .random = {(uint64_t)seed}};
    tracer.inflows = running_inflows(setup, facets);
    bool open = false;
    for (int b = 0; b < setup->boundary_count; b++)
        open = open || capture_chance(setup, &setup->boundaries[b]) > 0;
    if (open != (total_inflow(&tracer) > 0))
        fail(STATUS_BAD_INPUT, "%s: %s, so there is no steady flow", setup->path,
             open ? "gas leaves, but none enters" : "gas enters, but none leaves");

    Batch *batches = batches_new(setup);
    (open ? trace_open : trace_closed)(&tracer, batches, flights);
    if ((double)tracer.lost > 1 + MOST_LOST * (double)tracer.flights)
        fail(STATUS_BAD_INPUT, "%lld of %lld flights met no boundary; is the mesh folded?",
             (long long)tracer.lost, (long long)tracer.flights);
    free(tracer.inflows);
    tree_free(tracer.tree);
    return batches;
}
