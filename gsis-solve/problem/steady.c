/* Refuses a problem that plainly has no steady state, or no single one. */
#include "gsis-solve/domain/reach.h"
#include "gsis-solve/problem/survey.h"
#include "libgsis/base/memory.h"

#include <stdlib.h>

/* Inputs that cancel to within this share are taken to balance. */
static const double BALANCED = 1e-5;

/* Net and gross flows that the case prescribes, and what is there to take them up. */
typedef struct {
    double mass, gross_mass, heat, gross_heat;
    bool source, drain, thermostat, grip;
    double fastest_wall, rubbing;
} Budget;

static Budget add_up(const Survey *survey)
{
    Budget budget = {0};
    for (int b = 0; b < survey->setup->boundary_count; b++) {
        const Condition *condition = &survey->conditions[b];
        const double area = survey->totals[b].area;
        budget.mass += area * condition->mass_flux;
        budget.gross_mass += area * fabs(condition->mass_flux);
        budget.heat += area * condition->heat_flux;
        budget.gross_heat += survey->totals[b].gross_heat;
        budget.source |= condition->p > 0;
        budget.drain |=
            boundary_is_vacuum(&survey->setup->boundaries[b]) || condition->sticking > 0;
        budget.grip |= condition->kind->solid && grip_of(condition).momentum > 0;
        budget.thermostat |=
            (condition->T > 0 && grip_of(condition).heat > 0) || is_anchored(condition);
        if (boundary_grips(&survey->setup->boundaries[b]))
            budget.fastest_wall = larger(budget.fastest_wall, survey->totals[b].fastest);
        budget.rubbing = larger(budget.rubbing, survey->totals[b].rubbing);
    }
    return budget;
}

static void require_balance(const Survey *survey, Budget budget)
{
    const char *cause = NULL;
    const bool closed = !budget.source && !budget.drain;
    const bool insulated = closed && !budget.thermostat;
    const bool forced = vec3_norm(survey->model->force) > 0;
    const bool friction = budget.rubbing > BALANCED * budget.fastest_wall;
    const bool cooled = budget.heat < -BALANCED * budget.gross_heat;
    if (closed && budget.mass > BALANCED * budget.gross_mass)
        cause = "gas flows in and has no outlet; add a pressure, far-field or vacuum boundary, or "
                "give a wall sticking or a pumping_speed";
    else if (!budget.source && budget.mass < -BALANCED * budget.gross_mass)
        cause = "more gas is drawn out than comes in; add a pressure or far-field boundary";
    else if (!budget.source && budget.drain && budget.mass <= 0)
        cause =
            "the gas drains into the vacuum and nothing replaces it; add an inlet, or outgassing";
    else if (forced && !closed)
        cause = "a pressure_drop needs a domain whose only openings are periodic";
    else if (forced && !budget.grip)
        cause = "no wall holds back the gas that the pressure_drop drives";
    else if (forced && insulated)
        cause = "the pressure_drop heats the gas by friction and no wall takes the heat; make a "
                "wall isothermal, radiative or convective";
    else if (insulated && budget.heat > BALANCED * budget.gross_heat)
        cause = "net heat enters a closed domain that has no cold wall; make a wall isothermal, "
                "radiative or convective";
    else if (insulated && !friction && cooled)
        cause = "the walls take more heat than the gas can supply, since nothing warms it; make a "
                "wall isothermal, radiative or convective";
    else if (insulated && friction && !cooled)
        cause = "a moving wall heats the gas by friction and no wall takes the heat; make a wall "
                "isothermal, radiative or convective";
    if (cause)
        fail(STATUS_BAD_INPUT, "%s: no steady state: %s", survey->setup->path, cause);
    survey->problem->facts.closed = closed;
    survey->problem->facts.holds_mass = closed || survey->setup->solver.mean_density > 0;
    survey->problem->facts.holds_energy = insulated && budget.fastest_wall == 0;
}

/* Only the mass of the whole domain can be held, so a sealed region would end with any amount. */
static void require_no_sealed_region(const Survey *survey, const Domain *whole)
{
    bool *open = NEW(bool, survey->setup->boundary_count);
    for (int b = 0; b < survey->setup->boundary_count; b++)
        open[b] = survey->conditions[b].kind->open || survey->conditions[b].sticking > 0;
    const Index cell = cell_out_of_reach(whole, open);
    free(open);
    if (cell == NO_INDEX)
        return;
    const Vec3 at = vec3_scale(survey->model->units.length, whole->cells[cell].centre);
    fail(STATUS_BAD_INPUT,
         "%s: the region of the mesh around (%g, %g, %g) is sealed off from the rest, so nothing "
         "fixes how much gas it holds; leave it out of the mesh, or solve it on its own",
         survey->setup->path, at.x, at.y, at.z);
}

void require_steady_state(const Survey *survey, const Domain *whole)
{
    require_no_sealed_region(survey, whole);
    require_balance(survey, add_up(survey));
}
