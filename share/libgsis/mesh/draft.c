#include "libgsis/base/memory.h"
#include "libgsis/mesh/private.h"

#include <stdlib.h>
#include <string.h>

MeshDraft *draft_new(const char *source)
{
    MeshDraft *draft = NEW(MeshDraft, 1);
    draft->source = string_copy(source);
    draft->mesh = NEW(Mesh, 1);
    return draft;
}

void draft_free(MeshDraft *draft)
{
    for (int g = 0; g < draft->group_count; g++)
        free(draft->groups[g]);
    for (int p = 0; p < draft->periodic_count; p++) {
        free(draft->periodic[p].nodes);
        free(draft->periodic[p].images);
    }
    free(draft->periodic);
    free(draft->groups);
    free(draft->named);
    mesh_free(draft->mesh);
    free(draft->source);
    free(draft);
}

static void check_limit(const MeshDraft *draft, Index count, Index limit, const char *what)
{
    if (count >= limit)
        fail(STATUS_BAD_INPUT, "%s: the mesh has more %s than the limit of %d", draft->source, what,
             limit);
}

Index draft_add_node(MeshDraft *draft, Vec3 position)
{
    const double farthest = 1e30;
    Mesh *mesh = draft->mesh;
    check_limit(draft, mesh->node_count, MAX_MESH_NODES, "nodes");
    if (!(vec3_norm(position) < farthest))
        fail(STATUS_BAD_INPUT, "%s: a node has the impossible position %s", draft->source,
             position_text(position, 3).text);
    mesh->nodes = with_room(mesh->nodes, (size_t)mesh->node_count, sizeof *mesh->nodes);
    mesh->nodes[mesh->node_count] = position;
    return mesh->node_count++;
}

void draft_add_cell(MeshDraft *draft, CellShape shape, const Index *nodes)
{
    Mesh *mesh = draft->mesh;
    check_limit(draft, mesh->cell_count, MAX_MESH_CELLS, "cells");
    if (mesh->cell_count > 0 && shape_dimension(shape) != mesh->dimension)
        fail(STATUS_BAD_INPUT, "%s: the mesh mixes 2D and 3D cells", draft->source);
    mesh->dimension = shape_dimension(shape);
    mesh->cells = with_room(mesh->cells, (size_t)mesh->cell_count, sizeof *mesh->cells);
    mesh->cells[mesh->cell_count++] = cell_of_shape(shape, nodes);
}

int draft_group(MeshDraft *draft, const char *name)
{
    char *clean = string_copy(*name ? name : UNNAMED_BOUNDARY);
    for (char *c = clean; *c; c++)
        if ((unsigned char)*c < ' ')
            *c = ' ';
    for (int g = 0; g < draft->group_count; g++)
        if (strcmp(draft->groups[g], clean) == 0) {
            free(clean);
            return g;
        }
    draft->groups = with_room(draft->groups, (size_t)draft->group_count, sizeof *draft->groups);
    draft->groups[draft->group_count] = clean;
    return draft->group_count++;
}

void draft_add_face(MeshDraft *draft, int group, int node_count, const Index *nodes)
{
    check_limit(draft, draft->named_count, MAX_MESH_NODES, "named faces");
    NamedFace named = {.group = group, .face.count = node_count};
    memcpy(named.face.nodes, nodes, (size_t)node_count * sizeof *nodes);
    draft->named = with_room(draft->named, (size_t)draft->named_count, sizeof named);
    draft->named[draft->named_count++] = named;
}

void draft_add_periodic(MeshDraft *draft, Index count, const Index *nodes, const Index *images)
{
    const PeriodicNodes set = {count, NEW(Index, count), NEW(Index, count)};
    memcpy(set.nodes, nodes, (size_t)count * sizeof *nodes);
    memcpy(set.images, images, (size_t)count * sizeof *images);
    draft->periodic = with_room(draft->periodic, (size_t)draft->periodic_count, sizeof set);
    draft->periodic[draft->periodic_count++] = set;
}

static void check_nodes(const MeshDraft *draft, const Index *nodes, Index count)
{
    for (Index k = 0; k < count; k++)
        if (nodes[k] < 0 || nodes[k] >= draft->mesh->node_count)
            fail(STATUS_BAD_INPUT, "%s: an element uses node %d, but the mesh has only %d nodes",
                 draft->source, nodes[k], draft->mesh->node_count);
}

