/*
 * Areas, volumes and centroids. A warped quadrilateral is four triangles around the mean of its
 * nodes, the same for both its cells, so the cells fill the domain exactly.
 */
#include "libgsis/mesh/private.h"

#include <string.h>

Vec3 nodes_mean(const Vec3 *points, const Index *nodes, int count)
{
    Vec3 sum = vec3(0, 0, 0);
    for (int k = 1; k < count; k++)
        sum = vec3_add(sum, vec3_sub(points[nodes[k]], points[nodes[0]]));
    return vec3_step(points[nodes[0]], 1.0 / count, sum);
}

FaceGeometry face_geometry(const Vec3 *points, FaceNodes face)
{
    const Index *nodes = face.nodes;
    const Vec3 mean = nodes_mean(points, nodes, face.count);
    const Vec3 edge = vec3_sub(points[nodes[1]], points[nodes[0]]);
    if (face.count == 2)
        return (FaceGeometry){vec3(edge.y, -edge.x, 0), mean};
    const Vec3 diagonal = vec3_sub(points[nodes[2]], points[nodes[0]]);
    if (face.count == 3)
        return (FaceGeometry){vec3_scale(0.5, vec3_cross(edge, diagonal)), mean};

    const Vec3 other_diagonal = vec3_sub(points[nodes[3]], points[nodes[1]]);
    const Vec3 area = vec3_scale(0.5, vec3_cross(diagonal, other_diagonal));
    Vec3 moment = vec3(0, 0, 0);
    for (int k = 0; k < 4; k++) {
        const Vec3 a = vec3_sub(points[nodes[k]], mean);
        const Vec3 b = vec3_sub(points[nodes[(k + 1) % 4]], mean);
        moment = vec3_step(moment, vec3_dot(vec3_cross(a, b), area), vec3_add(a, b));
    }
    return (FaceGeometry){area, vec3_step(mean, 1 / (6 * vec3_dot(area, area)), moment)};
}

/* Sums over the simplices between a cell's faces and a point inside it. */
typedef struct {
    double volume;
    Vec3 moment; /* about that point */
} Content;

static void add_triangle(Content *content, Vec3 a, Vec3 b)
{
    const double area = vec3_cross(a, b).z / 2;
    content->volume += area;
    content->moment = vec3_step(content->moment, area / 3, vec3_add(a, b));
}

static void add_tetrahedron(Content *content, Vec3 a, Vec3 b, Vec3 c)
{
    const double volume = vec3_dot(vec3_cross(a, b), c) * (1.0 / 6);
    content->volume += volume;
    content->moment = vec3_step(content->moment, volume / 4, vec3_add(a, vec3_add(b, c)));
}

void cell_measure(const Vec3 *points, MeshCell *cell)
{
    const Vec3 inside = nodes_mean(points, cell->nodes, cell->node_count);
    Content content = {0};
    for (int place = 0; place < cell->face_count; place++) {
        const FaceNodes face = cell_face_nodes(cell, place);
        Vec3 p[MAX_FACE_NODES] = {0};
        for (int k = 0; k < face.count; k++)
            p[k] = vec3_sub(points[face.nodes[k]], inside);
        if (face.count == 2) {
            add_triangle(&content, p[0], p[1]);
        } else if (face.count == 3) {
            add_tetrahedron(&content, p[0], p[1], p[2]);
        } else {
            const Vec3 mean =
                vec3_scale(0.25, vec3_add(vec3_add(p[0], p[1]), vec3_add(p[2], p[3])));
            for (int k = 0; k < 4; k++)
                add_tetrahedron(&content, p[k], p[(k + 1) % 4], mean);
        }
    }
    cell->volume = content.volume;
    cell->centre = vec3_step(inside, 1 / content.volume, content.moment);
}

static bool is_sound(double size, Vec3 centre)
{
    return size > 0 && isnormal(size) && isfinite(centre.x + centre.y + centre.z);
}

bool mesh_measure(Mesh *mesh)
{
    bool sound = true;
    for (Index c = 0; c < mesh->cell_count; c++) {
        cell_measure(mesh->nodes, &mesh->cells[c]);
        sound = sound && is_sound(mesh->cells[c].volume, mesh->cells[c].centre);
    }
    for (Index f = 0; f < mesh->face_count; f++) {
        MeshFace *face = &mesh->faces[f];
        FaceNodes nodes = {.count = face->node_count};
        memcpy(nodes.nodes, face->nodes, sizeof nodes.nodes);
        const FaceGeometry geometry = face_geometry(mesh->nodes, nodes);
        face->area = vec3_norm(geometry.area);
        /* Dividing, unlike scaling, makes a normal along an axis exactly 1. */
        for (int k = 0; k < 3; k++)
            face->normal.at[k] = geometry.area.at[k] / face->area + 0.0;
        face->centre = geometry.centre;
        sound = sound && is_sound(face->area, face->centre);
    }
    return sound;
}
