/* Points and vectors. In 2D the third component is zero. */
#ifndef GSIS_VEC3_H
#define GSIS_VEC3_H

#include <math.h>
#include <stddef.h>

typedef union {
    struct {
        double x, y, z;
    };
    double at[3];
} Vec3;

static inline Vec3 vec3(double x, double y, double z)
{
    return (Vec3){{x, y, z}};
}

static inline Vec3 vec3_add(Vec3 a, Vec3 b)
{
    return vec3(a.x + b.x, a.y + b.y, a.z + b.z);
}

static inline Vec3 vec3_sub(Vec3 a, Vec3 b)
{
    return vec3(a.x - b.x, a.y - b.y, a.z - b.z);
}

static inline Vec3 vec3_scale(double factor, Vec3 a)
{
    return vec3(factor * a.x, factor * a.y, factor * a.z);
}

/* a + factor b */
static inline Vec3 vec3_step(Vec3 a, double factor, Vec3 b)
{
    return vec3_add(a, vec3_scale(factor, b));
}

static inline double vec3_dot(Vec3 a, Vec3 b)
{
    return a.x * b.x + a.y * b.y + a.z * b.z;
}

static inline Vec3 vec3_cross(Vec3 a, Vec3 b)
{
    return vec3(a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x);
}

static inline double vec3_norm(Vec3 a)
{
    return sqrt(vec3_dot(a, a));
}

/* Of a vector that is not zero. */
static inline Vec3 vec3_unit(Vec3 a)
{
    return vec3_scale(1 / vec3_norm(a), a);
}

/* The part of a vector that is normal to a unit vector. */
static inline Vec3 vec3_across(Vec3 a, Vec3 unit)
{
    return vec3_step(a, -vec3_dot(a, unit), unit);
}

/* The image of a vector in the plane with this unit normal. */
static inline Vec3 vec3_mirror(Vec3 a, Vec3 normal)
{
    return vec3_step(a, -2 * vec3_dot(a, normal), normal);
}

/* The angle at the origin between a point and the upstream direction, in degrees. */
static inline double upstream_angle(Vec3 point, Vec3 stream)
{
    return atan2(vec3_norm(vec3_cross(point, stream)), 0.0 - vec3_dot(point, stream)) * 180 / M_PI;
}

/* The lowest and the highest corner of a box. */
typedef struct {
    Vec3 low, high;
} Vec3Range;

static inline void vec3_range_add(Vec3Range *box, Vec3 point)
{
    for (int d = 0; d < 3; d++) {
        box->low.at[d] = fmin(box->low.at[d], point.at[d]);
        box->high.at[d] = fmax(box->high.at[d], point.at[d]);
    }
}

/* With no points it is inside out, and ready for vec3_range_add. */
static inline Vec3Range vec3_range(const Vec3 *points, size_t count)
{
    Vec3Range box = {vec3(INFINITY, INFINITY, INFINITY), vec3(-INFINITY, -INFINITY, -INFINITY)};
    for (size_t k = 0; k < count; k++)
        vec3_range_add(&box, points[k]);
    return box;
}

#endif
