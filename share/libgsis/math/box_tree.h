/* A tree of bounding boxes, to find the items nearest to a point in logarithmic time. */
#ifndef GSIS_BOX_TREE_H
#define GSIS_BOX_TREE_H

#include "libgsis/math/vec3.h"

#include <stddef.h>

typedef struct {
    Vec3 low, high;
} Bounds;

Bounds bounds_empty(void);
Bounds bounds_include(Bounds bounds, Vec3 point);

/* Zero inside. */
double bounds_distance(const Bounds *bounds, Vec3 point);

typedef struct BoxTree BoxTree;

/* Takes over `boxes`, which has one for each item. */
BoxTree *box_tree_new(Bounds *boxes, size_t count);
void box_tree_free(BoxTree *tree);

enum { MAX_NEAREST = 32 };

/*
 * An item's distance is the larger of its box's and of what `distance` gives, if that is set.
 * Items beyond `limit`, or infinitely far, are never found. With a `direction`, a unit vector, the
 * distance of a box is that along the ray from `point`.
 */
typedef struct {
    Vec3 point;
    int wanted;
    double limit;
    double (*distance)(const void *context, size_t item, Vec3 point);
    const void *context;
    const Vec3 *direction;
} NearestQuery;

/* The nearest comes first. */
typedef struct {
    int count;
    size_t items[MAX_NEAREST];
    double distances[MAX_NEAREST];
} NearestItems;

NearestItems box_tree_nearest(const BoxTree *tree, NearestQuery query);

/* A list that is filled again and again. It starts zeroed, and the owner frees the items. */
typedef struct {
    size_t count, room;
    size_t *items;
} FoundItems;

/* The items whose boxes come within `margin` of `box` along every axis. */
void box_tree_overlaps(const BoxTree *tree, Bounds box, double margin, FoundItems *found);

/* Gives an item a new box. Searches slow down as the items stray from where they were. */
void box_tree_move(BoxTree *tree, size_t item, Bounds box);

#endif
