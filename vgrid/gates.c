#include "vgrid/gates.h"

#include "libgsis/base/memory.h"

#include <stdlib.h>

/*
 * A mesh has many cells at an aperture, so a sample of this size finds it. The cost of the lines of
 * sight grows as the square of the gates that are kept.
 */
enum { SAMPLED_CELLS = 3000, MAX_WALL_GATES = 96, MAX_PATCHES = 32 };
enum { MAX_SHRINKINGS = 12, TANGENTS = 8, PROJECTIONS = 4000 };

/* Two walls face each other if they are within 25 degrees of parallel. */
static const double FACING = 0.9;

/* A boundary is flat if its mean normal is this long. */
static const double FLAT = 0.9;

/* A ball touches a wall that comes within this share of its radius of the centre. */
static const double TOUCHING = 0.98;

double gate_half_width(const Gate *gate, Vec3 across)
{
    return 1 / hypot(vec3_dot(across, gate->axis[0]) / gate->half_width[0],
                     vec3_dot(across, gate->axis[1]) / gate->half_width[1]);
}

/*
 * Shrinks a ball that touches the wall nearest to `point` until it is empty. It is a gate if it
 * then touches a wall on its far side too.
 */
static bool gate_near(const Scene *scene, Vec3 point, Gate *gate)
{
    const Contact wall = scene_nearest_solid(scene, point);
    if (!(isfinite(wall.distance) && wall.distance > 0))
        return false;
    const Vec3 away = vec3_unit(vec3_sub(point, wall.point));
    const Flight across = scene_fly(scene, point, away, 2 * scene->size);
    double radius = wall.distance + across.length;
    double facing = 0;
    for (int k = 0; k < MAX_SHRINKINGS; k++) {
        const double beyond = radius - wall.distance;
        const Flight centre =
            scene_fly(scene, point, vec3_scale(copysign(1, beyond), away), TOUCHING * fabs(beyond));
        const Vec3 ahead = vec3_scale(copysign(1, beyond), centre.direction);
        const double reach = wall.distance + copysign(centre.length, beyond);
        const Contact other = scene_nearest_solid(scene, centre.point);
        if (other.distance >= TOUCHING * reach) {
            *gate = (Gate){
                centre.point, {ahead}, {reach, INFINITY}, .boundary = scene->conditions[wall.face]};
            return facing > 0.5 * (1 + FACING);
        }
        const Vec3 chord = vec3_step(vec3_sub(other.point, centre.point), reach, ahead);
        const double along = vec3_dot(chord, ahead);
        if (along <= 0)
            return false;
        facing = along * along / vec3_dot(chord, chord);
        radius = wall.distance + (0.5 * along / facing - wall.distance) / TOUCHING;
    }
    return false;
}

static Vec3 any_normal_to(Vec3 unit)
{
    return vec3_unit(vec3_across(fabs(unit.x) < 0.7 ? vec3(1, 0, 0) : vec3(0, 1, 0), unit));
}

/* To the wall along a line; or one radius, if the rim of a thin aperture passes close by. */
static double room_along(const Scene *scene, const Gate *gate, Vec3 direction)
{
    const double radius = gate->half_width[0];
    const Flight far = scene_fly(scene, gate->centre, direction, scene->size);
    const Vec3 near = scene_fly(scene, gate->centre, direction, radius).point;
    if (scene_nearest_solid(scene, near).distance < 0.5 * radius)
        return radius;
    return far.face != NO_INDEX && scene_boundary(scene, far.face)->kind->solid ? far.length
                                                                                : INFINITY;
}

static void find_second_width(const Scene *scene, Gate *gate)
{
    const Vec3 first = any_normal_to(gate->axis[0]);
    const Vec3 second = vec3_cross(gate->axis[0], first);
    double least = INFINITY;
    for (int k = 0; k < TANGENTS; k++) {
        const double angle = M_PI * k / TANGENTS;
        const Vec3 tangent = vec3_step(vec3_scale(cos(angle), first), sin(angle), second);
        const double half = 0.5 * (room_along(scene, gate, tangent) +
                                   room_along(scene, gate, vec3_scale(-1, tangent)));
        if (half < least) {
            least = half;
            gate->axis[1] = tangent;
            gate->half_width[1] = fmax(half, gate->half_width[0]);
        }
    }
}

static int compare_lots(const void *a, const void *b, void *scene)
{
    const double x = scene_lot(scene, ((const Gate *)a)->centre);
    const double y = scene_lot(scene, ((const Gate *)b)->centre);
    return (x > y) - (x < y);
}

/* The distance between two gates, in the widths of the narrower. */
static double separation(const Gate *a, const Gate *b)
{
    return vec3_norm(vec3_sub(a->centre, b->centre)) /
           (2 * fmin(a->half_width[0], b->half_width[0]));
}

