/* The steps of remeshing that change which points are joined. */
#include "mesh2gsis/shape/skin.h"

#include "libgsis/base/memory.h"

#include <stdlib.h>

/* Edges end up between these multiples of the cell size. */
static const double SHORTEST = 0.8;
static const double LONGEST = 1.45;

/* A point leaves its crease only over an edge this short, in cell sizes. */
static const double DETAIL_EDGE = 0.1;

/* A detail is small every way. The long rim of a panel goes only if thinner than this, in cells. */
static const double THINNEST_RIM = 1e-3;

/* In radians. A ridge that turns by more has a corner; a round port keeps 12 sides or more. */
static const double CORNER_TURN = 25 * M_PI / 180;

/* A collapse may halve the worst quality round it, or bring it down to this. */
static const double FAIR_QUALITY = 0.3;

Ridges skin_ridges(const Skin *skin, Index point)
{
    const Vertex *vertex = &skin->vertices[point];
    Ridges ridges = {.flat = true};
    for (int k = 0; k < 2 * vertex->count; k++) {
        const Facet *facet = &skin->surface->facets[vertex->facets[k / 2]];
        const Index end = facet->nodes[(facet_corner(facet, point) + 1 + k % 2) % 3];
        const Edge edge = skin_edge(skin, point, end);
        if (edge.facets[0] != vertex->facets[k / 2])
            continue;
        if (edge.seam) {
            ridges.ends[ridges.seams++ % 2] = end;
            ridges.flat &= !edge.crease;
        } else if (edge.crease) {
            if (ridges.seams == 0)
                ridges.ends[ridges.creases % 2] = end;
            ridges.creases++;
        }
    }
    return ridges;
}

double ridges_turn(const Skin *skin, Index point, const Ridges *ridges)
{
    const Vec3 *points = skin->surface->points;
    return angle_between(vec3_sub(points[point], points[ridges->ends[0]]),
                         vec3_sub(points[ridges->ends[1]], points[point]));
}

/* Whether a point that joins its neighbour leaves the ridges as they are, but for straightening. */
static bool follows_ridges(const Skin *skin, Index point, Index onto, const Ridges *ridges)
{
    const int count = ridges->seams + ridges->creases;
    if (count <= 1)
        return count == 0 || (ridges->seams == 0 && ridges->ends[0] == onto);
    return count == 2 && ridges->seams != 1 &&
           (ridges->ends[0] == onto || ridges->ends[1] == onto) &&
           ridges_turn(skin, point, ridges) <= CORNER_TURN;
}

/* A detail may go even so, but seams stay whole, and only one of next to no length is bent. */
static bool is_detail(const Skin *skin, Index point, Index onto, const Ridges *ridges)
{
    const Surface *surface = skin->surface;
    const double length = distance_between(surface->points[point], surface->points[onto]);
    if (ridges->seams == 0)
        return length < DETAIL_EDGE * skin->vertices[point].size;
    return ridges->seams == 2 && skin_edge(skin, point, onto).seam &&
           length < 10 * surface->tolerance;
}

/* Whether the collapse would lay two edges on each other that no facet joins, or make one long. */
static bool spoils_edges(const Skin *skin, Index point, Index onto, const Change *change)
{
    const Vec3 *points = skin->surface->points;
    for (int k = 0; k < 3 * change->count; k++) {
        const Index other = change->facets[k / 3].nodes[k % 3];
        if (other == point || other == onto)
            continue;
        bool tip = false;
        for (int j = 0; j < change->count && !tip; j++)
            tip = facet_corner(&change->facets[j], onto) >= 0 &&
                  facet_corner(&change->facets[j], other) >= 0;
        if (tip && skin_edge(skin, point, other).seam && skin_edge(skin, onto, other).seam)
            return true;
        const double size = (skin->vertices[onto].size + skin->vertices[other].size) / 2;
        const double limit =
            fmax(LONGEST * size, 1.02 * distance_between(points[point], points[other]));
        if (!tip && (distance_between(points[onto], points[other]) > limit ||
                     skin_edge(skin, onto, other).count > 0))
            return true;
    }
    return false;
}

/* The area that a seam has lost with a point is owed to the two beside it. */
static void pass_on_debt(Skin *skin, Index point, const Ridges *ridges)
{
    const Vec3 *points = skin->surface->points;
    const Vec3 first = points[ridges->ends[0]];
    const Vec3 chord = vec3_sub(points[ridges->ends[1]], first);
    const Vec3 height = vec3_across(vec3_sub(points[point], first), direction_of(chord));
    const Vec3 owed = vec3_step(skin->vertices[point].owed, vec3_norm(chord) / 2, height);
    const double share = segment_nearest(first, points[ridges->ends[1]], points[point]);
    for (int k = 0; k < 2; k++) {
        Vertex *end = &skin->vertices[ridges->ends[k]];
        end->owed = vec3_step(end->owed, k ? share : 1 - share, owed);
    }
}

