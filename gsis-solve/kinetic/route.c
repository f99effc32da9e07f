#include "gsis-solve/kinetic/route.h"

#include "libgsis/base/memory.h"

#include <stdlib.h>

/* A word is: step + STEP_BIAS, flags, exits, entries. One with nothing but a step is no visit. */
enum { SIDE_BITS = MAX_CELL_FACES, STEP_SHIFT = 2 * SIDE_BITS + 2 };
enum { SIDE_MASK = (1 << SIDE_BITS) - 1, STEP_BIAS = 1 << (31 - STEP_SHIFT) };
enum { LONGEST_STEP = STEP_BIAS - 1 };

static uint32_t word_for(Index step, Visit visit)
{
    return (uint32_t)(step + STEP_BIAS) << STEP_SHIFT | (uint32_t)visit.flags << 2 * SIDE_BITS |
           (uint32_t)visit.exits << SIDE_BITS | visit.entries;
}

Route route_pack(const Visit *visits, size_t count)
{
    size_t room = count;
    for (size_t i = 0; i < count; i++)
        room += (size_t)abs(visits[i].cell - (i > 0 ? visits[i - 1].cell : 0)) / LONGEST_STEP;
    Route route = {count, 0, NEW(uint32_t, room)};
    Index cell = 0;
    for (const Visit *visit = visits; visit < visits + count; cell = visit++->cell) {
        const Index leap = visit->cell > cell ? LONGEST_STEP : -LONGEST_STEP;
        for (; abs(visit->cell - cell) > LONGEST_STEP; cell += leap)
            route.words[route.length++] = word_for(leap, (Visit){0});
        route.words[route.length++] = word_for(visit->cell - cell, *visit);
    }
    return route;
}

void route_unpack(const Route *route, Visit *visits)
{
    Index cell = 0;
    for (size_t i = 0; i < route->length; i++) {
        const uint32_t word = route->words[i];
        cell += (Index)(word >> STEP_SHIFT) - STEP_BIAS;
        *visits = (Visit){cell, word & SIDE_MASK, word >> SIDE_BITS & SIDE_MASK,
                          word >> 2 * SIDE_BITS & (VISIT_FIRST | VISIT_LAST)};
        visits += (word & ((1U << STEP_SHIFT) - 1)) != 0;
    }
}
