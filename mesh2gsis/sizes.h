/* The wanted size of the cells everywhere: that at some points, and growing away from them. */
#ifndef MESH2GSIS_SIZES_H
#define MESH2GSIS_SIZES_H

#include "libgsis/math/box_tree.h"
#include "libgsis/mesh/mesh.h"

/* It starts zeroed but for the first two, and is read only after sizes_index. */
typedef struct SizeField {
    double growth;                 /* of the size, for each unit of distance */
    double largest;                /* the size where there are no points */
    const struct SizeField *bound; /* another field that it does not exceed, or NULL */
    Index count;
    Vec3 *points;
    double *sizes;
    double smallest;
    BoxTree *tree;
} SizeField;

void sizes_add(SizeField *field, Vec3 point, double size);
void sizes_index(SizeField *field);
double sizes_at(const SizeField *field, Vec3 point);
void sizes_free(SizeField *field);

BoxTree *point_tree(const Vec3 *points, Index count);

#endif
