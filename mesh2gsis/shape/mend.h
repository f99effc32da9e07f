/* From facets in any state to the surface that the gas touches. */
#ifndef MESH2GSIS_SHAPE_MEND_H
#define MESH2GSIS_SHAPE_MEND_H

#include "mesh2gsis/shape/surface.h"

/* Gaps up to this share of the shape's extent are closed: CAD exports leave such between faces. */
#define WIDEST_GAP 1e-3

/* Sets the extent and the tolerance, joins the facets, and closes small gaps and holes. */
void surface_mend(Surface *surface);

/* In 2D: splits each segment at the points on it, even those that no segment has yet. */
void surface_join_segments(Surface *surface);

/* Closes the holes of each shell that has only small ones. */
void surface_fill_holes(Surface *surface);

/* Cuts facets that cross or overlap, so that they meet only at their hinges. */
void surface_cut(Surface *surface);

/* Whether two facets still cross or touch, and if so where. */
bool surface_find_clash(const Surface *surface, Vec3 *place);

typedef enum {
    GAS_OUTSIDE,    /* all round the shape */
    GAS_INSIDE,     /* within its outermost shells, and round those that lie loose in there */
    GAS_WITHIN_FAR, /* on the side to which the normals of PART_FAR point */
} GasSide;

/* Keeps the facets that touch the gas, turns their normals towards it, and marks the sheets. */
void surface_keep_wetted(Surface *surface, GasSide side);

/* Whether some hinge has only one facet, and if so where. */
bool surface_find_opening(const Surface *surface, Vec3 *place);

#endif
