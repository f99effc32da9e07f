/* The loads on whole boundaries. */
#include "libgsis/solution/survey.h"

BoundaryTotals survey_face_totals(const Survey *survey, Index face, const FaceSolution *flow)
{
    const MeshFace *shape = &survey->mesh->faces[face];
    const double area = survey_area(survey, face);
    const double heat = face_heat_flux(flow, flow->energy);
    const CaseLoads *loads = &survey->setup->loads;
    const Vec3 force =
        vec3_scale(area, vec3_step(flow->momentum, -loads->ambient_pressure, shape->normal));
    BoundaryTotals totals = {area,
                             area * flow->mass,
                             area * heat,
                             area * face_heat_flux(flow, flow->energy_kinetic),
                             area * (flow->energy - heat),
                             force,
                             vec3_cross(vec3_sub(shape->centre, loads->centre), force)};
    if (survey_is_axisymmetric(survey)) {
        totals.force = vec3(force.x, 0, 0);
        totals.torque = vec3_cross(totals.force, loads->centre);
    }
    return totals;
}

BoundaryTotals survey_sum(const Survey *survey, const MeshBoundary *boundary)
{
    BoundaryTotals sum = {0};
    for (Index i = 0; i < boundary->face_count; i++) {
        const Index face = boundary->faces[i];
        const BoundaryTotals more = survey_face_totals(survey, face, survey_face(survey, face));
        sum.area += more.area;
        sum.mass += more.mass;
        sum.heat += more.heat;
        sum.heat_kinetic += more.heat_kinetic;
        sum.work += more.work;
        sum.force = vec3_add(sum.force, more.force);
        sum.torque = vec3_add(sum.torque, more.torque);
    }
    return sum;
}

TotalsRow survey_totals_row(const Survey *survey, BoundaryTotals sum)
{
    const Reference *reference = &survey->setup->reference;
    const bool planar = survey_is_planar(survey);
    const char *power = planar ? "W/m" : "W";
    const char *force = planar ? "N/m" : "N";
    const char *torque = planar ? "N" : "N m";
    const double force_scale = survey_dynamic_pressure(survey) * reference->area;
    const Vec3 lift = survey->setup->loads.lift;
    const Vec3 moment = vec3_scale(1 / (force_scale * reference->length), sum.torque);
    return (TotalsRow){{
        {"area", planar ? "m" : "m^2", sum.area},
        {"mass_out", planar ? "kg/(m s)" : "kg/s", sum.mass},
        {"Q_out", power, sum.heat},
        {"Q_out_kinetic", power, sum.heat_kinetic},
        {"work_out", power, sum.work},
        {"Fx", force, sum.force.x},
        {"Fy", force, sum.force.y},
        {"Fz", force, sum.force.z},
        {"Cd", "", vec3_dot(sum.force, reference->direction) / force_scale},
        {"Cl", "", vec3_dot(sum.force, lift) / force_scale},
        {"Mx", torque, sum.torque.x},
        {"My", torque, sum.torque.y},
        {"Mz", torque, sum.torque.z},
        {"Cs", "", vec3_dot(sum.force, vec3_cross(lift, reference->direction)) / force_scale + 0.0},
        {"Cmx", "", moment.x},
        {"Cmy", "", moment.y},
        {"Cmz", "", moment.z},
        {"throughput", planar ? "Pa m^2/s" : "Pa m^3/s",
         sum.mass * gas_constant(&survey->setup->gas) * reference->temperature},
    }};
}

Table *survey_totals(const Survey *survey)
{
    const Mesh *mesh = survey->mesh;
    Table *table = table_new(survey->name, (size_t)mesh->boundary_count);
    Column *names = table_add(table, "boundary", "");
    for (int b = 0; b < mesh->boundary_count; b++) {
        table_set_text(table, names, (size_t)b, mesh->boundaries[b].name);
        const TotalsRow row = survey_totals_row(survey, survey_sum(survey, &mesh->boundaries[b]));
        TABLE_PUT_ROW(table, (size_t)b, row.at);
    }
    return table;
}
