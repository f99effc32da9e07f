/* The shape of each cell, and the order of its nodes, from its faces. */
#include "mesh2gsis/import/face_mesh.h"

#include "libgsis/base/memory.h"

#include <stdlib.h>

static bool is_among(Index node, const Index *nodes, int count)
{
    for (int k = 0; k < count; k++)
        if (nodes[k] == node)
            return true;
    return false;
}

/* The far end of an edge from `from` that is not among the first `known` nodes, or NO_INDEX. */
static Index next_node(const FaceMesh *mesh, const FaceCell *cell, Index from, int known)
{
    for (int f = 0; f < cell->face_count; f++) {
        const Face *face = &mesh->faces[cell->faces[f]];
        for (int k = 0; k < face->node_count; k++) {
            const Index ends[2] = {face->nodes[k], face->nodes[(k + 1) % face->node_count]};
            for (int end = 0; end < 2; end++)
                if (ends[end] == from && !is_among(ends[1 - end], cell->nodes, known))
                    return ends[1 - end];
        }
    }
    return NO_INDEX;
}

/* `sizes` counts the faces by their number of nodes. Gives the size of the face to start from. */
static CellShape shape_of(const int *sizes, int face_count, int *base)
{
    static const struct {
        CellShape shape;
        int edges, triangles, quadrilaterals, base;
    } shapes[] = {
        {SHAPE_TRIANGLE, 3, 0, 0, 2},    {SHAPE_QUADRILATERAL, 4, 0, 0, 2},
        {SHAPE_TETRAHEDRON, 0, 4, 0, 3}, {SHAPE_PYRAMID, 0, 4, 1, 4},
        {SHAPE_PRISM, 0, 2, 3, 3},       {SHAPE_HEXAHEDRON, 0, 0, 6, 4},
    };
    for (size_t k = 0; k < sizeof shapes / sizeof *shapes; k++)
        if (sizes[2] == shapes[k].edges && sizes[3] == shapes[k].triangles &&
            sizes[4] == shapes[k].quadrilaterals && sizes[2] + sizes[3] + sizes[4] == face_count) {
            *base = shapes[k].base;
            return shapes[k].shape;
        }
    return 0;
}

/* A polygon is walked round. A solid is its base, and then the node above each node of that. */
static bool order_nodes(const FaceMesh *mesh, FaceCell *cell, CellShape shape, int base)
{
    const Index *first = cell->faces;
    while (mesh->faces[*first].node_count != base)
        first++;
    for (int k = 0; k < base; k++)
        cell->nodes[k] = mesh->faces[*first].nodes[k];
    const int count = shape_node_count((int)shape);
    for (int k = base; k < count; k++) {
        cell->nodes[k] = next_node(mesh, cell, cell->nodes[base == 2 ? k - 1 : k - base], k);
        if (cell->nodes[k] == NO_INDEX)
            return false;
    }
    for (int f = 0; f < cell->face_count; f++)
        for (int k = 0; k < mesh->faces[cell->faces[f]].node_count; k++)
            if (!is_among(mesh->faces[cell->faces[f]].nodes[k], cell->nodes, count))
                return false;
    return true;
}

static void find_shape(const FaceMesh *mesh, FaceCell *cell)
{
    int sizes[MAX_FACE_NODES + 1] = {0};
    for (int f = 0; f < cell->face_count && f < MAX_CELL_FACES; f++)
        if (mesh->faces[cell->faces[f]].node_count <= MAX_FACE_NODES)
            sizes[mesh->faces[cell->faces[f]].node_count]++;
    int base = 0;
    const CellShape shape = shape_of(sizes, cell->face_count, &base);
    if (shape && order_nodes(mesh, cell, shape, base))
        cell->shape = shape;
}

_Noreturn static void refuse_polyhedra(const FaceMesh *mesh, const FaceCell *cell, Index count)
{
    const Face *face = &mesh->faces[cell->faces[0]];
    const bool is_2d = face->node_count == 2;
    if (cell->face_count < (is_2d ? 3 : 4))
        face_mesh_refuse(mesh, face, "a cell is not closed; the mesh is damaged");
    const Vec3 at = mesh->nodes[face->nodes[0]];
    fail(STATUS_BAD_INPUT,
         "%s has general %s, which are not read: %d, the first with %d faces at (%g, %g, %g); mesh "
         "with %s, and without hanging nodes",
         mesh->name, is_2d ? "polygons" : "polyhedra", count, cell->face_count, at.x, at.y, at.z,
         is_2d ? "triangles or quadrilaterals" : "tetrahedra, hexahedra, prisms or pyramids");
}

FaceCell *face_mesh_cells(const FaceMesh *mesh, Index cell_count)
{
    FaceCell *cells = NEW(FaceCell, cell_count);
    for (Index f = 0; f < mesh->face_count; f++)
        for (int side = 0; side < 2; side++) {
            if (mesh->faces[f].cells[side] == NO_INDEX)
                continue;
            FaceCell *cell = &cells[mesh->faces[f].cells[side]];
            if (cell->face_count < MAX_CELL_FACES)
                cell->faces[cell->face_count] = f;
            cell->face_count++;
        }
    Index general = 0;
    const FaceCell *first = NULL;
    for (FaceCell *cell = cells; cell < cells + cell_count; cell++) {
        find_shape(mesh, cell);
        if (cell->face_count > 0 && !cell->shape && general++ == 0)
            first = cell;
    }
    if (first)
        refuse_polyhedra(mesh, first, general);
    return cells;
}
