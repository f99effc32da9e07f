#include "gsis-solve/io/stalled.h"

#include "libgsis/base/memory.h"

#include <stdlib.h>

/* The next power of ten, with room to spare. */
static double rounded_up(double tolerance)
{
    return pow(10, ceil(log10(1.5 * tolerance)));
}

static char *cause_and_advice(const Run *run, const Stall *stall)
{
    const CaseSolver *solver = &run->setup->solver;
    switch (stall->cause) {
    case STALL_SOURCE:
        return string_copy(
            "the boundaries allow no steady state at this mean_density, and holding it takes a "
            "source of gas; leave mean_density out, or for a shock give the two sides the states "
            "of Rankine and Hugoniot, with a mean_density between theirs");
    case STALL_NOISE:
        if (solver->precision == PRECISION_SINGLE)
            return string_copy("that is the noise of single precision; set precision = auto");
        return string_format("the flow is steady but for that small a noise; accept it with "
                             "tolerance = %g",
                             rounded_up(stall->tolerance));
    case STALL_RAREFIED:
        return string_format("the accelerated iteration swings in this gas, at Kn %.2g; set "
                             "method = cis, which is slower but steadier",
                             stall->knudsen);
    default:
        return string_format(
            "at Kn %.2g the flow may be unsteady, or too fine for the cells there; refine the mesh "
            "there, or solve a more rarefied flow first and go on from it with --from%s",
            stall->knudsen, solver->method == METHOD_CIS ? ", or set method = gsis" : "");
    }
}

char *stall_explain(const Run *run, const Stall *stall)
{
    const Vec3 at = vec3_scale(run->model.units.length, stall->at);
    char *rest = cause_and_advice(run, stall);
    char *text = string_format("it has stalled at a change of %.1e, most of it at (%.4g, %.4g, "
                               "%.4g), and a balance of %.1e: %s",
                               stall->change, at.x, at.y, at.z, stall->imbalance, rest);
    free(rest);
    return text;
}