/* Keeps the narrowest, and then always the one that is farthest from those kept. */
static int keep_spread(Gate *gates, int count)
{
    double *apart = NEW(double, count);
    for (int k = 0; k < count; k++)
        apart[k] = INFINITY;
    int kept = 0;
    for (; kept < count && kept < MAX_WALL_GATES; kept++) {
        int best = kept;
        for (int k = kept; k < count; k++)
            if (kept == 0 ? gates[k].half_width[0] < TOUCHING * gates[best].half_width[0]
                          : TOUCHING * apart[k] > apart[best])
                best = k;
        if (apart[best] < 0.5)
            break;
        const Gate chosen = gates[best];
        gates[best] = gates[kept];
        apart[best] = apart[kept];
        gates[kept] = chosen;
        for (int k = kept + 1; k < count; k++)
            apart[k] = fmin(apart[k], separation(&chosen, &gates[k]));
    }
    free(apart);
    return kept;
}

static int add_wall_gates(const Scene *scene, Gate *gates, int room)
{
    const Mesh *mesh = scene->mesh;
    int count = 0;
    for (Index c = 0; c < mesh->cell_count && count < room; c++)
        if (scene_lot(scene, mesh->cells[c].centre) * mesh->cell_count < SAMPLED_CELLS)
            count += gate_near(scene, mesh->cells[c].centre, &gates[count]);
    qsort_r(gates, (size_t)count, sizeof *gates, compare_lots, (void *)scene);
    count = keep_spread(gates, count);
    for (int k = 0; k < count && mesh->dimension == 3; k++)
        find_second_width(scene, &gates[k]);
    return count;
}

/* The middle of a boundary and of its images lies in each mirror that it touches. */
static int move_onto_mirrors(const Scene *scene, const bool *own_node, Vec3 *centre)
{
    const MeshFace *mirrors[2] = {NULL, NULL};
    int count = 0;
    for (Index f = 0; f < scene->count; f++) {
        const MeshFace *face = &scene->faces[f];
        for (int n = 0; n < face->node_count && scene_boundary(scene, f)->kind->mirror; n++)
            if (own_node[face->nodes[n]] && count < 2 &&
                (count == 0 || vec3_norm(vec3_sub(face->normal, mirrors[0]->normal)) > 1e-3))
                mirrors[count++] = face;
    }
    for (int k = 0; count > 0 && k < PROJECTIONS; k++) {
        const MeshFace *mirror = mirrors[k % count];
        *centre = vec3_add(mirror->centre,
                           vec3_across(vec3_sub(*centre, mirror->centre), mirror->normal));
    }
    return count;
}

static void fit_patch(const Scene *scene, const bool *own_node, Gate *gate)
{
    const Mesh *mesh = scene->mesh;
    const int mirrors = move_onto_mirrors(scene, own_node, &gate->centre);
    Vec3 longest = {0};
    for (Index n = 0; n < mesh->node_count; n++) {
        const Vec3 arm = vec3_across(vec3_sub(mesh->nodes[n], gate->centre), gate->normal);
        if (own_node[n] && vec3_norm(arm) > vec3_norm(longest))
            longest = arm;
    }
    const int last = mesh->dimension - 2;
    gate->half_width[1] = INFINITY;
    gate->axis[last] = vec3_unit(longest);
    gate->half_width[last] = vec3_norm(longest);
    if (last == 0)
        return;
    gate->axis[0] = vec3_cross(gate->normal, gate->axis[1]);
    gate->half_width[0] = mirrors == 2 ? gate->half_width[1] : 0;
    for (Index n = 0; n < mesh->node_count; n++)
        if (own_node[n])
            gate->half_width[0] =
                fmax(gate->half_width[0],
                     fabs(vec3_dot(vec3_sub(mesh->nodes[n], gate->centre), gate->axis[0])));
}

static bool patch_gate(const Scene *scene, int boundary, Gate *gate)
{
    bool *own_node = NEW(bool, scene->mesh->node_count);
    Vec3 centre = {0};
    Vec3 normal = {0};
    double area = 0;
    for (Index f = 0; f < scene->count; f++) {
        const MeshFace *face = &scene->faces[f];
        if (scene->conditions[f] != boundary)
            continue;
        area += face->area;
        centre = vec3_step(centre, face->area, face->centre);
        normal = vec3_step(normal, face->area, face->normal);
        for (int n = 0; n < face->node_count; n++)
            own_node[face->nodes[n]] = true;
    }
    const bool flat = vec3_norm(normal) > FLAT * area;
    if (flat) {
        *gate = (Gate){vec3_scale(1 / area, centre), .boundary = boundary, .patch = true,
                       .normal = vec3_unit(normal)};
        fit_patch(scene, own_node, gate);
    }
    free(own_node);
    return flat;
}

Gates gates_find(const Scene *scene)
{
    Gates gates = {.items = NEW(Gate, 2 * SAMPLED_CELLS + MAX_PATCHES)};
    gates.count = add_wall_gates(scene, gates.items, 2 * SAMPLED_CELLS);
    const int most = gates.count + MAX_PATCHES;
    for (int b = 0; b < scene->setup->boundary_count && gates.count < most; b++) {
        const CaseBoundary *boundary = &scene->setup->boundaries[b];
        if (boundary->kind->solid || boundary->kind->open)
            gates.count += patch_gate(scene, b, &gates.items[gates.count]);
    }
    return gates;
}
