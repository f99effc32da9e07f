#include "gsis-solve/parallel/partition.h"

#include "gsis-solve/domain/tiles.h"
#include "libgsis/base/memory.h"

#include <metis.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    idx_t *start, *links, *weights;
} Graph;

/* Values lag by a step at a cut, which must therefore avoid the broad faces of stretched cells. */
static idx_t strength_of(const Domain *domain, Index cell, int side)
{
    enum { STRONGEST = 30 };
    double length = 0;
    for (int s = 0; s < domain->cells[cell].side_count; s++)
        length = larger(length, vec3_norm(side_of(domain, cell, s)->arm));
    return (idx_t)clamp(length * side_closeness(side_of(domain, cell, side)), 1, STRONGEST);
}

/* The face links among some cells. `place` is each cell's position in the whole order. */
static Graph graph_of(const Domain *domain, const Index *cells, Index count, const Index *place)
{
    const Index first = place[cells[0]];
    const size_t room = side_number(domain, count, 0);
    const Graph graph = {NEW(idx_t, count + 1), NEW(idx_t, room), NEW(idx_t, room)};
    idx_t end = 0;
    for (Index i = 0; i < count; i++) {
        for (int s = 0; s < domain->cells[cells[i]].side_count; s++) {
            const Index other = side_of(domain, cells[i], s)->neighbour;
            const Index j = other == NO_INDEX ? NO_INDEX : place[other] - first;
            if (j < 0 || j >= count || j == i)
                continue;
            idx_t link = graph.start[i];
            while (link < end && graph.links[link] != j)
                link++;
            end += link == end;
            graph.links[link] = j;
            graph.weights[link] +=
                j > i ? strength_of(domain, cells[i], s)
                      : strength_of(domain, other, side_of(domain, cells[i], s)->twin);
        }
        graph.start[i + 1] = end;
    }
    return graph;
}

static idx_t *colour_cells(const Domain *domain, const Index *cells, Index count,
                           const Index *place, int ways)
{
    enum { FEWEST_WORTH_CUTTING = 8 };
    idx_t *colours = NEW(idx_t, count);
    if (count < FEWEST_WORTH_CUTTING * ways) {
        for (Index i = 0; i < count; i++)
            colours[i] = i * ways / count;
        return colours;
    }
    Graph graph = graph_of(domain, cells, count, place);
    idx_t vertices = count;
    idx_t constraints = 1;
    idx_t wanted = ways;
    idx_t cut = 0;
    if (METIS_PartGraphRecursive(&vertices, &constraints, graph.start, graph.links, NULL, NULL,
                                 graph.weights, &wanted, NULL, NULL, NULL, &cut,
                                 colours) != METIS_OK)
        fail(STATUS_SYSTEM, "METIS could not cut %d cells in %d", count, ways);
    free(graph.start);
    free(graph.links);
    free(graph.weights);
    return colours;
}

/* Sorts a run of the order into `ways` compact sets, keeping the order within each. */
static void split(const Domain *domain, Index *cells, Index count, Index *place, int ways,
                  int *counts)
{
    if (ways == 1 || count == 0) {
        counts[0] = count;
        return;
    }
    const Index first = place[cells[0]];
    idx_t *colours = colour_cells(domain, cells, count, place, ways);
    Index *next = NEW(Index, ways + 1);
    Index *sorted = NEW(Index, count);
    for (Index i = 0; i < count; i++)
        counts[colours[i]]++;
    for (int way = 0; way < ways; way++)
        next[way + 1] = next[way] + counts[way];
    for (Index i = 0; i < count; i++)
        sorted[next[colours[i]]++] = cells[i];
    for (Index i = 0; i < count; i++) {
        cells[i] = sorted[i];
        place[cells[i]] = first + i;
    }
    free(colours);
    free(next);
    free(sorted);
}

