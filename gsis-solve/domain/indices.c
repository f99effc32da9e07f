#include "gsis-solve/domain/indices.h"

#include <stdlib.h>

static int compare_indices(const void *a, const void *b)
{
    const Index x = *(const Index *)a;
    const Index y = *(const Index *)b;
    return (x > y) - (x < y);
}

Index indices_make_set(Index *indices, Index count)
{
    qsort(indices, (size_t)count, sizeof *indices, compare_indices);
    Index distinct = 0;
    for (Index i = 0; i < count; i++)
        if (distinct == 0 || indices[i] != indices[distinct - 1])
            indices[distinct++] = indices[i];
    return distinct;
}

Index indices_find(const Index *set, Index count, Index index)
{
    Index low = 0;
    for (Index high = count; low < high;) {
        const Index middle = low + (high - low) / 2;
        if (set[middle] < index)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

static int compare_keys(const void *a, const void *b)
{
    const Keyed *x = a;
    const Keyed *y = b;
    return x->key != y->key ? (x->key > y->key) - (x->key < y->key) : x->index - y->index;
}

void keyed_sort(Keyed *items, Index count)
{
    qsort(items, (size_t)count, sizeof *items, compare_keys);
}
