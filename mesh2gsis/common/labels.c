#include "mesh2gsis/common/labels.h"

#include "libgsis/base/memory.h"

#include <stdlib.h>

void labels_add(Labels *labels, size_t label)
{
    labels->items = with_room(labels->items, (size_t)labels->count, sizeof *labels->items);
    labels->items[labels->count] = (Label){label, labels->count};
    labels->count++;
}

static int compare_labels(const void *left, const void *right)
{
    const Label *a = left;
    const Label *b = right;
    return (a->label > b->label) - (a->label < b->label);
}

bool labels_sort(Labels *labels)
{
    if (labels->count > 0)
        qsort(labels->items, (size_t)labels->count, sizeof *labels->items, compare_labels);
    for (Index k = 1; k < labels->count; k++)
        if (labels->items[k].label == labels->items[k - 1].label)
            return false;
    return true;
}

Index labels_find(const Labels *labels, size_t label)
{
    if (labels->count == 0)
        return NO_INDEX;
    /* Most files count from 1 without gaps. */
    if (label >= 1 && label <= (size_t)labels->count && labels->items[label - 1].label == label)
        return labels->items[label - 1].index;
    const Label key = {.label = label};
    const Label *found =
        bsearch(&key, labels->items, (size_t)labels->count, sizeof key, compare_labels);
    return found ? found->index : NO_INDEX;
}
