/* vgrid: adds a velocity grid for a case to a bundle. */
#include "libgsis/base/memory.h"
#include "libgsis/base/options.h"
#include "libgsis/base/output.h"
#include "libgsis/case/profile.h"
#include "libgsis/gas/doubts.h"
#include "vgrid/adapt.h"
#include "vgrid/build.h"
#include "vgrid/quality.h"
#include "vgrid/rays.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

typedef struct {
    const char *case_path, *input, *output; /* no input if --dim gives the dimension */
    const char *solution;
    int dimension;
    Words overrides;
} Arguments;

static Arguments parse_arguments(int argc, char **argv)
{
    Arguments arguments = {0};
    const Option options[] = {
        {'o', "output", "FILE", "write the bundle here, not to standard output",
         .text = &arguments.output},
        {0, "dim", "2|3", "the dimension, when there is no mesh", .count = &arguments.dimension},
        {0, "adapt", "SOLUTION", "also resolve the extreme states of an earlier solution",
         .text = &arguments.solution},
        {0, "set", "KEY=VALUE", "override a key of the case, such as velocities.refine=2",
         .list = &arguments.overrides},
        {0},
    };
    const Program program = {
        "vgrid", "CASE [BUNDLE] [OPTION]...",
        "Makes the discrete velocity grid for a case, and reports how well it integrates the\n"
        "case's Maxwellians. The mesh of BUNDLE, or of standard input, is passed on.",
        options,
        "Example:\n"
        "  mesh2gsis annulus.geo | vgrid annulus.ini | gsis-solve annulus.ini -o flow.hdf\n"
        "See vgrid(1), and gsis-case(5) for the [velocities] section."};
    Words operands = options_parse(&program, argc, argv);
    if (operands.count < 1 || operands.count > 2)
        fail(STATUS_BAD_INPUT, "%s; usage: vgrid %s",
             operands.count < 1 ? "a case file is needed" : "too many operands", program.usage);
    arguments.case_path = operands.items[0];
    arguments.input = operands.count == 2 ? operands.items[1] : NULL;
    words_free(&operands);

    if (arguments.dimension == 1 || arguments.dimension > 3)
        fail(STATUS_BAD_INPUT, "--dim must be 2 or 3, not %d", arguments.dimension);
    if (!arguments.input && arguments.dimension == 0) {
        if (isatty(STDIN_FILENO))
            fail(STATUS_BAD_INPUT, "give a mesh from mesh2gsis, or the dimension with --dim 2|3");
        arguments.input = "-";
    }
    if (arguments.input && strcmp(arguments.input, "-") == 0 &&
        strcmp(arguments.case_path, "-") == 0)
        fail(STATUS_BAD_INPUT, "the case and the mesh cannot both come from standard input");
    return arguments;
}

static void warn_of_formulas(const Case *setup)
{
    for (int b = 0; b < setup->boundary_count; b++)
        for (int k = 0; k < setup->boundaries[b].profile_count; k++)
            if (setup->boundaries[b].profiles[k].formula) {
                warning("%s: with no mesh, the grid is made for what %s gives within L of the "
                        "origin; give vgrid the mesh",
                        setup->path, setup->boundaries[b].profiles[k].entry);
                return;
            }
}

static VelocityGrid *make_grid(Case *setup, const Bundle *input, int dimension,
                               const char *solution)
{
    Mesh *mesh = input ? mesh_read(input) : NULL;
    if (mesh && dimension != 0 && dimension != mesh->dimension)
        fail(STATUS_BAD_INPUT, "--dim is %d, but the mesh of %s is %dD", dimension,
             bundle_name(input), mesh->dimension);
    if (mesh) {
        dimension = mesh->dimension;
        case_fit_mesh(setup, mesh);
    } else {
        case_fit_dimension(setup, dimension);
        warn_of_formulas(setup);
    }
    Demand demand = demand_of_case(setup, mesh, dimension);
    if (mesh)
        mesh_free(mesh);
    if (solution)
        demand_adapt(&demand, setup, solution);

    VelocityGrid *grid = build_velocity_grid(setup, &demand);
    velocities_require_fit(grid, setup, &demand.outline.scales, dimension);
    quality_report(grid, &demand, setup);
    rays_report(grid, &demand, setup);
    demand_free(&demand);
    return grid;
}

int main(int argc, char **argv)
{
    Arguments arguments = parse_arguments(argc, argv);
    Case *setup =
        case_read(arguments.case_path, arguments.overrides.count, arguments.overrides.items);
    warn_of_implausible_gas(&setup->gas, setup->path);
    bundle_check_output(arguments.output);
    output_spare_input(arguments.output, arguments.case_path);
    Bundle *input = arguments.input ? bundle_open(arguments.input) : NULL;
    VelocityGrid *grid = make_grid(setup, input, arguments.dimension, arguments.solution);

    Bundle *output = bundle_create(arguments.output);
    if (input) {
        bundle_copy_part(output, input, PART_MESH);
        bundle_close(input);
    }
    velocities_write(output, grid);
    bundle_record_command(output, argc, argv);
    bundle_commit(output);

    velocities_free(grid);
    case_free(setup);
    words_free(&arguments.overrides);
    return STATUS_DONE;
}
