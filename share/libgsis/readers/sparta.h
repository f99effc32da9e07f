/* A SPARTA dump as it was read, before its snapshots are averaged. */
#ifndef GSIS_SPARTA_H
#define GSIS_SPARTA_H

#include "libgsis/readers/readers.h"

typedef struct {
    double step;
    size_t first, count; /* its rows */
} Snapshot;

typedef struct {
    const char *source;
    DumpKind kind;
    Fields names;
    bool *measured; /* for each column: it is no label or coordinate */
    double *values; /* [row][column] */
    size_t rows;
    Snapshot *snapshots;
    size_t snapshot_count;
} Dump;

/* The mean of the snapshots that are samples. It may find the dump to be 3D. */
Table *dump_average(Dump *dump);

#endif
