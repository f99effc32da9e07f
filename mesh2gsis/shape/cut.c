/*
 * Where parts overlap or touch, each triangle is divided along the lines in which others meet it.
 * The ends and crossings of all lines are gathered first, so that all triangles use the same
 * points.
 */
#include "libgsis/base/memory.h"
#include "mesh2gsis/common/sizes.h"
#include "mesh2gsis/shape/divide.h"
#include "mesh2gsis/shape/mend.h"

#include <stdlib.h>

/* In tolerances. A point that is found within the first, and then welded, is within the second. */
static const double TOUCH = 0.5;
static const double REACH = 1.6;

/* What others do to a facet. */
typedef struct {
    Lines lines;
    size_t cover_count;
    Triangle *covers; /* earlier facets that lie on it, and keep the common area */
} Marks;

/* A height within the tolerance counts as none. */
static double height_above(Vec3 point, Vec3 origin, Vec3 normal, double tolerance)
{
    const double height = vec3_dot(vec3_sub(point, origin), normal);
    return fabs(height) <= tolerance ? 0 : height;
}

typedef struct {
    int count;
    Vec3 at[12];
} Contacts;

/* Adds a's corners, and its edges' crossings, that lie on b. True if a is in b's plane. */
static bool add_contacts(const Triangle *a, const Triangle *b, double tolerance, Contacts *contacts)
{
    const Vec3 normal = direction_of(triangle_area(b));
    double heights[3];
    for (int k = 0; k < 3; k++)
        heights[k] = height_above(a->at[k], b->at[0], normal, tolerance);
    if (heights[0] == 0 && heights[1] == 0 && heights[2] == 0)
        return true;
    for (int k = 0; k < 3; k++) {
        const int next = (k + 1) % 3;
        if (heights[k] != 0 && heights[k] * heights[next] >= 0)
            continue;
        const double share = heights[k] == 0 ? 0 : heights[k] / (heights[k] - heights[next]);
        const Vec3 point = point_between(a->at[k], a->at[next], share);
        if (triangle_distance(b, point) <= tolerance)
            contacts->at[contacts->count++] = point;
    }
    return false;
}

/* Whether the line of one of a's edges has all of b beyond it, within their common plane. */
static bool lies_beside(const Triangle *a, const Triangle *b, double tolerance)
{
    const Vec3 normal = triangle_area(a);
    for (int k = 0; k < 3; k++) {
        const Vec3 in = direction_of(vec3_cross(normal, vec3_sub(a->at[(k + 1) % 3], a->at[k])));
        int beyond = 0;
        while (beyond < 3 && height_above(b->at[beyond], a->at[k], in, tolerance) <= 0)
            beyond++;
        if (beyond == 3)
            return true;
    }
    return false;
}

static void add_line(Marks *marks, Vec3 from, Vec3 to)
{
    Lines *lines = &marks->lines;
    lines->items = with_room(lines->items, lines->count, sizeof *lines->items);
    lines->items[lines->count++] = (Line){from, to};
}

static int shared_corners(const Facet *a, const Facet *b)
{
    int count = 0;
    for (int k = 0; k < 9; k++)
        count += a->nodes[k / 3] == b->nodes[k % 3];
    return count;
}

/* Marks two facets where they meet; f is the earlier. */
static void mark_pair(const Surface *surface, Index f, Index g, Marks *marks)
{
    const double tolerance = TOUCH * surface->tolerance;
    const Triangle a = facet_triangle(surface, &surface->facets[f]);
    const Triangle b = facet_triangle(surface, &surface->facets[g]);
    Contacts contacts = {0};
    if (add_contacts(&a, &b, tolerance, &contacts) || add_contacts(&b, &a, tolerance, &contacts)) {
        if (lies_beside(&a, &b, tolerance) || lies_beside(&b, &a, tolerance))
            return;
        for (int k = 0; k < 3; k++) {
            add_line(&marks[f], b.at[k], b.at[(k + 1) % 3]);
            add_line(&marks[g], a.at[k], a.at[(k + 1) % 3]);
        }
        marks[g].covers = with_room(marks[g].covers, marks[g].cover_count, sizeof a);
        marks[g].covers[marks[g].cover_count++] = a;
        return;
    }
    Line line = {0};
    for (int i = 1; i < contacts.count; i++)
        for (int j = 0; j < i; j++)
            if (distance_between(contacts.at[i], contacts.at[j]) >
                distance_between(line.from, line.to))
                line = (Line){contacts.at[i], contacts.at[j]};
    if (distance_between(line.from, line.to) > 0 &&
        shared_corners(&surface->facets[f], &surface->facets[g]) < 2) {
        add_line(&marks[f], line.from, line.to);
        add_line(&marks[g], line.from, line.to);
    }
}

