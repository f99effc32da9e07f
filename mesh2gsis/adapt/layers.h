/*
 * Flat cells along the walls, where the gas changes much faster across them than along them. A
 * mesh of triangles or tetrahedra is pushed back from its walls, and the gap is filled.
 */
#ifndef MESH2GSIS_ADAPT_LAYERS_H
#define MESH2GSIS_ADAPT_LAYERS_H

#include "mesh2gsis/adapt/flow.h"

/* Returns the mesh, or frees it and returns one with layers. `source` names it in messages. */
Mesh *add_layers(Mesh *mesh, const Flow *flow, const char *source);

/* The rest is shared by the steps of that. */

typedef struct {
    int count;
    Index *items;
} NodeList;

/* A node, and the stack of new ones that stands on it if it is on a wall. */
typedef struct {
    NodeList near, along; /* its neighbours in the gas, and on the walls */
    int lock_count;       /* it moves along none of these normals of other boundaries */
    Vec3 locks[3];
    int layers;
    Vec3 first; /* from the wall to the top of the first layer */
    Vec3 shift; /* of the node itself, which stays with the old cells */
} Stack;

typedef struct {
    const Mesh *mesh;
    bool *lined;  /* for each face: whether it is a wall that may have layers */
    double ratio; /* of the heights of successive layers */
    Stack *stacks;
} Lining;

/* Finds the neighbours, and gives each node of a wall the layers that the flow asks for. */
Lining lining_plan(const Mesh *mesh, const Flow *flow);
void lining_free(Lining *lining);

/* Shifts the nodes, and takes away layers until all cells are sound. */
void lining_make_room(Lining *lining);

/* The point above a node after so many of its layers, or after all if it has fewer. */
Vec3 lining_point(const Lining *lining, Index node, int level);

/* The most layers at these nodes. */
int lining_depth(const Lining *lining, const Index *nodes, int count);

bool list_holds(NodeList list, Index node);

/* Without its parts along the node's locks. */
Vec3 stack_allowed(const Stack *stack, Vec3 step);

#endif
