#include "libgsis/solution/survey.h"

#include "libgsis/base/memory.h"

#include <stdio.h>
#include <stdlib.h>

Survey *survey_read(const Bundle *bundle)
{
    bundle_require(bundle, PART_MESH);
    Survey *survey = NEW(Survey, 1);
    survey->name = bundle_name(bundle);
    Mesh *mesh = survey->mesh = mesh_read(bundle);
    if (!bundle_has(bundle, PART_SOLUTION))
        return survey;
    const Solution *solution = survey->solution = solution_read(bundle);
    if (solution->cell_count != mesh->cell_count ||
        solution->face_count != mesh->face_count - mesh->interior_face_count ||
        solution->boundary_count != mesh->boundary_count)
        fail(STATUS_BAD_INPUT, "%s is damaged: its solution is not on its mesh", survey->name);
    survey->setup = solution->setup;
    case_fit_mesh(solution->setup, mesh);
    survey->conditions = case_assign_faces(survey->setup, mesh);
    return survey;
}

void survey_free(Survey *survey)
{
    if (!survey)
        return;
    mesh_free(survey->mesh);
    solution_free(survey->solution);
    free(survey->conditions);
    free(survey);
}

void survey_warn_unconverged(const Survey *survey)
{
    if (!survey->solution->converged)
        warning("the solution in %s has not converged", survey->name);
}

Bounds survey_extent(const Survey *survey)
{
    Bounds extent = bounds_empty();
    for (Index i = 0; i < survey->mesh->node_count; i++)
        extent = bounds_include(extent, survey->mesh->nodes[i]);
    return extent;
}

bool survey_is_axisymmetric(const Survey *survey)
{
    return survey->setup && survey->setup->geometry == GEOMETRY_AXISYMMETRIC;
}

/* Pappus's theorem: the path of the centroid. */
static double depth_at(const Survey *survey, Vec3 centre)
{
    return survey_is_axisymmetric(survey) ? 2 * M_PI * fmax(centre.y, 0) : 1;
}

double survey_area(const Survey *survey, Index face)
{
    return survey->mesh->faces[face].area * depth_at(survey, survey->mesh->faces[face].centre);
}

double survey_volume(const Survey *survey, Index cell)
{
    return survey->mesh->cells[cell].volume * depth_at(survey, survey->mesh->cells[cell].centre);
}

bool survey_is_planar(const Survey *survey)
{
    return survey->mesh->dimension == 2 && !survey_is_axisymmetric(survey);
}

double survey_coefficient_speed(const Survey *survey)
{
    const Reference *reference = &survey->setup->reference;
    return reference->speed > 0 ? reference->speed : reference->thermal_speed;
}

double survey_dynamic_pressure(const Survey *survey)
{
    return 0.5 * survey->setup->reference.density * pow(survey_coefficient_speed(survey), 2);
}

const FaceSolution *survey_face(const Survey *survey, Index face)
{
    return &survey->solution->faces[face - survey->mesh->interior_face_count];
}

const CaseBoundary *survey_condition(const Survey *survey, Index face)
{
    return &survey->setup->boundaries[survey->conditions[face - survey->mesh->interior_face_count]];
}

const MeshBoundary *survey_boundary(const Survey *survey, const char *name)
{
    const MeshBoundary *boundary = mesh_find_boundary(survey->mesh, name);
    if (!boundary)
        fail(STATUS_BAD_INPUT, "%s has no boundary \"%s\"; it has %s", survey->name, name,
             mesh_boundary_names(survey->mesh));
    return boundary;
}

void survey_put_state(const Survey *survey, Table *table, size_t row, Vec3 point,
                      const CellSolution *state, const Entry *more)
{
    const Gas *gas = &survey->setup->gas;
    const double rt = gas_constant(gas) * state->temperature;
    const Entry entries[] = {
        {"x", "m", point.x},
        {"y", "m", point.y},
        {"z", "m", point.z},
        {"rho", "kg/m^3", state->rho},
        {"n", "1/m^3", state->rho / gas_mass(gas)},
        {"ux", "m/s", state->u.x},
        {"uy", "m/s", state->u.y},
        {"uz", "m/s", state->u.z},
        {"T", "K", state->temperature},
        {"p", "Pa", state->rho * rt},
        {"qx", "W/m^2", state->q.x},
        {"qy", "W/m^2", state->q.y},
        {"qz", "W/m^2", state->q.z},
        {"T_rot", "K", state->modes[MODE_ROTATION].temperature},
        {"Ma", "", vec3_norm(state->u) / sqrt(gas_gamma(gas) * rt)},
        {"sigma_xx", "Pa", state->stress[0]},
        {"sigma_yy", "Pa", state->stress[1]},
        {"sigma_zz", "Pa", state->stress[2]},
        {"sigma_xy", "Pa", state->stress[3]},
        {"sigma_yz", "Pa", state->stress[4]},
        {"sigma_xz", "Pa", state->stress[5]},
    };
    TABLE_PUT_ROW(table, row, entries);
    if (more)
        table_put_row(table, row, more, 1);
    for (ModeName name = MODE_ROTATION + 1; name < MAX_MODES; name++) {
        char column[32];
        (void)snprintf(column, sizeof column, "T_%s", MODE_KINDS[name]->suffix);
        table_put_row(table, row, &(Entry){column, "K", state->modes[name].temperature}, 1);
    }
}

Table *survey_cells(const Survey *survey)
{
    const Mesh *mesh = survey->mesh;
    Table *table = table_new(survey->name, (size_t)mesh->cell_count);
    const char *unit = survey_is_planar(survey) ? "m^2" : "m^3";
    for (Index i = 0; i < mesh->cell_count; i++)
        survey_put_state(survey, table, (size_t)i, mesh->cells[i].centre,
                         &survey->solution->cells[i],
                         &(Entry){"volume", unit, survey_volume(survey, i)});
    return table;
}
