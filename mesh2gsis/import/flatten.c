/* OpenFOAM's 2D meshes are one cell thick: a slab, or a wedge. The front of that is ours. */
#include "mesh2gsis/import/face_mesh.h"

#include "libgsis/base/memory.h"

#include <stdlib.h>

/* Coordinates are often written with six digits, and a thin wedge magnifies their round-off. */
static const double SAME_DIRECTION = 1e-3;
static const double SAME_PLACE = 1e-4; /* of the mesh's size */

enum { FRONT = 1, BACK = 2 };

typedef struct {
    FaceMesh *mesh;
    PatchKind kind;
    Vec3 across;          /* out of the front */
    unsigned char *sides; /* for each node: FRONT, BACK, or both on a wedge's axis */
    Vec3 area[BACK + 1];  /* of each side, as a vector */
    Vec3 moment[BACK + 1];
} Slab;

static bool is_of_kind(const FaceMesh *mesh, const Face *face, PatchKind kind)
{
    return face->patch != NO_INDEX && mesh->patches[face->patch].kind == kind;
}

/* Out of the gas, since the face is on a boundary. */
static Vec3 area_of(const FaceMesh *mesh, const Face *face)
{
    if (face->node_count < 3)
        return vec3(0, 0, 0);
    if (face->node_count > MAX_FACE_NODES)
        face_mesh_refuse(mesh, face,
                         "a cell is a general polygon, and those are not read; mesh with triangles "
                         "or quadrilaterals, and without hanging nodes");
    const Vec3 *at = mesh->nodes;
    const Index *n = face->nodes;
    return vec3_scale(0.5, vec3_cross(vec3_sub(at[n[2]], at[n[0]]),
                                      vec3_sub(at[n[face->node_count == 4 ? 3 : 0]], at[n[1]])));
}

/* A 1D mesh is empty in two directions; of those, the one nearest z is taken away. */
static bool find_direction(Slab *slab, PatchKind kind)
{
    const FaceMesh *mesh = slab->mesh;
    double best = 0;
    for (const Face *face = mesh->faces; face < mesh->faces + mesh->face_count; face++) {
        const Vec3 area = is_of_kind(mesh, face, kind) ? area_of(mesh, face) : vec3(0, 0, 0);
        const double rank = (4 * fabs(area.z) + 2 * fabs(area.y) + fabs(area.x)) / vec3_norm(area);
        if (rank > best + SAME_DIRECTION) {
            best = rank;
            slab->across = vec3_unit(area);
            slab->kind = kind;
        }
    }
    return best > 0;
}

/* FRONT, BACK, or 0 for a face that stays. */
static int side_of_face(const Slab *slab, const Face *face)
{
    if (!is_of_kind(slab->mesh, face, slab->kind))
        return 0;
    const Vec3 area = area_of(slab->mesh, face);
    const double cosine = vec3_dot(area, slab->across) / vec3_norm(area);
    if (!(fabs(cosine) > (slab->kind == PATCH_WEDGE ? 0.5 : 0.99)))
        return 0;
    return cosine > 0 ? FRONT : BACK;
}

static void mark_sides(Slab *slab)
{
    const FaceMesh *mesh = slab->mesh;
    const Index cell_count = face_mesh_check(mesh);
    unsigned char *of_cell = NEW(unsigned char, cell_count);
    for (const Face *face = mesh->faces; face < mesh->faces + mesh->face_count; face++) {
        const int side = side_of_face(slab, face);
        if (!side)
            continue;
        const Vec3 area = area_of(mesh, face);
        of_cell[face->cells[0]] |= side;
        slab->area[side] = vec3_add(slab->area[side], area);
        slab->moment[side] =
            vec3_step(slab->moment[side], vec3_norm(area), mesh->nodes[face->nodes[0]]);
        for (int k = 0; k < face->node_count; k++)
            slab->sides[face->nodes[k]] |= side;
    }
    for (const Face *face = mesh->faces; face < mesh->faces + mesh->face_count; face++)
        if (of_cell[face->cells[0]] != (FRONT | BACK))
            face_mesh_refuse(mesh, face,
                             "the mesh is not one cell thick between its patches of type empty or "
                             "wedge; if it is 3D, give them the type patch");
    free(of_cell);
}

/* The axis is a boundary that has no faces in the wedge. */
static void add_axis_edges(const Slab *slab, const Face *front, int axis, FaceMesh *flat)
{
    for (int k = 0; k < front->node_count; k++) {
        const Index a = front->nodes[k];
        const Index b = front->nodes[(k + 1) % front->node_count];
        if (slab->sides[a] & slab->sides[b] & BACK)
            face_mesh_add_face(flat, (Face){2, {a, b}, {front->cells[0], NO_INDEX}, axis});
    }
}

