#include "vgrid/scene.h"

#include "libgsis/base/memory.h"

#include <stdlib.h>

/* A flight across the edge of the thinnest wedge turns about half as often. */
enum { MAX_TURNS = 200 };

/* Faces overlap by this share of the mesh's size, so that no flight slips between two. */
static const double OVERLAP = 1e-9;

static Vec3 corner(const Scene *scene, Index face, int k)
{
    const MeshFace *own = &scene->faces[face];
    return scene->mesh->nodes[own->nodes[k % own->node_count]];
}

static Bounds face_bounds(const Scene *scene, Index face)
{
    const Vec3 margin = vec3_scale(OVERLAP * scene->size, vec3(1, 1, 1));
    Bounds box = bounds_empty();
    for (int k = 0; k < scene->faces[face].node_count; k++)
        box = bounds_include(box, corner(scene, face, k));
    return (Bounds){vec3_sub(box.low, margin), vec3_add(box.high, margin)};
}

Scene scene_make(const Case *setup, const Mesh *mesh)
{
    Vec3 low, high;
    mesh_bounds(mesh, &low, &high);
    Scene scene = {setup,
                   mesh,
                   mesh->faces + mesh->interior_face_count,
                   mesh->face_count - mesh->interior_face_count,
                   case_assign_faces(setup, mesh),
                   .size = vec3_norm(vec3_sub(high, low))};
    Bounds *all = NEW(Bounds, scene.count);
    Bounds *solid = NEW(Bounds, scene.count);
    size_t solid_count = 0;
    scene.solid_faces = NEW(Index, scene.count);
    for (Index f = 0; f < scene.count; f++) {
        all[f] = face_bounds(&scene, f);
        if (scene_boundary(&scene, f)->kind->solid) {
            scene.solid_faces[solid_count] = f;
            solid[solid_count++] = all[f];
        }
    }
    scene.all = box_tree_new(all, (size_t)scene.count);
    scene.solid = box_tree_new(solid, solid_count);
    return scene;
}

void scene_free(Scene *scene)
{
    box_tree_free(scene->all);
    box_tree_free(scene->solid);
    free(scene->solid_faces);
    free(scene->conditions);
}

double scene_area(const Scene *scene, Index face)
{
    const MeshFace *own = &scene->faces[face];
    const bool ring = scene->setup->geometry == GEOMETRY_AXISYMMETRIC;
    return own->area * (ring ? 2 * M_PI * fmax(0, own->centre.y) : 1);
}

static Vec3 nearest_on_edge(Vec3 from, Vec3 to, Vec3 point)
{
    const Vec3 edge = vec3_sub(to, from);
    const double square = vec3_dot(edge, edge);
    const double share = square > 0 ? vec3_dot(vec3_sub(point, from), edge) / square : 0;
    return vec3_step(from, fmin(1, fmax(0, share)), edge);
}

/* Whether the point's foot on the plane of a 3D face is inside the face. */
static bool is_over(const Scene *scene, Index face, Vec3 point)
{
    const MeshFace *own = &scene->faces[face];
    int left = 0;
    for (int k = 0; k < own->node_count; k++) {
        const Vec3 from = corner(scene, face, k);
        const Vec3 edge = vec3_sub(corner(scene, face, k + 1), from);
        left += vec3_dot(vec3_cross(edge, vec3_sub(point, from)), own->normal) > 0;
    }
    return left == 0 || left == own->node_count;
}

static Vec3 nearest_on_face(const Scene *scene, Index face, Vec3 point)
{
    const MeshFace *own = &scene->faces[face];
    if (own->node_count == 2)
        return nearest_on_edge(corner(scene, face, 0), corner(scene, face, 1), point);
    if (is_over(scene, face, point))
        return vec3_add(own->centre, vec3_across(vec3_sub(point, own->centre), own->normal));
    Vec3 best = own->centre;
    for (int k = 0; k < own->node_count; k++) {
        const Vec3 foot =
            nearest_on_edge(corner(scene, face, k), corner(scene, face, k + 1), point);
        if (vec3_norm(vec3_sub(foot, point)) < vec3_norm(vec3_sub(best, point)))
            best = foot;
    }
    return best;
}

static double distance_to_solid(const void *context, size_t item, Vec3 point)
{
    const Scene *scene = context;
    return vec3_norm(vec3_sub(nearest_on_face(scene, scene->solid_faces[item], point), point));
}

Contact scene_nearest_solid(const Scene *scene, Vec3 point)
{
    const NearestItems found = box_tree_nearest(
        scene->solid, (NearestQuery){point, 1, INFINITY, distance_to_solid, .context = scene});
    if (found.count == 0)
        return (Contact){.distance = INFINITY, .face = NO_INDEX};
    const Index face = scene->solid_faces[found.items[0]];
    return (Contact){nearest_on_face(scene, face, point), found.distances[0], face};
}

typedef struct {
    const Scene *scene;
    Vec3 direction;
} Ray;

/* Only a face through which the ray leaves the gas counts, so none hits the face that it is on. */
static double distance_to_hit(const void *context, size_t item, Vec3 point)
{
    const Ray *ray = context;
    const MeshFace *face = &ray->scene->faces[item];
    const double margin = OVERLAP * ray->scene->size;
    const double approach = vec3_dot(ray->direction, face->normal);
    const double height = vec3_dot(vec3_sub(face->centre, point), face->normal);
    if (approach < sqrt(OVERLAP) || height < -margin)
        return INFINITY;
    const double distance = fmax(0, height / approach);
    const Vec3 hit = vec3_step(point, distance, ray->direction);
    const Vec3 miss = vec3_sub(nearest_on_face(ray->scene, (Index)item, hit), hit);
    return vec3_norm(vec3_across(miss, face->normal)) <= margin ? distance : INFINITY;
}

Flight scene_fly(const Scene *scene, Vec3 point, Vec3 direction, double limit)
{
    Flight flight = {point, direction, 0, NO_INDEX};
    for (int turn = 0; turn < MAX_TURNS; turn++) {
        const Ray ray = {scene, flight.direction};
        const double left = limit - flight.length;
        const NearestItems hit =
            box_tree_nearest(scene->all, (NearestQuery){flight.point, 1, left, distance_to_hit,
                                                        &ray, &ray.direction});
        const double step = hit.count > 0 ? hit.distances[0] : left;
        flight.point = vec3_step(flight.point, step, flight.direction);
        flight.length += step;
        flight.face = hit.count > 0 ? (Index)hit.items[0] : NO_INDEX;
        if (hit.count == 0 || !scene_boundary(scene, flight.face)->kind->mirror)
            break;
        flight.direction = vec3_mirror(flight.direction, scene->faces[flight.face].normal);
    }
    return flight;
}

double scene_lot(const Scene *scene, Vec3 point)
{
    static const Vec3 waves = {{7919.318, 6007.577, 4513.772}};
    const double phase = vec3_dot(point, waves) / scene->size;
    return phase - floor(phase);
}
