#include "vgrid/outline.h"

#include "libgsis/memory.h"
#include "libgsis/scales.h"

#include <stdlib.h>

enum { SAMPLED_FACES = 64 };

static const double PARALLEL = 0.9999; /* the cosine of under one degree */

typedef struct {
    const Case *setup;
    const Mesh *mesh;
    const MeshFace *faces; /* those of the boundary */
    Index count;
    int *conditions;
    double unit; /* of length */
} Surface;

static const CaseBoundary *boundary_at(const Surface *surface, Index f)
{
    return &surface->setup->boundaries[surface->conditions[f]];
}

static double true_area(const Surface *surface, Index f)
{
    const MeshFace *face = &surface->faces[f];
    const double length = surface->unit;
    if (surface->setup->geometry == GEOMETRY_AXISYMMETRIC)
        return face->area * 2 * M_PI * fmax(0, face->centre.y) / (length * length);
    return face->area / pow(length, surface->mesh->dimension - 1);
}

/* Rounded up to quarter octaves, so that the grid does not hang on which faces are sampled. */
static double roughly(double value)
{
    return value > 0 ? exp2(ceil(4 * log2(value) - 0.1) / 4) : 0;
}

static int axis_along(Vec3 direction)
{
    for (int d = 0; d < 3; d++)
        if (fabs(direction.at[d]) > PARALLEL)
            return d;
    return -1;
}

static bool takes_heat(const CaseBoundary *boundary)
{
    return boundary->temperature > 0 || boundary->emissivity > 0 ||
           boundary->heat_transfer_coefficient > 0 || boundary->type == BOUNDARY_VACUUM;
}

static double distance_to_sink(const Surface *surface, Index from)
{
    double nearest = INFINITY;
    for (Index f = 0; f < surface->count; f++)
        if (surface->conditions[f] != surface->conditions[from] &&
            takes_heat(boundary_at(surface, f)))
            nearest =
                fmin(nearest,
                     vec3_norm(vec3_sub(surface->faces[f].centre, surface->faces[from].centre)));
    return nearest / surface->unit;
}

/* In the open, heat spreads out, so the far part of its path adds only a logarithm. */
static double heat_path(const Surface *surface, int boundary, double area)
{
    Index faces = 0;
    for (Index f = 0; f < surface->count; f++)
        faces += surface->conditions[f] == boundary;
    const Index stride = 1 + faces / SAMPLED_FACES;
    double path = 0;
    for (Index f = 0, seen = 0; f < surface->count; f++)
        if (surface->conditions[f] == boundary && seen++ % stride == 0)
            path = fmax(path, distance_to_sink(surface, f));
    if (!isfinite(path))
        return 1;
    const bool planar =
        surface->mesh->dimension == 2 && surface->setup->geometry == GEOMETRY_PLANAR;
    const double size = planar ? area : sqrt(area);
    for (int b = 0; b < surface->setup->boundary_count; b++)
        if (surface->setup->boundaries[b].type == BOUNDARY_FAR_FIELD)
            return size * log1p(path / size);
    return path;
}

static void outline_walls(const Surface *surface, Outline *outline)
{
    double wall_area = 0;
    double aligned_area = 0;
    for (Index f = 0; f < surface->count; f++) {
        const CaseBoundary *boundary = boundary_at(surface, f);
        BoundaryOutline *own = &outline->boundaries[surface->conditions[f]];
        const MeshFace *face = &surface->faces[f];
        const int axis = axis_along(face->normal);
        const Vec3 arm = vec3_cross(boundary->axis, vec3_sub(face->centre, boundary->centre));
        own->area += true_area(surface, f);
        own->arm = fmax(own->arm, vec3_norm(arm) / surface->unit);
        if (boundary->type == BOUNDARY_SYMMETRY && axis >= 0)
            outline->mirror_plane[axis] = true;
        if (boundary_is_wall(boundary->type)) {
            wall_area += face->area;
            aligned_area += axis >= 0 ? face->area : 0;
        }
    }
    outline->aligned = aligned_area > 0.5 * wall_area;
}

/* How far a molecule that leaves a wall head-on flies to the next wall; infinite if it escapes. */
static double gap_at(const Surface *surface, Index from)
{
    const MeshFace *start = &surface->faces[from];
    double gap = INFINITY;
    for (Index f = 0; f < surface->count; f++) {
        const MeshFace *face = &surface->faces[f];
        const Vec3 path = vec3_sub(face->centre, start->centre);
        const double ahead = -vec3_dot(path, start->normal);
        const double width = surface->mesh->dimension == 2 ? face->area : sqrt(face->area);
        const BoundaryType type = boundary_at(surface, f)->type;
        const bool mirror = type == BOUNDARY_SYMMETRY || type == BOUNDARY_AXIS;
        if (ahead > 0 && vec3_dot(face->normal, start->normal) < -0.5 &&
            (mirror || boundary_is_wall(type)) &&
            vec3_norm(vec3_step(path, ahead, start->normal)) < width + 0.2 * ahead)
            gap = fmin(gap, mirror ? 2 * ahead : ahead);
    }
    return gap;
}

/* Two walls of length l, a gap g apart, give 2 l / g; so does a tube, by area / (pi g^2 / 2). */
static void outline_duct(const Surface *surface, Outline *outline)
{
    const Index stride = 1 + surface->count / (8 * SAMPLED_FACES);
    double sum = 0;
    Vec3 across = {0};
    for (Index f = 0; f < surface->count; f += stride) {
        if (!boundary_is_wall(boundary_at(surface, f)->type))
            continue;
        const MeshFace *face = &surface->faces[f];
        const double gap = gap_at(surface, f);
        const double share =
            stride * face->area / gap / (surface->mesh->dimension == 3 ? 0.5 * M_PI * gap : 1);
        sum += share;
        for (int d = 0; d < 3; d++)
            across.at[d] += share * face->normal.at[d] * face->normal.at[d];
    }
    outline->slenderness =
        roughly(surface->setup->geometry == GEOMETRY_AXISYMMETRIC ? sum : 0.5 * sum);
    for (int d = 1; d < surface->mesh->dimension; d++)
        if (across.at[d] < 0.5 * across.at[outline->duct_axis])
            outline->duct_axis = d;
}

Outline outline_geometry(const Case *setup, const Mesh *mesh)
{
    Outline outline = {.scales = flow_scales(setup, mesh),
                       .boundaries = NEW(BoundaryOutline, setup->boundary_count)};
    if (!mesh) {
        for (int b = 0; b < setup->boundary_count; b++)
            outline.boundaries[b] = (BoundaryOutline){.area = 1, .arm = 1, .heat_path = 1};
        return outline;
    }
    const Surface surface = {setup,
                             mesh,
                             mesh->faces + mesh->interior_face_count,
                             mesh->face_count - mesh->interior_face_count,
                             case_assign_faces(setup, mesh),
                             outline.scales.length};
    outline_walls(&surface, &outline);
    outline_duct(&surface, &outline);
    for (int b = 0; b < setup->boundary_count; b++) {
        const BoundaryType type = setup->boundaries[b].type;
        if (boundary_is_wall(type) && type != BOUNDARY_ISOTHERMAL && type != BOUNDARY_ADIABATIC)
            outline.boundaries[b].heat_path =
                roughly(heat_path(&surface, b, outline.boundaries[b].area));
    }
    free(surface.conditions);
    return outline;
}
