/*
 * Where a cell's rows of the target and the basis are. Overlapping sweeps hand the rows of finished
 * cells to new ones, so that few rows are ever used, and those stay in the cache.
 */
#ifndef GSIS_PLACES_H
#define GSIS_PLACES_H

#include "gsis-solve/kinetic/kernel/workspace.h"

INLINE size_t row_of(Shape shape, const Sweep *sweep, Index cell)
{
    return (size_t)sweep->places[cell].row * (size_t)field_count(shape);
}

INLINE bool is_pooled(const Workspace *work, const Sweep *sweep)
{
    return sweep->places == work->pool.places;
}

static void places_make(Workspace *work)
{
    const Domain *domain = work->plan->domain;
    const Ports *ports = &work->plan->ports;
    const Index rows = domain_extent(domain) + ports->count;
    work->fixed = NEW(Place, rows);
    Pool *pool = &work->pool;
    *pool = (Pool){NEW(Place, rows), NEW(Index, rows), NEW(Index, rows + 1), 0};
    for (Index row = 0; row < rows; row++)
        work->fixed[row].row = pool->places[row].row = row;
    for (Index t = 0; t < domain->term_count + domain->cell_count; t++)
        pool->readers[work->terms[t].index]++;
    /* Mirrors read their cells after the sweep. */
    for (const Port *port = ports->ports; port < ports->ports + ports->count; port++)
        pool->readers[port->place.cell] += port->kind == PORT_MIRROR;
}

static void places_free(Workspace *work)
{
    free(work->fixed);
    free(work->pool.places);
    free(work->pool.readers);
    free(work->pool.spare);
}

static void pool_clear(Workspace *work)
{
    Pool *pool = &work->pool;
    pool->spare_count = 0;
    for (Index row = work->plan->domain->cell_count - 1; row >= 0; row--)
        pool->spare[pool->spare_count++] = row;
}

INLINE void pool_take(Pool *pool, Index cell)
{
    pool->places[cell] = (Place){pool->spare[--pool->spare_count], pool->readers[cell]};
}

/* Frees the rows that this cell was the last to read. */
INLINE void pool_release(Workspace *work, Index cell)
{
    Pool *pool = &work->pool;
    Index count = pool->spare_count;
    const Link *end = stencil_of(work, cell + 1);
    for (const Link *term = stencil_of(work, cell); term < end; term++) {
        Place *place = &pool->places[term->index];
        pool->spare[count] = place->row;
        count += --place->readers == 0;
    }
    pool->spare_count = count;
}

#endif
