#include "mesh2gsis/import/face_mesh.h"

#include "libgsis/base/memory.h"
#include "libgsis/mesh/sets.h"

#include <stdlib.h>

int face_mesh_add_patch(FaceMesh *mesh, const char *name, PatchKind kind)
{
    mesh->patches = with_room(mesh->patches, (size_t)mesh->patch_count, sizeof *mesh->patches);
    mesh->patches[mesh->patch_count] = (Patch){string_copy(name), kind};
    return mesh->patch_count++;
}

void face_mesh_add_face(FaceMesh *mesh, Face face)
{
    if (mesh->face_count == MAX_MESH_NODES)
        fail(STATUS_BAD_INPUT, "%s: the mesh has more faces than the limit of %d", mesh->name,
             MAX_MESH_NODES);
    mesh->faces = with_room(mesh->faces, (size_t)mesh->face_count, sizeof face);
    mesh->faces[mesh->face_count++] = face;
}

void face_add_node(Face *face, Index node)
{
    for (int k = 0; k < face->node_count && k < MAX_FACE_NODES; k++)
        if (face->nodes[k] == node)
            return;
    if (face->node_count < MAX_FACE_NODES)
        face->nodes[face->node_count] = node;
    face->node_count++;
}

void face_mesh_refuse(const FaceMesh *mesh, const Face *face, const char *problem)
{
    const Vec3 at = mesh->nodes[face->nodes[0]];
    fail(STATUS_BAD_INPUT, "%s: at (%g, %g, %g), %s", mesh->name, at.x, at.y, at.z, problem);
}

Index face_mesh_check(const FaceMesh *mesh)
{
    Index cell_count = 0;
    for (Index f = 0; f < mesh->face_count; f++) {
        const Face *face = &mesh->faces[f];
        bool sound = face->node_count > 0;
        for (int k = 0; k < face->node_count && k < MAX_FACE_NODES; k++)
            sound = sound && face->nodes[k] >= 0 && face->nodes[k] < mesh->node_count;
        if (!sound)
            fail(STATUS_BAD_INPUT, "%s is damaged: face %d uses a node that is not among its %d",
                 mesh->name, f, mesh->node_count);
        for (int side = 0; side < 2; side++) {
            const Index cell = face->cells[side];
            if (cell < NO_INDEX || cell / 2 >= mesh->face_count || cell >= MAX_MESH_CELLS ||
                (cell != NO_INDEX && cell == face->cells[1 - side]))
                face_mesh_refuse(mesh, face, "a face names a cell that cannot be its own");
            cell_count = cell < cell_count ? cell_count : cell + 1;
        }
    }
    return cell_count;
}

static Index corner_at(const FaceCell *cells, Index cell, Index node)
{
    int place = 0;
    while (cells[cell].nodes[place] != node)
        place++;
    return cell * MAX_CELL_NODES + place;
}

/*
 * Two cells share a node only if the gas can pass from one to the other around it. A wall of no
 * thickness, whose sides have the same nodes in the file, so becomes a slit, and each side keeps
 * its own patch. Returns the draft's node at each corner.
 */
static Index *add_nodes(const FaceMesh *mesh, const FaceCell *cells, Index cell_count,
                        MeshDraft *draft)
{
    Index *corners = sets_new(cell_count * MAX_CELL_NODES);
    for (const Face *face = mesh->faces; face < mesh->faces + mesh->face_count; face++) {
        if (face->patch != NO_INDEX || face->cells[0] == NO_INDEX || face->cells[1] == NO_INDEX)
            continue;
        for (int k = 0; k < face->node_count; k++)
            sets_join(corners, corner_at(cells, face->cells[0], face->nodes[k]),
                      corner_at(cells, face->cells[1], face->nodes[k]));
    }
    Index *node_at = NEW(Index, cell_count * MAX_CELL_NODES);
    for (Index c = 0; c < cell_count; c++)
        for (int place = 0; place < shape_node_count((int)cells[c].shape); place++) {
            const Index corner = c * MAX_CELL_NODES + place;
            const Index first = sets_find(corners, corner);
            node_at[corner] = first == corner
                                  ? draft_add_node(draft, mesh->nodes[cells[c].nodes[place]])
                                  : node_at[first];
        }
    free(corners);
    return node_at;
}

static void add_patches(const FaceMesh *mesh, const FaceCell *cells, const Index *node_at,
                        MeshDraft *draft)
{
    int *groups = NEW(int, mesh->patch_count);
    for (int p = 0; p < mesh->patch_count; p++)
        groups[p] = draft_group(draft, mesh->patches[p].name);
    for (const Face *face = mesh->faces; face < mesh->faces + mesh->face_count; face++)
        for (int side = 0; side < 2 && face->patch != NO_INDEX; side++) {
            if (face->cells[side] == NO_INDEX)
                continue;
            Index nodes[MAX_FACE_NODES];
            for (int k = 0; k < face->node_count; k++)
                nodes[k] = node_at[corner_at(cells, face->cells[side], face->nodes[k])];
            draft_add_face(draft, groups[face->patch], face->node_count, nodes);
        }
    free(groups);
}

void face_mesh_deliver(FaceMesh *mesh, MeshDraft *draft)
{
    const Index cell_count = face_mesh_check(mesh);
    if (cell_count == 0)
        fail(STATUS_BAD_INPUT, "%s has no cells; if it is a surface mesh, mesh the volume too",
             mesh->name);
    FaceCell *cells = face_mesh_cells(mesh, cell_count);
    Index *node_at = add_nodes(mesh, cells, cell_count, draft);
    for (Index c = 0; c < cell_count; c++)
        if (cells[c].shape)
            draft_add_cell(draft, cells[c].shape, node_at + (size_t)c * MAX_CELL_NODES);
    add_patches(mesh, cells, node_at, draft);
    free(node_at);
    free(cells);
    for (int p = 0; p < mesh->patch_count; p++)
        free(mesh->patches[p].name);
    free(mesh->patches);
    free(mesh->faces);
    free(mesh->nodes);
}
