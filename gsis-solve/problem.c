#include "gsis-solve/problem.h"

#include "gsis-solve/boundary/boundary.h"
#include "gsis-solve/domain/reach.h"
#include "libgsis/base/memory.h"

#include <stdlib.h>

/* Inputs that cancel to within this share are taken to balance. */
static const double BALANCED = 1e-5;

/* Mesh files often carry only six or seven digits, and so do the normals made from them. */
static const double SAME_DIRECTION = 1e-5;

/* The persistence at an accommodation of 0.8, where two sweeps leave 3% in a torque. */
static const double OFTEN = 1.5;

/* What the faces of one boundary add up to. */
typedef struct {
    double area, fastest;
    double rubbing; /* the greatest speed at which it rubs against the gas that the first wall
                       carries */
} Totals;

typedef struct {
    const Case *setup;
    const Model *model;
    const Quadrature *quadrature;
    Problem *problem;
    Totals *totals;
    Planes *normals;                /* of each boundary, while they are few */
    const CaseBoundary *first_wall; /* that grips the gas, or NULL */
} Survey;

static void note_normal(const Survey *survey, int condition, Vec3 normal)
{
    Planes *normals = &survey->normals[condition];
    if (planes_find(normals, normal) != NO_PLANE)
        return;
    if (normals->count < MAX_PLANES)
        normals->normal[normals->count++] = normal;
    else
        survey->problem->reflections[condition].on_grid = false;
}

static bool grips(const CaseBoundary *boundary)
{
    return boundary_is_wall(boundary->type) && boundary->accommodation > 0;
}

static const CaseBoundary *first_gripping_wall(const Case *setup)
{
    for (int b = 0; b < setup->boundary_count; b++)
        if (grips(&setup->boundaries[b]))
            return &setup->boundaries[b];
    return NULL;
}

/* There is no friction only if all walls, and their mirror images, move as one rigid body. */
static double rubbing_speed(const Survey *survey, const CaseBoundary *boundary, Vec3 at,
                            Vec3 normal)
{
    if (!survey->first_wall)
        return 0;
    const Vec3 carried = boundary_velocity_at(survey->first_wall, at);
    const double unit = survey->model->units.thermal_speed;
    if (grips(boundary))
        return vec3_norm(vec3_sub(boundary_velocity_at(boundary, at), carried)) / unit;
    return boundary->type == BOUNDARY_SYMMETRY ? fabs(vec3_dot(carried, normal)) / unit : 0;
}

static void note_mirror(const Survey *survey, const Side *side)
{
    /* No grid of rings mirrors in a cylinder about the axis; it reflects as a curved wall. */
    if (survey->model->axisymmetric && fabs(side->normal.x) < SAME_DIRECTION)
        survey->problem->reflections[side->condition].on_grid = false;
    else
        note_normal(survey, side->condition, side->normal);
}

static void note_face(const Survey *survey, const Cell *cell, const Side *side)
{
    const CaseBoundary *boundary = &survey->setup->boundaries[side->condition];
    const Reference *units = &survey->model->units;
    Totals *totals = &survey->totals[side->condition];
    const Vec3 at = vec3_scale(units->length, vec3_add(cell->centre, side->arm));
    const Vec3 u = vec3_scale(1 / units->thermal_speed, boundary_velocity_at(boundary, at));
    totals->area += side->area;
    totals->rubbing = larger(totals->rubbing, rubbing_speed(survey, boundary, at, side->normal));
    totals->fastest = larger(totals->fastest, vec3_norm(u));
    if (survey->problem->reflections[side->condition].specular > 0)
        note_mirror(survey, side);
}

static bool has_loops(const Case *setup, const Planes *planes)
{
    for (int b = 0; b < setup->boundary_count; b++)
        if (setup->boundaries[b].type == BOUNDARY_PERIODIC)
            return true;
    return planes_circular(planes);
}

/* A boundary is reflected exactly if all its faces are mirror planes of the grid. */
static void place_on_grid(const Survey *survey, int b)
{
    Reflection *reflection = &survey->problem->reflections[b];
    Planes planes = survey->problem->facts.planes;
    for (int p = 0; reflection->on_grid && p < survey->normals[b].count; p++)
        reflection->on_grid = planes_add(&planes, survey->quadrature, survey->normals[b].normal[p]);
    /* Facing mirrors cost tens of sweeps a step. In 3D only a perfect one is worth that. */
    if (survey->model->dimension == 3 && reflection->specular < 1 && planes_circular(&planes) &&
        !has_loops(survey->setup, &survey->problem->facts.planes))
        reflection->on_grid = false;
    if (reflection->on_grid)
        survey->problem->facts.planes = planes;
}

