/* A mesh as OpenFOAM and Fluent store it: faces that know their cells, and no list of cells. */
#ifndef MESH2GSIS_FACE_MESH_H
#define MESH2GSIS_FACE_MESH_H

#include "libgsis/mesh/draft.h"

typedef enum {
    PATCH_PLAIN,
    PATCH_EMPTY, /* the front and back of a planar mesh that is one cell thick */
    PATCH_WEDGE, /* those of an axisymmetric one */
} PatchKind;

typedef struct {
    char *name;
    PatchKind kind;
} Patch;

typedef struct {
    int node_count;              /* 2 in a 2D mesh; it may exceed the nodes that are kept */
    Index nodes[MAX_FACE_NODES]; /* in order around it */
    Index cells[2];              /* either may be NO_INDEX */
    int patch;                   /* NO_INDEX if the gas passes; else a wall if it has two cells */
} Face;

/* Starts zeroed but for its name. The numbers of cells may have gaps. */
typedef struct {
    const char *name;
    Index node_count, face_count;
    int patch_count;
    Vec3 *nodes;
    Face *faces;
    Patch *patches;
} FaceMesh;

int face_mesh_add_patch(FaceMesh *mesh, const char *name, PatchKind kind);
void face_mesh_add_face(FaceMesh *mesh, Face face);

/* Passes over a node that the face has already. */
void face_add_node(Face *face, Index node);

/* Fails on a face whose nodes or cells cannot exist. Returns the highest cell's number plus 1. */
Index face_mesh_check(const FaceMesh *mesh);

/* Turns a checked mesh with empty or wedge patches into a 2D one, and leaves any other as it is. */
void face_mesh_flatten(FaceMesh *mesh);

/* Finds the cells' shapes and hands them to the draft, with the patches. Frees the mesh's parts. */
void face_mesh_deliver(FaceMesh *mesh, MeshDraft *draft);

/* For the files of this module. */

typedef struct {
    CellShape shape; /* 0 if no face has this cell, or if its faces make no shape of ours */
    int face_count;
    Index faces[MAX_CELL_FACES], nodes[MAX_CELL_NODES];
} FaceCell;

/* Fails on general polyhedra. The caller frees the cells. */
FaceCell *face_mesh_cells(const FaceMesh *mesh, Index cell_count);

_Noreturn void face_mesh_refuse(const FaceMesh *mesh, const Face *face, const char *problem);

#endif
