/* The mesh part of a bundle. It holds the topology; sizes and normals are worked out on reading. */
#include "libgsis/base/memory.h"
#include "libgsis/mesh/private.h"

#include <stdlib.h>
#include <string.h>

static void write_indices(Bundle *bundle, const char *name, const void *values, Index rows,
                          size_t columns)
{
    bundle_write_array(bundle, name, ELEMENT_INT32, values, (size_t)rows, columns);
}

static void write_cells(Bundle *bundle, const Mesh *mesh)
{
    uint8_t *shapes = NEW(uint8_t, mesh->cell_count);
    Index *offsets = NEW(Index, mesh->cell_count + 1);
    Index *nodes = NEW(Index, (size_t)mesh->cell_count * MAX_CELL_NODES);
    for (Index c = 0; c < mesh->cell_count; c++) {
        const MeshCell *cell = &mesh->cells[c];
        shapes[c] = (uint8_t)cell->shape;
        memcpy(nodes + offsets[c], cell->nodes, (size_t)cell->node_count * sizeof *nodes);
        offsets[c + 1] = offsets[c] + cell->node_count;
    }
    bundle_write_array(bundle, "mesh/cells/shapes", ELEMENT_UINT8, shapes, (size_t)mesh->cell_count,
                       1);
    write_indices(bundle, "mesh/cells/offsets", offsets, mesh->cell_count + 1, 1);
    write_indices(bundle, "mesh/cells/nodes", nodes, offsets[mesh->cell_count], 1);
    free(nodes);
    free(offsets);
    free(shapes);
}

static void write_faces(Bundle *bundle, const Mesh *mesh)
{
    Index(*cells)[2] = allocate((size_t)mesh->face_count, sizeof *cells);
    uint8_t(*places)[2] = allocate((size_t)mesh->face_count, sizeof *places);
    for (Index f = 0; f < mesh->face_count; f++) {
        cells[f][0] = mesh->faces[f].owner;
        cells[f][1] = mesh->faces[f].neighbour;
    }
    for (Index c = 0; c < mesh->cell_count; c++)
        for (int place = 0; place < mesh->cells[c].face_count; place++) {
            const Index f = mesh->cells[c].faces[place];
            places[f][cells[f][0] != c] = (uint8_t)place;
        }
    write_indices(bundle, "mesh/faces/cells", cells, mesh->face_count, 2);
    bundle_write_array(bundle, "mesh/faces/places", ELEMENT_UINT8, places, (size_t)mesh->face_count,
                       2);
    free(places);
    free(cells);
}

static void write_boundaries(Bundle *bundle, const Mesh *mesh)
{
    Index *offsets = NEW(Index, mesh->boundary_count + 1);
    size_t letters = 0;
    for (int b = 0; b < mesh->boundary_count; b++) {
        offsets[b + 1] = offsets[b] + mesh->boundaries[b].face_count;
        letters += strlen(mesh->boundaries[b].name) + 1;
    }
    Index *faces = NEW(Index, offsets[mesh->boundary_count]);
    char *names = NEW(char, letters + 1);
    char *end = names;
    for (int b = 0; b < mesh->boundary_count; b++) {
        const MeshBoundary *boundary = &mesh->boundaries[b];
        memcpy(faces + offsets[b], boundary->faces, (size_t)boundary->face_count * sizeof *faces);
        end = stpcpy(stpcpy(end, boundary->name), "\n");
    }
    bundle_write_text(bundle, "mesh/boundaries/names", names);
    write_indices(bundle, "mesh/boundaries/offsets", offsets, mesh->boundary_count + 1, 1);
    write_indices(bundle, "mesh/boundaries/faces", faces, offsets[mesh->boundary_count], 1);
    free(names);
    free(faces);
    free(offsets);
}

