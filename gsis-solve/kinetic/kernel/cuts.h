/*
 * Inflow from other mesh parts, which sweep the same block at the same time. The first-order sweep
 * takes the last step's values, corrected. The second-order sweep takes the neighbour's fresh
 * first-order result, reconstructed, plus what the second order added to that in the last step.
 */
#ifndef GSIS_CUTS_H
#define GSIS_CUTS_H

#include "gsis-solve/kinetic/kernel/inflow.h"

static inline size_t cut_count(const Workspace *work)
{
    return (size_t)work->plan->ports.cut_count;
}

static inline Index first_cut(const Workspace *work)
{
    return work->plan->ports.count - work->plan->ports.cut_count;
}

static inline Lanes *kept_rows(const Workspace *work, const Sweep *sweep, Order order)
{
    return row_at(work, work->kept_at_cuts,
                  ((size_t)sweep->number * ORDER_COUNT + order) * cut_count(work));
}

static inline Lanes *sent_rows(const Workspace *work, const Sweep *sweep)
{
    return row_at(work, work->sent, (size_t)(sweep - work->sweeps) * cut_count(work));
}

static void update_halo(const Workspace *work, const Sweep *sweep)
{
    halo_update(work->plan->halo, sweep->basis, work->fields * sizeof(Lanes));
}

static void open_cuts(const Workspace *work, const Sweep *sweep)
{
    Lanes *rows = port_row(work, sweep, FIRST_ORDER, first_cut(work));
    copy_rows(work, rows, kept_rows(work, sweep, FIRST_ORDER), cut_count(work));
    for (size_t i = 0; i < cut_count(work); i++) {
        const Index cell = work->plan->ports.ports[(size_t)first_cut(work) + i].place.cell;
        if (work->fresh)
            set_shakhov(work->shape, &sweep->block, &work->corrected[cell], row_at(work, rows, i));
        else
            correct_row(work, sweep, cell, row_at(work, rows, i));
    }
}

static void reconstruct_at(const Workspace *work, const Sweep *sweep, const Port *port, Lanes *row)
{
    const Lanes *own = row_at(work, sweep->basis, (size_t)port->place.cell);
    const Link *arm = &work->arms[port_side(work, port)];
    /* Vectors have no third component in 2D, so one form serves. */
    const Shape shape = {3, work->shape.planar, false, work->shape.modes};
    for (int f = 0; f < field_count(shape); f++) {
        Slope slope;
        find_slope(shape, work, sweep, port->place.cell, f, &slope);
        EACH_PACK (k)
            row[f].pack[k] = own[f].pack[k] * face_ratio(shape, &slope, arm, k);
    }
}

/* Between the two sweeps. */
static void refresh_cuts(const Workspace *work, const Sweep *sweep)
{
    const TransportPlan *plan = work->plan;
    const Port *cuts = plan->ports.ports + first_cut(work);
    Lanes *sent = sent_rows(work, sweep);
    Lanes *rows = port_row(work, sweep, SECOND_ORDER, first_cut(work));
    update_halo(work, sweep);
    for (size_t i = 0; i < cut_count(work); i++) {
        const Index neighbour = plan->domain->sides[port_side(work, &cuts[i])].neighbour;
        copy_rows(work, row_at(work, kept_rows(work, sweep, FIRST_ORDER), i),
                  row_at(work, sweep->basis, (size_t)neighbour), 1);
        reconstruct_at(work, sweep, &cuts[i], row_at(work, sent, i));
    }
    halo_fetch(plan->ports.cuts, sent, rows, work->fields * sizeof(Lanes));
    add_rows(work, rows, 1, kept_rows(work, sweep, SECOND_ORDER), cut_count(work));
}

static void close_cuts(const Workspace *work, const Sweep *sweep)
{
    for (size_t i = 0; i < cut_count(work); i++)
        leaving_value(work, sweep, SECOND_ORDER, first_cut(work) + (Index)i,
                      row_at(work, work->gains, i));
    add_rows(work, work->gains, -1, sent_rows(work, sweep), cut_count(work));
    halo_fetch(work->plan->ports.cuts, work->gains, kept_rows(work, sweep, SECOND_ORDER),
               work->fields * sizeof(Lanes));
}

#endif
