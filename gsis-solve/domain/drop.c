#include "gsis-solve/domain/drop.h"

#include "gsis-solve/domain/periodic.h"
#include "libgsis/base/error.h"

#include <stdlib.h>

/* Of a period, or of the largest drop: what differs by less is the same. */
static const double ALIKE = 1e-3;

/*
 * The force stands for the slope while it changes the pressure little over a period and over a
 * free flight. At this share a channel's flow is within 0.5% of the linear one.
 */
static const double MOST_CHANGE = 0.1;

/* The least force whose work over each period so far is its drop. */
typedef struct {
    int count;
    Vec3 axes[3], force;
} Slope;

static bool add_period(Slope *slope, Vec3 period, double drop)
{
    Vec3 fresh = period;
    for (int k = 0; k < slope->count; k++)
        fresh = vec3_across(fresh, slope->axes[k]);
    const double missing = drop - vec3_dot(slope->force, period);
    if (slope->count == 3 || vec3_norm(fresh) <= ALIKE * vec3_norm(period))
        return fabs(missing) <= ALIKE * vec3_norm(slope->force) * vec3_norm(period);
    slope->axes[slope->count++] = vec3_unit(fresh);
    slope->force = vec3_step(slope->force, missing / vec3_dot(fresh, fresh), fresh);
    return true;
}

static Vec3 period_of(const Mesh *mesh, const Index *images, Index face)
{
    return vec3_sub(mesh->faces[images[face - mesh->interior_face_count]].centre,
                    mesh->faces[face].centre);
}

static void add_drop(Slope *slope, const Mesh *mesh, const Case *setup, const Index *images,
                     const CaseBoundary *side)
{
    const MeshBoundary *faces = case_find_in_mesh(mesh, side->name);
    for (Index k = 0; k < faces->face_count; k++)
        if (!add_period(slope, period_of(mesh, images, faces->faces[k]), side->pressure_drop))
            fail(STATUS_BAD_INPUT,
                 "%s:%d: the pressure_drop of \"%s\" at %s contradicts that of another face; give "
                 "it on one side of each pair, in a boundary that holds only that side",
                 setup->path, side->line, side->name,
                 position_text(mesh->faces[faces->faces[k]].centre, mesh->dimension).text);
}

static Vec3 centre_of_gas(const Mesh *mesh, bool axisymmetric)
{
    Vec3 sum = {0};
    double volume = 0;
    for (const MeshCell *cell = mesh->cells; cell < mesh->cells + mesh->cell_count; cell++) {
        const double weight = cell->volume * (axisymmetric ? cell->centre.y : 1);
        sum = vec3_step(sum, weight, cell->centre);
        volume += weight;
    }
    return vec3_scale(1 / volume, sum);
}

static void require_gentle(const Case *setup, const CaseBoundary *side, const Model *model,
                           double largest)
{
    const double path = mean_free_path(model, &(GasState){.p = 1, .T = 1});
    const double change = larger(largest / model->units.pressure, vec3_norm(model->force) * path);
    if (change > 1.001 * MOST_CHANGE)
        fail(STATUS_BAD_INPUT,
             "%s:%d: the pressure_drop of \"%s\" changes the pressure by %.3g%% within a period or "
             "a mean free path, which is no periodic flow; give it at most %.2g Pa, and scale the "
             "flow up, or mesh the whole duct between pressure ends",
             setup->path, side->line, side->name, 100 * change,
             0.9 * fabs(side->pressure_drop) * MOST_CHANGE / change);
}

void drop_to_force(const Mesh *mesh, const Case *setup, const int *conditions, Model *model)
{
    const CaseBoundary *steepest = NULL;
    for (const CaseBoundary *side = setup->boundaries;
         side < setup->boundaries + setup->boundary_count; side++)
        if (fabs(side->pressure_drop) > (steepest ? fabs(steepest->pressure_drop) : 0))
            steepest = side;
    if (!steepest)
        return;
    Index *images = periodic_images(mesh, setup, conditions);
    Slope slope = {0};
    for (int b = 0; b < setup->boundary_count; b++)
        if (setup->boundaries[b].pressure_drop != 0)
            add_drop(&slope, mesh, setup, images, &setup->boundaries[b]);
    /* The other periods have none, unless they are among those. */
    for (Index f = mesh->interior_face_count; f < mesh->face_count; f++)
        if (images[f - mesh->interior_face_count] != NO_INDEX)
            (void)add_period(&slope, period_of(mesh, images, f), 0);
    free(images);
    model->force = vec3_scale(model->units.length / model->units.pressure, slope.force);
    model->centre = vec3_scale(1 / model->units.length, centre_of_gas(mesh, model->axisymmetric));
    require_gentle(setup, steepest, model, fabs(steepest->pressure_drop));
}
