/* In 2D each run of segments between two corners is divided anew. */
#include "mesh2gsis/shape/remesh.h"

#include "libgsis/base/memory.h"

#include <stdlib.h>

/* In radians, for each new segment. A circle then keeps its width and length to 0.14%. */
static const double ARC = 6 * M_PI / 180;

/* A point at which the outline turns by more arcs than this is a corner, and is kept. */
static const double CORNER_ARCS = 1.5;

/* Curvature makes segments at most this much shorter, so that a tiny fillet costs little. */
static const double MOST_SHRINKING = 8;

/* The size is looked up this many times along a new segment. */
static const double LOOKS = 4;

typedef struct {
    Surface *surface;
    const SizeField *sizes;
    double arc;
    Facet *facets;     /* the old ones */
    Index (*pairs)[2]; /* the two facets of a point */
    double *turns;     /* at the points; infinite at a corner */
    bool *done;
} Outline;

/* A point along a run, and how many new segments are wanted up to it. */
typedef struct {
    Vec3 point;
    double count;
} Station;

typedef struct {
    size_t count;
    Station *stations;
} Run;

static Index other_end(const Facet *facet, Index point)
{
    return facet->nodes[facet->nodes[0] == point];
}

static void find_corners(Outline *outline, Hinges hinges)
{
    const Vec3 *points = outline->surface->points;
    for (Index h = 0, end = 0; h < hinges.count; h = end) {
        end = hinges_end(hinges, h);
        const Index n = hinges.items[h].low;
        const Index *pair = outline->pairs[n];
        outline->pairs[n][0] = hinges.items[h].facet;
        outline->pairs[n][1] = hinges.items[end - 1].facet;
        const Facet *a = &outline->facets[pair[0]];
        const Facet *b = &outline->facets[pair[1]];
        const double turn = angle_between(vec3_sub(points[n], points[other_end(a, n)]),
                                          vec3_sub(points[other_end(b, n)], points[n]));
        const bool corner = end != h + 2 || a->part != b->part || turn > CORNER_ARCS * outline->arc;
        outline->turns[n] = corner ? INFINITY : turn;
    }
}

static void add_station(Run *run, Vec3 point, double count)
{
    run->stations = with_room(run->stations, run->count, sizeof *run->stations);
    run->stations[run->count++] = (Station){point, count};
}

static void follow_segment(const Outline *outline, Run *run, Index from, Index to)
{
    const Vec3 first = outline->surface->points[from];
    const Vec3 last = outline->surface->points[to];
    const double length = distance_between(first, last);
    const double turn = (isfinite(outline->turns[from]) ? outline->turns[from] : 0) +
                        (isfinite(outline->turns[to]) ? outline->turns[to] : 0);
    for (double gone = 0; gone < length;) {
        const double size = sizes_at(outline->sizes, run->stations[run->count - 1].point);
        const double density =
            fmin(fmax(1 / size, turn / (2 * length * outline->arc)), MOST_SHRINKING / size);
        const double next = fmin(length, gone + size / LOOKS);
        add_station(run, point_between(first, last, next / length),
                    run->stations[run->count - 1].count + (next - gone) * density);
        gone = next;
    }
}

/* Divides the run that leaves a corner along facet f. */
static void divide_run(Outline *outline, Index start, Index f)
{
    Surface *surface = outline->surface;
    Facet piece = outline->facets[f];
    const bool forward = piece.nodes[0] == start;
    Run run = {0};
    add_station(&run, surface->points[start], 0);
    Index end = start;
    do {
        const Index from = end;
        end = other_end(&outline->facets[f], from);
        follow_segment(outline, &run, from, end);
        outline->done[f] = true;
        f = outline->pairs[end][outline->pairs[end][0] == f];
    } while (isfinite(outline->turns[end]) && end != start);
    const double total = run.stations[run.count - 1].count;
    const Index count = (Index)fmax(end == start ? 3 : 1, round(total));
    const Station *station = run.stations;
    for (Index k = 1, from = start, to = 0; k <= count; k++, from = to) {
        const double wanted = total * k / count;
        while (k < count && station[1].count < wanted)
            station++;
        const double share = (wanted - station->count) / (station[1].count - station->count);
        to = k < count ? surface_add_point(surface,
                                           point_between(station->point, station[1].point, share))
                       : end;
        piece.nodes[0] = forward ? from : to;
        piece.nodes[1] = piece.nodes[2] = forward ? to : from;
        surface_add_facet(surface, piece);
    }
    free(run.stations);
}

void remesh_segments(Surface *surface, const SizeField *sizes, double fineness)
{
    const Hinges hinges = surface_hinges(surface);
    Index count = 0;
    Outline outline = {surface,
                       sizes,
                       ARC / fineness,
                       .pairs = allocate((size_t)surface->point_count, sizeof *outline.pairs),
                       .turns = NEW(double, surface->point_count),
                       .done = NEW(bool, surface->facet_count)};
    outline.facets = surface_take_facets(surface, &count);
    find_corners(&outline, hinges);
    /* What remains after the runs from corners are smooth loops. */
    for (int loops = 0; loops < 2; loops++)
        for (const Hinge *hinge = hinges.items; hinge < hinges.items + hinges.count; hinge++)
            if (!outline.done[hinge->facet] && (loops || !isfinite(outline.turns[hinge->low])))
                divide_run(&outline, hinge->low, hinge->facet);
    surface_tidy(surface);
    free(outline.done);
    free(outline.turns);
    free(outline.pairs);
    free(outline.facets);
    free(hinges.items);
}
