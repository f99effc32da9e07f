/* After the lines that must be edges, the shortest that cross no other are taken. */
#include "mesh2gsis/shape/divide.h"

#include "libgsis/base/memory.h"

#include <stdlib.h>

/* Time and memory go with the square of the points on one facet. */
enum { MAX_POINTS = 5000 };

typedef struct {
    double key;
    int ends[2];
} Pair;

typedef struct {
    int count, edge_count;
    Vec3 *points;
    Vec3 *flat;     /* in the triangle's plane, as x and y */
    unsigned *rims; /* a bit for each edge of the triangle that a point is on */
    bool *joined;   /* [count * i + j] */
    Pair *edges;
    double reach;
} Plan;

static int compare_pairs(const void *left, const void *right)
{
    const Pair *a = left;
    const Pair *b = right;
    if (a->key != b->key)
        return a->key < b->key ? -1 : 1;
    return a->ends[0] != b->ends[0] ? a->ends[0] - b->ends[0] : a->ends[1] - b->ends[1];
}

/* Positive if k lies to the left of the way from i to j. */
static double turn(const Plan *plan, int i, int j, int k)
{
    const Vec3 *flat = plan->flat;
    return vec3_cross(vec3_sub(flat[j], flat[i]), vec3_sub(flat[k], flat[i])).z;
}

static bool crosses_an_edge(const Plan *plan, int i, int j)
{
    for (int e = plan->edge_count - 1; e >= 0; e--) {
        const int a = plan->edges[e].ends[0];
        const int b = plan->edges[e].ends[1];
        if (a != i && a != j && b != i && b != j && turn(plan, i, j, a) * turn(plan, i, j, b) < 0 &&
            turn(plan, a, b, i) * turn(plan, a, b, j) < 0)
            return true;
    }
    return false;
}

static bool grazes_a_point(const Plan *plan, int i, int j, double margin)
{
    const Vec3 *flat = plan->flat;
    for (int k = 0; k < plan->count; k++) {
        const double share = segment_nearest(flat[i], flat[j], flat[k]);
        if (k != i && k != j && share > 0 && share < 1 &&
            distance_between(point_between(flat[i], flat[j], share), flat[k]) < margin)
            return true;
    }
    return false;
}

/* Joins two points, unless the edge would cross another or pass within `margin` of a third. */
static void join(Plan *plan, int i, int j, double margin)
{
    if (plan->joined[plan->count * i + j] || crosses_an_edge(plan, i, j) ||
        grazes_a_point(plan, i, j, margin))
        return;
    plan->joined[plan->count * i + j] = plan->joined[plan->count * j + i] = true;
    plan->edges = with_room(plan->edges, (size_t)plan->edge_count, sizeof *plan->edges);
    plan->edges[plan->edge_count++] = (Pair){0, {i, j}};
}

/* Joins in turn the points along a line. `rim` is its bit if it is an edge of the triangle. */
static void join_along(Plan *plan, Line line, unsigned rim)
{
    Pair *chain = NEW(Pair, plan->count);
    size_t count = 0;
    const Vec3 way = vec3_sub(line.to, line.from);
    for (int k = 0; k < plan->count; k++) {
        const Vec3 point = plan->points[k];
        const double share = segment_nearest(line.from, line.to, point);
        const double along = vec3_dot(vec3_sub(point, line.from), way);
        const bool beyond = along < 0 || along > vec3_dot(way, way);
        if (distance_between(point_between(line.from, line.to, share), point) > plan->reach ||
            (rim && beyond))
            continue;
        chain[count++] = (Pair){along, {k, k}};
        plan->rims[k] |= rim;
    }
    qsort(chain, count, sizeof *chain, compare_pairs);
    for (size_t k = 1; k < count; k++)
        if (rim || !(plan->rims[chain[k - 1].ends[0]] & plan->rims[chain[k].ends[0]]))
            join(plan, chain[k - 1].ends[0], chain[k].ends[0], 0);
    free(chain);
}

/* Edges that graze a point make slivers, so they are taken only where no other will do. */
static void join_shortest(Plan *plan)
{
    Pair *pairs = NEW(Pair, plan->count * plan->count / 2);
    size_t count = 0;
    for (int i = 0; i < plan->count; i++)
        for (int j = 0; j < i; j++)
            if (!(plan->rims[i] & plan->rims[j]))
                pairs[count++] = (Pair){distance_between(plan->flat[i], plan->flat[j]), {i, j}};
    qsort(pairs, count, sizeof *pairs, compare_pairs);
    for (int grazing = 0; grazing < 2; grazing++)
        for (size_t k = 0; k < count; k++)
            join(plan, pairs[k].ends[0], pairs[k].ends[1], plan->reach * (grazing ? 1e-4 : 1));
    free(pairs);
}

/* Whether the points, anticlockwise, are a triangle with no point in it. */
static bool is_piece(const Plan *plan, int i, int j, int k)
{
    if (k < i || !plan->joined[plan->count * i + k] || !plan->joined[plan->count * j + k] ||
        turn(plan, i, j, k) <= 0)
        return false;
    for (int n = 0; n < plan->count; n++)
        if (n != i && n != j && n != k && turn(plan, i, j, n) > 0 && turn(plan, j, k, n) > 0 &&
            turn(plan, k, i, n) > 0)
            return false;
    return true;
}

void surface_add_divided(Surface *surface, Facet facet, const FoundItems *points, Lines lines,
                         double reach)
{
    const Triangle whole = facet_triangle(surface, &facet);
    if (points->count > MAX_POINTS)
        fail(STATUS_BAD_INPUT,
             "%s: over %d facets cross the one at %s; unite the parts, or export fewer facets",
             surface->name, MAX_POINTS, position_text(triangle_centre(&whole), 3).text);
    const int count = (int)points->count;
    Plan plan = {count,
                 0,
                 NEW(Vec3, count),
                 NEW(Vec3, count),
                 NEW(unsigned, count),
                 NEW(bool, count *count),
                 NULL,
                 reach};
    const Vec3 x = direction_of(vec3_sub(whole.at[1], whole.at[0]));
    const Vec3 y = direction_of(vec3_cross(triangle_area(&whole), x));
    for (int k = 0; k < count; k++) {
        plan.points[k] = surface->points[points->items[k]];
        const Vec3 arm = vec3_sub(plan.points[k], whole.at[0]);
        plan.flat[k] = vec3(vec3_dot(arm, x), vec3_dot(arm, y), 0);
    }
    for (unsigned k = 0; k < 3; k++)
        join_along(&plan, (Line){whole.at[k], whole.at[(k + 1) % 3]}, 1U << k);
    for (size_t k = 0; k < lines.count; k++)
        join_along(&plan, lines.items[k], 0);
    join_shortest(&plan);
    for (int i = 0; i < count; i++)
        for (int j = i + 1; j < count; j++)
            for (int k = 0; k < count && plan.joined[count * i + j]; k++)
                if (is_piece(&plan, i, j, k))
                    surface_add_facet(surface,
                                      (Facet){{(Index)points->items[i], (Index)points->items[j],
                                               (Index)points->items[k]},
                                              facet.part,
                                              false});
    free(plan.edges);
    free(plan.joined);
    free(plan.rims);
    free(plan.flat);
    free(plan.points);
}
