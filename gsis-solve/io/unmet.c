#include "gsis-solve/io/unmet.h"

#include "libgsis/base/memory.h"

#include <stdlib.h>

/* Advice stays this far within what the worst face managed, which was at its very limit. */
static const double SAFE_SHARE = 0.9;

static double heat_unit(const Run *run)
{
    return run->model.units.pressure * run->model.units.thermal_speed;
}

/* The solver cannot tell whether an automatic grid was made for another case. */
static const char *fitting_grid(const Run *run)
{
    return run->setup->velocities.rule == RULE_AUTO
               ? "give vgrid this same case and mesh if it had others"
               : "use rule = auto in [velocities]";
}

static char *explain_suction(const Run *run, const Unmet *unmet, const char *where)
{
    const double asked = run->setup->boundaries[unmet->boundary].mass_flow;
    const double share = larger(0, unmet->found / unmet->asked);
    return string_format(
        "no steady state: %s is to draw mass_flow = %.3g, but the gas that reaches "
        "it there makes only %.3g; draw less, as with mass_flow = %.3g, or let it "
        "take all that arrives, with type = vacuum",
        where, asked, share * asked, SAFE_SHARE * share * asked);
}

static char *explain_cooling(const Run *run, const Unmet *unmet, const char *where)
{
    const double given = run->setup->boundaries[unmet->boundary].heat_flux;
    const double relief = heat_unit(run) * (SAFE_SHARE * unmet->found - unmet->asked);
    char *less = given + relief < 0
                     ? string_format("cool it less, as with heat_flux = %.3g; or ", given + relief)
                     : string_copy("");
    char *text = string_format(
        "no steady state on this velocity grid: %s takes more heat than the gas can supply: it is "
        "to "
        "take %.3g W/m^2, and gets %.3g W/m^2 at %.3g K, the lowest temperature that the grid "
        "resolves; %sto let it get colder, %s, or raise refine",
        where, -unmet->asked * heat_unit(run) + 0.0, -unmet->found * heat_unit(run),
        unmet->T * run->model.units.temperature, less, fitting_grid(run));
    free(less);
    return text;
}

static char *explain_heating(const Run *run, const Unmet *unmet, const char *where)
{
    return string_format(
        "no steady state on this velocity grid: %s cannot shed its heat at any temperature that "
        "the "
        "grid holds: it is to give %.3g W/m^2, and gives %.3g W/m^2 at %.3g K, with much of its "
        "Maxwellian cut off; %s, or widen the grid as the warning says; where hardly any gas "
        "reaches a heated wall, it must shed its heat otherwise, with type = radiative",
        where, unmet->asked * heat_unit(run), unmet->found * heat_unit(run),
        unmet->T * run->model.units.temperature, fitting_grid(run));
}

/* The lowest temperature falls at least as the square of the spacing. */
static char *explain_temperature(const Run *run, const Unmet *unmet, const char *where)
{
    const double unit = run->model.units.temperature;
    const double refine =
        run->setup->velocities.refine * sqrt(unmet->found / (SAFE_SHARE * unmet->asked));
    return string_format(
        "%s is at %.4g K, but emits gas at %.4g K, the lowest temperature that the "
        "velocity grid resolves; %s, or set refine = %g",
        where, unmet->asked * unit, unmet->found * unit, fitting_grid(run), ceil(2 * refine) / 2);
}

char *unmet_explain(const Run *run, const Unmet *unmet)
{
    static char *(*const explain[FAULT_COUNT])(const Run *, const Unmet *, const char *) = {
        [FAULT_SUCTION] = explain_suction,
        [FAULT_OVERCOOLED] = explain_cooling,
        [FAULT_OVERHEATED] = explain_heating,
        [FAULT_TOO_COLD] = explain_temperature,
    };
    const Vec3 at = vec3_scale(run->model.units.length, unmet->at);
    char *where = string_format("boundary \"%s\" at (%.4g, %.4g, %.4g)",
                                run->setup->boundaries[unmet->boundary].name, at.x, at.y, at.z);
    char *text = explain[unmet->fault](run, unmet, where);
    free(where);
    return text;
}
