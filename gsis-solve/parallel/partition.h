/* Cuts the mesh and hands it out to the ranks. */
#ifndef GSIS_PARTITION_H
#define GSIS_PARTITION_H

#include "gsis-solve/parallel/halo.h"

/* What one rank holds of the mesh. */
typedef struct {
    Domain piece; /* its own cells */
    Domain part;  /* the pieces of its TEAM_PART, one after another */
    Halo *piece_halo, *part_halo;
    Shares part_cells, part_boundary; /* the pieces within the part */
} Partition;

/* Collective. Takes over rank 0's whole domain and frees it. */
Partition partition_make(Domain *whole, Layout layout);
void partition_free(Partition *partition);

#endif
