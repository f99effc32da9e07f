#include "gsis-solve/kinetic/ports.h"

#include "libgsis/base/memory.h"

#include <stdlib.h>

static Port *add_port(Ports *ports, SidePlace place, PortKind kind, Index *counter)
{
    Port *port = &ports->ports[ports->count++];
    *port = (Port){place, kind, NO_PLANE, 1, counter ? (*counter)++ : NO_INDEX, NO_INDEX};
    return port;
}

static void add_boundary(Ports *ports, const Domain *part, const Planes *planes,
                         const Reflection *reflections)
{
    for (Index b = 0; b < part->boundary_count; b++) {
        const SidePlace place = part->boundary[b];
        const Side *side = side_of(part, place.cell, place.side);
        const Reflection reflection = reflections[side->condition];
        Port *port = NULL;
        if (reflection.specular == 0) {
            port = add_port(ports, place, PORT_PLAIN, NULL);
        } else if (reflection.on_grid) {
            port = add_port(ports, place, PORT_MIRROR, &ports->linked_count);
            port->plane = planes_find(planes, side->normal);
            port->source = port->number;
        } else {
            port = add_port(ports, place, PORT_REMAP, &ports->remap_count);
        }
        port->specular = reflection.specular;
    }
}

/* Adds the periodic or the cut sides, noting the number of each in `numbers`. */
static void add_links(Ports *ports, const Domain *part, PortKind kind, Index *numbers)
{
    Index *counter = kind == PORT_CUT ? &ports->cut_count : &ports->linked_count;
    for (Index c = 0; c < part->cell_count; c++)
        for (int s = 0; s < part->cells[c].side_count; s++) {
            const Side *side = side_of(part, c, s);
            const bool cut = side->neighbour >= part->cell_count;
            if (kind == PORT_CUT ? cut : side->periodic && !cut)
                numbers[side_number(part, c, s)] =
                    add_port(ports, (SidePlace){c, s}, kind, counter)->number;
        }
}

/* `numbers` has room for the sides of the halo. */
static Halo *connect_cuts(const Ports *ports, const Domain *part, Index *numbers)
{
    const Port *cuts = ports->ports + ports->count - ports->cut_count;
    Shares shares = shares_make(TEAM_GROUP, ports->cut_count);
    for (Index i = 0; i < ports->cut_count; i++)
        numbers[side_number(part, cuts[i].place.cell, cuts[i].place.side)] +=
            shares_own_start(&shares);
    shares_free(&shares);
    Halo *cells = halo_new(TEAM_GROUP, part->cell_count, part->halo, part->halo_count);
    halo_update(cells, numbers, (size_t)part->stride * sizeof *numbers);
    halo_free(cells);
    Index *facing = NEW(Index, ports->cut_count);
    for (Index i = 0; i < ports->cut_count; i++) {
        const Side *side = side_of(part, cuts[i].place.cell, cuts[i].place.side);
        facing[i] = numbers[side_number(part, side->neighbour, side->twin)];
    }
    Halo *halo = halo_new(TEAM_GROUP, ports->cut_count, facing, ports->cut_count);
    free(facing);
    return halo;
}

Ports ports_make(const Domain *part, const Planes *planes, const Reflection *reflections)
{
    Ports ports = {.ports = NEW(Port, side_number(part, part->cell_count, 0))};
    Index *numbers = NEW(Index, side_number(part, domain_extent(part), 0));
    add_boundary(&ports, part, planes, reflections);
    add_links(&ports, part, PORT_PERIODIC, numbers);
    for (Index i = part->boundary_count; i < ports.count; i++) {
        const Side *side = side_of(part, ports.ports[i].place.cell, ports.ports[i].place.side);
        ports.ports[i].source = numbers[side_number(part, side->neighbour, side->twin)];
    }
    add_links(&ports, part, PORT_CUT, numbers);
    ports.ports = reallocate(ports.ports, (size_t)ports.count, sizeof(Port));
    ports.cuts = connect_cuts(&ports, part, numbers);
    free(numbers);
    return ports;
}

void ports_free(Ports *ports)
{
    free(ports->ports);
    halo_free(ports->cuts);
}
