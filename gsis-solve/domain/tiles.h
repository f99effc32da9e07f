/*
 * Tiles are compact runs of cells whose data fit in a core's own cache. A sweep that finishes one
 * tile after another finds most neighbours there, instead of in main memory.
 */
#ifndef GSIS_TILES_H
#define GSIS_TILES_H

#include "gsis-solve/domain/domain.h"

/* Sorts a run of a whole domain's cells into tiles, and marks the first cell of each. */
void tiles_form(Domain *whole, Index *cells, Index count, const Index *place);

/* The sum of area * normal over the faces from one tile to another. */
typedef struct {
    Index to;
    Vec3 area;
} Seam;

typedef struct {
    Index count;
    Index *start;      /* of each tile's cells */
    Index *seam_start; /* of each tile's seams */
    Seam *seams;
} Tiles;

Tiles tiles_find(const Domain *domain);
void tiles_free(Tiles *tiles);

/* Lists the tiles so that most of what flows along `heading` into one comes from earlier ones. */
void tiles_order(const Tiles *tiles, Vec3 heading, Index *order);

#endif
