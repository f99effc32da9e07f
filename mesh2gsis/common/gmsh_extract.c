/* Copies the nodes, cells, groups and periodic links of gmsh's model into a draft. */
#include "libgsis/base/memory.h"
#include "libgsis/base/text.h"
#include "mesh2gsis/common/gmsh_model.h"
#include "mesh2gsis/common/labels.h"

#include <gmshc.h>
#include <stdlib.h>
#include <string.h>

/* The group of elements that are cells, not faces. */
enum { CELLS = -1 };

typedef struct {
    MeshDraft *draft;
    int dimension;
    Labels tags; /* of the nodes */
} Extraction;

static void add_nodes(Extraction *job, double scale)
{
    size_t *tags = NULL;
    double *xyz = NULL;
    double *parameters = NULL;
    size_t count = 0;
    size_t unused = 0;
    int error = 0;
    gmshModelMeshGetNodes(&tags, &count, &xyz, &unused, &parameters, &unused, -1, -1, false, false,
                          &error);
    model_check(error);
    for (size_t k = 0; k < count; k++) {
        const Vec3 position = vec3(xyz[3 * k], xyz[3 * k + 1], xyz[3 * k + 2]);
        draft_add_node(job->draft, vec3_scale(scale, position));
        labels_add(&job->tags, tags[k]);
    }
    (void)labels_sort(&job->tags);
    gmshFree(parameters);
    gmshFree(xyz);
    gmshFree(tags);
}

static Index node_of(const Extraction *job, size_t tag)
{
    const Index node = labels_find(&job->tags, tag);
    if (node == NO_INDEX)
        fail(STATUS_BAD_INPUT, "%s: an element uses node %zu, which the file does not hold",
             model_name(), tag);
    return node;
}

/* Elements of higher order list their corners first. */
static int corner_count(int type)
{
    char *name = NULL;
    double *local = NULL;
    size_t local_count = 0;
    int dimension = 0;
    int order = 0;
    int nodes = 0;
    int corners = 0;
    int error = 0;
    gmshModelMeshGetElementProperties(type, &name, &dimension, &order, &nodes, &local, &local_count,
                                      &corners, &error);
    model_check(error);
    gmshFree(local);
    gmshFree(name);
    return corners;
}

static void add_block(const Extraction *job, int entity, int type, int group)
{
    size_t *elements = NULL;
    size_t *tags = NULL;
    size_t element_count = 0;
    size_t tag_count = 0;
    int error = 0;
    gmshModelMeshGetElementsByType(type, &elements, &element_count, &tags, &tag_count, entity, 0, 1,
                                   &error);
    model_check(error);
    const int corners = corner_count(type);
    const int dimension = job->dimension - (group != CELLS);
    if (dimension > 1 ? !shape_with(dimension, corners) : corners != 2)
        fail(STATUS_BAD_INPUT, "%s: %dD elements with %d corners are not supported", model_name(),
             dimension, corners);
    for (size_t e = 0; e < element_count; e++) {
        Index nodes[MAX_CELL_NODES];
        for (int k = 0; k < corners; k++)
            nodes[k] = node_of(job, tags[e * (tag_count / element_count) + (size_t)k]);
        if (group == CELLS)
            draft_add_cell(job->draft, shape_with(dimension, corners), nodes);
        else
            draft_add_face(job->draft, group, corners, nodes);
    }
    gmshFree(tags);
    gmshFree(elements);
}

static void add_elements(const Extraction *job, int entity, int group)
{
    Tags types = {0};
    int error = 0;
    gmshModelMeshGetElementTypes(&types.items, &types.count, job->dimension - (group != CELLS),
                                 entity, &error);
    model_check(error);
    for (size_t k = 0; k < types.count; k++)
        add_block(job, entity, types.items[k], group);
    gmshFree(types.items);
}

static bool is_grouped(int dimension, int entity)
{
    Tags groups = {0};
    int error = 0;
    gmshModelGetPhysicalGroupsForEntity(dimension, entity, &groups.items, &groups.count, &error);
    model_check(error);
    gmshFree(groups.items);
    return groups.count > 0;
}

