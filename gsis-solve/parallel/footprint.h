/* The memory that a run will take, worked out before it takes any. */
#ifndef GSIS_FOOTPRINT_H
#define GSIS_FOOTPRINT_H

#include "gsis-solve/run.h"

/* Counts for the whole problem. */
typedef struct {
    double cells, sides, terms, boundary_faces, linked_faces, remapped_faces;
    int stride;
    int lanes, families, blocks_per_family, members;
    double visits; /* to a cell in a sweep, on average */
} Sizes;

typedef struct {
    Layout layout;
    bool twice, full, accelerated; /* double precision; storage = full; GSIS */
} Choices;

/* Bytes at the peak. The root also reads the mesh and writes the result. */
typedef struct {
    double rank, root;
} Footprint;

Sizes sizes_of(const Run *run, const Domain *whole, bool twice);
Footprint footprint_of(const Run *run, const Sizes *sizes, Choices choices);

#endif
