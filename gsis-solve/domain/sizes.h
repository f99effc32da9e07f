/* Counts from which each module foretells its own memory, before it has taken any. */
#ifndef GSIS_SIZES_H
#define GSIS_SIZES_H

/* Of a whole domain, or of a share of it. */
typedef struct {
    double cells, sides, terms;
    double boundary_faces, linked_faces, remapped_faces; /* see PortKind */
    double cut_faces;
    int stride;
} Sizes;

#endif
