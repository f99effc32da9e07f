#include "tests/particles/facet.h"

#include "libgsis/base/memory.h"

#include <stdlib.h>

/* Facets overlap by this share of their sides, so that no ray slips between two. */
static const double OVERLAP = 1e-9;
/* Of the largest coordinate. */
static const double SLACK = 1e-12;
/* The angle in radians below which two edges are in line. */
static const double STRAIGHT = 1e-10;

/* With the gas on its left. */
static Facet edge(FacetShape shape, Vec3 from, Vec3 to)
{
    const Vec3 side = vec3_sub(to, from);
    const double length = vec3_norm(side);
    return (Facet){.shape = shape,
                   .corner = from,
                   .sides = {side},
                   .duals = {vec3_scale(1 / (length * length), side)},
                   .normal = vec3(side.y / length, -side.x / length, 0),
                   .area = shape == FACET_RING ? M_PI * (from.y + to.y) * length : length};
}

static Facet triangle(Vec3 a, Vec3 b, Vec3 c, Vec3 outward)
{
    const Vec3 first = vec3_sub(b, a), second = vec3_sub(c, a);
    const Vec3 across = vec3_cross(first, second);
    const double twice = vec3_norm(across);
    const Vec3 inverse = vec3_scale(1 / (twice * twice), across);
    return (Facet){.shape = FACET_TRIANGLE,
                   .corner = a,
                   .sides = {first, second},
                   .duals = {vec3_cross(second, inverse), vec3_cross(inverse, first)},
                   .normal = vec3_scale(copysign(1 / twice, vec3_dot(across, outward)), across),
                   .area = twice / 2};
}

static void add(Facets *facets, Facet facet, int boundary)
{
    facet.boundary = boundary;
    facets->items[facets->count++] = facet;
    /* Gauss's theorem; the product is the same all over a facet. */
    facets->volume +=
        facet.area * vec3_dot(facet.corner, facet.normal) / (facet.shape == FACET_STRIP ? 2 : 3);
}

static void add_polygons(Facets *facets, const Mesh *mesh, const int *boundaries)
{
    const Vec3 *at = mesh->nodes;
    for (Index f = mesh->interior_face_count; f < mesh->face_count; f++) {
        const MeshFace *face = &mesh->faces[f];
        const Index *nodes = face->nodes;
        for (int n = 2; n < face->node_count; n++)
            add(facets, triangle(at[nodes[0]], at[nodes[n - 1]], at[nodes[n]], face->normal),
                boundaries[f - mesh->interior_face_count]);
    }
}

/* Of an edge that runs with the gas on its left: its start for 0, and its end for 1. */
static Index end_of(const Mesh *mesh, const MeshFace *face, int which)
{
    const Vec3 side = vec3_sub(mesh->nodes[face->nodes[1]], mesh->nodes[face->nodes[0]]);
    return face->nodes[which ^ (vec3_cross(face->normal, side).z < 0)];
}

/* Edges of one boundary that continue each other make one facet, which is quicker to find. */
static void add_edges(Facets *facets, const Case *setup, const Mesh *mesh, const int *boundaries)
{
    const FacetShape shape = setup->geometry == GEOMETRY_AXISYMMETRIC ? FACET_RING : FACET_STRIP;
    const MeshFace *edges = mesh->faces + mesh->interior_face_count;
    const Index count = mesh->face_count - mesh->interior_face_count;
    Index *starting = NEW(Index, mesh->node_count), *next = NEW(Index, count);
    bool *follows = NEW(bool, count);
    for (Index e = 0; e < count; e++)
        starting[end_of(mesh, &edges[e], 0)] = e;
    for (Index e = 0; e < count; e++) {
        const Index after = starting[end_of(mesh, &edges[e], 1)];
        const bool joins = boundaries[after] == boundaries[e] && !follows[after] &&
                           vec3_norm(vec3_sub(edges[after].normal, edges[e].normal)) < STRAIGHT;
        next[e] = joins ? after : NO_INDEX;
        follows[after] = follows[after] || joins;
    }
    for (Index e = 0; e < count; e++) {
        const bool on_axis = setup->boundaries[boundaries[e]].kind->axis ||
                             (shape == FACET_RING && edges[e].centre.y <= facets->slack);
        if (follows[e] || on_axis)
            continue;
        Index last = e;
        while (next[last] != NO_INDEX)
            last = next[last];
        const Index from = end_of(mesh, &edges[e], 0), to = end_of(mesh, &edges[last], 1);
        add(facets, edge(shape, mesh->nodes[from], mesh->nodes[to]), boundaries[e]);
    }
    free(starting);
    free(next);
    free(follows);
}

