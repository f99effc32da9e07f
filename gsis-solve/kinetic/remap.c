#include "gsis-solve/kinetic/remap.h"

#include "libgsis/base/memory.h"

#include <stdlib.h>

/* Gas that is this many times denser than the equilibrium is a beam, and does not take its shape.
 */
static const double BEAM = 4;

static int by_target(const void *a, const void *b)
{
    const RemapLink *x = a;
    const RemapLink *y = b;
    return x->target != y->target ? x->target - y->target : x->source - y->source;
}

/* Each velocity is linked to the one nearest to its image, with the smaller of their weights. */
static Remap link_nearest(const Quadrature *quadrature, Vec3 normal)
{
    RemapLink *links = NEW(RemapLink, quadrature->count);
    int count = 0;
    for (int k = 0; k < quadrature->count; k++) {
        const Vec3 v = quadrature->velocity[k];
        const bool leaves = vec3_dot(v, normal) < 0;
        const int other = quadrature_nearest(quadrature, vec3_mirror(v, normal),
                                             vec3_scale(leaves ? 1 : -1, normal));
        if (other != NO_INDEX && vec3_dot(v, normal) != 0)
            links[count++] =
                (RemapLink){leaves ? k : other, leaves ? other : k,
                            (float)smaller(quadrature->weight[k], quadrature->weight[other])};
    }
    qsort(links, (size_t)count, sizeof *links, by_target);
    int kept = 0;
    for (int i = 0; i < count; i++) {
        if (kept > 0 && by_target(&links[kept - 1], &links[i]) == 0)
            links[kept - 1].share += links[i].share;
        else
            links[kept++] = links[i];
    }
    return (Remap){kept, reallocate(links, (size_t)kept, sizeof *links)};
}

/* Scales the links of each source, or of each target, to add up to its weight. */
static void scale_links(Remap *remap, const Quadrature *quadrature, bool sources)
{
    double *sums = NEW(double, quadrature->count);
    for (const RemapLink *link = remap->links; link < remap->links + remap->count; link++)
        sums[sources ? link->source : link->target] += link->share;
    for (RemapLink *link = remap->links; link < remap->links + remap->count; link++) {
        const int k = sources ? link->source : link->target;
        link->share = (float)(link->share * quadrature->weight[k] / sums[k]);
    }
    free(sums);
}

/* Sinkhorn's iteration makes overlaps of the links. It ends with each source giving all it has. */
Remap remap_make(const Quadrature *quadrature, Vec3 normal)
{
    enum { ROUNDS = 3 };
    Remap remap = link_nearest(quadrature, normal);
    for (int round = 0; round < ROUNDS; round++) {
        scale_links(&remap, quadrature, false);
        scale_links(&remap, quadrature, true);
    }
    for (RemapLink *link = remap.links; link < remap.links + remap.count; link++)
        link->share = (float)(link->share / quadrature->weight[link->target]);
    return remap;
}

/*
 * The shares of a target do not quite add up to 1, and its sources lie beside its image. Gas near
 * the equilibrium is corrected for both by the equilibrium's own error. A beam is only moved.
 * Negative values are dropped: from one reflection to the next they would never settle.
 */
static void apply_links(const RemapLink *first, const RemapLink *end, int fields,
                        const double *equilibrium, double *values)
{
    for (int field = 0; field < fields; field++) {
        double f = 0;
        double around = 1e-300;
        for (const RemapLink *link = first; link < end; link++) {
            const size_t source = (size_t)link->source * (size_t)fields + (size_t)field;
            f += link->share * values[source];
            around += link->share * equilibrium[source];
        }
        const size_t target = (size_t)first->target * (size_t)fields + (size_t)field;
        const double ratio = clamp(f / around, -1e100, 1e100);
        const double near = ratio * (square(BEAM) + 1) / (square(BEAM) + square(ratio));
        values[target] = larger(f + near * (equilibrium[target] - around), 0);
    }
}

void remap_apply(const Remap *remap, int fields, const double *equilibrium, double *values)
{
    const RemapLink *last = remap->links + remap->count;
    for (const RemapLink *first = remap->links, *end = first; first < last; first = end) {
        while (end < last && end->target == first->target)
            end++;
        apply_links(first, end, fields, equilibrium, values);
    }
}