/* A partition's ghost cells repeat those of its neighbours. */
static bool is_ghost(int dimension, int entity)
{
    char *type = NULL;
    int error = 0;
    gmshModelGetType(dimension, entity, &type, &error);
    model_check(error);
    const bool ghost = strncmp(type, "Ghost", strlen("Ghost")) == 0;
    gmshFree(type);
    return ghost;
}

static void add_cells(const Extraction *job, bool grouped_only)
{
    const Tags entities = model_entities(job->dimension);
    bool any_grouped = false;
    for (size_t k = 0; k < entities.count && grouped_only; k++)
        any_grouped = any_grouped || is_grouped(job->dimension, entities.items[k]);
    for (size_t k = 0; k < entities.count; k++) {
        const int entity = entities.items[k];
        if (!is_ghost(job->dimension, entity) &&
            (!any_grouped || is_grouped(job->dimension, entity)))
            add_elements(job, entity, CELLS);
    }
    gmshFree(entities.items);
}

/* The seams between partitions inherit the groups of the cells around them. */
static bool is_seam(int dimension, int entity)
{
    int parent_dimension = -1;
    int parent = -1;
    int error = 0;
    gmshModelGetParent(dimension, entity, &parent_dimension, &parent, &error);
    model_check(error);
    return parent_dimension > dimension;
}

char *model_group_name(int dimension, int physical)
{
    char *stored = NULL;
    int error = 0;
    gmshModelGetPhysicalName(dimension, physical, &stored, &error);
    model_check(error);
    char *text = *stored ? text_decode(model_name(), (Bytes){stored, strlen(stored)})
                         : string_format("%d", physical);
    char *name = string_copy(text_trim(text));
    free(text);
    gmshFree(stored);
    return name;
}

static void add_groups(const Extraction *job)
{
    const int dimension = job->dimension - 1;
    Tags pairs = {0};
    int error = 0;
    gmshModelGetPhysicalGroups(&pairs.items, &pairs.count, dimension, &error);
    model_check(error);
    for (size_t g = 1; g < pairs.count; g += 2) {
        char *name = model_group_name(dimension, pairs.items[g]);
        const int group = draft_group(job->draft, name);
        free(name);
        Tags entities = {0};
        gmshModelGetEntitiesForPhysicalGroup(dimension, pairs.items[g], &entities.items,
                                             &entities.count, &error);
        model_check(error);
        for (size_t k = 0; k < entities.count; k++)
            if (!is_seam(dimension, entities.items[k]))
                add_elements(job, entities.items[k], group);
        gmshFree(entities.items);
    }
    gmshFree(pairs.items);
}

static void add_periodic(const Extraction *job, int entity)
{
    size_t *tags = NULL;
    size_t *image_tags = NULL;
    double *transform = NULL;
    size_t count = 0;
    size_t unused = 0;
    int master = 0;
    int error = 0;
    gmshModelMeshGetPeriodicNodes(job->dimension - 1, entity, &master, &tags, &count, &image_tags,
                                  &unused, &transform, &unused, false, &error);
    model_check(error);
    Index *nodes = NEW(Index, 2 * count);
    for (size_t k = 0; k < count; k++) {
        nodes[k] = node_of(job, tags[k]);
        nodes[count + k] = node_of(job, image_tags[k]);
    }
    if (count > 0)
        draft_add_periodic(job->draft, (Index)count, nodes, nodes + count);
    free(nodes);
    gmshFree(transform);
    gmshFree(image_tags);
    gmshFree(tags);
}

void model_extract(MeshDraft *draft, bool as_saved)
{
    Extraction job = {.draft = draft, .dimension = model_mesh_dimension()};
    if (job.dimension < 2)
        fail(STATUS_BAD_INPUT,
             "%s: the mesh has no 2D or 3D cells; gmsh saves only physical groups, so put the gas "
             "in a Physical Surface or Physical Volume, and mesh with -2 or -3",
             model_name());
    add_nodes(&job, as_saved ? model_option("Mesh.ScalingFactor") : 1);
    add_cells(&job, as_saved && model_option("Mesh.SaveAll") == 0);
    add_groups(&job);
    const Tags sides = model_entities(job.dimension - 1);
    for (size_t k = 0; k < sides.count; k++)
        add_periodic(&job, sides.items[k]);
    gmshFree(sides.items);
    free(job.tags.items);
    int error = 0;
    gmshFinalize(&error);
}