void mesh_write(Bundle *bundle, const Mesh *mesh)
{
    bundle_write_number(bundle, "mesh/dimension", mesh->dimension);
    bundle_write_array(bundle, "mesh/nodes", ELEMENT_DOUBLE, mesh->nodes, (size_t)mesh->node_count,
                       3);
    write_cells(bundle, mesh);
    write_faces(bundle, mesh);
    write_boundaries(bundle, mesh);
    write_indices(bundle, "mesh/links", mesh->links, mesh->link_count, 2);
    bundle_show_mesh(bundle);
}

/* Checksums do not cover a bundle that another program has edited, so no index is trusted. */
static void require(const Bundle *bundle, bool condition, const char *name)
{
    if (!condition)
        bundle_fail_damaged(bundle, name);
}

static Index count_rows(const Bundle *bundle, const char *name, size_t least, size_t most)
{
    const size_t rows = bundle_rows(bundle, name);
    require(bundle, rows >= least && rows <= most, name);
    return (Index)rows;
}

/* Every value lies in [low, high). */
static Index *read_indices(const Bundle *bundle, const char *name, Index rows, size_t columns,
                           Index low, Index high)
{
    Index *values = bundle_read_array(bundle, name, ELEMENT_INT32, (size_t)rows, columns);
    for (size_t k = 0; k < (size_t)rows * columns; k++)
        require(bundle, values[k] >= low && values[k] < high, name);
    return values;
}

static void read_nodes(const Bundle *bundle, Mesh *mesh)
{
    const char *name = "mesh/nodes";
    mesh->node_count = count_rows(bundle, name, 1, MAX_MESH_NODES);
    mesh->nodes = bundle_read_array(bundle, name, ELEMENT_DOUBLE, (size_t)mesh->node_count, 3);
    for (Index n = 0; n < mesh->node_count; n++)
        require(bundle,
                isfinite(vec3_norm(mesh->nodes[n])) &&
                    (mesh->dimension == 3 || mesh->nodes[n].z == 0),
                name);
}

static void read_cells(const Bundle *bundle, Mesh *mesh)
{
    const Index count = count_rows(bundle, "mesh/cells/shapes", 1, MAX_MESH_CELLS);
    const Index total = count_rows(bundle, "mesh/cells/nodes", 1, (size_t)count * MAX_CELL_NODES);
    uint8_t *shapes =
        bundle_read_array(bundle, "mesh/cells/shapes", ELEMENT_UINT8, (size_t)count, 1);
    Index *offsets = read_indices(bundle, "mesh/cells/offsets", count + 1, 1, 0, total + 1);
    Index *nodes = read_indices(bundle, "mesh/cells/nodes", total, 1, 0, mesh->node_count);
    mesh->cell_count = count;
    mesh->cells = NEW(MeshCell, count);
    for (Index c = 0; c < count; c++) {
        const int node_count = shape_node_count(shapes[c]);
        require(bundle,
                node_count > 0 && offsets[c + 1] - offsets[c] == node_count &&
                    shape_dimension(shapes[c]) == mesh->dimension,
                "mesh/cells");
        mesh->cells[c] = cell_of_shape(shapes[c], nodes + offsets[c]);
    }
    free(nodes);
    free(offsets);
    free(shapes);
}

static bool place_is_free(const Mesh *mesh, Index cell, int place)
{
    return cell != NO_INDEX && place < mesh->cells[cell].face_count &&
           mesh->cells[cell].faces[place] == NO_INDEX;
}

static bool join_face(Mesh *mesh, Index f, const Index *cells, const uint8_t *places)
{
    if (!place_is_free(mesh, cells[0], places[0]))
        return false;
    mesh_set_face(mesh, f, cells[0], places[0]);
    if (cells[1] == NO_INDEX)
        return true;
    if (f != mesh->interior_face_count++ || cells[0] == cells[1] ||
        !place_is_free(mesh, cells[1], places[1]))
        return false;
    mesh->faces[f].neighbour = cells[1];
    mesh->cells[cells[1]].faces[places[1]] = f;
    return faces_are_opposite(cell_face_nodes(&mesh->cells[cells[0]], places[0]),
                              cell_face_nodes(&mesh->cells[cells[1]], places[1]));
}

