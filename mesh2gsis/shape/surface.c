#include "mesh2gsis/shape/surface.h"

#include "libgsis/base/memory.h"

#include <stdlib.h>
#include <string.h>

/* Three edges for each of that many facets can be counted in an Index. */
enum { MAX_FACETS = 100000000 };

void surface_free(Surface *surface)
{
    for (int p = 0; p < surface->part_count; p++)
        free(surface->parts[p]);
    free(surface->parts);
    free(surface->facets);
    free(surface->points);
    *surface = (Surface){0};
}

static void check_room(const Surface *surface, Index count, Index limit)
{
    if (count >= limit)
        fail(STATUS_BAD_INPUT, "%s: the surface has more facets than the limit of %d",
             surface->name, MAX_FACETS);
}

Index surface_add_point(Surface *surface, Vec3 point)
{
    const double farthest = 1e30;
    check_room(surface, surface->point_count, 3 * MAX_FACETS);
    if (!(vec3_norm(point) < farthest))
        fail(STATUS_BAD_INPUT, "%s: a point has the impossible position %s", surface->name,
             position_text(point, 3).text);
    surface->points = with_room(surface->points, (size_t)surface->point_count, sizeof point);
    surface->points[surface->point_count] = point;
    return surface->point_count++;
}

void surface_add_facet(Surface *surface, Facet facet)
{
    check_room(surface, surface->facet_count, MAX_FACETS);
    surface->facets = with_room(surface->facets, (size_t)surface->facet_count, sizeof facet);
    surface->facets[surface->facet_count++] = facet;
}

void surface_add_segment(Surface *surface, Index first, Index last, int part)
{
    surface_add_facet(surface, (Facet){.nodes = {first, last, last}, .part = part});
}

static Facet ear_at(const Index *nodes, int count, int k)
{
    return (Facet){.nodes = {nodes[(k + count - 1) % count], nodes[k], nodes[(k + 1) % count]}};
}

/* How good a triangle the corner makes; negative if it is concave or covers another corner. */
static double ear_quality(const Surface *surface, const Index *nodes, int count, int k, Vec3 normal)
{
    const Facet facet = ear_at(nodes, count, k);
    const Triangle ear = facet_triangle(surface, &facet);
    if (vec3_dot(triangle_area(&ear), normal) <= 0)
        return -2;
    for (int j = 0; j < count; j++) {
        bool covered = true;
        for (int e = 0; e < 3 && covered; e++) {
            const Triangle fan = {{ear.at[e], ear.at[(e + 1) % 3], surface->points[nodes[j]]}};
            covered = nodes[j] != facet.nodes[e] && vec3_dot(triangle_area(&fan), normal) >= 0;
        }
        if (covered)
            return -1;
    }
    return triangle_quality(&ear);
}

void surface_add_polygon(Surface *surface, Index *nodes, int count, int part)
{
    Vec3 normal = vec3(0, 0, 0);
    for (int k = 2; k < count; k++)
        normal = vec3_add(
            normal, facet_area(surface, &(Facet){.nodes = {nodes[0], nodes[k - 1], nodes[k]}}));
    double *qualities = NEW(double, count);
    for (int k = 0; k < count; k++)
        qualities[k] = ear_quality(surface, nodes, count, k, normal);
    while (count >= 3) {
        int best = 0;
        for (int k = 1; k < count; k++)
            best = qualities[k] > qualities[best] ? k : best;
        Facet ear = ear_at(nodes, count--, best);
        ear.part = part;
        surface_add_facet(surface, ear);
        memmove(nodes + best, nodes + best + 1, (size_t)(count - best) * sizeof *nodes);
        memmove(qualities + best, qualities + best + 1, (size_t)(count - best) * sizeof *qualities);
        for (int k = best + count - 1; k <= best + count; k++)
            qualities[k % count] = ear_quality(surface, nodes, count, k % count, normal);
    }
    free(qualities);
}

int surface_part(Surface *surface, const char *name)
{
    for (int p = surface->part_count - 1; p >= 0; p--)
        if (strcmp(surface->parts[p], name) == 0)
            return p;
    surface->parts = with_room(surface->parts, (size_t)surface->part_count, sizeof *surface->parts);
    surface->parts[surface->part_count] = string_copy(name);
    return surface->part_count++;
}

Facet *surface_take_facets(Surface *surface, Index *count)
{
    Facet *facets = surface->facets;
    *count = surface->facet_count;
    surface->facets = NULL;
    surface->facet_count = 0;
    return facets;
}

/* Three numbers to sort an item by. */
typedef struct {
    Vec3 key;
    Index item;
} Keyed;

static int compare_keys(const Keyed *a, const Keyed *b)
{
    for (int d = 0; d < 3; d++)
        if (a->key.at[d] != b->key.at[d])
            return a->key.at[d] < b->key.at[d] ? -1 : 1;
    return 0;
}

static int compare_keyed(const void *left, const void *right)
{
    const Keyed *a = left;
    const Keyed *b = right;
    const int order = compare_keys(a, b);
    return order ? order : a->item - b->item;
}

