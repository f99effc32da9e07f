#include "libgsis/math/scatter.h"

#include "libgsis/base/memory.h"
#include "libgsis/math/box_tree.h"
#include "libgsis/math/scalar.h"

#include <stdlib.h>

/* Of the nearest points, so many may be the first corner, and so many those of a triangle. */
enum { ANCHORS = 3, CORNERS = 16 };

/*
 * Points at the centres of another mesh's faces stop short of its rim. So they reach out by this
 * share of the way to their second neighbour, but never beyond a share of their whole extent.
 */
static const double REACH = 0.6, MOST_REACH = 0.1, LEAST_REACH = 1e-3;

/*
 * Decides for the smaller of two shapes that are about as near. A flat face lies inside its curve,
 * and with less than an eighth of the square of its angle it would take a chord as long as itself.
 * The price is an error of this share of the step between two rows.
 */
static const double SIZE_COST = 1e-2;

struct Scatter {
    Vec3 *points;
    size_t count;
    bool used[3];
    int axes;
    double extent;
    BoxTree *tree;
};

static Vec3 projected(const Scatter *scatter, Vec3 point)
{
    for (int d = 0; d < 3; d++)
        point.at[d] = scatter->used[d] ? point.at[d] : 0;
    return point;
}

Scatter *scatter_new(Vec3 *points, size_t count, const bool used[3])
{
    Scatter *scatter = NEW(Scatter, 1);
    *scatter =
        (Scatter){points, count, {used[0], used[1], used[2]}, .axes = used[0] + used[1] + used[2]};
    Bounds *boxes = NEW(Bounds, count);
    for (size_t i = 0; i < count; i++) {
        points[i] = projected(scatter, points[i]);
        boxes[i] = (Bounds){points[i], points[i]};
    }
    const Vec3Range box = vec3_range(points, count);
    scatter->extent = vec3_norm(vec3_sub(box.high, box.low));
    scatter->tree = box_tree_new(boxes, count);
    return scatter;
}

void scatter_free(Scatter *scatter)
{
    if (!scatter)
        return;
    box_tree_free(scatter->tree);
    free(scatter->points);
    free(scatter);
}

typedef struct {
    const Scatter *scatter;
    Vec3 place;
    ScatterBlend best;
    double cost;
} Search;

static Vec3 offset_of(const Search *search, size_t row)
{
    return vec3_sub(search->scatter->points[row], search->place);
}

/* Of shapes that hold the place, Delaunay's has the least spread. */
static void consider(Search *search, ScatterBlend blend)
{
    Vec3 miss = {0};
    double spread = 0;
    for (int k = 0; k < 3; k++) {
        const Vec3 offset = offset_of(search, blend.rows[k]);
        miss = vec3_step(miss, blend.weights[k], offset);
        spread += blend.weights[k] * vec3_dot(offset, offset);
    }
    const double cost = vec3_dot(miss, miss) + SIZE_COST * spread;
    if (cost < search->cost) {
        search->cost = cost;
        search->best = blend;
        search->best.gap = vec3_norm(miss);
    }
}

static ScatterBlend on_segment(const Search *search, size_t a, size_t b)
{
    const Vec3 along = vec3_sub(offset_of(search, b), offset_of(search, a));
    const double length = vec3_dot(along, along);
    const double t = length > 0 ? clamp(-vec3_dot(offset_of(search, a), along) / length, 0, 1) : 0;
    return (ScatterBlend){{a, b, a}, .weights = {1 - t, t, 0}};
}

static void consider_triangle(Search *search, size_t a, size_t b, size_t c)
{
    const Vec3 corner = offset_of(search, a);
    const Vec3 one = vec3_sub(offset_of(search, b), corner);
    const Vec3 other = vec3_sub(offset_of(search, c), corner);
    const Vec3 normal = vec3_cross(one, other);
    const double size = vec3_dot(normal, normal);
    if (!(size > 1e-12 * vec3_dot(one, one) * vec3_dot(other, other)))
        return;
    const double s = vec3_dot(vec3_cross(other, corner), normal) / size;
    const double t = vec3_dot(vec3_cross(corner, one), normal) / size;
    if (s >= 0 && t >= 0 && s + t <= 1)
        consider(search, (ScatterBlend){{a, b, c}, .weights = {1 - s - t, s, t}});
}

static double distance_if_beyond(const void *context, size_t row, Vec3 place)
{
    const Search *search = context;
    (void)place;
    return vec3_dot(offset_of(search, row), offset_of(search, search->best.rows[0])) < 0 ? 0
                                                                                         : INFINITY;
}

/* Along one axis the next row on the far side serves, however uneven the rows are. */
static void search_line(Search *search)
{
    const NearestItems beyond = box_tree_nearest(
        search->scatter->tree, (NearestQuery){search->place, 1, INFINITY,
                                              .distance = distance_if_beyond, .context = search});
    if (beyond.count == 0)
        return;
    search->best = on_segment(search, search->best.rows[0], beyond.items[0]);
}

static void search_space(Search *search, const NearestItems *near)
{
    for (int i = 0; i < ANCHORS; i++)
        for (int j = i + 1; j < near->count; j++) {
            consider(search, on_segment(search, near->items[i], near->items[j]));
            for (int k = j + 1; k < near->count && k < CORNERS; k++)
                consider_triangle(search, near->items[i], near->items[j], near->items[k]);
        }
}

static double reach_of(const Scatter *scatter, size_t row)
{
    const NearestItems near = box_tree_nearest(
        scatter->tree, (NearestQuery){scatter->points[row], MAX_NEAREST, .limit = INFINITY});
    int second = 1;
    while (second < near.count && near.distances[second - 1] == 0)
        second++;
    return clamp(second < near.count ? REACH * near.distances[second] : 0,
                 LEAST_REACH * scatter->extent, MOST_REACH * scatter->extent);
}

ScatterBlend scatter_blend(const Scatter *scatter, Vec3 place)
{
    Search search = {scatter, projected(scatter, place), .cost = INFINITY};
    const NearestItems near = box_tree_nearest(
        scatter->tree, (NearestQuery){search.place, MAX_NEAREST, .limit = INFINITY});
    if (near.count == 0)
        return (ScatterBlend){.gap = INFINITY};
    consider(&search, on_segment(&search, near.items[0], near.items[0]));
    if (scatter->axes == 1)
        search_line(&search);
    else
        search_space(&search, &near);
    search.best.covered = search.best.gap <= reach_of(scatter, near.items[0]);
    return search.best;
}
