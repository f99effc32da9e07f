/* How strongly the boundaries drive the gas, and how fast it can get. */
#include "gsis-solve/problem/survey.h"
#include "libgsis/case/profile.h"

typedef struct {
    double low, high;
} Range;

static void include(Range *range, double value)
{
    if (value > 0)
        *range = (Range){smaller(range->low, value), larger(range->high, value)};
}

static double relative_spread(Range range)
{
    return range.high > range.low ? 1 - range.low / range.high : 0;
}

void estimate_driving(const Survey *survey)
{
    Facts *facts = &survey->problem->facts;
    const Model *model = survey->model;
    Range temperatures = {HUGE_VAL, 0};
    Range pressures = {HUGE_VAL, 0};
    double heating = 0;
    bool drained = false;
    for (int end = 0; end < 2 * survey->setup->boundary_count; end++) {
        const int b = end / 2;
        const CaseBoundary extreme = boundary_extreme(&survey->setup->boundaries[b], end % 2);
        const Condition made =
            condition_make(&extreme, &model->units, unit_area(model) * survey->totals[b].area);
        const Condition *condition = &made;
        include(&temperatures, condition->T);
        include(&temperatures, condition->ambient);
        include(&pressures, condition->p);
        drained |= boundary_is_vacuum(&survey->setup->boundaries[b]);
        facts->stream = larger(facts->stream, drained ? 1 : condition->sticking);
        const double speed = larger(survey->totals[b].fastest, fabs(condition->mass_flux));
        facts->stream = larger(facts->stream, speed);
        facts->mach = larger(facts->mach, speed / sqrt(model->gamma));
        /* The resistance of a free-molecular gap, and of conduction, in series. */
        const double resistance =
            1 + facts->span / (model->translation.conductivity * model->viscosity);
        heating = larger(heating, smaller(1, fabs(condition->heat_flux) * resistance));
    }
    /* Knudsen's flow or Poiseuille's. */
    facts->stream = larger(facts->stream, vec3_norm(model->force) * facts->span *
                                              larger(1, facts->span / (8 * model->viscosity)));
    const double drop = relative_spread(pressures);
    facts->inlet = drop > 0 || drained ? pressures.high : 0;
    facts->driving =
        larger(larger(facts->stream, drop), larger(heating, relative_spread(temperatures)));
    /* A drop of pressure gives Bernoulli's speed, unless viscosity holds the gas back. */
    const double creep = drop / (1 - drop) * larger(1, facts->span / (4 * model->viscosity)) *
                         smaller(1, 2 * facts->span / facts->extent);
    facts->stream = larger(facts->stream, smaller(creep, smaller(1, sqrt(2 * drop))));
    if (facts->driving == 0)
        facts->driving = 1;
}
