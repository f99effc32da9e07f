/* Sorting and searching the numbers of cells and faces. */
#ifndef GSIS_INDICES_H
#define GSIS_INDICES_H

#include "libgsis/mesh/mesh.h"

/* Sorts, drops repeats, and returns the new count. */
Index indices_make_set(Index *indices, Index count);

/* How many of the set are smaller than `index`. */
Index indices_find(const Index *set, Index count, Index index);

typedef struct {
    double key;
    Index index;
} Keyed;

/* By key, and equal keys by index. */
void keyed_sort(Keyed *items, Index count);

#endif