static void place_symmetry_on_grid(const Survey *survey, int b)
{
    const CaseBoundary *boundary = &survey->setup->boundaries[b];
    place_on_grid(survey, b);
    if (!survey->problem->reflections[b].on_grid && survey->normals[b].count > 0)
        warning("%s: the velocity grid does not mirror in symmetry boundary \"%s\", so it "
                "reflects as a specular wall does, which is slower and less exact. A grid mirrors "
                "in flat faces that meet at 180 / n degrees, if vgrid has the mesh and "
                "[velocities] has rule = auto",
                survey->setup->path, boundary->name);
}

/* Symmetry planes come first, since the group of planes has a limit. */
static void place_walls_on_grid(const Survey *survey)
{
    for (int b = 0; b < survey->setup->boundary_count; b++)
        if (survey->setup->boundaries[b].type == BOUNDARY_SYMMETRY)
            place_symmetry_on_grid(survey, b);
    for (int b = 0; b < survey->setup->boundary_count; b++)
        place_on_grid(survey, b);
}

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

static void estimate_driving(const Survey *survey, const Condition *conditions)
{
    Facts *facts = &survey->problem->facts;
    const Model *model = survey->model;
    Range temperatures = {HUGE_VAL, 0};
    Range pressures = {HUGE_VAL, 0};
    double heating = 0;
    bool drained = false;
    for (int b = 0; b < survey->setup->boundary_count; b++) {
        const Condition *condition = &conditions[b];
        include(&temperatures, condition->T);
        include(&temperatures, condition->ambient);
        include(&pressures, condition->p);
        if (condition->type == BOUNDARY_VACUUM)
            facts->stream = larger(facts->stream, 1);
        drained |= condition->type == BOUNDARY_VACUUM;
        const double speed = larger(survey->totals[b].fastest, fabs(condition->mass_flux));
        facts->stream = larger(facts->stream, speed);
        facts->mach = larger(facts->mach, speed / sqrt(model->gamma));
        /* The resistance of a free-molecular gap, and of conduction, in series. */
        const double resistance = 1 + facts->span / (model->conductivity * model->viscosity);
        heating = larger(heating, smaller(1, fabs(condition->heat_flux) * resistance));
    }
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

/* Net and gross flows that the case prescribes, and what is there to take them up. */
typedef struct {
    double mass, gross_mass, heat, gross_heat;
    bool source, drain, thermostat;
    double fastest_wall, rubbing;
} Budget;

static Budget add_up(const Survey *survey, const Condition *conditions)
{
    Budget budget = {0};
    for (int b = 0; b < survey->setup->boundary_count; b++) {
        const Condition *condition = &conditions[b];
        const double area = survey->totals[b].area;
        budget.mass += area * condition->mass_flux;
        budget.gross_mass += area * fabs(condition->mass_flux);
        budget.heat += area * condition->heat_flux;
        budget.gross_heat += area * fabs(condition->heat_flux);
        budget.source |= condition->p > 0;
        budget.drain |= condition->type == BOUNDARY_VACUUM;
        budget.thermostat |= (condition->T > 0 && condition->specular < 1) ||
                             condition->radiation > 0 || condition->convection > 0;
        if (grips(&survey->setup->boundaries[b]))
            budget.fastest_wall = larger(budget.fastest_wall, survey->totals[b].fastest);
        budget.rubbing = larger(budget.rubbing, survey->totals[b].rubbing);
    }
    return budget;
}

static void require_steady_state(const Survey *survey, Budget budget)
{
    const char *cause = NULL;
    const bool closed = !budget.source && !budget.drain;
    const bool insulated = closed && !budget.thermostat;
    const bool friction = budget.rubbing > BALANCED * budget.fastest_wall;
    const bool cooled = budget.heat < -BALANCED * budget.gross_heat;
    if (closed && budget.mass > BALANCED * budget.gross_mass)
        cause = "gas flows in and has no outlet; add a pressure, far-field or vacuum boundary";
    else if (!budget.source && budget.mass < -BALANCED * budget.gross_mass)
        cause = "more gas is drawn out than comes in; add a pressure or far-field boundary";
    else if (!budget.source && budget.drain && budget.mass <= 0)
        cause = "the gas drains into the vacuum and nothing replaces it; add an inlet";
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
static void require_no_sealed_region(const Survey *survey, const Domain *whole,
                                     const Condition *conditions)
{
    bool *open = NEW(bool, survey->setup->boundary_count);
    for (int b = 0; b < survey->setup->boundary_count; b++)
        open[b] = conditions[b].p > 0 || conditions[b].type == BOUNDARY_VACUUM;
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

/* The gas that feeds the flow; but a jet into a stream leaves most of the domain to that. */
static GasState starting_state(const Case *setup, const Reference *units)
{
    GasState gas = {{1, vec3_scale(units->speed / units->thermal_speed, units->direction), 1, 1}};
    for (int b = 0; units->speed == 0 && b < setup->boundary_count; b++) {
        const CaseBoundary *far = &setup->boundaries[b];
        const Vec3 u = vec3_scale(1 / units->thermal_speed, far->velocity);
        const double T = far->temperature / units->temperature;
        if (far->type == BOUNDARY_FAR_FIELD && vec3_norm(u) > vec3_norm(gas.u))
            gas = (GasState){{far->pressure / units->pressure, u, T, T}};
    }
    if (setup->solver.mean_density > 0)
        gas.p = gas.T * setup->solver.mean_density / units->density;
    return gas;
}

static void measure(const Survey *survey, const Domain *whole)
{
    Facts *facts = &survey->problem->facts;
    for (Index c = 0; c < whole->cell_count; c++) {
        facts->volume += whole->cells[c].volume;
        facts->extent = larger(facts->extent,
                               vec3_norm(vec3_sub(whole->cells[c].centre, whole->cells[0].centre)));
        for (int s = 0; s < whole->cells[c].side_count; s++)
            if (side_of(whole, c, s)->neighbour == NO_INDEX)
                note_face(survey, &whole->cells[c], side_of(whole, c, s));
    }
    double area = 0;
    for (int b = 0; b < survey->setup->boundary_count; b++) {
        survey->problem->areas[b] = survey->totals[b].area;
        if (survey->totals[b].area == 0) /* a mirror on the axis is the axis */
            survey->problem->reflections[b].specular = 0;
        area += survey->problem->reflections[b].specular < 1 ? survey->totals[b].area : 0;
    }
    const int dimension = survey->model->dimension + survey->model->axisymmetric;
    facts->span = area > 0 ? 2 * facts->volume / area : pow(facts->volume, 1.0 / dimension);
}

static double persistence_of(const Survey *survey)
{
    double area = 0;
    double accommodating = 0;
    for (int b = 0; b < survey->setup->boundary_count; b++) {
        const CaseBoundary *boundary = &survey->setup->boundaries[b];
        if (boundary_is_solid(boundary)) {
            area += survey->totals[b].area;
            accommodating += survey->totals[b].area * (1 - specular_share(boundary));
        }
    }
    return accommodating > 0 ? 2 * area / accommodating - 1 : area > 0 ? HUGE_VAL : 1;
}

/* Then the cells blur a molecule's path again and again. In 3D more sweeps would cost too much. */
static bool is_mirrored_often(const Survey *survey)
{
    const Facts *facts = &survey->problem->facts;
    return survey->model->dimension == 2 && facts->persistence > OFTEN &&
           mean_free_path(survey->model, &facts->start) > facts->span;
}

/* A supersonic stream carries gas far from equilibrium everywhere. */
static double flight_of(const Model *model, const Facts *facts)
{
    return facts->mach > 1 ? HUGE_VAL : smaller(mean_free_path(model, &facts->start), facts->span);
}

Problem problem_survey(const Domain *whole, const Case *setup, const Model *model,
                       const Quadrature *quadrature)
{
    const int count = setup->boundary_count;
    Problem problem = {{.start = starting_state(setup, &model->units)},
                       NEW(double, count),
                       NEW(Reflection, count)};
    const Survey survey = {setup,
                           model,
                           quadrature,
                           &problem,
                           NEW(Totals, count),
                           NEW(Planes, count),
                           first_gripping_wall(setup)};
    for (int b = 0; b < count; b++)
        problem.reflections[b] = (Reflection){specular_share(&setup->boundaries[b]), true};
    measure(&survey, whole);
    problem.facts.persistence = persistence_of(&survey);
    problem.facts.front = shock_front(whole, setup, model);
    place_walls_on_grid(&survey);
    problem.facts.loops = has_loops(setup, &problem.facts.planes);
    Condition *conditions = conditions_make(setup, model, problem.areas);
    require_no_sealed_region(&survey, whole, conditions);
    require_steady_state(&survey, add_up(&survey, conditions));
    estimate_driving(&survey, conditions);
    problem.facts.basis = basis_recipe(whole, model->dimension, flight_of(model, &problem.facts),
                                       quadrature->long_flights || is_mirrored_often(&survey));
    if (setup->solver.order == 1)
        problem.facts.basis = (BasisRecipe){problem.facts.basis.skewed, .flat = true};
    free(conditions);
    free(survey.totals);
    free(survey.normals);
    return problem;
}

void problem_share(Problem *problem, const Case *setup)
{
    const size_t count = (size_t)setup->boundary_count;
    broadcast(&problem->facts, sizeof problem->facts);
    problem->areas = broadcast_array(problem->areas, count, sizeof *problem->areas);
    problem->reflections = broadcast_array(problem->reflections, count, sizeof(Reflection));
}

void problem_free(Problem *problem)
{
    free(problem->areas);
    free(problem->reflections);
}
