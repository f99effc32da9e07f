#include "mesh2gsis/shape/triangle.h"

/* In radians. Two facets that open by less at their edge lie on each other. */
static const double FOLDED = 1e-3;

double angle_between(Vec3 a, Vec3 b)
{
    return atan2(vec3_norm(vec3_cross(a, b)), vec3_dot(a, b));
}

Vec3 direction_of(Vec3 a)
{
    return vec3_dot(a, a) > 0 ? vec3_unit(a) : a;
}

double segment_nearest(Vec3 a, Vec3 b, Vec3 point)
{
    const Vec3 edge = vec3_sub(b, a);
    const double along = vec3_dot(vec3_sub(point, a), edge);
    const double square = vec3_dot(edge, edge);
    if (along <= 0)
        return 0;
    return along >= square ? 1 : along / square;
}

Vec3 triangle_area(const Triangle *triangle)
{
    const Vec3 *at = triangle->at;
    return vec3_scale(0.5, vec3_cross(vec3_sub(at[1], at[0]), vec3_sub(at[2], at[0])));
}

Vec3 triangle_centre(const Triangle *triangle)
{
    const Vec3 *at = triangle->at;
    return vec3_scale(1.0 / 3, vec3_add(vec3_add(at[0], at[1]), at[2]));
}

Bounds triangle_bounds(const Triangle *triangle)
{
    const Vec3 *at = triangle->at;
    return bounds_include(bounds_include((Bounds){at[0], at[0]}, at[1]), at[2]);
}

double triangle_quality(const Triangle *triangle)
{
    double squares = 0;
    for (int k = 0; k < 3; k++) {
        const Vec3 edge = vec3_sub(triangle->at[(k + 1) % 3], triangle->at[k]);
        squares += vec3_dot(edge, edge);
    }
    return squares > 0 ? 4 * sqrt(3) * vec3_norm(triangle_area(triangle)) / squares : 0;
}

Vec3 triangle_nearest(const Triangle *triangle, Vec3 point)
{
    const Vec3 area = triangle_area(triangle);
    Vec3 nearest = point;
    double least = INFINITY;
    for (int k = 0; k < 3; k++) {
        const Vec3 a = triangle->at[k];
        const Vec3 b = triangle->at[(k + 1) % 3];
        if (vec3_dot(vec3_cross(vec3_sub(b, a), vec3_sub(point, a)), area) > 0)
            continue;
        const Vec3 foot = point_between(a, b, segment_nearest(a, b, point));
        const Vec3 gap = vec3_sub(foot, point);
        if (vec3_dot(gap, gap) < least) {
            least = vec3_dot(gap, gap);
            nearest = foot;
        }
    }
    if (least < INFINITY)
        return nearest;
    const double height = vec3_dot(vec3_sub(point, triangle->at[0]), area);
    return vec3_step(point, -height / vec3_dot(area, area), area);
}

double triangle_distance(const Triangle *triangle, Vec3 point)
{
    return distance_between(triangle_nearest(triangle, point), point);
}

double opening_angle(Vec3 a, Vec3 b, Vec3 c, Vec3 d)
{
    const Vec3 edge = vec3_sub(b, a);
    return angle_between(vec3_cross(edge, vec3_sub(c, a)), vec3_cross(edge, vec3_sub(d, a)));
}

/* Exact where the nearest points lie within both segments, and otherwise too large. */
static double crossing_distance(Vec3 a, Vec3 b, Vec3 c, Vec3 d)
{
    const Vec3 normal = vec3_cross(vec3_sub(b, a), vec3_sub(d, c));
    const double share =
        vec3_dot(vec3_cross(vec3_sub(c, a), vec3_sub(d, c)), normal) / vec3_dot(normal, normal);
    if (!(share >= 0 && share <= 1))
        return INFINITY;
    const Vec3 point = point_between(a, b, share);
    return distance_between(point, point_between(c, d, segment_nearest(c, d, point)));
}

static bool segment_meets(Vec3 a, Vec3 b, const Triangle *triangle, double margin)
{
    const Vec3 normal = direction_of(triangle_area(triangle));
    const double first = vec3_dot(vec3_sub(a, triangle->at[0]), normal);
    const double last = vec3_dot(vec3_sub(b, triangle->at[0]), normal);
    if ((first > margin && last > margin) || (first < -margin && last < -margin))
        return false;
    if (first * last < 0 &&
        triangle_distance(triangle, point_between(a, b, first / (first - last))) <= margin)
        return true;
    if (fabs(first) > margin && fabs(last) > margin)
        return false;
    for (int k = 0; k < 3; k++)
        if (crossing_distance(a, b, triangle->at[k], triangle->at[(k + 1) % 3]) <= margin)
            return true;
    return triangle_distance(triangle, a) <= margin || triangle_distance(triangle, b) <= margin;
}

/* Whether an edge of a, with neither end among its `shared` corners, meets b. */
static bool free_edge_meets(const Triangle *a, const bool *shared, const Triangle *b, double margin)
{
    for (int k = 0; k < 3; k++) {
        const int next = (k + 1) % 3;
        if (!shared[k] && !shared[next] && segment_meets(a->at[k], a->at[next], b, margin))
            return true;
    }
    return false;
}

static int lone_corner(const bool *shared)
{
    return shared[0] * (1 + shared[1]);
}

bool triangles_clash(const Triangle *a, const Triangle *b, double margin)
{
    bool in_a[3] = {false};
    bool in_b[3] = {false};
    int shared = 0;
    for (int i = 0; i < 3; i++)
        for (int j = 0; j < 3; j++)
            if (a->at[i].x == b->at[j].x && a->at[i].y == b->at[j].y && a->at[i].z == b->at[j].z) {
                in_a[i] = in_b[j] = true;
                shared++;
            }
    if (shared < 2)
        return free_edge_meets(a, in_a, b, margin) || free_edge_meets(b, in_b, a, margin);
    const int k = lone_corner(in_a);
    return shared > 2 || opening_angle(a->at[(k + 1) % 3], a->at[(k + 2) % 3], a->at[k],
                                       b->at[lone_corner(in_b)]) < FOLDED;
}
