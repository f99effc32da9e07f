/* The facets are first split below the cell size, and then thinned out and evened out. */
#include "mesh2gsis/shape/remesh.h"
#include "mesh2gsis/shape/skin.h"

#include <stdlib.h>

/* In cell sizes. It leaves each final facet several samples of the shape. */
static const double SPLIT_LENGTH = 0.7;

/* Each round of collapses takes about a third of the points; few remain to be taken after these. */
enum { MAX_ROUNDS = 40, SETTLED = 200, POLISH_ROUNDS = 3, FIT_ROUNDS = 4 };

/* Whether an edge is split depends on it alone, so that the facets on both sides agree. */
static void add_split(Surface *surface, const SizeField *sizes, Facet facet)
{
    const Triangle corners = facet_triangle(surface, &facet);
    int longest = -1;
    double length = 0;
    Vec3 middles[3];
    for (int k = 0; k < 3; k++) {
        const double edge = distance_between(corners.at[k], corners.at[(k + 1) % 3]);
        middles[k] = vec3_scale(0.5, vec3_add(corners.at[k], corners.at[(k + 1) % 3]));
        if (edge > length && edge > SPLIT_LENGTH * sizes_at(sizes, middles[k])) {
            length = edge;
            longest = k;
        }
    }
    if (longest < 0) {
        surface_add_facet(surface, facet);
        return;
    }
    Facet rest = facet;
    rest.nodes[longest] = facet.nodes[(longest + 1) % 3] =
        surface_add_point(surface, middles[longest]);
    add_split(surface, sizes, facet);
    add_split(surface, sizes, rest);
}

void remesh_triangles(Surface *surface, const SizeField *sizes, double fineness)
{
    Index count = 0;
    Facet *facets = surface_take_facets(surface, &count);
    for (Index f = 0; f < count; f++)
        add_split(surface, sizes, facets[f]);
    free(facets);
    surface_tidy(surface);

    Skin skin = skin_new(surface, sizes, fineness);
    for (int round = 0, polished = 0; round < MAX_ROUNDS && polished < POLISH_ROUNDS; round++) {
        skin_index(&skin);
        const Index collapsed = skin_collapse_edges(&skin);
        (void)skin_flip_edges(&skin);
        if (collapsed <= surface->facet_count / SETTLED) {
            skin_relax(&skin);
            polished++;
        }
    }
    skin_repay_seams(&skin);
    for (int round = 0; round < FIT_ROUNDS; round++)
        skin_fit(&skin);
    skin_finish(&skin);
}
