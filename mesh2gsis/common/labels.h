/* From the numbers that a file gives its nodes or elements, in any order and with gaps, to ours. */
#ifndef MESH2GSIS_LABELS_H
#define MESH2GSIS_LABELS_H

#include "libgsis/mesh/mesh.h"

typedef struct {
    size_t label;
    Index index;
} Label;

/* Starts zeroed. The owner frees the items. */
typedef struct {
    Index count;
    Label *items;
} Labels;

/* The label's index is the count of those before it. */
void labels_add(Labels *labels, size_t label);

/* Needed between adding and finding. False if a label is there twice. */
bool labels_sort(Labels *labels);

/* NO_INDEX if it is not there. */
Index labels_find(const Labels *labels, size_t label);

#endif