Facets facets_of_mesh(const Case *setup, const Mesh *mesh)
{
    int *boundaries = case_assign_faces(setup, mesh);
    Vec3 low, high;
    mesh_bounds(mesh, &low, &high);
    Facets facets = {.items = NEW(Facet, 2 * (mesh->face_count - mesh->interior_face_count)),
                     .slack = SLACK * (vec3_norm(low) + vec3_norm(high))};
    if (mesh->dimension == 3)
        add_polygons(&facets, mesh, boundaries);
    else
        add_edges(&facets, setup, mesh, boundaries);
    free(boundaries);
    return facets;
}

Vec3Range facet_bounds(const Facet *facet)
{
    const Vec3 corners[] = {facet->corner, vec3_add(facet->corner, facet->sides[0]),
                            vec3_add(facet->corner, facet->sides[1])};
    const Vec3Range box = vec3_range(corners, 3);
    const double margin = 4 * OVERLAP * vec3_norm(vec3_sub(box.high, box.low));
    const Vec3 ones = vec3(1, 1, 1);
    return (Vec3Range){vec3_step(box.low, -margin, ones), vec3_step(box.high, margin, ones)};
}

Vec3 facet_random_point(const Facet *facet, Random *random)
{
    double u = random_uniform(random), v = random_uniform(random);
    if (facet->shape == FACET_TRIANGLE && u + v > 1) {
        u = 1 - u;
        v = 1 - v;
    }
    /* A point and its mirror image along the edge share the draw in proportion to their radii. */
    const double radius = facet->corner.y, rise = facet->sides[0].y;
    if (facet->shape == FACET_RING && v * (2 * radius + rise) > radius + u * rise)
        u = 1 - u;
    return vec3_step(vec3_step(facet->corner, u, facet->sides[0]), v, facet->sides[1]);
}

static double radius_of(Vec3 point)
{
    return sqrt(point.y * point.y + point.z * point.z);
}

Vec3 facet_normal_at(const Facet *facet, Vec3 point)
{
    if (facet->shape != FACET_RING)
        return facet->normal;
    const double radial = facet->normal.y / radius_of(point);
    return vec3(facet->normal.x, radial * point.y, radial * point.z);
}

static bool covers(const Facet *facet, Vec3 point)
{
    const Vec3 step = vec3_sub(point, facet->corner);
    const double u = vec3_dot(step, facet->duals[0]), v = vec3_dot(step, facet->duals[1]);
    return u >= -OVERLAP && v >= -OVERLAP && u + v <= 1 + OVERLAP;
}

/*
 * On the cone, n_r r = g, where g = g0 + g1 t is linear in x. Squared, that is
 * a t^2 + 2 b t + c = 0. With n_r^2 taken out of the discriminant, the root that leads out of the
 * gas stays accurate as the cone flattens to a disc.
 */
static double ring_crossing(const Facet *facet, const Ray *ray, double slack)
{
    const Vec3 p = ray->position, v = ray->velocity, n = facet->normal;
    const double g0 = vec3_dot(n, facet->corner) - n.x * p.x, g1 = -n.x * v.x;
    const double swirl = n.y * (p.y * v.z - p.z * v.y);
    const double y = g0 * v.y - g1 * p.y, z = g0 * v.z - g1 * p.z;
    const double discriminant = y * y + z * z - swirl * swirl;
    if (discriminant < 0)
        return INFINITY;
    const double a = n.y * n.y * (v.y * v.y + v.z * v.z) - g1 * g1;
    const double b = n.y * n.y * (p.y * v.y + p.z * v.z) - g0 * g1;
    const double c = n.y * n.y * (p.y * p.y + p.z * p.z) - g0 * g0;
    const double root = n.y * sqrt(discriminant);
    const double time = b * root > 0 ? -c / (b + root) : (root - b) / a;

    const Vec3 point = vec3_step(p, time, v);
    const bool on_this_nappe = n.y * (g0 + g1 * time) >= -slack * fabs(n.y);
    if (on_this_nappe && covers(facet, vec3(point.x, radius_of(point), 0)) &&
        vec3_dot(v, facet_normal_at(facet, point)) > 0)
        return time;
    return INFINITY;
}

double facet_crossing(const Facet *facet, const Ray *ray, double slack)
{
    if (facet->shape == FACET_RING)
        return ring_crossing(facet, ray, slack);
    const double approach = vec3_dot(ray->velocity, facet->normal);
    if (approach <= 0)
        return INFINITY;
    const double time = vec3_dot(vec3_sub(facet->corner, ray->position), facet->normal) / approach;
    return covers(facet, vec3_step(ray->position, time, ray->velocity)) ? time : INFINITY;
}
