#include "gsis-solve/parallel/ranks.h"
#include "gsis-solve/problem/survey.h"
#include "libgsis/base/memory.h"

#include <stdlib.h>

/* The persistence at an accommodation of 0.8, where two sweeps leave 3% in a torque. */
static const double OFTEN = 1.5;

static const CaseBoundary *first_gripping_wall(const Case *setup)
{
    for (int b = 0; b < setup->boundary_count; b++)
        if (boundary_grips(&setup->boundaries[b]))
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
    if (boundary_grips(boundary))
        return vec3_norm(vec3_sub(boundary_velocity_at(boundary, at), carried)) / unit;
    return boundary_is_symmetry(boundary) ? fabs(vec3_dot(carried, normal)) / unit : 0;
}

static void note_face(const Survey *survey, const Cell *cell, const Side *side)
{
    const CaseBoundary local = case_boundary_on(survey->setup, side->condition, side->origin);
    const CaseBoundary *boundary = &local;
    const Reference *units = &survey->model->units;
    Totals *totals = &survey->totals[side->condition];
    const Vec3 at = vec3_scale(units->length, vec3_add(cell->centre, side->arm));
    const Vec3 u = vec3_scale(1 / units->thermal_speed, boundary_velocity_at(boundary, at));
    totals->area += side->area;
    totals->gross_heat +=
        side->area * fabs(boundary->heat_flux) / (units->pressure * units->thermal_speed);
    totals->rubbing = larger(totals->rubbing, rubbing_speed(survey, boundary, at, side->normal));
    totals->fastest = larger(totals->fastest, vec3_norm(u));
    if (survey->problem->reflections[side->condition].specular > 0)
        note_mirror(survey, side);
}

/* The gas that feeds the flow; but a jet into a stream leaves most of the domain to that. */
static GasState starting_state(const Case *setup, const Model *model)
{
    const Reference *units = &model->units;
    GasState gas = equilibrium_state(
        model, 1, vec3_scale(units->speed / units->thermal_speed, units->direction), 1);
    for (int b = 0; units->speed == 0 && b < setup->boundary_count; b++) {
        const CaseBoundary *far = &setup->boundaries[b];
        const Vec3 u = vec3_scale(1 / units->thermal_speed, far->velocity);
        const double T = far->temperature / units->temperature;
        if (far->kind->emits == EMITS_STREAM && vec3_norm(u) > vec3_norm(gas.u))
            gas = equilibrium_state(model, far->pressure / units->pressure, u, T);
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
        if (boundary->kind->solid) {
            area += survey->totals[b].area;
            accommodating += survey->totals[b].area * grip_of(&survey->conditions[b]).momentum;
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
    Problem problem = {{.trust = 1, .start = starting_state(setup, model)},
                       NEW(double, count),
                       NEW(Reflection, count)};
    const Survey survey = {setup,
                           model,
                           quadrature,
                           &problem,
                           NEW(Totals, count),
                           NEW(Condition, count),
                           NEW(Planes, count),
                           first_gripping_wall(setup)};
    for (int b = 0; b < count; b++)
        problem.reflections[b] = (Reflection){specular_share(&setup->boundaries[b]), true};
    measure(&survey, whole);
    problem.facts.front = shock_front(whole, setup, model);
    place_mirrors_on_grid(&survey);
    for (int b = 0; b < count; b++)
        survey.conditions[b] = condition_make(&setup->boundaries[b], &model->units,
                                              unit_area(model) * problem.areas[b]);
    problem.facts.persistence = persistence_of(&survey);
    require_steady_state(&survey, whole);
    estimate_driving(&survey);
    problem.facts.basis = basis_recipe(whole, model->dimension, flight_of(model, &problem.facts),
                                       quadrature->long_flights || is_mirrored_often(&survey));
    if (setup->solver.order == 1)
        problem.facts.basis = (BasisRecipe){problem.facts.basis.skewed, .flat = true};
    free(survey.conditions);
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
