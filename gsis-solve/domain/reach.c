#include "gsis-solve/domain/reach.h"

#include "libgsis/base/memory.h"

#include <stdlib.h>

static bool has_opening(const Domain *whole, Index cell, const bool *open)
{
    for (int s = 0; s < whole->cells[cell].side_count; s++) {
        const Side *side = side_of(whole, cell, s);
        if (side->neighbour == NO_INDEX && open[side->condition])
            return true;
    }
    return false;
}

Index cell_out_of_reach(const Domain *whole, const bool *open)
{
    bool *reached = NEW(bool, whole->cell_count);
    Index *queue = NEW(Index, whole->cell_count);
    Index count = 0;
    for (Index c = 0; c < whole->cell_count; c++)
        if (has_opening(whole, c, open))
            reached[queue[count++] = c] = true;
    if (count == 0)
        reached[queue[count++] = 0] = true;
    for (Index next = 0; next < count; next++)
        for (int s = 0; s < whole->cells[queue[next]].side_count; s++) {
            const Index other = side_of(whole, queue[next], s)->neighbour;
            if (other != NO_INDEX && !reached[other])
                reached[queue[count++] = other] = true;
        }
    Index cell = 0;
    while (cell < whole->cell_count && reached[cell])
        cell++;
    free(reached);
    free(queue);
    return cell < whole->cell_count ? cell : NO_INDEX;
}
