/* mesh2gsis: turns a shape, a gmsh script, a mesh file or a bundle into a bundle with a checked
 * mesh. */
#include "libgsis/base/memory.h"
#include "libgsis/base/options.h"
#include "libgsis/base/output.h"
#include "libgsis/base/scratch.h"
#include "libgsis/base/text.h"
#include "mesh2gsis/contain.h"
#include "mesh2gsis/gmsh_model.h"
#include "mesh2gsis/job.h"
#include "mesh2gsis/shape/shape.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static void describe(const Mesh *mesh)
{
    Vec3 low;
    Vec3 high;
    mesh_bounds(mesh, &low, &high);
    const Vec3 size = vec3_sub(high, low);
    char *depth = mesh->dimension == 3 ? string_format(" x %.4g", size.z) : string_copy("");
    char *names = mesh_boundary_names(mesh);
    progress("%d cells in %dD, %.4g x %.4g%s m; %s %s", mesh->cell_count, mesh->dimension, size.x,
             size.y, depth, mesh->boundary_count > 1 ? "boundaries" : "boundary", names);
    free(names);
    free(depth);
}

/* `source` is the bundle that the mesh came from, or NULL. Frees the mesh. */
static void deliver(const Job *job, Mesh *mesh, const Bundle *source)
{
    if (job->scale > 0 && job->scale != 1)
        mesh_scale(mesh, job->scale);
    describe(mesh);
    Bundle *bundle = bundle_create(job->output);
    if (source)
        bundle_copy_history(bundle, source);
    bundle_record_command(bundle, job->argc, job->argv);
    mesh_write(bundle, mesh);
    mesh_free(mesh);
    bundle_commit(bundle);
}

static void convert_bundle(const Job *job, const Source *source)
{
    char *path = descriptor_path(getpid(), source->descriptor);
    bundle_alias(path, source->name);
    Bundle *bundle = bundle_open(path);
    deliver(job, mesh_read(bundle), bundle);
    bundle_close(bundle);
    free(path);
}

static void mesh_shape(Job *job, const Source *source, MeshDraft *draft)
{
    Surface surface;
    const double stated = shape_read(&surface, source, job->parameters);
    if (job->scale > 0 && stated > 0 && fabs(job->scale / stated - 1) > 1e-6)
        warning("%s says that its unit is %g m; --scale makes it %g m", source->name, stated,
                job->scale);
    if (job->scale == 0)
        job->scale = stated > 0 ? stated : 1;
    const ShapeRequest request = {job->inside, job->axis,   job->size / job->scale,
                                  job->far,    job->refine, NULL};
    shape_mesh(&surface, request, draft);
}

static void mesh_script(const Job *job, const Source *source, MeshDraft *draft)
{
    geo_run(source, job->parameters, job->refine);
    model_generate();
    model_extract(draft, true);
}

static void convert_file(Job *job, Source *source)
{
    output_spare_input(job->output, job->input);
    MeshDraft *draft = draft_new(source->name);
    if (source->format == FORMAT_SU2) {
        su2_read(draft, source->name, source->bytes);
    } else if (source->format == FORMAT_UNV) {
        unv_read(draft, source->name, source->bytes);
    } else {
        contain_begin(source->name);
        if (job->around || job->inside)
            mesh_shape(job, source, draft);
        else if (source->format == FORMAT_GEO)
            mesh_script(job, source, draft);
        else
            msh_read(draft, source);
        contain_end();
    }
    source_close(source);
    deliver(job, draft_finish(draft), NULL);
}

int main(int argc, char **argv)
{
    Job job = job_parse(argc, argv);
    bundle_check_output(job.output);
    output_reserve_standard();
    Source source = source_open(job.input);
    job_check_source(&job, &source);
    if (source.format == FORMAT_BUNDLE)
        convert_bundle(&job, &source);
    else
        convert_file(&job, &source);
    source_close(&source);
    words_free(&job.parameters);
    return STATUS_DONE;
}
