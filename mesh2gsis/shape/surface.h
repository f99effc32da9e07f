/* A shape as flat facets: triangles in 3D, and segments in the plane z = 0 in 2D. */
#ifndef MESH2GSIS_SHAPE_SURFACE_H
#define MESH2GSIS_SHAPE_SURFACE_H

#include "libgsis/mesh/mesh.h"
#include "mesh2gsis/shape/triangle.h"

/* The parts that we add; the file's own are numbered from 0. */
enum { PART_FAR = -1, PART_AXIS = -2 };

typedef struct {
    Index nodes[3]; /* a segment has its end twice */
    int part;
    bool sheet; /* it has gas on both sides */
} Facet;

typedef struct {
    const char *name; /* for messages */
    int dimension, part_count;
    Index point_count, facet_count;
    Vec3 *points;
    Facet *facets;
    char **parts;
    double extent;    /* the longest side of the shape's box; set by surface_mend */
    double tolerance; /* within which points are one; likewise */
} Surface;

void surface_free(Surface *surface);
Index surface_add_point(Surface *surface, Vec3 point);
void surface_add_facet(Surface *surface, Facet facet);
void surface_add_segment(Surface *surface, Index first, Index last, int part);

/* A flat polygon, which may be concave, as triangles. It spoils `nodes`. */
void surface_add_polygon(Surface *surface, Index *nodes, int count, int part);

/* The number of the part with this name, which is made if it is new. */
int surface_part(Surface *surface, const char *name);

/* Takes the facets out, to be added anew. The caller frees them. */
Facet *surface_take_facets(Surface *surface, Index *count);

/* Replaces each point n by target[n], and drops what is then unused, flat or there twice. */
void surface_merge_points(Surface *surface, const Index *target);

/* The same for points that are exactly equal. */
void surface_tidy(Surface *surface);

Triangle facet_triangle(const Surface *surface, const Facet *facet);
Vec3 facet_centre(const Surface *surface, const Facet *facet);

/* Along the normal, and as long as the area. A segment's normal points to its left. */
Vec3 facet_area(const Surface *surface, const Facet *facet);
double surface_area(const Surface *surface);
BoxTree *surface_facet_tree(const Surface *surface);

/* Where a facet can meet others: an edge in 3D, an end in 2D. It starts at the facet's corner. */
typedef struct {
    Index low, high, facet;
    int corner;
} Hinge;

/* Sorted, so that those of one place follow each other. The caller frees the items. */
typedef struct {
    Index count;
    Hinge *items;
} Hinges;

Hinges surface_hinges(const Surface *surface);

/* The first hinge of the next place. */
Index hinges_end(Hinges hinges, Index first);

#endif
