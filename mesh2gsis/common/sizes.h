/* The wanted size of the cells everywhere: that in some balls, and growing away from them. */
#ifndef MESH2GSIS_SIZES_H
#define MESH2GSIS_SIZES_H

#include "libgsis/math/box_tree.h"
#include "libgsis/mesh/mesh.h"

/* The size holds within the radius. */
typedef struct {
    Vec3 centre;
    double size, radius;
} SizeBall;

/* It starts zeroed but for the first two, and is read only after sizes_index. */
typedef struct SizeField {
    double growth;                 /* of the size, for each unit of distance */
    double largest;                /* the size where there are no balls */
    const struct SizeField *bound; /* another field that it does not exceed, or NULL */
    Index count;
    SizeBall *balls;
    double smallest;
    BoxTree *tree;
} SizeField;

void sizes_add(SizeField *field, Vec3 centre, double size, double radius);
void sizes_index(SizeField *field);

/* Multiplies all lengths of a field that has no bound. */
void sizes_scale(SizeField *field, double factor);

double sizes_at(const SizeField *field, Vec3 point);
void sizes_free(SizeField *field);

BoxTree *point_tree(const Vec3 *points, Index count);

#endif
