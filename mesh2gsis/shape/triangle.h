/* Measures of, and distances between, segments and triangles in space. */
#ifndef MESH2GSIS_SHAPE_TRIANGLE_H
#define MESH2GSIS_SHAPE_TRIANGLE_H

#include "libgsis/math/box_tree.h"

#include <stdbool.h>

typedef struct {
    Vec3 at[3];
} Triangle;

static inline double distance_between(Vec3 a, Vec3 b)
{
    return vec3_norm(vec3_sub(a, b));
}

static inline Vec3 point_between(Vec3 a, Vec3 b, double share)
{
    return vec3_step(a, share, vec3_sub(b, a));
}

/* In radians; 0 if one of them has no length. */
double angle_between(Vec3 a, Vec3 b);

/* The unit vector, or zero for zero. */
Vec3 direction_of(Vec3 a);

/* The share of the way from a to b, from 0 to 1, that is nearest to the point. */
double segment_nearest(Vec3 a, Vec3 b, Vec3 point);

/* Along the normal, and as long as the area. */
Vec3 triangle_area(const Triangle *triangle);
Vec3 triangle_centre(const Triangle *triangle);
Bounds triangle_bounds(const Triangle *triangle);

/* 1 if it is equilateral, 0 if it is flat. */
double triangle_quality(const Triangle *triangle);
Vec3 triangle_nearest(const Triangle *triangle, Vec3 point);
double triangle_distance(const Triangle *triangle, Vec3 point);

/* The angle at the edge ab between the triangles abc and abd: pi if they lie flat. */
double opening_angle(Vec3 a, Vec3 b, Vec3 c, Vec3 d);

/* Whether they come within `margin` anywhere but at the corners or the edge that they share. */
bool triangles_clash(const Triangle *a, const Triangle *b, double margin);

#endif
