/* mesh2gsis: turns a gmsh script, a mesh file or a bundle into a bundle with a checked mesh. */
#include "libgsis/base/memory.h"
#include "libgsis/base/options.h"
#include "libgsis/base/output.h"
#include "libgsis/base/scratch.h"
#include "libgsis/base/text.h"
#include "mesh2gsis/contain.h"
#include "mesh2gsis/formats.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

typedef struct {
    const char *input, *output;
    double scale;
    Words parameters;
    int argc;
    char **argv;
} Job;

static Job parse_command(int argc, char **argv)
{
    Job job = {.scale = 1, .argc = argc, .argv = argv};
    const char *scale = NULL;
    const Option options[] = {
        {'o', "output", "FILE", "write the bundle to FILE, not to standard output",
         .text = &job.output},
        {0, "scale", "METRES", "the length of the file's unit: 0.001 for millimetres",
         .text = &scale},
        {0, "set", "NAME=VALUE", "set a parameter of a .geo script", .list = &job.parameters},
        {0},
    };
    const Program program = {
        "mesh2gsis", "[FILE] [--scale METRES_PER_UNIT] [--set NAME=VALUE]... [-o FILE]",
        "Turns a gmsh script (.geo), or a mesh in MSH, SU2 or UNV format, into a bundle, or\n"
        "takes the mesh out of a bundle. Physical groups name the boundaries.",
        options,
        "Example: mesh2gsis annulus.geo | vgrid annulus.ini | gsis-solve annulus.ini -o flow.hdf"};
    Words operands = options_parse(&program, argc, argv);
    if (operands.count > 1)
        fail(STATUS_BAD_INPUT, "one input is read, but \"%s\" is a second; name the output with -o",
             operands.items[1]);
    job.input = operands.count > 0 ? operands.items[0] : "-";
    words_free(&operands);
    if (scale && (!number_parse(scale, &job.scale) || job.scale <= 0))
        fail(STATUS_BAD_INPUT,
             "--scale needs a positive number of metres, such as 0.001, not \"%s\"", scale);
    if (strcmp(job.input, "-") == 0 && isatty(STDIN_FILENO))
        fail(STATUS_BAD_INPUT,
             "no mesh to read: name a file, or pipe one in; see mesh2gsis --help");
    return job;
}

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
    if (job->scale != 1)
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

static void convert_file(const Job *job, Source *source)
{
    output_spare_input(job->output, job->input);
    MeshDraft *draft = draft_new(source->name);
    if (source->format == FORMAT_SU2) {
        su2_read(draft, source->name, source->bytes);
    } else if (source->format == FORMAT_UNV) {
        unv_read(draft, source->name, source->bytes);
    } else {
        contain_begin(source->name);
        if (source->format == FORMAT_GEO)
            geo_read(draft, source, job->parameters);
        else
            msh_read(draft, source);
        contain_end();
    }
    source_close(source);
    deliver(job, draft_finish(draft), NULL);
}

int main(int argc, char **argv)
{
    Job job = parse_command(argc, argv);
    bundle_check_output(job.output);
    output_reserve_standard();
    Source source = source_open(job.input);
    if (job.parameters.count > 0 && source.format != FORMAT_GEO)
        fail(STATUS_BAD_INPUT, "--set gives a parameter to a .geo script, and %s is not one",
             source.name);
    if (source.format == FORMAT_BUNDLE)
        convert_bundle(&job, &source);
    else
        convert_file(&job, &source);
    source_close(&source);
    words_free(&job.parameters);
    return STATUS_DONE;
}
