/* A mesh of cells and faces in 2D or 3D, in metres. A 2D mesh lies in z = 0 and is 1 m deep. */
#ifndef GSIS_MESH_H
#define GSIS_MESH_H

#include "libgsis/bundle/bundle.h"
#include "libgsis/math/vec3.h"

#include <stdint.h>

/* The number of a node, cell or face. Its product with a count of velocities needs 64 bits. */
typedef int32_t Index;

enum { NO_INDEX = -1, MAX_CELL_NODES = 8, MAX_CELL_FACES = 6, MAX_FACE_NODES = 4 };

/* Six faces and eight nodes for each of that many cells can still be counted in an Index. */
enum { MAX_MESH_CELLS = 200000000, MAX_MESH_NODES = 1000000000 };

/* VTK's codes; nodes are in VTK's order. */
typedef enum {
    SHAPE_TRIANGLE = 5,
    SHAPE_QUADRILATERAL = 9,
    SHAPE_TETRAHEDRON = 10,
    SHAPE_HEXAHEDRON = 12,
    SHAPE_PRISM = 13,
    SHAPE_PYRAMID = 14,
} CellShape;

typedef struct {
    CellShape shape;
    int node_count, face_count;
    Index nodes[MAX_CELL_NODES];
    Index faces[MAX_CELL_FACES];
    double volume;
    Vec3 centre; /* the centroid */
} MeshCell;

/* area * normal sums to zero over the faces of a cell, warped faces included. */
typedef struct {
    Index owner, neighbour; /* NO_INDEX for the neighbour of a boundary face */
    int node_count;
    Index nodes[MAX_FACE_NODES];
    double area;
    Vec3 normal; /* unit, out of the owner */
    Vec3 centre;
} MeshFace;

/* A named set of boundary faces. Sets may overlap; every boundary face is in at least one. */
typedef struct {
    char *name;
    Index face_count;
    Index *faces;
} MeshBoundary;

/* Two boundary faces that the mesh file declares to be periodic images. */
typedef struct {
    Index face, image;
} MeshLink;

typedef struct {
    int dimension;
    Index node_count, cell_count, face_count;
    Index interior_face_count; /* interior faces come first, then boundary faces */
    Vec3 *nodes;
    MeshCell *cells; /* numbered for locality */
    MeshFace *faces;
    int boundary_count;
    MeshBoundary *boundaries;
    Index link_count;
    MeshLink *links;
} Mesh;

Mesh *mesh_read(const Bundle *bundle);
void mesh_write(Bundle *bundle, const Mesh *mesh);
void mesh_free(Mesh *mesh);

/* Multiplies every length by a positive factor. Fails if the sizes leave the range of numbers. */
void mesh_scale(Mesh *mesh, double factor);

/* The lowest and the highest corner of the box around the mesh. */
void mesh_bounds(const Mesh *mesh, Vec3 *low, Vec3 *high);

/* NULL if there is none of that name. */
const MeshBoundary *mesh_find_boundary(const Mesh *mesh, const char *name);

/* For messages: "wall" and "far". The caller frees it. */
char *mesh_boundary_names(const Mesh *mesh);

/* For messages: (x, y) or (x, y, z). */
typedef struct {
    char text[64];
} Position;
Position position_text(Vec3 point, int dimension);

/* Equal for meshes with the same nodes, cells and faces in the same order. */
uint64_t mesh_fingerprint(const Mesh *mesh);

#endif
