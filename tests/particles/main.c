/*
 * particles: collisionless flow by test-particle Monte Carlo, as a check on the solver. Of the
 * library it uses the readers of meshes and cases and the writer of tables, but no physics.
 */
#include "libgsis/base/error.h"
#include "libgsis/base/options.h"
#include "tests/particles/molecule.h"
#include "tests/particles/trace.h"

#include <stdlib.h>

static Facets read_facets(Case *setup, const char *path)
{
    Bundle *bundle = bundle_open(path);
    Mesh *mesh = mesh_read(bundle);
    bundle_close(bundle);
    case_fit_mesh(setup, mesh);
    const Facets facets = facets_of_mesh(setup, mesh);
    mesh_free(mesh);
    return facets;
}

int main(int argc, char **argv)
{
    int flights = 1000000, seed = 1;
    Words overrides = {0};
    const Option options[] = {
        {0, "flights", "N", "from boundary to boundary, in all (1000000)", .count = &flights},
        {0, "seed", "N", "of the random numbers (1)", .count = &seed},
        {0, "set", "KEY=VALUE", "override a key of the case", .list = &overrides},
        {0},
    };
    const Program program = {
        "particles", "CASE [BUNDLE] [--flights N] [--seed N] [--set KEY=VALUE]...",
        "Traces molecules that never collide through the mesh of BUNDLE, or of standard input.\n"
        "Prints CSV in SI units: for each boundary, the mass that strikes it in a second\n"
        "(impingement), and mass_out, Q_out, the force and the torque as in gsis-probe totals.\n"
        "Each has its standard error. A pressure boundary counts as a reservoir at rest.",
        options, "Example:\n  mesh2gsis tube.geo | particles tube.ini --flights 10000000"};
    Words operands = options_parse(&program, argc, argv);
    if (operands.count < 1 || operands.count > 2)
        fail(STATUS_BAD_INPUT, "usage: particles %s", program.usage);

    Case *setup = case_read(operands.items[0], overrides.count, overrides.items);
    require_linear_conditions(setup);
    Facets facets = read_facets(setup, operands.count == 2 ? operands.items[1] : "-");
    Batch *batches = trace(setup, &facets, flights, seed);
    tally_write(stdout, setup, &facets, batches);

    batches_free(batches);
    free(facets.items);
    case_free(setup);
    words_free(&operands);
    words_free(&overrides);
    return fflush(stdout) == 0 ? STATUS_DONE : STATUS_SYSTEM;
}
