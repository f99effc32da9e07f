/* Fills the holes that missing facets leave in a shell. */
#include "mesh2gsis/shape/mend.h"

#include "libgsis/mesh/sets.h"

#include <stdlib.h>

/* Of a shell's area. With more missing, it is meant to be open: a cup, a tube or a sheet. */
static const double MISSING_SHARE = 0.01;

/* A longer rim is no accident, and would be slow to fill. */
enum { MAX_RIM = 2000 };

typedef struct {
    Index facet; /* one beside it */
    Index first; /* of its nodes, in the list of all */
    int count;
    double area;
} Hole;

typedef struct {
    Surface *surface;
    Hinges rims;    /* each open edge twice, once with its ends swapped */
    Index *start;   /* of each point's rims */
    Index *shells;  /* sets of facets */
    double *excess; /* of a shell's missing area over what may be missing */
    Index hole_count, node_count;
    Hole *holes;
    Index *nodes;
} Search;

static void list_rims(Search *job)
{
    const Hinges hinges = surface_hinges(job->surface);
    Index open = 0;
    for (Index h = 0, end = 0; h < hinges.count; h = end) {
        end = hinges_end(hinges, h);
        const Hinge hinge = hinges.items[h];
        for (Index k = h + 1; k < end; k++)
            sets_join(job->shells, hinge.facet, hinges.items[k].facet);
        if (end == h + 1) {
            hinges.items[open++] = hinge;
            job->start[hinge.low]++;
            job->start[hinge.high]++;
        }
    }
    for (Index n = 0; n < job->surface->point_count; n++)
        job->start[n + 1] += job->start[n];
    job->rims = (Hinges){2 * open, NEW(Hinge, 2 * open)};
    for (Index h = 0; h < open; h++) {
        const Hinge hinge = hinges.items[h];
        job->rims.items[--job->start[hinge.low]] = hinge;
        job->rims.items[--job->start[hinge.high]] = (Hinge){hinge.high, hinge.low, hinge.facet, 0};
    }
    free(hinges.items);
}

/* Uses up an open edge from a point, to a given point or any. Its facet is NO_INDEX if none is. */
static Hinge take_rim(Search *job, Index from, Index to)
{
    for (Index k = job->start[from]; k < job->start[from + 1]; k++) {
        const Hinge rim = job->rims.items[k];
        if (rim.facet != NO_INDEX && (to == NO_INDEX || rim.high == to)) {
            job->rims.items[k].facet = NO_INDEX;
            return rim;
        }
    }
    return (Hinge){.facet = NO_INDEX};
}

static void add_hole(Search *job, const Index *loop, int count, Index facet)
{
    Hole hole = {facet, job->node_count, count, 0};
    for (int k = 0; k < count; k++) {
        job->nodes[job->node_count++] = loop[k];
        const Facet fan = {.nodes = {loop[0], loop[k], loop[(k + 1) % count]}};
        hole.area += vec3_norm(facet_area(job->surface, &fan));
    }
    job->excess[sets_find(job->shells, facet)] += count > MAX_RIM ? INFINITY : hole.area;
    job->holes[job->hole_count++] = hole;
}

/* Follows the open edges, and cuts off a hole whenever the path comes back to itself. */
static void find_holes(Search *job)
{
    Index *path = NEW(Index, job->rims.count + 1);
    int *place = NEW(int, job->surface->point_count); /* in the path, from 1 */
    for (Index first = 0; first < job->surface->point_count; first++) {
        int length = place[first] = 1;
        path[0] = first;
        for (Hinge rim; (rim = take_rim(job, path[length - 1], NO_INDEX)).facet != NO_INDEX;) {
            (void)take_rim(job, rim.high, rim.low);
            const int back = place[rim.high];
            if (back == 0) {
                path[length++] = rim.high;
                place[rim.high] = length;
                continue;
            }
            add_hole(job, path + back - 1, length - back + 1, rim.facet);
            while (length > back)
                place[path[--length]] = 0;
        }
        while (length > 0)
            place[path[--length]] = 0;
    }
    free(place);
    free(path);
}

static void fill(const Search *job)
{
    Surface *surface = job->surface;
    const Hole *largest = NULL;
    int filled = 0;
    for (const Hole *hole = job->holes; hole < job->holes + job->hole_count; hole++) {
        if (job->excess[sets_find(job->shells, hole->facet)] > 0)
            continue;
        surface_add_polygon(surface, job->nodes + hole->first, hole->count,
                            surface->facets[hole->facet].part);
        largest = largest && largest->area > hole->area ? largest : hole;
        filled++;
    }
    if (!largest)
        return;
    warning("%s: %d small hole%s closed; the largest is at %s", surface->name, filled,
            filled > 1 ? "s are" : " is",
            position_text(surface->points[job->nodes[largest->first]], 3).text);
    surface_tidy(surface);
}

void surface_fill_holes(Surface *surface)
{
    Search job = {surface, .start = NEW(Index, surface->point_count + 1),
                  .shells = sets_new(surface->facet_count),
                  .excess = NEW(double, surface->facet_count)};
    list_rims(&job);
    for (Index f = 0; f < surface->facet_count; f++)
        job.excess[sets_find(job.shells, f)] -=
            MISSING_SHARE * vec3_norm(facet_area(surface, &surface->facets[f]));
    job.holes = NEW(Hole, job.rims.count);
    job.nodes = NEW(Index, job.rims.count);
    find_holes(&job);
    fill(&job);
    free(job.nodes);
    free(job.holes);
    free(job.rims.items);
    free(job.excess);
    free(job.shells);
    free(job.start);
}
