/* What a block meets at the ports. It enters through their rows of the basis. */
#ifndef GSIS_INFLOW_H
#define GSIS_INFLOW_H

#include "gsis-solve/kinetic/kernel/passes.h"

static inline Lanes *port_row(const Workspace *work, const Sweep *sweep, Order order, Index port)
{
    return row_at(work, sweep->basis,
                  (size_t)domain_extent(work->plan->domain) +
                      order * (size_t)work->plan->ports.count + (size_t)port);
}

static inline size_t port_side(const Workspace *work, const Port *port)
{
    return side_number(work->plan->domain, port->place.cell, port->place.side);
}

static inline Lanes *leaving_row(const Workspace *work, Order order, int member, Index number)
{
    return row_at(work, work->leaving[order],
                  (size_t)member * (size_t)work->plan->ports.linked_count + (size_t)number);
}

static void fill_port(const Workspace *work, const Sweep *sweep, Order order, Index number)
{
    const TransportPlan *plan = work->plan;
    const Port *port = &plan->ports.ports[number];
    Lanes *row = port_row(work, sweep, order, number);
    memset(row, 0, work->fields * sizeof *row);
    if (number < plan->domain->boundary_count && work->emissions[number].peak != 0)
        set_shakhov(work->shape, &sweep->block, &work->emissions[number], row);
    if (port->kind == PORT_MIRROR || port->kind == PORT_PERIODIC) {
        const int member = port->kind == PORT_MIRROR
                               ? plan->blocks.image[sweep->member][port->plane]
                               : sweep->member;
        add_rows(work, row, (Real)port->specular, leaving_row(work, order, member, port->source),
                 1);
    }
}

/* All but the cuts. Ports that no other port feeds are the same for both orders. */
static void fill_ports(const Workspace *work, const Sweep *sweep, Order order, bool linked)
{
    const Ports *ports = &work->plan->ports;
    for (Index p = 0; p < ports->count - ports->cut_count; p++)
        if (linked ==
            (ports->ports[p].kind == PORT_MIRROR || ports->ports[p].kind == PORT_PERIODIC))
            fill_port(work, sweep, order, p);
}

/* f on the face of a port after a sweep of this order; zero in the lanes that do not leave. */
static void leaving_value(const Workspace *work, const Sweep *sweep, Order order, Index number,
                          Lanes *row)
{
    const Port *port = &work->plan->ports.ports[number];
    Lanes rate;
    EACH_PACK (k)
        rate.pack[k] = at_least(
            crossing(work->shape, &sweep->block, &work->areas[port_side(work, port)], k), 0);
    const Lanes *own = row_at(work, sweep->basis, (size_t)sweep->places[port->place.cell].row);
    const Lanes *flow =
        row_at(work, work->front.rows, (size_t)work->front.leaving[port_side(work, port)]);
    for (size_t f = 0; f < work->fields; f++)
        EACH_PACK (k)
            row[f].pack[k] = order == FIRST_ORDER ? where_positive(rate.pack[k], own[f].pack[k])
                                                  : flow[f].pack[k] / (rate.pack[k] + TINY);
}

static void drain_linked_ports(const Workspace *work, const Sweep *sweep, Order order)
{
    const Ports *ports = &work->plan->ports;
    for (Index p = 0; ports->linked_count > 0 && p < ports->count; p++)
        if (ports->ports[p].kind == PORT_MIRROR || ports->ports[p].kind == PORT_PERIODIC)
            leaving_value(work, sweep, order, p,
                          leaving_row(work, order, sweep->member, ports->ports[p].number));
}

/*
 * The correction of f, Eq. (23): the change that the synthetic stage made to its Maxwellian. Where
 * f is below that Maxwellian it changes in proportion, since face ratios go wild where f changes
 * sign.
 */
static void correct_row(const Workspace *work, const Sweep *sweep, Index cell, Lanes *row)
{
    Lanes before[MAX_FIELDS];
    Lanes after[MAX_FIELDS];
    set_shakhov(work->shape, &sweep->block, &work->uncorrected[cell], before);
    set_shakhov(work->shape, &sweep->block, &work->corrected[cell], after);
    for (size_t f = 0; f < work->fields; f++)
        EACH_PACK (k) {
            const Pack value = at_least(row[f].pack[k], 0);
            row[f].pack[k] += (after[f].pack[k] - before[f].pack[k]) *
                              (value / (greater(value, before[f].pack[k]) + TINY));
        }
}

#endif
