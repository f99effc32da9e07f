/* Disjoint sets of numbers, which start apart and are joined in pairs. */
#ifndef GSIS_MESH_SETS_H
#define GSIS_MESH_SETS_H

#include "libgsis/base/memory.h"
#include "libgsis/mesh/mesh.h"

/* The caller frees it. */
static inline Index *sets_new(Index count)
{
    Index *sets = NEW(Index, count);
    for (Index k = 0; k < count; k++)
        sets[k] = k;
    return sets;
}

/* The lowest member stands for its set. */
static inline Index sets_find(Index *sets, Index member)
{
    while (sets[member] != member)
        member = sets[member] = sets[sets[member]];
    return member;
}

static inline void sets_join(Index *sets, Index a, Index b)
{
    a = sets_find(sets, a);
    b = sets_find(sets, b);
    sets[a > b ? a : b] = a > b ? b : a;
}

#endif
