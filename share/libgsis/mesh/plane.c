/* Lays a 2D mesh, drawn in any plane, into z = 0. */
#include "libgsis/base/error.h"
#include "libgsis/mesh/private.h"

/* Relative to the mesh's size; it allows for coordinates printed with six digits. */
static const double FLATNESS = 1e-5;

typedef struct {
    Vec3 point;
    double distance;
} Farthest;

/* Of the nodes that cells use, the farthest from `origin` once these directions are taken out. */
static Farthest farthest_node(const Mesh *mesh, Vec3 origin, const Vec3 *directions, int count)
{
    Vec3 point = origin;
    double square = 0;
    for (Index c = 0; c < mesh->cell_count; c++)
        for (int k = 0; k < mesh->cells[c].node_count; k++) {
            const Vec3 node = mesh->nodes[mesh->cells[c].nodes[k]];
            Vec3 rest = vec3_sub(node, origin);
            for (int d = 0; d < count; d++)
                rest = vec3_step(rest, -vec3_dot(rest, directions[d]), directions[d]);
            if (vec3_dot(rest, rest) > square) {
                square = vec3_dot(rest, rest);
                point = node;
            }
        }
    return (Farthest){point, sqrt(square)};
}

static Vec3 unit(Vec3 a)
{
    return vec3_scale(1 / vec3_norm(a), a);
}

/* The new x is the old x, or else y, seen in the plane; the new y goes up the old y, or z. */
static void choose_axes(Vec3 normal, Vec3 *axes)
{
    const bool across_x = fabs(normal.x) > 1 - FLATNESS;
    const Vec3 old = across_x ? vec3(0, 1, 0) : vec3(1, 0, 0);
    axes[0] = unit(vec3_step(old, -vec3_dot(old, normal), normal));
    axes[1] = vec3_cross(normal, axes[0]);
    const bool upright = across_x || fabs(axes[1].y) < FLATNESS;
    if ((upright ? axes[1].z : axes[1].y) < 0)
        axes[1] = vec3_scale(-1, axes[1]);
}

static void find_tilted_axes(const MeshDraft *draft, Vec3 origin, Farthest end, Vec3 *axes)
{
    const Mesh *mesh = draft->mesh;
    Vec3 span[2] = {unit(vec3_sub(end.point, origin))};
    const Farthest aside = farthest_node(mesh, origin, span, 1);
    if (aside.distance <= 1e-12 * end.distance)
        fail(STATUS_BAD_INPUT, "%s: the cells are flat: all lie on a line through %s",
             draft->source, position_text(origin, 3).text);
    const Vec3 normal = unit(vec3_cross(span[0], vec3_sub(aside.point, origin)));
    span[1] = vec3_cross(normal, span[0]);
    const Farthest above = farthest_node(mesh, origin, span, 2);
    if (above.distance > FLATNESS * end.distance)
        fail(STATUS_BAD_INPUT,
             "%s: this is a surface mesh with no volume: it has no 3D cells, and leaves its plane "
             "at %s; mesh the volume too (gmsh -3), and put it in a Physical Volume",
             draft->source, position_text(above.point, 3).text);
    choose_axes(normal, axes);
    warning("%s: the mesh is not parallel to z = 0, and is turned into that plane: "
            "x now runs along %s and y along %s",
            draft->source, position_text(vec3_add(axes[0], vec3(0, 0, 0)), 3).text,
            position_text(vec3_add(axes[1], vec3(0, 0, 0)), 3).text);
}

void draft_lay_flat(MeshDraft *draft)
{
    Mesh *mesh = draft->mesh;
    const Vec3 origin = mesh->nodes[mesh->cells[0].nodes[0]];
    Vec3 axes[2] = {vec3(1, 0, 0), vec3(0, 1, 0)};
    const Farthest end = farthest_node(mesh, origin, NULL, 0);
    const double height = farthest_node(mesh, origin, axes, 2).distance;
    /* A thin strip that stands on its edge is low too, so the height is set against the width. */
    const Vec3 along = end.distance > 0 ? unit(vec3_sub(end.point, origin)) : axes[0];
    if (height > 0 && height > FLATNESS * farthest_node(mesh, origin, &along, 1).distance)
        find_tilted_axes(draft, origin, end, axes);
    for (Index n = 0; n < mesh->node_count; n++)
        mesh->nodes[n] =
            vec3(vec3_dot(mesh->nodes[n], axes[0]), vec3_dot(mesh->nodes[n], axes[1]), 0);
}
