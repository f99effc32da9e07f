#include "gsis-solve/domain/room.h"

#include "libgsis/base/memory.h"
#include "libgsis/case/width.h"

#include <stdlib.h>

/* A step leads away from the wall if the clearance grows by this share of its length. Among the
 * four neighbours of a regular tetrahedron, one always does. */
static const double UPHILL = 0.3;

static int by_falling_clearance(const void *a, const void *b, void *clearance)
{
    const double x = ((const double *)clearance)[*(const Index *)a];
    const double y = ((const double *)clearance)[*(const Index *)b];
    return (x < y) - (x > y);
}

/* A cell takes the width of the middle of its passage, which is reached by going uphill. */
void room_measure(Domain *whole, const Mesh *mesh, const Case *setup, double unit)
{
    double *clearance = mesh_clearances(mesh, setup);
    Index *order = NEW(Index, whole->cell_count);
    for (Index c = 0; c < whole->cell_count; c++) {
        order[c] = c;
        whole->cells[c].clearance = (float)(clearance[c] / unit);
    }
    qsort_r(order, (size_t)whole->cell_count, sizeof *order, by_falling_clearance, clearance);
    for (Index i = 0; i < whole->cell_count; i++) {
        Cell *cell = &whole->cells[order[i]];
        cell->width = 2 * cell->clearance;
        for (int s = 0; s < cell->side_count; s++) {
            const Side *side = side_of(whole, order[i], s);
            if (side->neighbour == NO_INDEX)
                continue;
            const Cell *other = &whole->cells[side->neighbour];
            if ((other->clearance - cell->clearance) * side_closeness(side) > UPHILL)
                cell->width = fmaxf(cell->width, other->width);
        }
    }
    free(order);
    free(clearance);
}
