/* Sorted sets of cell numbers. */
#ifndef GSIS_INDICES_H
#define GSIS_INDICES_H

#include "libgsis/mesh.h"

/* Sorts, drops repeats, and returns the new count. */
Index indices_make_set(Index *indices, Index count);

/* How many of the set are smaller than `index`. */
Index indices_find(const Index *set, Index count, Index index);

#endif