static void check_references(const MeshDraft *draft)
{
    const Mesh *mesh = draft->mesh;
    if (mesh->cell_count == 0)
        fail(STATUS_BAD_INPUT, "%s: the mesh has no cells", draft->source);
    for (Index c = 0; c < mesh->cell_count; c++)
        check_nodes(draft, mesh->cells[c].nodes, mesh->cells[c].node_count);
    for (Index f = 0; f < draft->named_count; f++)
        check_nodes(draft, draft->named[f].face.nodes, draft->named[f].face.count);
    for (int p = 0; p < draft->periodic_count; p++) {
        check_nodes(draft, draft->periodic[p].nodes, draft->periodic[p].count);
        check_nodes(draft, draft->periodic[p].images, draft->periodic[p].count);
    }
}

/* The cells in their new order, and the nodes in the order in which those use them. */
static Mesh *renumbered(const Mesh *old, const Index *order)
{
    Mesh *mesh = NEW(Mesh, 1);
    mesh->dimension = old->dimension;
    mesh->cell_count = old->cell_count;
    mesh->cells = NEW(MeshCell, old->cell_count);
    mesh->nodes = NEW(Vec3, old->node_count);
    Index *number = NEW(Index, old->node_count); /* from 1 */
    for (Index c = 0; c < mesh->cell_count; c++) {
        MeshCell *cell = &mesh->cells[c];
        *cell = old->cells[order[c]];
        for (int k = 0; k < cell->node_count; k++) {
            const Index node = cell->nodes[k];
            if (number[node] == 0) {
                mesh->nodes[mesh->node_count++] = old->nodes[node];
                number[node] = mesh->node_count;
            }
            cell->nodes[k] = number[node] - 1;
        }
    }
    free(number);
    return mesh;
}

/* A face belongs to the lower of its cells. Returns the face on each of the draft's sides. */
static Index *number_faces(Mesh *mesh, const Index *order, const Index *across)
{
    Index shared_sides = 0;
    for (Index c = 0; c < mesh->cell_count; c++)
        for (int place = 0; place < mesh->cells[c].face_count; place++) {
            mesh->face_count++;
            shared_sides += across[side_of(order[c], place)] != NO_INDEX;
        }
    mesh->interior_face_count = shared_sides / 2;
    mesh->face_count -= mesh->interior_face_count;
    mesh->faces = NEW(MeshFace, mesh->face_count);

    Index *face_of_side = NEW(Index, side_of(mesh->cell_count, 0));
    memset(face_of_side, NO_INDEX, (size_t)side_of(mesh->cell_count, 0) * sizeof *face_of_side);
    Index next_interior = 0;
    Index next_boundary = mesh->interior_face_count;
    for (Index c = 0; c < mesh->cell_count; c++)
        for (int place = 0; place < mesh->cells[c].face_count; place++) {
            const Index side = side_of(order[c], place);
            Index f = across[side] == NO_INDEX ? NO_INDEX : face_of_side[across[side]];
            if (f == NO_INDEX) {
                f = across[side] == NO_INDEX ? next_boundary++ : next_interior++;
                mesh_set_face(mesh, f, c, place);
            } else {
                mesh->faces[f].neighbour = c;
                mesh->cells[c].faces[place] = f;
            }
            face_of_side[side] = f;
        }
    return face_of_side;
}

Mesh *draft_finish(MeshDraft *draft)
{
    check_references(draft);
    if (draft->mesh->dimension == 2)
        draft_lay_flat(draft);
    draft_orient_cells(draft);
    mesh_drop_repeated_cells(draft->mesh);

    SideTable *sides = side_table_new(draft->mesh);
    Index *across = side_table_pair(sides, draft);
    draft_cut_sheets(draft, sides, across);
    if (draft->has_sheets) {
        free(across);
        side_table_free(sides);
        sides = side_table_new(draft->mesh);
        across = side_table_pair(sides, draft);
        draft_unpair_sheets(draft, sides, across);
    }
    Index *pieces = NEW(Index, draft->mesh->cell_count);
    Index *order = order_cells(draft->mesh, across, pieces);
    Mesh *mesh = renumbered(draft->mesh, order);
    const FaceFinder finder = {draft, sides, number_faces(mesh, order, across)};
    if (!mesh_measure(mesh))
        fail(STATUS_BAD_INPUT, "%s: the cells are too small or too large to measure",
             draft->source);
    mesh_name_boundaries(mesh, &finder);
    mesh_link_periodic(mesh, &finder);
    mesh_check_seams(mesh, pieces, draft);

    free(finder.face_of_side);
    free(order);
    free(pieces);
    free(across);
    side_table_free(sides);
    draft_free(draft);
    return mesh;
}