static Marks *mark_facets(const Surface *surface)
{
    Marks *marks = NEW(Marks, surface->facet_count);
    BoxTree *tree = surface_facet_tree(surface);
    FoundItems near = {0};
    for (Index f = 0; f < surface->facet_count; f++) {
        const Triangle whole = facet_triangle(surface, &surface->facets[f]);
        box_tree_overlaps(tree, triangle_bounds(&whole), surface->tolerance, &near);
        for (size_t k = 0; k < near.count; k++)
            if ((Index)near.items[k] > f)
                mark_pair(surface, f, (Index)near.items[k], marks);
    }
    free(near.items);
    box_tree_free(tree);
    return marks;
}

/* Adds the point at which two lines of a facet cross, if their ends are well clear of it. */
static void add_crossing(Surface *surface, const Triangle *whole, Line a, Line b)
{
    const double tolerance = surface->tolerance;
    const Vec3 normal = triangle_area(whole);
    const Vec3 across_a = direction_of(vec3_cross(normal, vec3_sub(a.to, a.from)));
    const double first = height_above(b.from, a.from, across_a, tolerance);
    const double last = height_above(b.to, a.from, across_a, tolerance);
    if (first * last >= 0)
        return;
    const Vec3 point = point_between(b.from, b.to, first / (first - last));
    const double share = segment_nearest(a.from, a.to, point);
    if (share > 0 && share < 1 && triangle_distance(whole, point) <= tolerance)
        surface_add_point(surface, point);
}

static void add_line_points(Surface *surface, const Facet *facet, Lines lines)
{
    const Triangle whole = facet_triangle(surface, facet);
    for (size_t i = 0; i < lines.count; i++) {
        surface_add_point(surface, lines.items[i].from);
        surface_add_point(surface, lines.items[i].to);
        for (int k = 0; k < 3; k++)
            add_crossing(surface, &whole, lines.items[i],
                         (Line){whole.at[k], whole.at[(k + 1) % 3]});
        for (size_t j = 0; j < i; j++)
            add_crossing(surface, &whole, lines.items[i], lines.items[j]);
    }
}

/* Marks the points from `known` on that an earlier one stands for. The caller frees it. */
static bool *find_spare_points(const Surface *surface, const BoxTree *tree, Index known)
{
    bool *spare = NEW(bool, surface->point_count);
    FoundItems near = {0};
    for (Index n = 0; n < surface->point_count; n++) {
        const Vec3 point = surface->points[n];
        if (spare[n])
            continue;
        box_tree_overlaps(tree, (Bounds){point, point}, surface->tolerance, &near);
        for (size_t k = 0; k < near.count; k++) {
            const Index other = (Index)near.items[k];
            spare[other] |= other > n && other >= known &&
                            distance_between(point, surface->points[other]) <= surface->tolerance;
        }
    }
    free(near.items);
    return spare;
}

/* Of the facets from `first` on. */
static void drop_covered(Surface *surface, Index first, const Marks *marks)
{
    Index kept = first;
    for (Index f = first; f < surface->facet_count; f++) {
        const Vec3 centre = facet_centre(surface, &surface->facets[f]);
        bool covered = false;
        for (size_t k = 0; k < marks->cover_count && !covered; k++) {
            const Triangle *cover = &marks->covers[k];
            const Vec3 gap = vec3_sub(triangle_nearest(cover, centre), centre);
            const Vec3 aside = vec3_across(gap, direction_of(triangle_area(cover)));
            covered = vec3_norm(aside) <= 1e-3 * surface->tolerance &&
                      vec3_norm(gap) <= REACH * surface->tolerance;
        }
        if (!covered)
            surface->facets[kept++] = surface->facets[f];
    }
    surface->facet_count = kept;
}

