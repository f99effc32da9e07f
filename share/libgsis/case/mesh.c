/* Fits a case to a mesh: its dimension, its boundaries and its size. */
#include "libgsis/base/memory.h"
#include "libgsis/base/text.h"
#include "libgsis/case/case.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { UNASSIGNED = -1, MESSAGE_SIZE = 2048 };

/* A mesh in the wrong unit is 100 or 1000 times off; a long channel is not, across. */
static const double SCALE_MISMATCH = 40;
static const double AXIS_TOLERANCE = 1e-9; /* of the mesh's size */

typedef struct {
    const Case *setup;
    const Mesh *mesh;
    int *conditions;
    int errors;
} Fit;

PRINTF_LIKE(3, 4) static void misfit(Fit *fit, int line, const char *format, ...)
{
    char text[MESSAGE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    complain_at(fit->setup->path, line, text);
    fit->errors++;
}

static void check_plane(Fit *fit)
{
    const Case *setup = fit->setup;
    if (setup->reference.direction.z != 0)
        misfit(fit, setup->reference_line, "direction has a z component, but the case is 2D");
    else if (setup->loads.lift.z != 0)
        misfit(fit, setup->reference_line, "lift_direction has a z component, but the case is 2D");
    for (int b = 0; b < setup->boundary_count; b++) {
        const CaseBoundary *boundary = &setup->boundaries[b];
        if (boundary->velocity.z != 0)
            misfit(fit, boundary->line,
                   "the velocity of \"%s\" has a z component, but the case is 2D", boundary->name);
        if (boundary->angular_velocity != 0 && (boundary->axis.x != 0 || boundary->axis.y != 0))
            misfit(fit, boundary->line, "\"%s\" must turn about the z axis, since the case is 2D",
                   boundary->name);
    }
}

void case_fit_dimension(Case *setup, int dimension)
{
    Fit fit = {.setup = setup};
    const bool axisymmetric = setup->geometry == GEOMETRY_AXISYMMETRIC;
    if (dimension == 2)
        check_plane(&fit);
    else if (axisymmetric)
        misfit(&fit, 0, "geometry = axisymmetric needs a 2D mesh of the half plane y >= 0");
    if (fit.errors > 0)
        fail(STATUS_BAD_INPUT, "%s does not fit a %dD mesh", setup->path, dimension);

    const double length = setup->reference.length;
    if (setup->reference.area == 0)
        setup->reference.area =
            dimension == 2 && !axisymmetric ? length : 0.25 * M_PI * length * length;
    for (int b = 0; b < setup->boundary_count && !setup->faces.rows; b++)
        setup->boundaries[b].area = setup->reference.area;
}

const MeshBoundary *case_find_in_mesh(const Mesh *mesh, const char *name)
{
    const MeshBoundary *found = mesh_find_boundary(mesh, name);
    if (found)
        return found;
    for (int b = 0; b < mesh->boundary_count; b++)
        if (strcasecmp(mesh->boundaries[b].name, name) == 0) {
            if (found)
                return NULL;
            found = &mesh->boundaries[b];
        }
    return found;
}

static int *condition_of(const Fit *fit, Index face)
{
    return &fit->conditions[face - fit->mesh->interior_face_count];
}

static void report_unknown(Fit *fit, int line, const char *name)
{
    const Mesh *mesh = fit->mesh;
    const char **names = NEW(const char *, mesh->boundary_count);
    for (int b = 0; b < mesh->boundary_count; b++)
        names[b] = mesh->boundaries[b].name;
    const char *closest = text_closest(name, names, mesh->boundary_count);
    char *guess = closest ? string_format("; did you mean \"%s\"?", closest) : string_copy("");
    char *list = mesh_boundary_names(mesh);
    misfit(fit, line, "the mesh has no boundary \"%s\"; it has %s%s", name, list, guess);
    free(list);
    free(guess);
    free(names);
}

static void assign_boundary(Fit *fit, const char *name, int condition)
{
    const CaseBoundary *boundary = &fit->setup->boundaries[condition];
    const MeshBoundary *faces = case_find_in_mesh(fit->mesh, name);
    if (!faces) {
        report_unknown(fit, boundary->line, name);
        return;
    }
    bool reported = false;
    for (Index k = 0; k < faces->face_count; k++) {
        int *slot = condition_of(fit, faces->faces[k]);
        if (*slot != UNASSIGNED && *slot != condition && !reported) {
            const Vec3 at = fit->mesh->faces[faces->faces[k]].centre;
            misfit(fit, boundary->line,
                   "\"%s\" and \"%s\" overlap, so the face at (%g, %g, %g) has two conditions; "
                   "remove one of the two sections",
                   fit->setup->boundaries[*slot].name, name, at.x, at.y, at.z);
            reported = true;
        }
        *slot = condition;
    }
}

static bool has_section(const Case *setup, const char *name)
{
    for (int b = 0; b < setup->boundary_count; b++)
        if (strcmp(setup->boundaries[b].name, name) == 0)
            return true;
    return false;
}

static void assign_image(Fit *fit, Index face, Index image)
{
    const int condition = *condition_of(fit, face);
    if (condition != UNASSIGNED && *condition_of(fit, image) == UNASSIGNED &&
        fit->setup->boundaries[condition].kind->periodic &&
        !fit->setup->boundaries[condition].partner)
        *condition_of(fit, image) = condition;
}

static void assign_all(Fit *fit)
{
    const Case *setup = fit->setup;
    for (int b = 0; b < setup->boundary_count; b++) {
        const CaseBoundary *boundary = &setup->boundaries[b];
        assign_boundary(fit, boundary->name, b);
        if (boundary->partner && !has_section(setup, boundary->partner))
            assign_boundary(fit, boundary->partner, b);
    }
    for (Index k = 0; k < fit->mesh->link_count; k++) {
        const MeshLink link = fit->mesh->links[k];
        assign_image(fit, link.face, link.image);
        assign_image(fit, link.image, link.face);
    }
}

static void check_coverage(Fit *fit)
{
    for (int b = 0; b < fit->mesh->boundary_count; b++) {
        const MeshBoundary *boundary = &fit->mesh->boundaries[b];
        Index k = 0;
        while (k < boundary->face_count && *condition_of(fit, boundary->faces[k]) != UNASSIGNED)
            k++;
        if (k == boundary->face_count)
            continue;
        const Vec3 at = fit->mesh->faces[boundary->faces[k]].centre;
        misfit(fit, 0,
               "the mesh's boundary \"%s\", as at (%g, %g, %g), has no condition; add a section "
               "[boundary %s]",
               boundary->name, at.x, at.y, at.z, boundary->name);
    }
}

static double boundary_size(const Mesh *mesh, const MeshBoundary *boundary)
{
    Vec3Range box = vec3_range(NULL, 0);
    for (Index k = 0; k < boundary->face_count; k++) {
        const MeshFace *face = &mesh->faces[boundary->faces[k]];
        for (int n = 0; n < face->node_count; n++)
            vec3_range_add(&box, mesh->nodes[face->nodes[n]]);
    }
    return vec3_norm(vec3_sub(box.high, box.low));
}

/* Too large means that neither a side of the mesh nor any of its boundaries is near the length. */
void case_doubt_scale(const Case *setup, const Mesh *mesh)
{
    Vec3 low, high;
    mesh_bounds(mesh, &low, &high);
    const Vec3 extent = vec3_sub(high, low);
    const double length = setup->reference.length;
    const double size = fmax(extent.x, fmax(extent.y, extent.z));
    double smallest = fmin(fmin(extent.x, extent.y), mesh->dimension == 3 ? extent.z : size);
    for (int b = 0; b < mesh->boundary_count; b++)
        smallest = fmin(smallest, boundary_size(mesh, &mesh->boundaries[b]));
    if (smallest > SCALE_MISMATCH * length || size < length / SCALE_MISMATCH)
        warning("the mesh is %g m across, but the length in %s is %g m; if the mesh is not in "
                "metres, convert it with mesh2gsis --scale (0.001 for millimetres)",
                size, setup->path, length);
}

static void check_half_plane(Fit *fit, double tolerance)
{
    const Mesh *mesh = fit->mesh;
    Vec3 lowest = mesh->nodes[0];
    for (Index n = 0; n < mesh->node_count; n++)
        if (mesh->nodes[n].y < lowest.y)
            lowest = mesh->nodes[n];
    if (lowest.y < -tolerance)
        misfit(fit, 0,
               "the mesh crosses the axis, down to (%g, %g); an axisymmetric mesh must lie in "
               "y >= 0",
               lowest.x, lowest.y);
}

static void check_axis_faces(Fit *fit, double tolerance)
{
    const Mesh *mesh = fit->mesh;
    for (Index f = mesh->interior_face_count; f < mesh->face_count; f++) {
        const CaseBoundary *boundary = &fit->setup->boundaries[*condition_of(fit, f)];
        const Vec3 at = mesh->faces[f].centre;
        const bool on_axis = at.y <= tolerance;
        if (on_axis == boundary->kind->axis || boundary_is_symmetry(boundary))
            continue;
        misfit(fit, boundary->line,
               on_axis ? "\"%s\" lies on the axis at (%g, %g), where a boundary needs type = axis"
                       : "\"%s\" has type = axis, but is off the axis y = 0 at (%g, %g)",
               boundary->name, at.x, at.y);
        return;
    }
}

int *case_assign_faces(const Case *setup, const Mesh *mesh)
{
    const Index count = mesh->face_count - mesh->interior_face_count;
    Fit fit = {setup, mesh, .conditions = NEW(int, count)};
    for (Index f = 0; f < count; f++)
        fit.conditions[f] = UNASSIGNED;
    assign_all(&fit);
    check_coverage(&fit);

    Vec3 low, high;
    mesh_bounds(mesh, &low, &high);
    const Vec3 extent = vec3_sub(high, low);
    if (setup->geometry == GEOMETRY_AXISYMMETRIC) {
        const double tolerance = AXIS_TOLERANCE * vec3_norm(extent);
        check_half_plane(&fit, tolerance);
        if (fit.errors == 0)
            check_axis_faces(&fit, tolerance);
    }
    if (fit.errors > 0) {
        free(fit.conditions);
        fail(STATUS_BAD_INPUT, "%s does not fit the mesh", setup->path);
    }
    return fit.conditions;
}
