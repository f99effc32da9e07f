/* Makes a Mesh from nodes, cells and named faces, as a mesh file lists them. */
#ifndef GSIS_MESH_DRAFT_H
#define GSIS_MESH_DRAFT_H

#include "libgsis/mesh/mesh.h"

typedef struct MeshDraft MeshDraft;

/* `source` names the mesh in messages. */
MeshDraft *draft_new(const char *source);
void draft_free(MeshDraft *draft);

/* Nodes are numbered from 0 as they are added. Those that no cell uses are dropped. */
Index draft_add_node(MeshDraft *draft, Vec3 position);

/* The nodes are in VTK's order or its mirror image, which covers gmsh's, SU2's and UNV's. */
void draft_add_cell(MeshDraft *draft, CellShape shape, const Index *nodes);

/* The number of the group of faces with this name, which is made if it is new. */
int draft_group(MeshDraft *draft, const char *name);

/*
 * The nodes are in any order. Faces between cells become a wall with two sides if the gas can pass
 * round them, and are ignored if they part it into zones.
 */
void draft_add_face(MeshDraft *draft, int group, int node_count, const Index *nodes);

/* Declares that the nodes which lie on each other are those of walls with two sides. */
void draft_expect_sheets(MeshDraft *draft);

/* Declares that the boundary faces on `nodes` are periodic with those on `images`. */
void draft_add_periodic(MeshDraft *draft, Index count, const Index *nodes, const Index *images);

/*
 * Checks and orients the cells, lays a plane mesh into z = 0, finds the faces and renumbers all.
 * Boundary faces in no group become "unnamed". Frees the draft.
 */
Mesh *draft_finish(MeshDraft *draft);

/* 0 for a number that is no CellShape. */
int shape_node_count(int shape);
int shape_dimension(CellShape shape);

/* 0 if there is none. */
CellShape shape_with(int dimension, int node_count);

#endif
