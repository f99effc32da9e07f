#include "gsis-solve/problem/survey.h"
#include "libgsis/base/error.h"

/* Mesh files often carry only six or seven digits, and so do the normals made from them. */
static const double SAME_DIRECTION = 1e-5;

static void note_normal(const Survey *survey, int condition, Vec3 normal)
{
    Planes *normals = &survey->normals[condition];
    if (planes_find(normals, normal) != NO_PLANE)
        return;
    if (normals->count < MAX_PLANES)
        normals->normal[normals->count++] = normal;
    else
        survey->problem->reflections[condition].on_grid = false;
}

void note_mirror(const Survey *survey, const Side *side)
{
    /* No grid of rings mirrors in a cylinder about the axis; it reflects as a curved wall. */
    if (survey->model->axisymmetric && fabs(side->normal.x) < SAME_DIRECTION)
        survey->problem->reflections[side->condition].on_grid = false;
    else
        note_normal(survey, side->condition, side->normal);
}

static bool has_loops(const Case *setup, const Planes *planes)
{
    for (int b = 0; b < setup->boundary_count; b++)
        if (setup->boundaries[b].kind->periodic)
            return true;
    return planes_circular(planes);
}

/* A boundary is reflected exactly if all its faces are mirror planes of the grid. */
static void place_on_grid(const Survey *survey, int b)
{
    Reflection *reflection = &survey->problem->reflections[b];
    Planes planes = survey->problem->facts.planes;
    for (int p = 0; reflection->on_grid && p < survey->normals[b].count; p++)
        reflection->on_grid = planes_add(&planes, survey->quadrature, survey->normals[b].normal[p]);
    /* Facing mirrors cost tens of sweeps a step. In 3D only a perfect one is worth that. */
    if (survey->model->dimension == 3 && reflection->specular < 1 && planes_circular(&planes) &&
        !has_loops(survey->setup, &survey->problem->facts.planes))
        reflection->on_grid = false;
    if (reflection->on_grid)
        survey->problem->facts.planes = planes;
}

static void place_symmetry_on_grid(const Survey *survey, int b)
{
    const CaseBoundary *boundary = &survey->setup->boundaries[b];
    place_on_grid(survey, b);
    if (!survey->problem->reflections[b].on_grid && survey->normals[b].count > 0)
        warning("%s: the velocity grid does not mirror in symmetry boundary \"%s\", so it "
                "reflects as a specular wall does, which is slower and less exact. A grid mirrors "
                "in flat faces that meet at 180 / n degrees, if vgrid has the mesh and "
                "[velocities] has rule = auto",
                survey->setup->path, boundary->name);
}

/* Symmetry planes come first, since the group of planes has a limit. */
void place_mirrors_on_grid(const Survey *survey)
{
    for (int b = 0; b < survey->setup->boundary_count; b++)
        if (boundary_is_symmetry(&survey->setup->boundaries[b]))
            place_symmetry_on_grid(survey, b);
    for (int b = 0; b < survey->setup->boundary_count; b++)
        place_on_grid(survey, b);
    Facts *facts = &survey->problem->facts;
    facts->loops = has_loops(survey->setup, &facts->planes);
}
