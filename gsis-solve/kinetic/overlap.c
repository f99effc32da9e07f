#include "gsis-solve/kinetic/overlap.h"

#include "libgsis/base/memory.h"

#include <stdlib.h>

/* A batch is the fewest visits that finish every cell which they begin. It moves as one. */
typedef struct {
    Index start, end;
    Index checked; /* the visits before this have all that they need */
} Batch;

typedef struct {
    const Domain *domain;
    const Index *across;
    const Visit *visits;
    Batch *batches;
    Index *waiting; /* for each cell: its batch, or NO_INDEX once that is taken up */
    Index *path;
    Visit *result;
    Index result_count;
} Planner;

static void find_batches(const Planner *planner, Index count)
{
    Batch *batch = planner->batches;
    Index unfinished = 0;
    for (Index i = 0, start = 0; i < count; i++) {
        const Visit visit = planner->visits[i];
        planner->waiting[visit.cell] = (Index)(batch - planner->batches);
        unfinished += ((visit.flags & VISIT_FIRST) != 0) - ((visit.flags & VISIT_LAST) != 0);
        if (unfinished == 0) {
            *batch++ = (Batch){start, i + 1, start};
            start = i + 1;
        }
    }
}

static Index take_up(const Planner *planner, Index number)
{
    for (Index i = planner->batches[number].start; i < planner->batches[number].end; i++)
        planner->waiting[planner->visits[i].cell] = NO_INDEX;
    return number;
}

/* A waiting batch that this one needs, or NO_INDEX. */
static Index next_upwind(const Planner *planner, Batch *batch)
{
    for (; batch->checked < batch->end; batch->checked++) {
        const Visit visit = planner->visits[batch->checked];
        const Index *across = planner->across + side_number(planner->domain, visit.cell, 0);
        for (unsigned sides = visit.entries; sides; sides &= sides - 1) {
            const Index upwind = across[__builtin_ctz(sides)];
            if (upwind != NO_INDEX && planner->waiting[upwind] != NO_INDEX)
                return planner->waiting[upwind];
        }
    }
    return NO_INDEX;
}

/* Adds a batch to the result, after all that lies upwind of it. */
static void add_batch(Planner *planner, Index number)
{
    Index depth = 0;
    planner->path[depth++] = take_up(planner, number);
    while (depth > 0) {
        Batch *batch = &planner->batches[planner->path[depth - 1]];
        const Index upwind = next_upwind(planner, batch);
        if (upwind != NO_INDEX) {
            planner->path[depth++] = take_up(planner, upwind);
            continue;
        }
        for (Index i = batch->start; i < batch->end; i++)
            planner->result[planner->result_count++] = planner->visits[i];
        depth--;
    }
}

static void require(Planner *planner, Index cell)
{
    if (planner->waiting[cell] != NO_INDEX)
        add_batch(planner, planner->waiting[cell]);
}

Overlap overlap_plan(const Domain *domain, const Index *across, const Visit *visits, size_t count)
{
    Planner planner = {
        .domain = domain,
        .across = across,
        .visits = visits,
        .batches = NEW(Batch, domain->cell_count),
        .waiting = NEW(Index, domain->cell_count),
        .path = NEW(Index, domain->cell_count),
        .result = NEW(Visit, count),
    };
    Overlap overlap = {.leads = NEW(Index, count / STRETCH + 1)};
    find_batches(&planner, (Index)count);
    for (size_t i = 0; i < count; i++) {
        const Index cell = visits[i].cell;
        require(&planner, cell);
        for (Index t = domain->term_start[cell]; t < domain->term_start[cell + 1]; t++)
            require(&planner, domain->terms[t].cell);
        overlap.leads[i / STRETCH] = planner.result_count;
    }
    overlap.route = route_pack(planner.result, count);
    free(planner.batches);
    free(planner.waiting);
    free(planner.path);
    free(planner.result);
    return overlap;
}

void overlap_free(Overlap *overlap)
{
    free(overlap->route.words);
    free(overlap->leads);
}
