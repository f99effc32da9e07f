#include "mesh2gsis/shape/fill.h"

#include "libgsis/base/memory.h"
#include "mesh2gsis/common/gmsh_model.h"

#include <gmshc.h>
#include <stdlib.h>
#include <string.h>

enum { TRIANGLE_ELEMENT = 2, GAS = 1 };

/* In 3D a part has two of gmsh's entities, for its solid facets and for its sheets. */
static int entity_of(const Surface *surface, Index f)
{
    const Facet *facet = &surface->facets[f];
    return surface->dimension == 2 ? f + 1 : 2 * (facet->part - PART_AXIS) + facet->sheet + 1;
}

/* The entities of the facets that pass a test, each once. The caller frees the items. */
static Tags list_entities(const Surface *surface, bool (*passes)(const Facet *, int), int wanted)
{
    const int limit = surface->facet_count + 2 * (surface->part_count - PART_AXIS) + 1;
    bool *listed = NEW(bool, limit);
    Tags tags = {NEW(int, limit), 0};
    for (Index f = 0; f < surface->facet_count; f++)
        if (passes(&surface->facets[f], wanted) && !listed[entity_of(surface, f)]) {
            tags.items[tags.count++] = entity_of(surface, f);
            listed[entity_of(surface, f)] = true;
        }
    free(listed);
    return tags;
}

static bool is_of_part(const Facet *facet, int part)
{
    return facet->part == part;
}

static bool has_sides(const Facet *facet, int sides)
{
    return 1 + facet->sheet == sides;
}

static void add_triangles(const Surface *surface, int entity, bool with_points)
{
    int error = 0;
    gmshModelAddDiscreteEntity(2, entity, NULL, 0, &error);
    model_check(error);
    size_t *tags = NEW(size_t, 3 * surface->facet_count);
    size_t count = 0;
    if (with_points) {
        for (; count < (size_t)surface->point_count; count++)
            tags[count] = count + 1;
        gmshModelMeshAddNodes(2, entity, tags, count, surface->points->at, 3 * count, NULL, 0,
                              &error);
        model_check(error);
    }
    count = 0;
    for (Index f = 0; f < surface->facet_count; f++)
        for (int k = 0; k < 3 && entity_of(surface, f) == entity; k++)
            tags[count++] = (size_t)surface->facets[f].nodes[k] + 1;
    gmshModelMeshAddElementsByType(entity, TRIANGLE_ELEMENT, NULL, 0, tags, count, &error);
    model_check(error);
    free(tags);
}

static void add_volume(const Surface *surface, Tags solid, Tags sheets)
{
    for (size_t k = 0; k < solid.count + sheets.count; k++)
        add_triangles(surface, k < solid.count ? solid.items[k] : sheets.items[k - solid.count],
                      k == 0);
    int error = 0;
    int shell = gmshModelGeoAddSurfaceLoop(solid.items, solid.count, -1, &error);
    model_check(error);
    gmshModelGeoAddVolume(&shell, 1, GAS, &error);
    model_check(error);
}

/* The closed loops of solid segments, the outermost first. The caller frees the items. */
static Tags add_loops(const Surface *surface)
{
    Index *leaving = NEW(Index, surface->point_count); /* a list for each point, from 1 */
    Index *next = NEW(Index, surface->facet_count);
    Index leftmost = 0;
    for (Index f = 0; f < surface->facet_count; f++) {
        const Index start = surface->facets[f].nodes[0];
        if (surface->facets[f].sheet)
            continue;
        next[f] = leaving[start];
        leaving[start] = f + 1;
        leftmost = surface->points[start].x < surface->points[leftmost].x ? start : leftmost;
    }
    Tags loops = {NEW(int, surface->facet_count), 0};
    int *lines = NEW(int, surface->facet_count);
    for (Index k = 0; k < surface->point_count; k++)
        for (Index n = (leftmost + k) % surface->point_count; leaving[n];) {
            const Index start = n;
            size_t count = 0;
            do {
                const Index f = leaving[n] - 1;
                lines[count++] = leaving[n];
                leaving[n] = next[f];
                n = surface->facets[f].nodes[1];
            } while (n != start && leaving[n]);
            int error = 0;
            loops.items[loops.count++] = gmshModelGeoAddCurveLoop(lines, count, -1, false, &error);
            model_check(error);
        }
    free(lines);
    free(next);
    free(leaving);
    return loops;
}

static void add_plane(const Surface *surface)
{
    int error = 0;
    for (Index n = 0; n < surface->point_count && !error; n++)
        gmshModelGeoAddPoint(surface->points[n].x, surface->points[n].y, 0, 0, n + 1, &error);
    for (Index f = 0; f < surface->facet_count && !error; f++) {
        gmshModelGeoAddLine(surface->facets[f].nodes[0] + 1, surface->facets[f].nodes[1] + 1, f + 1,
                            &error);
        if (!error)
            gmshModelGeoMeshSetTransfiniteCurve(f + 1, 2, "Progression", 1, &error);
    }
    model_check(error);
    const Tags loops = add_loops(surface);
    gmshModelGeoAddPlaneSurface(loops.items, loops.count, GAS, &error);
    model_check(error);
    free(loops.items);
}

static const char *boundary_name(const Surface *surface, int part)
{
    if (part < 0)
        return part == PART_FAR ? "far" : "axis";
    return surface->parts[part];
}

static void name_boundaries(const Surface *surface)
{
    for (int k = 0; k < surface->part_count - PART_AXIS; k++) {
        const int part = k < surface->part_count ? k : surface->part_count - k - 1;
        const Tags entities = list_entities(surface, is_of_part, part);
        int error = 0;
        if (entities.count > 0) {
            gmshModelAddPhysicalGroup(surface->dimension - 1, entities.items, entities.count, k + 1,
                                      &error);
            model_check(error);
            gmshModelSetPhysicalName(surface->dimension - 1, k + 1, boundary_name(surface, part),
                                     &error);
            model_check(error);
        }
        free(entities.items);
    }
}

void surface_fill(const Surface *surface, const SizeField *sizes, MeshDraft *draft)
{
    const Tags solid = list_entities(surface, has_sides, 1);
    const Tags sheets = list_entities(surface, has_sides, 2);
    model_set_option("Geometry.AutoCoherence", 0);
    if (surface->dimension == 3)
        add_volume(surface, solid, sheets);
    else
        add_plane(surface);
    int error = 0;
    gmshModelGeoSynchronize(&error);
    model_check(error);
    if (sheets.count > 0)
        gmshModelMeshEmbed(surface->dimension - 1, sheets.items, sheets.count, surface->dimension,
                           GAS, &error);
    model_check(error);
    name_boundaries(surface);
    model_follow_sizes(sizes);
    model_mesh(surface->dimension);
    if (model_mesh_dimension() < surface->dimension)
        fail(STATUS_BAD_INPUT, "%s: gmsh found no room for cells; try another --size",
             surface->name);
    model_extract(draft, false);
    free(sheets.items);
    free(solid.items);
}
