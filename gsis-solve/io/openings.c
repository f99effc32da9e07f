#include "gsis-solve/io/openings.h"

#include "libgsis/base/memory.h"

#include <stdlib.h>

/*
 * Of the fastest inflow, on the flow's width. On triangles a short duct errs by 1.5% at 200 and by
 * 10% or more at 600. The profile develops over a twentieth as many widths, so a long duct is safe.
 */
static const double MOST_REYNOLDS = 200, DEVELOPING = 0.05, MOST_DEVELOPING = 0.1;

/* Of the driving difference of pressure. */
static const double MOST_LOSS = 0.03;

/* Below this Knudsen number the opening of a real reservoir passes more than effusion does. */
static const double DENSE = 0.1;

/* A mean inflow below this share of rho c is noise. */
static const double LEAST_INFLOW = 1e-7;

typedef struct {
    double area, stress, reynolds, outflow;
} Opening;

static Opening *survey_openings(const Run *run, const Flow *flow)
{
    const Domain *piece = &run->partition.piece;
    const int count = run->setup->boundary_count;
    Opening *openings = NEW(Opening, count);
    for (Index f = 0; f < piece->boundary_count; f++) {
        const Side *side = boundary_side(piece, f);
        const Flux *net = &flow->faces[f].net;
        const GasState *gas = &flow->gas[piece->boundary[f].cell];
        Opening *opening = &openings[side->condition];
        opening->area += side->area;
        opening->outflow += side->area * net->mass;
        opening->stress += side->area * vec3_dot(net->momentum, side->normal);
        opening->reynolds = larger(opening->reynolds, -net->mass / viscosity(&run->model, gas->T));
    }
    for (int b = 0; b < count; b++)
        if (run->setup->boundaries[b].pressure > 0)
            openings[b] = (Opening){all_sum(openings[b].area), all_sum(openings[b].stress),
                                    all_max(openings[b].reynolds), all_sum(openings[b].outflow)};
    return openings;
}

static void warn_of_inlet(const Run *run, const CaseBoundary *boundary, double reynolds)
{
    if (reynolds > MOST_REYNOLDS &&
        DEVELOPING * reynolds > MOST_DEVELOPING * run->problem.facts.extent)
        warning("gas enters through \"%s\" at a Reynolds number of %.0f, where a pressure barely "
                "fixes the profile of the inflow, so the flow rate may be far off; give it type = "
                "mass-flow, or mesh the tank that feeds it",
                boundary->name, reynolds);
}

/* A Maxwellian at rest lets gas through as a porous screen does, with a drop of about rho c u. */
static void warn_of_screen(const Run *run, const CaseBoundary *boundary, double stress, double drop)
{
    const GasState gas = {.p = boundary->pressure / run->model.units.pressure,
                          .T = boundary->temperature / run->model.units.temperature};
    const double loss = fabs(stress - gas.p);
    if (drop > 0 && loss > MOST_LOSS * drop && mean_free_path(&run->model, &gas) < DENSE)
        warning("in this dense gas the far field \"%s\" resists the flow like a screen, and takes "
                "%.0f%% of the difference of pressure; type = pressure holds the pressure",
                boundary->name, 100 * loss / drop);
}

static double pressure_drop(const Run *run)
{
    double low = HUGE_VAL;
    double high = 0;
    for (int b = 0; b < run->setup->boundary_count; b++) {
        const CaseBoundary *boundary = &run->setup->boundaries[b];
        if (boundary->kind->open) {
            low = smaller(low, boundary->pressure);
            high = larger(high, boundary->pressure);
        }
    }
    return (high - low) / run->model.units.pressure;
}

void advise_on_openings(const Run *run, const Flow *flow)
{
    Opening *openings = survey_openings(run, flow);
    const double drop = pressure_drop(run);
    for (int b = 0; is_root() && b < run->setup->boundary_count; b++) {
        const CaseBoundary *boundary = &run->setup->boundaries[b];
        if (boundary->temperature == 0 && openings[b].outflow < -LEAST_INFLOW * openings[b].area &&
            boundary->kind->holds_pressure)
            warning("gas enters through \"%s\", which has no temperature and is meant as an "
                    "outlet; give it the temperature of that gas",
                    boundary->name);
        if (boundary->kind->holds_pressure)
            warn_of_inlet(run, boundary, openings[b].reynolds);
        else if (boundary->kind->emits == EMITS_STREAM && run->problem.facts.mach == 0)
            warn_of_screen(run, boundary, openings[b].stress / openings[b].area, drop);
    }
    free(openings);
}