static void read_faces(const Bundle *bundle, Mesh *mesh)
{
    size_t sides = 0;
    for (Index c = 0; c < mesh->cell_count; c++)
        sides += (size_t)mesh->cells[c].face_count;
    const Index count = count_rows(bundle, "mesh/faces/cells", 1, sides);
    Index *cells = read_indices(bundle, "mesh/faces/cells", count, 2, NO_INDEX, mesh->cell_count);
    uint8_t *places =
        bundle_read_array(bundle, "mesh/faces/places", ELEMENT_UINT8, (size_t)count, 2);
    mesh->face_count = count;
    mesh->faces = NEW(MeshFace, count);
    for (Index f = 0; f < count; f++)
        require(bundle, join_face(mesh, f, cells + 2 * (size_t)f, places + 2 * (size_t)f),
                "mesh/faces");
    require(bundle, (size_t)count + (size_t)mesh->interior_face_count == sides, "mesh/faces");
    free(places);
    free(cells);
}

static bool boundaries_cover_faces(const Mesh *mesh)
{
    bool *named = NEW(bool, mesh->face_count);
    Index count = 0;
    for (int b = 0; b < mesh->boundary_count; b++)
        for (Index k = 0; k < mesh->boundaries[b].face_count; k++) {
            count += !named[mesh->boundaries[b].faces[k]];
            named[mesh->boundaries[b].faces[k]] = true;
        }
    free(named);
    return count == mesh->face_count - mesh->interior_face_count;
}

static void read_boundaries(const Bundle *bundle, Mesh *mesh)
{
    const Index total = count_rows(bundle, "mesh/boundaries/faces", 1, INT32_MAX - 1);
    const int count = count_rows(bundle, "mesh/boundaries/offsets", 2, (size_t)total + 1) - 1;
    Index *offsets = read_indices(bundle, "mesh/boundaries/offsets", count + 1, 1, 0, total + 1);
    Index *faces = read_indices(bundle, "mesh/boundaries/faces", total, 1,
                                mesh->interior_face_count, mesh->face_count);
    char *names = bundle_read_text(bundle, "mesh/boundaries/names");
    char *rest = names;
    mesh->boundaries = NEW(MeshBoundary, count);
    for (int b = 0; b < count; b++) {
        const char *name = strsep(&rest, "\n");
        const Index face_count = offsets[b + 1] - offsets[b];
        require(bundle, name && *name && face_count > 0, "mesh/boundaries");
        mesh->boundaries[b] = (MeshBoundary){string_copy(name), face_count, NEW(Index, face_count)};
        memcpy(mesh->boundaries[b].faces, faces + offsets[b], (size_t)face_count * sizeof *faces);
    }
    mesh->boundary_count = count;
    require(bundle, boundaries_cover_faces(mesh), "mesh/boundaries");
    free(names);
    free(faces);
    free(offsets);
}

Mesh *mesh_read(const Bundle *bundle)
{
    bundle_require(bundle, PART_MESH);
    Mesh *mesh = NEW(Mesh, 1);
    const double dimension = bundle_read_number(bundle, "mesh/dimension");
    require(bundle, dimension == 2 || dimension == 3, "mesh/dimension");
    mesh->dimension = (int)dimension;
    read_nodes(bundle, mesh);
    read_cells(bundle, mesh);
    read_faces(bundle, mesh);
    read_boundaries(bundle, mesh);
    mesh->link_count = count_rows(bundle, "mesh/links", 0, (size_t)mesh->face_count);
    mesh->links = (MeshLink *)read_indices(bundle, "mesh/links", mesh->link_count, 2,
                                           mesh->interior_face_count, mesh->face_count);
    require(bundle, mesh_measure(mesh), "mesh/nodes");
    return mesh;
}
