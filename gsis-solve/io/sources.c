#include "gsis-solve/io/sources.h"

#include "gsis-solve/domain/drop.h"
#include "gsis-solve/io/transfer.h"
#include "gsis-solve/problem/sliding.h"
#include "libgsis/base/memory.h"
#include "libgsis/case/scales.h"
#include "libgsis/gas/doubts.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static const Bundle *source_of(const Sources *sources, BundlePart part)
{
    for (int i = sources->bundle_count - 1; i >= 0; i--)
        if (bundle_has(sources->bundles[i], part))
            return sources->bundles[i];
    if (sources->bundle_count > 0)
        bundle_require(sources->bundles[sources->bundle_count - 1], part);
    fail(STATUS_BAD_INPUT, "no bundle was given; mesh2gsis and vgrid come first");
}

static void keep_outline(Sources *sources, const Mesh *mesh)
{
    sources->fingerprint = mesh_fingerprint(mesh);
    sources->cell_count = mesh->cell_count;
    sources->face_count = mesh->face_count - mesh->interior_face_count;
    sources->boundary_count = mesh->boundary_count;
    sources->boundaries = NEW(MeshBoundary, mesh->boundary_count);
    for (int b = 0; b < mesh->boundary_count; b++) {
        const MeshBoundary *from = &mesh->boundaries[b];
        sources->boundaries[b] =
            (MeshBoundary){string_copy(from->name), from->face_count, NEW(Index, from->face_count)};
        for (Index i = 0; i < from->face_count; i++)
            sources->boundaries[b].faces[i] = from->faces[i] - mesh->interior_face_count;
    }
}

/* A checkpoint must be of this mesh; any other start is carried over to it. */
static void read_earlier(Sources *sources, const char *path, const Case *setup, const Mesh *mesh)
{
    Bundle *bundle = bundle_open(path);
    bundle_require(bundle, PART_SOLUTION);
    Survey *survey = survey_read(bundle);
    const bool same = survey->solution->mesh_fingerprint == sources->fingerprint &&
                      survey->mesh->face_count == mesh->face_count &&
                      survey->mesh->cell_count == mesh->cell_count &&
                      survey->mesh->boundary_count == mesh->boundary_count;
    if (!same && sources->resuming)
        fail(STATUS_BAD_INPUT,
             "%s: this state is from another mesh (%d cells; the mesh of %s has %d), so the run "
             "cannot resume from it",
             survey->name, survey->mesh->cell_count, bundle_name(sources->mesh_source),
             sources->cell_count);
    sources->earlier_units = flow_scales(survey->setup, survey->mesh);
    if (!sources->resuming && bundle_has(bundle, PART_VELOCITIES))
        sources->forerunner =
            forerunner_new(survey, (int)bundle_rows(bundle, "velocities/weight"), setup, mesh);
    if (!same)
        transfer_solution(survey, mesh);
    sources->earlier = survey->solution;
    survey->solution = NULL;
    survey_free(survey);
    bundle_close(bundle);
}

Sources sources_read(const Request *request, Run *run, Domain *whole)
{
    Sources sources = {.bundle_count = request->bundles.count};
    run->kernel = kernel_choose();
    run->setup = case_read_copy(request->case_path, request->case_name, request->overrides.count,
                                request->overrides.items);
    warn_of_implausible_gas(&run->setup->gas, run->setup->path);
    sources.bundles = allocate((size_t)sources.bundle_count, sizeof(Bundle *));
    for (int i = 0; i < sources.bundle_count; i++)
        sources.bundles[i] = bundle_open(request->bundles.items[i]);
    sources.mesh_source = source_of(&sources, PART_MESH);
    sources.grid_source = source_of(&sources, PART_VELOCITIES);

    Mesh *mesh = mesh_read(sources.mesh_source);
    case_fit_mesh(run->setup, mesh);
    int *conditions = case_assign_faces(run->setup, mesh);
    require_sliding_walls(run->setup, mesh);
    const Reference units = flow_scales(run->setup, mesh);
    sources.grid = velocities_read(sources.grid_source);
    velocities_require_fit(sources.grid, run->setup, &units, mesh->dimension);
    keep_outline(&sources, mesh);
    sources.resuming = request->checkpoint && access(request->checkpoint, F_OK) == 0;
    if (sources.resuming || request->from)
        read_earlier(&sources, sources.resuming ? request->checkpoint : request->from, run->setup,
                     mesh);
    if (request->checkpoint && !request->dry_run)
        bundle_check_output(request->checkpoint);

    run->model = model_make(&run->setup->gas, &units, mesh->dimension,
                            run->setup->geometry == GEOMETRY_AXISYMMETRIC, sources.grid->coldest);
    drop_to_force(mesh, run->setup, conditions, &run->model);
    run->quadrature = quadrature_make(sources.grid, units.thermal_speed);
    *whole = domain_from_mesh(mesh, run->setup, conditions, units.length);
    free(conditions);
    mesh_free(mesh);
    run->problem = problem_survey(whole, run->setup, &run->model, &run->quadrature);
    return sources;
}

void sources_free(Sources *sources)
{
    for (int i = 0; i < sources->bundle_count; i++)
        bundle_close(sources->bundles[i]);
    for (int b = 0; b < sources->boundary_count; b++) {
        free(sources->boundaries[b].name);
        free(sources->boundaries[b].faces);
    }
    forerunner_free(sources->forerunner);
    free(sources->bundles);
    free(sources->boundaries);
    if (sources->grid)
        velocities_free(sources->grid);
    if (sources->earlier)
        solution_free(sources->earlier);
}

static void share_case(Run *run)
{
    size_t length = is_root() ? strlen(run->setup->text) + 1 : 0;
    broadcast(&length, sizeof length);
    char *text = broadcast_array(is_root() ? run->setup->text : NULL, length, 1);
    CaseFaces faces = is_root() ? run->setup->faces : (CaseFaces){0};
    broadcast(&faces, sizeof faces);
    faces.rows = broadcast_array(is_root() ? faces.rows : NULL,
                                 (size_t)faces.count * (size_t)faces.width, sizeof(double));
    if (is_root())
        return;
    run->setup = case_parse("the case", text, 0, NULL);
    case_fit_dimension(run->setup, run->model.dimension);
    case_take_faces(run->setup, faces);
    free(text);
}

void run_share(Run *run)
{
    broadcast(&run->model, sizeof run->model);
    broadcast(&run->layout, sizeof run->layout);
    share_case(run);
    problem_share(&run->problem, run->setup);
    quadrature_share(&run->quadrature);
    run->kernel = kernel_choose();
}