/* Renumbers the cells so that each rank's piece is a run of tiles, and counts the pieces' cells. */
static void sort_into_pieces(Domain *whole, Layout layout, int *piece_counts)
{
    Index *order = NEW(Index, whole->cell_count);
    Index *place = NEW(Index, whole->cell_count);
    int *part_counts = NEW(int, layout.parts);
    for (Index c = 0; c < whole->cell_count; c++)
        order[c] = place[c] = c;
    split(whole, order, whole->cell_count, place, layout.parts, part_counts);
    Index *cells = order;
    for (int part = 0; part < layout.parts; part++) {
        split(whole, cells, part_counts[part], place, layout.groups, piece_counts);
        for (int group = 0; group < layout.groups; group++) {
            tiles_form(whole, cells, *piece_counts, place);
            cells += *piece_counts++;
        }
    }
    domain_reorder(whole, order);
    free(order);
    free(place);
    free(part_counts);
}

static Domain empty_domain(int stride, Index cell_count)
{
    Domain domain = {.stride = stride, .cell_count = cell_count, .cells = NEW(Cell, cell_count)};
    domain.sides = NEW(Side, side_number(&domain, cell_count, 0));
    return domain;
}

static Domain scatter_pieces(const Domain *whole, const Shares *cells)
{
    int stride = whole->stride;
    broadcast(&stride, sizeof stride);
    Domain piece = empty_domain(stride, cells->counts[team_rank(TEAM_ALL)]);
    shares_scatter(cells, whole->cells, piece.cells, sizeof(Cell));
    shares_scatter(cells, whole->sides, piece.sides, (size_t)stride * sizeof(Side));
    for (Index c = 0; c < piece.cell_count; c++)
        piece.term_count += piece.cells[c].term_count;
    piece.terms = NEW(Term, piece.term_count);
    Shares terms = shares_make(TEAM_ALL, piece.term_count);
    shares_scatter(&terms, whole->terms, piece.terms, sizeof(Term));
    shares_free(&terms);
    return piece;
}

static Domain join_pieces(const Domain *piece, const Shares *cells)
{
    Domain part = empty_domain(piece->stride, shares_total(cells));
    shares_gather_all(cells, piece->cells, part.cells, sizeof(Cell));
    shares_gather_all(cells, piece->sides, part.sides, (size_t)part.stride * sizeof(Side));
    Shares terms = shares_make(TEAM_PART, piece->term_count);
    part.term_count = shares_total(&terms);
    part.terms = NEW(Term, part.term_count);
    shares_gather_all(&terms, piece->terms, part.terms, sizeof(Term));
    shares_free(&terms);
    return part;
}

Partition partition_make(Domain *whole, Layout layout)
{
    const int ranks = team_size(TEAM_ALL);
    int *counts = NEW(int, ranks);
    if (is_root())
        sort_into_pieces(whole, layout, counts);
    broadcast(counts, (size_t)ranks * sizeof *counts);
    Shares all = shares_make(TEAM_ALL, counts[team_rank(TEAM_ALL)]);
    free(counts);
    Partition p = {.piece = scatter_pieces(whole, &all)};
    domain_free(whole);

    const Index first = shares_own_start(&all);
    shares_free(&all);
    p.part_cells = shares_make(TEAM_PART, p.piece.cell_count);
    if (layout.groups > 1) {
        p.part = join_pieces(&p.piece, &p.part_cells);
        domain_localise(&p.part, first - shares_own_start(&p.part_cells));
    }
    domain_localise(&p.piece, first);
    if (layout.groups == 1)
        p.part = p.piece;
    p.piece_halo = halo_new(TEAM_ALL, p.piece.cell_count, p.piece.halo, p.piece.halo_count);
    p.part_halo = halo_new(TEAM_GROUP, p.part.cell_count, p.part.halo, p.part.halo_count);
    p.part_boundary = shares_make(TEAM_PART, p.piece.boundary_count);
    return p;
}

void partition_free(Partition *partition)
{
    if (partition->part.cells != partition->piece.cells)
        domain_free(&partition->part);
    domain_free(&partition->piece);
    halo_free(partition->piece_halo);
    halo_free(partition->part_halo);
    shares_free(&partition->part_cells);
    shares_free(&partition->part_boundary);
}
