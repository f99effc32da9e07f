/* Numbers cells front by front, which keeps neighbours close in memory and suits incomplete LU. */
#include "libgsis/base/memory.h"
#include "libgsis/mesh/private.h"

#include <stdlib.h>

/* Two walks find a cell at one end of a piece, and the third starts there. */
enum { WALKS = 3 };

/* Lists the seed's piece breadth first, and returns its size. */
static Index walk(const Index *across, Index seed, uint8_t *visits, Index *queue)
{
    const uint8_t mark = ++visits[seed];
    Index count = 0;
    queue[count++] = seed;
    for (Index next = 0; next < count; next++)
        for (int place = 0; place < MAX_CELL_FACES; place++) {
            const Index side = across[side_of(queue[next], place)];
            if (side != NO_INDEX && visits[side / MAX_CELL_FACES] != mark) {
                visits[side / MAX_CELL_FACES] = mark;
                queue[count++] = side / MAX_CELL_FACES;
            }
        }
    return count;
}

Index *order_cells(const Mesh *mesh, const Index *across, Index *pieces)
{
    Index *order = NEW(Index, mesh->cell_count);
    Index *queue = NEW(Index, mesh->cell_count);
    uint8_t *visits = NEW(uint8_t, mesh->cell_count);
    Index done = 0;
    Index piece = 0;
    for (Index c = 0; c < mesh->cell_count; c++) {
        if (visits[c])
            continue;
        Index count = walk(across, c, visits, queue);
        for (int k = 1; k < WALKS; k++)
            count = walk(across, queue[count - 1], visits, queue);
        while (count > 0) {
            pieces[done] = piece;
            order[done++] = queue[--count];
        }
        piece++;
    }
    free(visits);
    free(queue);
    return order;
}