static void add_edge(const Slab *slab, const Face *face, FaceMesh *flat)
{
    Face edge = {0, {0}, {face->cells[0], face->cells[1]}, face->patch};
    for (int k = 0; k < face->node_count && k < MAX_FACE_NODES; k++)
        if (slab->sides[face->nodes[k]] & FRONT)
            face_add_node(&edge, face->nodes[k]);
    if (edge.node_count != 2 || face->node_count > MAX_FACE_NODES)
        face_mesh_refuse(slab->mesh, face, "a face does not run from the mesh's front to its back");
    face_mesh_add_face(flat, edge);
}

static void keep_front(Slab *slab)
{
    FaceMesh *mesh = slab->mesh;
    FaceMesh flat = {.name = mesh->name};
    const int axis = face_mesh_add_patch(mesh, "axis", PATCH_PLAIN);
    for (const Face *face = mesh->faces; face < mesh->faces + mesh->face_count; face++) {
        const int side = side_of_face(slab, face);
        if (side == FRONT)
            add_axis_edges(slab, face, axis, &flat);
        else if (!side && face->node_count > 2)
            add_edge(slab, face, &flat);
    }
    free(mesh->faces);
    mesh->faces = flat.faces;
    mesh->face_count = flat.face_count;
}

/* Its largest component is positive, and it is a coordinate axis if it nearly is. */
static Vec3 tidy_direction(Vec3 direction)
{
    int major = 0;
    for (int d = 1; d < 3; d++)
        major = fabs(direction.at[d]) > fabs(direction.at[major]) ? d : major;
    Vec3 along = vec3(0, 0, 0);
    along.at[major] = 1;
    direction = vec3_scale(direction.at[major] < 0 ? -1 : 1, vec3_unit(direction));
    return vec3_norm(vec3_sub(direction, along)) < SAME_DIRECTION ? along : direction;
}

/* Where the two sides' planes meet: exactly at the origin, or at a node, if it nearly is. */
static Vec3 point_on_axis(const Slab *slab, Vec3 along, double tolerance)
{
    const Vec3 front = vec3_unit(slab->area[FRONT]);
    const Vec3 back = vec3_unit(slab->area[BACK]);
    const Vec3 in_front = vec3_scale(1 / vec3_norm(slab->area[FRONT]), slab->moment[FRONT]);
    const Vec3 in_back = vec3_scale(1 / vec3_norm(slab->area[BACK]), slab->moment[BACK]);
    const Vec3 radial = vec3_cross(along, front);
    const Vec3 point = vec3_step(
        in_front, vec3_dot(vec3_sub(in_back, in_front), back) / vec3_dot(radial, back), radial);
    if (vec3_norm(vec3_across(point, along)) < tolerance)
        return vec3(0, 0, 0);
    for (Index n = 0; n < slab->mesh->node_count; n++)
        if (vec3_norm(vec3_across(vec3_sub(slab->mesh->nodes[n], point), along)) < tolerance)
            return slab->mesh->nodes[n];
    return point;
}

static void unroll_wedge(const Slab *slab)
{
    const FaceMesh *mesh = slab->mesh;
    const Vec3 hinge = vec3_cross(vec3_unit(slab->area[FRONT]), vec3_unit(slab->area[BACK]));
    if (!(vec3_norm(hinge) > 1e-5))
        fail(STATUS_BAD_INPUT, "%s: its wedge patches are parallel, and so have no axis",
             mesh->name);
    const Vec3 along = tidy_direction(hinge);
    const Vec3Range box = vec3_range(mesh->nodes, (size_t)mesh->node_count);
    const double radius = vec3_norm(vec3_across(vec3_sub(box.high, box.low), along));
    const Vec3 origin = point_on_axis(slab, along, SAME_PLACE * radius);
    for (Index n = 0; n < mesh->node_count; n++) {
        const double y = vec3_norm(vec3_across(vec3_sub(mesh->nodes[n], origin), along));
        const bool on_axis = slab->sides[n] == (FRONT | BACK);
        mesh->nodes[n] = vec3(vec3_dot(mesh->nodes[n], along), on_axis ? 0 : y, 0);
    }
    if (along.x != 1)
        warning("%s: the wedge's axis runs along (%g, %g, %g), and becomes the x axis", mesh->name,
                along.x, along.y, along.z);
    progress("%s is a wedge, so its case needs geometry = axisymmetric", mesh->name);
}

void face_mesh_flatten(FaceMesh *mesh)
{
    Slab slab = {.mesh = mesh};
    if (!find_direction(&slab, PATCH_WEDGE) && !find_direction(&slab, PATCH_EMPTY))
        return;
    slab.sides = NEW(unsigned char, mesh->node_count);
    mark_sides(&slab);
    keep_front(&slab);
    if (slab.kind == PATCH_WEDGE)
        unroll_wedge(&slab);
    free(slab.sides);
}
