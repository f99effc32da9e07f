/* Joins facets that nearly meet: point to point, and point to edge. */
#include "mesh2gsis/shape/mend.h"

#include "libgsis/mesh/sets.h"
#include "mesh2gsis/common/sizes.h"

#include <stdlib.h>

/* Of the extent: six decimal digits, as STL and OBJ files have, leave errors of up to this. */
static const double ROUNDING = 1e-5;

/* A point moves by at most this share of its longest open edge: a fine rim keeps its form. */
static const double MOVE_SHARE = 0.4;

/* `reach` gives, for each point, how far it may be moved; 0 keeps it out. */
static void weld(Surface *surface, const double *reach)
{
    BoxTree *tree = point_tree(surface->points, surface->point_count);
    Index *target = sets_new(surface->point_count);
    FoundItems near = {0};
    for (Index n = 0; n < surface->point_count; n++) {
        const Vec3 point = surface->points[n];
        if (target[n] != n || reach[n] == 0)
            continue;
        box_tree_overlaps(tree, (Bounds){point, point}, reach[n], &near);
        for (size_t k = 0; k < near.count; k++) {
            const Index other = (Index)near.items[k];
            if (other > n && target[other] == other &&
                distance_between(point, surface->points[other]) <= fmin(reach[n], reach[other]))
                target[other] = n;
        }
    }
    surface_merge_points(surface, target);
    free(near.items);
    free(target);
    box_tree_free(tree);
}

typedef struct {
    Surface *surface;
    const double *reach;
    BoxTree *points;
    FoundItems near;
} Stitcher;

/* The point that lies nearest to the inside of an edge, within its reach; or NO_INDEX. */
static Index point_on_edge(Stitcher *job, Index a, Index b)
{
    const Vec3 *points = job->surface->points;
    const Vec3 first = points[a < b ? a : b];
    const Vec3 last = points[a < b ? b : a];
    double least = fmax(job->reach[a], job->reach[b]);
    box_tree_overlaps(job->points, bounds_include((Bounds){first, first}, last), least, &job->near);
    Index found = NO_INDEX;
    for (size_t k = 0; k < job->near.count; k++) {
        const Index n = (Index)job->near.items[k];
        const double share = segment_nearest(first, last, points[n]);
        const double gap = distance_between(point_between(first, last, share), points[n]);
        const double farther =
            fmax(distance_between(first, points[n]), distance_between(last, points[n]));
        if (gap < job->reach[n] && gap < least && farther < distance_between(first, last)) {
            least = gap;
            found = n;
        }
    }
    return found;
}

/* Adds a facet, split at the points on those of its edges that have their bit set in `edges`. */
static void add_stitched(Stitcher *job, Facet facet, unsigned edges)
{
    const bool planar = job->surface->dimension == 2;
    for (unsigned k = 0; k < (planar ? 1U : 3U); k++) {
        const unsigned next = (k + 1) % 3;
        const unsigned previous = (k + 2) % 3;
        const Index n =
            edges >> k & 1U ? point_on_edge(job, facet.nodes[k], facet.nodes[next]) : NO_INDEX;
        if (n == NO_INDEX)
            continue;

        Facet rest = facet;
        rest.nodes[k] = facet.nodes[next] = n;
        if (planar)
            facet.nodes[2] = n;
        add_stitched(job, facet, edges & ~(1U << next));
        add_stitched(job, rest, edges & ~(1U << previous));
        return;
    }
    surface_add_facet(job->surface, facet);
}

/* `edges` has the bits of add_stitched for each facet, or is NULL for all. */
static void stitch(Surface *surface, const double *reach, const unsigned *edges)
{
    Stitcher job = {surface, reach, .points = point_tree(surface->points, surface->point_count)};
    Index count = 0;
    Facet *facets = surface_take_facets(surface, &count);
    for (Index f = 0; f < count; f++)
        add_stitched(&job, facets[f], edges ? edges[f] : ~0U);

    surface_tidy(surface);
    free(facets);
    free(job.near.items);
    box_tree_free(job.points);
}

/* The tolerance as each point's reach. The caller frees it. */
static double *even_reach(const Surface *surface)
{
    double *reach = NEW(double, surface->point_count);
    for (Index n = 0; n < surface->point_count; n++)
        reach[n] = surface->tolerance;
    return reach;
}

void surface_join_segments(Surface *surface)
{
    double *reach = even_reach(surface);
    stitch(surface, reach, NULL);
    weld(surface, reach);
    free(reach);
}

/* The edges that have one facet, and how far their points may move. The caller frees both. */
typedef struct {
    Index count;
    double *reach;
    unsigned *edges;
} Rims;

static Rims find_rims(const Surface *surface, double gap)
{
    Rims rims = {0, NEW(double, surface->point_count), NEW(unsigned, surface->facet_count)};
    const Hinges hinges = surface_hinges(surface);
    for (Index h = 0, end = 0; h < hinges.count; h = end) {
        if ((end = hinges_end(hinges, h)) > h + 1)
            continue;
        const Hinge *hinge = &hinges.items[h];
        const Triangle corners = facet_triangle(surface, &surface->facets[hinge->facet]);
        const int k = surface->dimension == 3 ? hinge->corner : 0;
        const double reach =
            fmin(gap, MOVE_SHARE * distance_between(corners.at[k], corners.at[(k + 1) % 3]));

        rims.reach[hinge->low] = fmax(rims.reach[hinge->low], reach);
        rims.reach[hinge->high] = fmax(rims.reach[hinge->high], reach);
        rims.edges[hinge->facet] |= 1U << (unsigned)k;
        rims.count++;
    }
    free(hinges.items);
    return rims;
}

/* Points are joined before edges, and narrow gaps first, so that each finds its true partner. */
static void close_gaps(Surface *surface)
{
    enum { WIDTHS = 5 };
    bool open = true;
    for (int step = 0; step < 2 * WIDTHS && open; step++) {
        const double gap = ROUNDING * pow(WIDEST_GAP / ROUNDING, step % WIDTHS / (WIDTHS - 1.0));
        const Rims rims = find_rims(surface, gap * surface->extent);
        open = rims.count > 0;
        if (open && step < WIDTHS)
            weld(surface, rims.reach);
        else if (open)
            stitch(surface, rims.reach, rims.edges);
        free(rims.reach);
        free(rims.edges);
    }
}

void surface_mend(Surface *surface)
{
    surface_tidy(surface);
    const Vec3Range box = vec3_range(surface->points, (size_t)surface->point_count);
    const Vec3 size = vec3_sub(box.high, box.low);
    surface->extent = fmax(size.x, fmax(size.y, size.z));
    surface->tolerance = ROUNDING * surface->extent;
    double *reach = even_reach(surface);
    weld(surface, reach);
    free(reach);
    if (surface->facet_count == 0)
        fail(STATUS_BAD_INPUT, "%s has no facets, or only such as have no size", surface->name);
    close_gaps(surface);
    if (surface->dimension == 3)
        surface_fill_holes(surface);
}

bool surface_find_opening(const Surface *surface, Vec3 *place)
{
    const Hinges hinges = surface_hinges(surface);
    Index h = 0;
    while (h < hinges.count && hinges_end(hinges, h) > h + 1)
        h = hinges_end(hinges, h);
    if (h < hinges.count)
        *place = point_between(surface->points[hinges.items[h].low],
                               surface->points[hinges.items[h].high], 0.5);
    free(hinges.items);
    return h < hinges.count;
}