static bool collapse(Skin *skin, Index point, Index onto, bool details)
{
    Change change;
    if (!skin_patch(skin, point, &change))
        return false;
    const Ridges ridges = skin_ridges(skin, point);
    if (follows_ridges(skin, point, onto, &ridges) == details ||
        (details && !is_detail(skin, point, onto, &ridges)) ||
        spoils_edges(skin, point, onto, &change))
        return false;
    const double length =
        distance_between(skin->surface->points[point], skin->surface->points[onto]);
    if (details)
        change.area_change = fmax(2 * length * length, THINNEST_RIM * change.size * change.size);
    change.least_quality = fmin(FAIR_QUALITY, skin_quality(skin, &change) / 2);
    for (Facet *facet = change.facets; facet < change.facets + change.count; facet++)
        if (facet_corner(facet, onto) >= 0)
            facet->nodes[0] = NO_INDEX;
        else
            facet->nodes[facet_corner(facet, point)] = onto;
    if (!skin_change(skin, &change))
        return false;
    skin->vertices[onto].sharp |= skin->vertices[point].sharp;
    if (ridges.seams == 2 && ridges.flat)
        pass_on_debt(skin, point, &ridges);
    return true;
}

typedef struct {
    double length; /* in cell sizes */
    Index ends[2];
} ShortEdge;

static int compare_lengths(const void *left, const void *right)
{
    const ShortEdge *a = left;
    const ShortEdge *b = right;
    if (a->length != b->length)
        return a->length < b->length ? -1 : 1;
    return a->ends[0] != b->ends[0] ? a->ends[0] - b->ends[0] : a->ends[1] - b->ends[1];
}

/* The shortest first, and each point once, so that the surface coarsens evenly. */
Index skin_collapse_edges(Skin *skin)
{
    const Surface *surface = skin->surface;
    const Hinges hinges = surface_hinges(surface);
    ShortEdge *edges = NEW(ShortEdge, hinges.count);
    Index count = 0;
    for (Index h = 0; h < hinges.count; h = hinges_end(hinges, h)) {
        const Index a = hinges.items[h].low;
        const Index b = hinges.items[h].high;
        const double length = distance_between(surface->points[a], surface->points[b]) /
                              fmin(skin->vertices[a].size, skin->vertices[b].size);
        if (length < SHORTEST)
            edges[count++] = (ShortEdge){length, {a, b}};
    }
    qsort(edges, (size_t)count, sizeof *edges, compare_lengths);
    bool *touched = NEW(bool, surface->point_count);
    Index done = 0;
    for (Index e = 0; e < count; e++) {
        const Index *ends = edges[e].ends;
        for (int way = 0; way < 4 && !touched[ends[0]] && !touched[ends[1]]; way++)
            if (collapse(skin, ends[way % 2], ends[1 - way % 2], way >= 2)) {
                touched[ends[0]] = touched[ends[1]] = true;
                done++;
            }
    }
    free(touched);
    free(edges);
    free(hinges.items);
    return done;
}

static bool flip(Skin *skin, Index a, Index b)
{
    /* A flip must gain something, or two could undo each other for ever. */
    const double gain = 1.05;
    const Edge edge = skin_edge(skin, a, b);
    if (edge.seam || edge.crease)
        return false;
    Change change;
    change.count = 2;
    change.moved = NO_INDEX;
    change.size = fmin(skin->vertices[a].size, skin->vertices[b].size);
    change.area_change = INFINITY;
    for (int k = 0; k < 2; k++) {
        Facet *facet = &change.facets[k];
        change.slots[k] = edge.facets[k];
        *facet = skin->surface->facets[edge.facets[k]];
        facet->nodes[facet_corner(facet, k ? a : b)] = edge.tips[1 - k];
    }
    change.least_quality = gain * skin_quality(skin, &change);
    return skin_edge(skin, edge.tips[0], edge.tips[1]).count == 0 && skin_change(skin, &change);
}

Index skin_flip_edges(Skin *skin)
{
    Index done = 0;
    for (Index f = 0; f < skin->surface->facet_count; f++) {
        const Index *nodes = skin->surface->facets[f].nodes;
        for (int k = 0; k < 3 && nodes[0] != NO_INDEX; k++)
            done += nodes[k] < nodes[(k + 1) % 3] && flip(skin, nodes[k], nodes[(k + 1) % 3]);
    }
    return done;
}
