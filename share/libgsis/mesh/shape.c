/* The six shapes of cells, and which nodes make their faces. */
#include "libgsis/mesh/private.h"

#include <string.h>

typedef struct {
    int dimension, node_count, face_count;
    int mirror[MAX_CELL_NODES];
    FaceNodes faces[MAX_CELL_FACES];
} Shape;

static const Shape SHAPES[] = {
    [SHAPE_TRIANGLE] = {2, 3, 3, {0, 2, 1}, {{2, {0, 1}}, {2, {1, 2}}, {2, {2, 0}}}},
    [SHAPE_QUADRILATERAL] =
        {2, 4, 4, {0, 3, 2, 1}, {{2, {0, 1}}, {2, {1, 2}}, {2, {2, 3}}, {2, {3, 0}}}},
    [SHAPE_TETRAHEDRON] =
        {3, 4, 4, {0, 2, 1, 3}, {{3, {0, 1, 3}}, {3, {1, 2, 3}}, {3, {2, 0, 3}}, {3, {0, 2, 1}}}},
    [SHAPE_HEXAHEDRON] = {3,
                          8,
                          6,
                          {0, 3, 2, 1, 4, 7, 6, 5},
                          {{4, {0, 4, 7, 3}},
                           {4, {1, 2, 6, 5}},
                           {4, {0, 1, 5, 4}},
                           {4, {3, 7, 6, 2}},
                           {4, {0, 3, 2, 1}},
                           {4, {4, 5, 6, 7}}}},
    [SHAPE_PRISM] =
        {3,
         6,
         5,
         {0, 2, 1, 3, 5, 4},
         {{3, {0, 1, 2}}, {3, {3, 5, 4}}, {4, {0, 3, 4, 1}}, {4, {1, 4, 5, 2}}, {4, {2, 5, 3, 0}}}},
    [SHAPE_PYRAMID] =
        {3,
         5,
         5,
         {0, 3, 2, 1, 4},
         {{4, {0, 3, 2, 1}}, {3, {0, 1, 4}}, {3, {1, 2, 4}}, {3, {2, 3, 4}}, {3, {3, 0, 4}}}},
};

int shape_node_count(int shape)
{
    return shape >= 0 && shape <= SHAPE_PYRAMID ? SHAPES[shape].node_count : 0;
}

int shape_dimension(CellShape shape)
{
    return SHAPES[shape].dimension;
}

CellShape shape_with(int dimension, int node_count)
{
    int shape = SHAPE_PYRAMID;
    while (shape > 0 &&
           (SHAPES[shape].dimension != dimension || SHAPES[shape].node_count != node_count))
        shape--;
    return (CellShape)shape;
}

MeshCell cell_of_shape(CellShape shape, const Index *nodes)
{
    MeshCell cell = {.shape = shape,
                     .node_count = SHAPES[shape].node_count,
                     .face_count = SHAPES[shape].face_count};
    memcpy(cell.nodes, nodes, (size_t)cell.node_count * sizeof *nodes);
    for (int k = 0; k < MAX_CELL_FACES; k++)
        cell.faces[k] = NO_INDEX;
    return cell;
}

void cell_mirror(MeshCell *cell)
{
    const MeshCell old = *cell;
    for (int k = 0; k < cell->node_count; k++)
        cell->nodes[k] = old.nodes[SHAPES[cell->shape].mirror[k]];
}

FaceNodes cell_face_nodes(const MeshCell *cell, int place)
{
    FaceNodes face = SHAPES[cell->shape].faces[place];
    for (int k = 0; k < face.count; k++)
        face.nodes[k] = cell->nodes[face.nodes[k]];
    return face;
}

bool faces_are_opposite(FaceNodes a, FaceNodes b)
{
    if (a.count != b.count)
        return false;
    int at = a.count - 1;
    while (a.count > 2 && at > 0 && b.nodes[at] != a.nodes[0])
        at--;
    for (int k = 0; k < a.count; k++)
        if (a.nodes[k] != b.nodes[(at + a.count - k) % a.count])
            return false;
    return true;
}

void mesh_set_face(Mesh *mesh, Index f, Index owner, int place)
{
    const FaceNodes nodes = cell_face_nodes(&mesh->cells[owner], place);
    mesh->faces[f] = (MeshFace){.owner = owner, .neighbour = NO_INDEX, .node_count = nodes.count};
    memcpy(mesh->faces[f].nodes, nodes.nodes, sizeof nodes.nodes);
    mesh->cells[owner].faces[place] = f;
}
