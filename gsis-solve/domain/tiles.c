#include "gsis-solve/domain/tiles.h"

#include "libgsis/base/memory.h"

#include <stdlib.h>
#include <string.h>

enum { TILE_CELLS = 256 };

/* Each tile grows breadth first from the first cell that is left, and keeps the mesh's order
 * inside. */
void tiles_form(Domain *whole, Index *cells, Index count, const Index *place)
{
    const Index first = count > 0 ? place[cells[0]] : 0;
    Index *queue = NEW(Index, count);
    bool *taken = NEW(bool, count);
    Index end = 0;
    for (Index seed = 0; seed < count; seed++) {
        if (taken[seed])
            continue;
        const Index start = end;
        taken[queue[end++] = seed] = true;
        for (Index next = start; next < end && end - start < TILE_CELLS; next++)
            for (int s = 0; s < whole->cells[cells[queue[next]]].side_count; s++) {
                const Index other = side_of(whole, cells[queue[next]], s)->neighbour;
                const Index i = other == NO_INDEX ? NO_INDEX : place[other] - first;
                if (i >= 0 && i < count && !taken[i])
                    taken[queue[end++] = i] = true;
            }
        indices_make_set(queue + start, end - start);
        whole->cells[cells[seed]].starts_tile = true;
    }
    for (Index i = 0; i < count; i++)
        queue[i] = cells[queue[i]];
    memcpy(cells, queue, (size_t)count * sizeof *cells);
    free(queue);
    free(taken);
}

static void add_to_seam(Tiles *tiles, Index from, Index to, const Side *side)
{
    Index *end = &tiles->seam_start[from + 1];
    Index seam = tiles->seam_start[from];
    while (seam < *end && tiles->seams[seam].to != to)
        seam++;
    *end += seam == *end;
    tiles->seams[seam] = (Seam){to, vec3_step(tiles->seams[seam].area, side->area, side->normal)};
}

Tiles tiles_find(const Domain *domain)
{
    Tiles tiles = {0, NEW(Index, domain->cell_count + 1), NEW(Index, domain->cell_count + 1),
                   NEW(Seam, side_number(domain, domain->cell_count, 0))};
    Index *tile_of = NEW(Index, domain->cell_count);
    for (Index c = 0; c < domain->cell_count; c++) {
        if (c == 0 || domain->cells[c].starts_tile)
            tiles.start[tiles.count++] = c;
        tile_of[c] = tiles.count - 1;
    }
    tiles.start[tiles.count] = domain->cell_count;
    for (Index t = 0; t < tiles.count; t++) {
        tiles.seam_start[t + 1] = tiles.seam_start[t];
        for (Index c = tiles.start[t]; c < tiles.start[t + 1]; c++)
            for (int s = 0; s < domain->cells[c].side_count; s++) {
                const Side *side = side_of(domain, c, s);
                if (side_is_inner(domain, side) && tile_of[side->neighbour] != t)
                    add_to_seam(&tiles, t, tile_of[side->neighbour], side);
            }
    }
    free(tile_of);
    return tiles;
}

void tiles_free(Tiles *tiles)
{
    free(tiles->start);
    free(tiles->seam_start);
    free(tiles->seams);
}

/* A depth-first search upwind. The tiles on its path wait at the end of `order`. */
void tiles_order(const Tiles *tiles, Vec3 heading, Index *order)
{
    Index *seams_tried = NEW(Index, tiles->count);
    bool *met = NEW(bool, tiles->count);
    Index listed = 0;
    for (Index root = 0, top = tiles->count; root < tiles->count; root++) {
        if (!met[root])
            met[order[--top] = root] = true;
        while (top < tiles->count) {
            const Index tile = order[top];
            const Seam *seam = &tiles->seams[tiles->seam_start[tile] + seams_tried[tile]++];
            if (seam == &tiles->seams[tiles->seam_start[tile + 1]])
                order[listed++] = order[top++];
            else if (!met[seam->to] && vec3_dot(seam->area, heading) < 0)
                met[order[--top] = seam->to] = true;
        }
    }
    free(seams_tried);
    free(met);
}
