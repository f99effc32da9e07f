/* The order of the visits is too irregular for the processor to foresee, so their data is fetched
 * ahead. */
#ifndef GSIS_FETCH_H
#define GSIS_FETCH_H

#include "gsis-solve/kinetic/kernel/places.h"

enum { CACHE_LINE = 64 };

INLINE void fetch(const void *start, size_t bytes)
{
    _Pragma("GCC unroll 8") for (size_t offset = 0; offset < bytes; offset += CACHE_LINE)
        __builtin_prefetch((const char *)start + offset);
}

INLINE void fetch_row(Shape shape, const Sweep *sweep, const Lanes *rows, Index cell)
{
    fetch(rows + row_of(shape, sweep, cell), (size_t)field_count(shape) * sizeof(Lanes));
}

/* Needs the cell's sides, which must have been fetched some visits earlier. */
INLINE void fetch_neighbours(Shape shape, const Workspace *work, const Sweep *sweep, Index cell,
                             unsigned sides)
{
    EACH_SIDE (s, sides)
        fetch_row(shape, sweep, sweep->basis, work->areas[(size_t)cell * work->stride + s].index);
}

/* In 2D the front is short, and what lies upwind is still in the cache. */
INLINE unsigned far_upwind(Shape shape, Visit visit)
{
    return shape.dimension == 3 ? visit.entries : 0;
}

INLINE void fetch_inflow(Shape shape, const Workspace *work, Index cell, unsigned sides)
{
    const size_t fields = (size_t)field_count(shape);
    const Link *arms = work->arms + (size_t)cell * work->stride;
    EACH_SIDE (s, sides)
        fetch(work->front.rows + (size_t)work->front.leaving[arms[s].index] * fields,
              fields * sizeof(Lanes));
}

/* `visit` is the present one. */
INLINE void fetch_for_first_order(Shape shape, const Workspace *work, const Sweep *sweep,
                                  const Visit *visit)
{
    const Index cell = visit[LOOKAHEAD].cell;
    const Visit soon = visit[LOOKAHEAD / 3];
    fetch(work->areas + (size_t)cell * work->stride, 2 * (size_t)shape.dimension * sizeof(Link));
    fetch(target_of(work, cell), sizeof(CellTarget) + sizeof(Shakhov) + CACHE_LINE - sizeof(Real));
    if (is_pooled(work, sweep)) {
        fetch(&sweep->places[cell], 1);
        fetch(&work->pool.readers[cell], 1);
    } else {
        fetch_row(shape, sweep, sweep->target, cell);
        fetch_row(shape, sweep, sweep->basis, cell);
    }
    fetch_neighbours(shape, work, sweep, soon.cell, far_upwind(shape, soon));
}

INLINE void fetch_for_second_order(Shape shape, const Workspace *work, const Sweep *sweep,
                                   const Visit *visit)
{
    const int sides = 2 * shape.dimension;
    const Index cell = visit[LOOKAHEAD / 2].cell;
    const size_t first = (size_t)cell * work->stride;
    const Visit next = visit[1];
    fetch(&work->term_start[visit[LOOKAHEAD].cell], 1);
    fetch(&sweep->places[visit[LOOKAHEAD].cell], 1);
    fetch(work->arms + first, (size_t)sides * sizeof(Link));
    fetch(work->areas + first, (size_t)sides * sizeof(Link));
    fetch(work->front.leaving + first, 1);
    fetch(target_of(work, cell), 1);
    fetch(stencil_of(work, cell), (size_t)sides * sizeof(Link) + CACHE_LINE);
    fetch(work->tallies + (size_t)cell * work->tally_size,
          (size_t)(tally_size(shape, sides) - 1) * sizeof(double) + CACHE_LINE);
    fetch_row(shape, sweep, sweep->target, next.cell);
    fetch_neighbours(shape, work, sweep, next.cell, next.exits | far_upwind(shape, next));
    fetch_inflow(shape, work, next.cell, far_upwind(shape, next));
}

#endif
