/* Builds the mesh anew, with the layers. Where stacks differ in height, the last layers taper. */
#include "mesh2gsis/adapt/layers.h"

#include "libgsis/base/memory.h"
#include "libgsis/mesh/draft.h"

#include <stdlib.h>

typedef struct {
    const Lining *lining;
    MeshDraft *draft;
    Index *
        feet; /* the new node on the wall under each old one, with the rest of its stack after it */
} Builder;

/* The old node is the top of its stack. */
static Index node_at(const Builder *builder, Index node, int level)
{
    return level < builder->lining->stacks[node].layers ? builder->feet[node] + level : node;
}

static void add_nodes(Builder *builder)
{
    const Lining *lining = builder->lining;
    const Mesh *mesh = lining->mesh;
    for (Index n = 0; n < mesh->node_count; n++)
        draft_add_node(builder->draft, vec3_add(mesh->nodes[n], lining->stacks[n].shift));
    for (Index n = 0; n < mesh->node_count; n++)
        for (int level = 0; level < lining->stacks[n].layers; level++) {
            const Index node = draft_add_node(builder->draft, lining_point(lining, n, level));
            builder->feet[n] = node - level;
        }
}

/* The quadrilateral or triangle that one layer has above an edge. Returns its count of nodes. */
static int panel_above(const Builder *builder, Index a, Index b, int level, Index *nodes)
{
    int count = 0;
    nodes[count++] = node_at(builder, a, level);
    nodes[count++] = node_at(builder, b, level);
    if (nodes[1] != b)
        nodes[count++] = node_at(builder, b, level + 1);
    if (nodes[0] != a)
        nodes[count++] = node_at(builder, a, level + 1);
    return count;
}

/* The same above a triangle: a prism, a pyramid or a tetrahedron. */
static int solid_above(const Builder *builder, const Index *base, int level, Index *nodes)
{
    for (int k = 0; k < 3; k++)
        if (node_at(builder, base[k], level) == base[k]) {
            const int count =
                panel_above(builder, base[(k + 1) % 3], base[(k + 2) % 3], level, nodes);
            nodes[count] = base[k];
            return count + 1;
        }
    for (int k = 0; k < 6; k++)
        nodes[k] = node_at(builder, base[k % 3], level + k / 3);
    return 6;
}

static void add_cells(const Builder *builder)
{
    const Mesh *mesh = builder->lining->mesh;
    for (Index c = 0; c < mesh->cell_count; c++)
        draft_add_cell(builder->draft, mesh->cells[c].shape, mesh->cells[c].nodes);
    for (Index f = mesh->interior_face_count; f < mesh->face_count; f++) {
        const Index *base = mesh->faces[f].nodes;
        const int depth =
            builder->lining->lined[f] ? lining_depth(builder->lining, base, mesh->dimension) : 0;
        for (int level = 0; level < depth; level++) {
            Index nodes[MAX_CELL_NODES];
            const int count = mesh->dimension == 3
                                  ? solid_above(builder, base, level, nodes)
                                  : panel_above(builder, base[0], base[1], level, nodes);
            draft_add_cell(builder->draft, shape_with(mesh->dimension, count), nodes);
        }
    }
}

/* Where a face of another boundary meets a wall, it gains the ends of the layers. */
static void add_layer_ends(const Builder *builder, const MeshFace *face, int group)
{
    const Lining *lining = builder->lining;
    const bool planar = face->node_count == 2;
    for (int k = 0; k < face->node_count; k++) {
        const Index ends[2] = {face->nodes[k], face->nodes[planar ? k : (k + 1) % 3]};
        if (!planar && !list_holds(lining->stacks[ends[0]].along, ends[1]))
            continue;
        for (int level = 0; level < lining_depth(lining, ends, 2); level++) {
            Index nodes[MAX_FACE_NODES] = {node_at(builder, ends[0], level),
                                           node_at(builder, ends[0], level + 1)};
            const int count = planar ? 2 : panel_above(builder, ends[0], ends[1], level, nodes);
            draft_add_face(builder->draft, group, count, nodes);
        }
    }
}

static void add_boundary(const Builder *builder, const MeshBoundary *boundary)
{
    const int group = draft_group(builder->draft, boundary->name);
    for (Index k = 0; k < boundary->face_count; k++) {
        const MeshFace *face = &builder->lining->mesh->faces[boundary->faces[k]];
        const bool lined = builder->lining->lined[boundary->faces[k]];
        Index nodes[MAX_FACE_NODES];
        for (int n = 0; n < face->node_count; n++)
            nodes[n] = lined ? node_at(builder, face->nodes[n], 0) : face->nodes[n];
        draft_add_face(builder->draft, group, face->node_count, nodes);
        if (!lined)
            add_layer_ends(builder, face, group);
    }
}

static Mesh *build(const Lining *lining, const char *source)
{
    Builder builder = {lining, draft_new(source), NEW(Index, lining->mesh->node_count)};
    draft_expect_sheets(builder.draft);
    add_nodes(&builder);
    add_cells(&builder);
    for (int b = 0; b < lining->mesh->boundary_count; b++)
        add_boundary(&builder, &lining->mesh->boundaries[b]);
    free(builder.feet);
    return draft_finish(builder.draft);
}

Mesh *add_layers(Mesh *mesh, const Flow *flow, const char *source)
{
    Lining lining = lining_plan(mesh, flow);
    lining_make_room(&lining);
    int most = 0;
    double thinnest = INFINITY;
    for (const Stack *stack = lining.stacks; stack < lining.stacks + mesh->node_count; stack++)
        if (stack->layers > 0) {
            most = stack->layers > most ? stack->layers : most;
            thinnest = fmin(thinnest, vec3_norm(stack->first));
        }
    /* A lone layer would be no thinner than the cells that it displaces. */
    Mesh *lined = most > 1 ? build(&lining, source) : NULL;
    lining_free(&lining);
    if (!lined)
        return mesh;
    progress("%s: the walls have up to %d layers, from %.2g m high, with %d cells", source, most,
             thinnest, lined->cell_count - mesh->cell_count);
    mesh_free(mesh);
    return lined;
}
