#include "mesh2gsis/input/job.h"

#include "libgsis/base/error.h"

#include <string.h>
#include <unistd.h>

/* Nearer, the far boundary would graze the body; farther, the body is lost in gmsh's rounding. */
static const double NEAREST_FAR = 0.05;
static const double FARTHEST_FAR = 1000;

/* A run's step in --refine; more is a slip, and would mesh for hours. */
static const double MOST_REFINING = 100;

/* It doubles the cells in 2D. */
static const double ADAPTING_STEP = 1.4;

/* 0 if the option was not given. */
static double positive(const char *option, const char *text, const char *what)
{
    double value = 0;
    if (text && (!number_parse(text, &value) || value <= 0))
        fail(STATUS_BAD_INPUT, "%s needs a positive number%s, not \"%s\"", option, what, text);
    return value;
}

static void check_options(const Job *job)
{
    if (job->around && job->inside)
        fail(STATUS_BAD_INPUT, "the gas is either --around the shape or --inside it, not both");
    if (job->far > 0 && !job->around)
        fail(STATUS_BAD_INPUT, "--far places the outer boundary of --around, which is not given");
    if (job->far > 0 && (job->far < NEAREST_FAR || job->far > FARTHEST_FAR))
        fail(STATUS_BAD_INPUT, "--far multiplies the default distance, and is from %g to %g",
             NEAREST_FAR, FARTHEST_FAR);
    if (job->refine > MOST_REFINING || job->refine < 1 / MOST_REFINING)
        fail(STATUS_BAD_INPUT, "--refine is from %g to %g", 1 / MOST_REFINING, MOST_REFINING);
    if (job->adapt && strcmp(job->adapt, "-") == 0)
        fail(STATUS_BAD_INPUT, "--adapt needs the solution in a file; write it with gsis-solve -o");
    if (strcmp(job->input, "-") == 0 && isatty(STDIN_FILENO))
        fail(STATUS_BAD_INPUT,
             "no mesh to read: name a file, or pipe one in; see mesh2gsis --help");
}

Job job_parse(int argc, char **argv)
{
    Job job = {.argc = argc, .argv = argv};
    const char *scale = NULL;
    const char *size = NULL;
    const char *far = NULL;
    const char *refine = NULL;
    const Option options[] = {
        {'o', "output", "FILE", "write the bundle to FILE, not to standard output",
         .text = &job.output},
        {0, "scale", "METRES", "the length of the file's unit: 0.001 for millimetres",
         .text = &scale},
        {0, "set", "NAME=VALUE", "set a parameter of a .geo script", .list = &job.parameters},
        {0, "around", NULL, "mesh the gas round a shape, out to the boundary \"far\"",
         .flag = &job.around},
        {0, "inside", NULL, "mesh the gas inside a shape", .flag = &job.inside},
        {0, "size", "METRES", "the size of the cells on a shape", .text = &size},
        {0, "far", "FACTOR", "put \"far\" FACTOR times as far from the body as by default",
         .text = &far},
        {0, "axis", NULL, "a 2D shape is a body of revolution about y = 0", .flag = &job.axis},
        {0, "refine", "FACTOR", "make the cells FACTOR times finer each way; below 1, coarser",
         .text = &refine},
        {0, "adapt", "SOLUTION",
         "place the cells where this solution needs them; --refine is then 1.4",
         .text = &job.adapt},
        {0},
    };
    const Program program = {
        "mesh2gsis", "[FILE] [--around | --inside] [--scale METRES_PER_UNIT] [OPTION]... [-o FILE]",
        "Turns a gmsh script (.geo), or a mesh in MSH, SU2, UNV, OpenFOAM, Fluent or CGNS\n"
        "format, into a bundle, or takes the mesh out of a bundle. It meshes the gas\n"
        "round or inside a shape in STL, OBJ, STEP, IGES, BREP or SPARTA's format.",
        options,
        "Example: mesh2gsis annulus.geo | vgrid annulus.ini | gsis-solve annulus.ini -o flow.hdf"};
    Words operands = options_parse(&program, argc, argv);
    if (operands.count > 1)
        fail(STATUS_BAD_INPUT, "one input is read, but \"%s\" is a second; name the output with -o",
             operands.items[1]);
    job.input = operands.count > 0 ? operands.items[0] : "-";
    words_free(&operands);
    job.scale = positive("--scale", scale, " of metres, such as 0.001");
    job.size = positive("--size", size, " of metres, such as 0.02");
    job.far = positive("--far", far, ", such as 2");
    job.refine = job.adapt ? ADAPTING_STEP : 1;
    if (refine)
        job.refine = positive("--refine", refine, ", such as 1.5");
    check_options(&job);
    return job;
}

void job_check_source(const Job *job, const Source *source)
{
    const bool script = source->format == FORMAT_GEO;
    const bool shape = format_is_shape(source->format);
    const bool sided = job->around || job->inside;
    if (job->parameters.count > 0 && !script)
        fail(STATUS_BAD_INPUT, "--set gives a parameter to a .geo script, and %s is not one",
             source->name);
    if (shape && !sided)
        fail(STATUS_BAD_INPUT,
             "%s is a shape, with no cells; add --around to mesh the gas outside it, or --inside",
             source->name);
    if (!shape && !script && (sided || job->adapt || job->refine != 1))
        fail(STATUS_BAD_INPUT,
             "%s is a finished mesh, and cannot be meshed anew; give the script or "
             "the shape that it was made from",
             source->name);
    if (!sided && (job->size > 0 || job->axis))
        fail(STATUS_BAD_INPUT, "--size and --axis are for a shape, with --around or --inside%s",
             script ? "; --refine changes the sizes of a script" : "");
}
