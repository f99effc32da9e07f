/* mesh2gsis: turns a shape, a gmsh script, a mesh file or a bundle into a bundle with a checked
 * mesh. */
#include "libgsis/base/memory.h"
#include "libgsis/base/options.h"
#include "libgsis/base/output.h"
#include "libgsis/base/scratch.h"
#include "libgsis/base/text.h"
#include "mesh2gsis/adapt/adapt.h"
#include "mesh2gsis/common/contain.h"
#include "mesh2gsis/input/generate.h"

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
    progress("%d cell%s in %dD, %.4g x %.4g%s m; %s %s", mesh->cell_count,
             mesh->cell_count == 1 ? "" : "s", mesh->dimension, size.x, size.y, depth,
             mesh->boundary_count > 1 ? "boundaries" : "boundary", names);
    free(names);
    free(depth);
}

/* `source` is the bundle that the mesh came from, or NULL. Frees the mesh. */
static void deliver(const Job *job, Mesh *mesh, const Bundle *source)
{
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
    Mesh *mesh = mesh_read(bundle);
    if (job->scale > 0 && job->scale != 1)
        mesh_scale(mesh, job->scale);
    deliver(job, mesh, bundle);
    bundle_close(bundle);
    free(path);
}

static Mesh *convert_file(const Job *job, Source *source)
{
    if (source->format == FORMAT_GEO || format_is_shape(source->format)) {
        contain_begin(source->name);
        Mesh *mesh = job->adapt ? adapt(*job, source) : generate(*job, source, NULL);
        contain_end();
        return mesh;
    }
    MeshDraft *draft = draft_new(source->name);
    source_read_mesh(draft, source);
    source_close(source);
    return finish_in_metres(draft, job->scale);
}

int main(int argc, char **argv)
{
    Job job = job_parse(argc, argv);
    bundle_check_output(job.output);
    output_reserve_standard();
    Source source = source_open(job.input);
    job_check_source(&job, &source);
    if (source.format == FORMAT_BUNDLE) {
        convert_bundle(&job, &source);
    } else {
        output_spare_input(job.output, job.input);
        deliver(&job, convert_file(&job, &source), NULL);
    }
    source_close(&source);
    words_free(&job.parameters);
    return STATUS_DONE;
}
