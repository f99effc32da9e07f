/* What the files of the mesh module share. */
#ifndef GSIS_MESH_PRIVATE_H
#define GSIS_MESH_PRIVATE_H

#include "libgsis/mesh/draft.h"

/* A side is a face as one cell sees it: cell * MAX_CELL_FACES + its place in the cell. */
static inline Index side_of(Index cell, int place)
{
    return cell * MAX_CELL_FACES + place;
}

typedef struct {
    int count;
    Index nodes[MAX_FACE_NODES];
} FaceNodes;

typedef struct {
    int group;
    FaceNodes face;
    bool sheet; /* it is one side of a wall of no thickness */
} NamedFace;

typedef struct {
    Index count;
    Index *nodes, *images;
} PeriodicNodes;

struct MeshDraft {
    char *source;
    Mesh *mesh; /* its dimension, nodes and cells, numbered as they were added */
    int group_count, periodic_count;
    char **groups;
    Index named_count;
    NamedFace *named;
    PeriodicNodes *periodic;
    bool has_sheets;
};

/* shape.c */

MeshCell cell_of_shape(CellShape shape, const Index *nodes);
void cell_mirror(MeshCell *cell);

/* In the order that makes the normal point out of the cell. */
FaceNodes cell_face_nodes(const MeshCell *cell, int place);

/* Whether the two run over the same nodes in opposite senses, as a face's two sides must. */
bool faces_are_opposite(FaceNodes a, FaceNodes b);

/* Makes face `f` the one at this place of its owner. */
void mesh_set_face(Mesh *mesh, Index f, Index owner, int place);

/* geometry.c */

typedef struct {
    Vec3 area, centre;
} FaceGeometry;
FaceGeometry face_geometry(const Vec3 *points, FaceNodes face);
Vec3 nodes_mean(const Vec3 *points, const Index *nodes, int count);

/* The volume is negative if the cell is inside out. */
void cell_measure(const Vec3 *points, MeshCell *cell);

/* Fills in all sizes, normals and centres. False if a size is not a positive, finite number. */
bool mesh_measure(Mesh *mesh);

/* plane.c */

void draft_lay_flat(MeshDraft *draft);

/* check.c */

void draft_orient_cells(MeshDraft *draft);
void mesh_check_seams(const Mesh *mesh, const Index *piece_of_cell, const MeshDraft *draft);

/* sides.c */

/* MSH 2 lists a cell once for each group that it is in. */
void mesh_drop_repeated_cells(Mesh *mesh);

typedef struct SideTable SideTable;
SideTable *side_table_new(const Mesh *mesh);
void side_table_free(SideTable *table);

/* A side with these nodes, or NO_INDEX. */
Index side_table_find(const SideTable *table, FaceNodes face);

/* The same from the other end, for the two sides of a sheet that have all nodes in common. */
Index side_table_find_last(const SideTable *table, FaceNodes face);
FaceNodes side_nodes(const Mesh *mesh, Index side);

/* For each side, the one across the face or NO_INDEX. Fails where cells overlap. */
Index *side_table_pair(const SideTable *table, const MeshDraft *draft);

/* sheets.c */

/* Gives each side of a named sheet in the gas its own named faces and, off its rim, nodes. */
void draft_cut_sheets(MeshDraft *draft, const SideTable *table, const Index *across);

/* Parts the cells at those faces of sheets that have all their nodes on the rim. */
void draft_unpair_sheets(const MeshDraft *draft, const SideTable *table, Index *across);

/* order.c */

/* The cells in reverse Cuthill-McKee order, and the connected piece of each entry, from 0. */
Index *order_cells(const Mesh *mesh, const Index *across, Index *pieces);

/* groups.c */

typedef struct {
    const MeshDraft *draft;
    const SideTable *sides;
    Index *face_of_side; /* from the draft's sides to the finished mesh's faces */
} FaceFinder;
void mesh_name_boundaries(Mesh *mesh, const FaceFinder *finder);
void mesh_link_periodic(Mesh *mesh, const FaceFinder *finder);

#define UNNAMED_BOUNDARY "unnamed"

#endif
