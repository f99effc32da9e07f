/* The rows of a table as points in space, to be interpolated between. */
#ifndef GSIS_CLOUD_H
#define GSIS_CLOUD_H

#include "libgsis/math/box_tree.h"
#include "libgsis/table/table.h"

typedef struct Cloud Cloud;

/* Each row must have a position. The table must outlive the cloud. */
Cloud *cloud_new(const Table *table);
void cloud_free(Cloud *cloud);

/* The box around all that the rows cover. */
Bounds cloud_extent(const Cloud *cloud);

typedef struct {
    Vec3 point;
    Vec3 normal;  /* zero if unknown; else it keeps the two sides of a thin wall apart */
    double slack; /* how far the point may be off a surface */
} Place;

/* The nearest row whose cell or face reaches the place. False if none does. */
bool cloud_find(const Cloud *cloud, Place place, size_t *row);

/* A value is f[row] + the sum of weights[k] (f[neighbours[k]] - f[row]). */
typedef struct {
    size_t row;
    int count;
    size_t neighbours[MAX_NEAREST];
    double weights[MAX_NEAREST];
} Blend;

Blend cloud_blend(const Cloud *cloud, size_t row, Vec3 point);
double blend_value(const Blend *blend, const double *values);

#endif