/* For each key, the first that equals it. The caller frees the result. */
static Index *first_equals(const Vec3 *keys, Index count)
{
    Keyed *sorted = NEW(Keyed, count);
    for (Index k = 0; k < count; k++)
        sorted[k] = (Keyed){keys[k], k};
    qsort(sorted, (size_t)count, sizeof *sorted, compare_keyed);
    Index *first = NEW(Index, count);
    for (Index k = 0; k < count; k++) {
        const bool repeat = k > 0 && compare_keys(&sorted[k - 1], &sorted[k]) == 0;
        first[sorted[k].item] = repeat ? first[sorted[k - 1].item] : sorted[k].item;
    }
    free(sorted);
    return first;
}

/* The distinct nodes in rising order, and then -1. */
static Vec3 node_key(const Index *nodes)
{
    const double low = fmin(nodes[0], fmin(nodes[1], nodes[2]));
    const double high = fmax(nodes[0], fmax(nodes[1], nodes[2]));
    const double middle = (double)nodes[0] + nodes[1] + nodes[2] - low - high;
    return vec3(low, high > low ? high : -1, middle > low && middle < high ? middle : -1);
}

void surface_merge_points(Surface *surface, const Index *target)
{
    Index count = 0;
    Facet *facets = surface_take_facets(surface, &count);
    Vec3 *keys = NEW(Vec3, count);
    for (Index f = 0; f < count; f++) {
        for (int k = 0; k < 3; k++)
            facets[f].nodes[k] = target[facets[f].nodes[k]];
        keys[f] = node_key(facets[f].nodes);
    }
    Index *first = first_equals(keys, count);
    Index *number = NEW(Index, surface->point_count); /* from 1 */
    Vec3 *points = surface->points;
    surface->points = NULL;
    surface->point_count = 0;
    for (Index f = 0; f < count; f++) {
        if (first[f] != f || keys[f].at[surface->dimension - 1] < 0)
            continue;
        for (int k = 0; k < 3; k++) {
            const Index node = facets[f].nodes[k];
            if (number[node] == 0)
                number[node] = surface_add_point(surface, points[node]) + 1;
            facets[f].nodes[k] = number[node] - 1;
        }
        surface_add_facet(surface, facets[f]);
    }
    free(points);
    free(number);
    free(first);
    free(keys);
    free(facets);
}

void surface_tidy(Surface *surface)
{
    Index *target = first_equals(surface->points, surface->point_count);
    surface_merge_points(surface, target);
    free(target);
}

Triangle facet_triangle(const Surface *surface, const Facet *facet)
{
    const Vec3 *points = surface->points;
    return (Triangle){{points[facet->nodes[0]], points[facet->nodes[1]], points[facet->nodes[2]]}};
}

Vec3 facet_centre(const Surface *surface, const Facet *facet)
{
    const Triangle corners = facet_triangle(surface, facet);
    return surface->dimension == 3 ? triangle_centre(&corners)
                                   : point_between(corners.at[0], corners.at[1], 0.5);
}

Vec3 facet_area(const Surface *surface, const Facet *facet)
{
    const Triangle corners = facet_triangle(surface, facet);
    return surface->dimension == 3
               ? triangle_area(&corners)
               : vec3_cross(vec3(0, 0, 1), vec3_sub(corners.at[1], corners.at[0]));
}

double surface_area(const Surface *surface)
{
    double area = 0;
    for (Index f = 0; f < surface->facet_count; f++)
        area += vec3_norm(facet_area(surface, &surface->facets[f]));
    return area;
}

BoxTree *surface_facet_tree(const Surface *surface)
{
    Bounds *boxes = NEW(Bounds, surface->facet_count);
    for (Index f = 0; f < surface->facet_count; f++) {
        const Triangle corners = facet_triangle(surface, &surface->facets[f]);
        boxes[f] = triangle_bounds(&corners);
    }
    return box_tree_new(boxes, (size_t)surface->facet_count);
}

static int compare_hinges(const void *left, const void *right)
{
    const Hinge *a = left;
    const Hinge *b = right;
    if (a->low != b->low)
        return a->low - b->low;
    return a->high != b->high ? a->high - b->high : a->facet - b->facet;
}

Hinges surface_hinges(const Surface *surface)
{
    Hinges hinges = {0, NEW(Hinge, 3 * surface->facet_count)};
    for (Index f = 0; f < surface->facet_count; f++)
        for (int k = 0; k < surface->dimension; k++) {
            const Index a = surface->facets[f].nodes[k];
            const Index b = surface->dimension == 3 ? surface->facets[f].nodes[(k + 1) % 3] : a;
            hinges.items[hinges.count++] = (Hinge){a < b ? a : b, a < b ? b : a, f, k};
        }
    qsort(hinges.items, (size_t)hinges.count, sizeof *hinges.items, compare_hinges);
    return hinges;
}

Index hinges_end(Hinges hinges, Index first)
{
    Index end = first + 1;
    while (end < hinges.count && hinges.items[end].low == hinges.items[first].low &&
           hinges.items[end].high == hinges.items[first].high)
        end++;
    return end;
}