static void cut_triangles(Surface *surface)
{
    const double reach = REACH * surface->tolerance;
    const Index known = surface->point_count;
    Marks *marks = mark_facets(surface);
    Index count = 0;
    Facet *facets = surface_take_facets(surface, &count);
    for (Index f = 0; f < count; f++)
        add_line_points(surface, &facets[f], marks[f].lines);
    BoxTree *tree = point_tree(surface->points, surface->point_count);
    bool *spare = find_spare_points(surface, tree, known);
    FoundItems near = {0};
    for (Index f = 0; f < count; f++) {
        const Triangle whole = facet_triangle(surface, &facets[f]);
        box_tree_overlaps(tree, triangle_bounds(&whole), reach, &near);
        size_t kept = 0;
        for (size_t k = 0; k < near.count; k++)
            if (!spare[near.items[k]] &&
                triangle_distance(&whole, surface->points[near.items[k]]) <= reach)
                near.items[kept++] = near.items[k];
        near.count = kept;
        const Index first = surface->facet_count;
        surface_add_divided(surface, facets[f], &near, marks[f].lines, reach);
        drop_covered(surface, first, &marks[f]);
        free(marks[f].lines.items);
        free(marks[f].covers);
    }
    surface_tidy(surface);
    free(near.items);
    free(spare);
    box_tree_free(tree);
    free(facets);
    free(marks);
}

/* Whether each of two segments has its ends on both sides of the other, and if so where. */
static bool segments_cross(const Triangle *a, const Triangle *b, Vec3 *place)
{
    double heights[2][2];
    for (int s = 0; s < 2; s++) {
        const Vec3 *line = (s ? a : b)->at;
        for (int k = 0; k < 2; k++)
            heights[s][k] =
                vec3_cross(vec3_sub(line[1], line[0]), vec3_sub((s ? b : a)->at[k], line[0])).z;
        if (heights[s][0] * heights[s][1] >= 0)
            return false;
    }
    *place = point_between(a->at[0], a->at[1], heights[0][0] / (heights[0][0] - heights[0][1]));
    return true;
}

/* Adds to `places` a point for each pair of facets that clash. */
static void list_clashes(const Surface *surface, Surface *places)
{
    /* Far below the tolerance, so that narrow facets do not count, but above rounding. */
    const double margin = 1e-4 * surface->tolerance;
    BoxTree *tree = surface_facet_tree(surface);
    FoundItems near = {0};
    for (Index f = 0; f < surface->facet_count; f++) {
        const Triangle a = facet_triangle(surface, &surface->facets[f]);
        box_tree_overlaps(tree, triangle_bounds(&a), margin, &near);
        for (size_t k = 0; k < near.count; k++) {
            const Triangle b = facet_triangle(surface, &surface->facets[near.items[k]]);
            Vec3 place;
            if ((Index)near.items[k] <= f)
                continue;
            if (surface->dimension == 2 && segments_cross(&a, &b, &place))
                surface_add_point(places, place);
            else if (surface->dimension == 3 && triangles_clash(&a, &b, margin))
                surface_add_point(places,
                                  triangle_nearest(&a, triangle_nearest(&b, triangle_centre(&a))));
        }
    }
    free(near.items);
    box_tree_free(tree);
}

bool surface_find_clash(const Surface *surface, Vec3 *place)
{
    Surface places = {.name = surface->name};
    list_clashes(surface, &places);
    const bool found = places.point_count > 0;
    if (found)
        *place = places.points[0];
    surface_free(&places);
    return found;
}

void surface_cut(Surface *surface)
{
    if (surface->dimension == 3) {
        cut_triangles(surface);
    } else {
        list_clashes(surface, surface);
        surface_join_segments(surface);
    }
}
