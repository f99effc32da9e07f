/* The flows through faces in a second-order sweep, on their way from one cell to the next. */
#ifndef GSIS_FRONT_H
#define GSIS_FRONT_H

#include "gsis-solve/kinetic/kernel/places.h"

static void front_grow(Workspace *work)
{
    Front *front = &work->front;
    const Index room = 2 * front->room + 16 * MAX_CELL_FACES;
    Lanes *rows = new_rows(work, (size_t)room);
    if (front->rows)
        copy_rows(work, rows, front->rows, (size_t)front->room);
    free(front->rows);
    front->rows = rows;
    front->spare = reallocate(front->spare, (size_t)room, sizeof *front->spare);
    for (Index row = room - 1; row > 0 && row >= front->room; row--)
        front->spare[front->spare_count++] = row;
    front->room = room;
}

static void front_clear(Workspace *work)
{
    Front *front = &work->front;
    memset(front->leaving, 0, side_total(work) * sizeof *front->leaving);
    front->spare_count = 0;
    for (Index row = front->room - 1; row > 0; row--)
        front->spare[front->spare_count++] = row;
}

static void front_make(Workspace *work)
{
    work->front.leaving = NEW(Index, side_total(work) + 1);
    front_grow(work);
}

static void front_free(Front *front)
{
    free(front->rows);
    free(front->spare);
    free(front->leaving);
}

typedef struct {
    Lanes rate;
    Lanes *flow;
    Link arm;
    int side;
} Exit;

/* What comes into a cell, and where the flows out of it go. */
typedef struct {
    int entry_count;
    const Lanes *inflow[MAX_CELL_FACES + 1];
    Exit exits[MAX_CELL_FACES], *exits_end;
    Lanes stand_in[MAX_CELL_FACES][MAX_FIELDS];
} Traffic;

/* A side with no flow waiting is a port, or its upwind cell comes later; the basis stands in. */
INLINE void stand_in(Shape shape, const Workspace *work, const Sweep *sweep, Link area, Lanes *flow)
{
    const bool port = area.index >= domain_extent(work->plan->domain);
    const Lanes *upwind = row_at(work, sweep->basis + row_of(shape, sweep, area.index),
                                 port ? (size_t)work->plan->ports.count : 0);
    EACH_PACK (k) {
        const Pack rate = at_least(-crossing(shape, &sweep->block, &area, k), 0);
        EACH_AXIS (f, field_count(shape))
            flow[f].pack[k] = rate * upwind[f].pack[k];
    }
}

INLINE void collect_inflow(Shape shape, Workspace *work, const Sweep *sweep, Visit visit,
                           Traffic *traffic)
{
    const size_t fields = (size_t)field_count(shape);
    const size_t first = (size_t)visit.cell * work->stride;
    Front *front = &work->front;
    int count = 0;
    if (shape.axisymmetric)
        traffic->inflow[count++] = sweep->turning_in + (size_t)visit.cell * fields;
    EACH_SIDE (s, visit.entries) {
        Index *slot = &front->leaving[work->arms[first + s].index];
        const Index waiting = *slot;
        if (__builtin_expect(waiting == 0, 0)) {
            stand_in(shape, work, sweep, work->areas[first + s], traffic->stand_in[s]);
            traffic->inflow[count++] = traffic->stand_in[s];
            continue;
        }
        traffic->inflow[count++] = front->rows + (size_t)waiting * fields;
        if (visit.flags & VISIT_LAST) {
            front->spare[front->spare_count++] = waiting;
            *slot = 0;
        }
    }
    traffic->entry_count = count;
}

INLINE void open_exits(Shape shape, Workspace *work, const Sweep *sweep, Visit visit,
                       Traffic *traffic)
{
    const size_t first = (size_t)visit.cell * work->stride;
    Front *front = &work->front;
    Exit *exit = traffic->exits;
    EACH_SIDE (s, visit.exits) {
        Index *row = &front->leaving[first + s];
        if (*row == 0)
            *row = front->spare[--front->spare_count];
        exit->flow = front->rows + (size_t)*row * (size_t)field_count(shape);
        exit->arm = work->arms[first + s];
        exit->side = (int)s;
        const Link area = work->areas[first + s];
        EACH_PACK (k)
            exit->rate.pack[k] = at_least(crossing(shape, &sweep->block, &area, k), 0);
        exit++;
    }
    traffic->exits_end = exit;
}

/* Rows move when the front grows, so that comes first. */
INLINE void front_open(Shape shape, Workspace *work, const Sweep *sweep, Visit visit,
                       Traffic *traffic)
{
    if (__builtin_expect(work->front.spare_count < MAX_CELL_FACES, 0))
        front_grow(work);
    collect_inflow(shape, work, sweep, visit, traffic);
    open_exits(shape, work, sweep, visit, traffic);
}

#endif
