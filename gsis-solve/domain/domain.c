#include "gsis-solve/domain/domain.h"

#include "libgsis/base/memory.h"

#include <stdlib.h>
#include <string.h>

static Index *term_starts(const Domain *domain)
{
    Index *start = NEW(Index, domain->cell_count + 1);
    for (Index c = 0; c < domain->cell_count; c++)
        start[c + 1] = start[c] + domain->cells[c].term_count;
    return start;
}

typedef void Visitor(Index *cell, void *context);

/* Visits every number by which one cell refers to another. */
static void each_reference(Domain *domain, Visitor *visit, void *context)
{
    for (Index c = 0; c < domain->cell_count; c++)
        for (int s = 0; s < domain->cells[c].side_count; s++)
            if (side_of(domain, c, s)->neighbour != NO_INDEX)
                visit(&side_of(domain, c, s)->neighbour, context);
    for (Index t = 0; t < domain->term_count; t++)
        visit(&domain->terms[t].cell, context);
}

static void look_up(Index *cell, void *table)
{
    *cell = ((const Index *)table)[*cell];
}

void domain_reorder(Domain *domain, const Index *order)
{
    Domain sorted = *domain;
    sorted.cells = NEW(Cell, domain->cell_count);
    sorted.sides = NEW(Side, side_number(domain, domain->cell_count, 0));
    sorted.terms = NEW(Term, domain->term_count);
    Index *start = term_starts(domain);
    Index *place = NEW(Index, domain->cell_count);
    Term *next = sorted.terms;
    for (Index c = 0; c < domain->cell_count; c++) {
        const Index old = order[c];
        place[old] = c;
        sorted.cells[c] = domain->cells[old];
        memcpy(side_of(&sorted, c, 0), side_of(domain, old, 0),
               (size_t)domain->stride * sizeof(Side));
        for (Index t = start[old]; t < start[old + 1]; t++)
            *next++ = domain->terms[t];
    }
    each_reference(&sorted, look_up, place);
    free(start);
    free(place);
    domain_free(domain);
    *domain = sorted;
}

static bool owns(const Domain *domain, Index global)
{
    return global >= domain->first && global < domain->first + domain->cell_count;
}

/* Counts foreign cells, and lists them too once there is room. */
static void note_foreign(Index *cell, void *context) /* NOLINT(readability-non-const-parameter) */
{
    Domain *domain = context;
    if (owns(domain, *cell))
        return;
    if (domain->halo)
        domain->halo[domain->halo_count] = *cell;
    domain->halo_count++;
}

static void make_local(Index *cell, void *context)
{
    const Domain *domain = context;
    if (owns(domain, *cell))
        *cell -= domain->first;
    else
        *cell = domain->cell_count + indices_find(domain->halo, domain->halo_count, *cell);
}

static void list_halo(Domain *domain)
{
    each_reference(domain, note_foreign, domain);
    domain->halo = NEW(Index, domain->halo_count);
    domain->halo_count = 0;
    each_reference(domain, note_foreign, domain);
    domain->halo_count = indices_make_set(domain->halo, domain->halo_count);
}

static void list_boundary(Domain *domain)
{
    SidePlace *places = NEW(SidePlace, side_number(domain, domain->cell_count, 0));
    for (Index c = 0; c < domain->cell_count; c++)
        for (int s = 0; s < domain->cells[c].side_count; s++)
            if (side_of(domain, c, s)->neighbour == NO_INDEX)
                places[domain->boundary_count++] = (SidePlace){c, s};
    domain->boundary = reallocate(places, (size_t)domain->boundary_count, sizeof *places);
}

void domain_localise(Domain *domain, Index first)
{
    domain->first = first;
    domain->term_start = term_starts(domain);
    list_halo(domain);
    each_reference(domain, make_local, domain);
    list_boundary(domain);
}

void domain_free(Domain *domain)
{
    free(domain->cells);
    free(domain->sides);
    free(domain->terms);
    free(domain->halo);
    free(domain->term_start);
    free(domain->boundary);
    *domain = (Domain){0};
}

double domain_bytes(const Sizes *sizes)
{
    return sizes->cells * (double)(sizeof(Cell) + (size_t)sizes->stride * sizeof(Side)) +
           sizes->terms * sizeof(Term);
}
