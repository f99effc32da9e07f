#include "vgrid/outline.h"

#include "libgsis/base/memory.h"
#include "libgsis/case/scales.h"

#include <stdlib.h>

enum { SAMPLED_FACES = 64 };

static const double PARALLEL = 0.9999; /* the cosine of under one degree */
static const double GRAZING = 0.02;    /* and the sine */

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

static bool takes_heat(const Scene *scene, Index face)
{
    const CaseBoundary *boundary = scene_boundary(scene, face);
    const Condition condition = condition_make(boundary, &scene->setup->reference, 0);
    return boundary->temperature > 0 || is_anchored(&condition) || boundary->kind->open;
}

static double distance_to_sink(const Scene *scene, Index from)
{
    double nearest = INFINITY;
    for (Index f = 0; f < scene->count; f++)
        if (scene->conditions[f] != scene->conditions[from] && takes_heat(scene, f))
            nearest = fmin(nearest,
                           vec3_norm(vec3_sub(scene->faces[f].centre, scene->faces[from].centre)));
    return nearest;
}

/* In the open, heat spreads out, so the far part of its path adds only a logarithm. */
static double heat_path(const Scene *scene, int boundary, double area, double unit)
{
    Index faces = 0;
    for (Index f = 0; f < scene->count; f++)
        faces += scene->conditions[f] == boundary;
    double path = 0;
    for (Index f = 0; f < scene->count; f++)
        if (scene->conditions[f] == boundary &&
            scene_lot(scene, scene->faces[f].centre) * faces < SAMPLED_FACES)
            path = fmax(path, distance_to_sink(scene, f) / unit);
    if (!isfinite(path))
        return 1;
    const bool planar = scene->mesh->dimension == 2 && scene->setup->geometry == GEOMETRY_PLANAR;
    const double size = planar ? area : sqrt(area);
    for (int b = 0; b < scene->setup->boundary_count; b++)
        if (scene->setup->boundaries[b].kind->emits == EMITS_STREAM)
            return size * log1p(path / size);
    return path;
}

static void outline_walls(const Scene *scene, Outline *outline, bool planar)
{
    const double unit = outline->scales.length;
    double wall_area = 0;
    double aligned_area = 0;
    for (Index f = 0; f < scene->count; f++) {
        const CaseBoundary *boundary = scene_boundary(scene, f);
        BoundaryOutline *own = &outline->boundaries[scene->conditions[f]];
        const MeshFace *face = &scene->faces[f];
        const int axis = axis_along(frame_into(&outline->frame, face->normal));
        const Vec3 arm = vec3_cross(boundary->axis, vec3_sub(face->centre, boundary->centre));
        own->area += scene_area(scene, f) / (planar ? unit : unit * unit);
        own->arm = fmax(own->arm, vec3_norm(arm) / unit);
        if (boundary->kind->wall) {
            wall_area += face->area;
            aligned_area += axis >= 0 ? face->area : 0;
        }
    }
    outline->aligned = aligned_area > 0.5 * wall_area;
}

/* Whether each is in front of the other. About an axis, a face sees its own far side too. */
static bool face_each_other(const Scene *scene, const MeshFace *a, const MeshFace *b)
{
    const Vec3 way = vec3_sub(b->centre, a->centre);
    const double least = GRAZING * vec3_norm(way);
    if (a == b)
        return scene->setup->geometry == GEOMETRY_AXISYMMETRIC && a->normal.y > GRAZING;
    return -vec3_dot(way, a->normal) > least && vec3_dot(way, b->normal) > least;
}

/* In 2D only, where the faces are few. */
static void outline_facing_walls(const Scene *scene, Outline *outline)
{
    for (Index f = 0; f < scene->count; f++) {
        const CaseBoundary *mirror = scene_boundary(scene, f);
        const double specular = 1 - mirror->accommodation;
        if (!mirror->kind->wall || (outline->concave && specular <= outline->specular))
            continue;
        for (Index other = 0; other < scene->count; other++)
            if (scene_boundary(scene, other)->kind->wall &&
                face_each_other(scene, &scene->faces[f], &scene->faces[other])) {
                outline->concave = true;
                outline->specular = specular;
                break;
            }
    }
}

Outline outline_geometry(const Case *setup, const Mesh *mesh, int dimension)
{
    const bool planar = dimension == 2 && setup->geometry == GEOMETRY_PLANAR;
    Outline outline = {.scales = flow_scales(setup, mesh),
                       .frame = frame_plain(planar ? 2 : 0),
                       .boundaries = NEW(BoundaryOutline, setup->boundary_count)};
    if (!mesh) {
        for (int b = 0; b < setup->boundary_count; b++)
            outline.boundaries[b] = (BoundaryOutline){.area = 1, .arm = 1, .heat_path = 1};
        return outline;
    }
    Scene scene = scene_make(setup, mesh);
    outline.sights = sights_find(&scene, &outline.scales);
    outline.frame = frame_choose(&scene, &outline.sights);
    outline_walls(&scene, &outline, planar);
    if (dimension == 2)
        outline_facing_walls(&scene, &outline);
    for (int b = 0; b < setup->boundary_count; b++) {
        if (setup->boundaries[b].kind->emits == EMITS_BALANCED)
            outline.boundaries[b].heat_path =
                roughly(heat_path(&scene, b, outline.boundaries[b].area, outline.scales.length));
    }
    scene_free(&scene);
    return outline;
}

void outline_free(Outline *outline)
{
    free(outline->sights.items);
    free(outline->boundaries);
}
