/* The loads on whole boundaries. */
#include "libgsis/solution/survey.h"

BoundaryTotals survey_face_totals(const Survey *survey, Index face, const FaceSolution *flow)
{
    const MeshFace *shape = &survey->mesh->faces[face];
    const double area = survey_area(survey, face);
    const double heat = face_heat_flux(flow, flow->energy);
    const Vec3 force = vec3_scale(
        area, vec3_step(flow->momentum, -survey->setup->reference.pressure, shape->normal));
    BoundaryTotals totals = {area,
                             area * flow->mass,
                             area * heat,
                             area * face_heat_flux(flow, flow->energy_kinetic),
                             area * (flow->energy - heat),
                             force,
                             vec3_cross(shape->centre, force)};
    if (survey_is_axisymmetric(survey)) {
        totals.force = vec3(force.x, 0, 0);
        totals.torque = vec3(totals.torque.x, 0, 0);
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

/* A quarter turn from the stream about z; y for a stream along z. */
static Vec3 lift_direction(Vec3 stream)
{
    const double length = hypot(stream.x, stream.y);
    return length > 0 ? vec3(-stream.y / length, stream.x / length, 0) : vec3(0, 1, 0);
}

TotalsRow survey_totals_row(const Survey *survey, BoundaryTotals sum)
{
    const Reference *reference = &survey->setup->reference;
    const bool planar = survey_is_planar(survey);
    const char *power = planar ? "W/m" : "W";
    const char *force = planar ? "N/m" : "N";
    const char *torque = planar ? "N" : "N m";
    const double force_scale = survey_dynamic_pressure(survey) * reference->area;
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
        {"Cl", "", vec3_dot(sum.force, lift_direction(reference->direction)) / force_scale},
        {"Mx", torque, sum.torque.x},
        {"My", torque, sum.torque.y},
        {"Mz", torque, sum.torque.z},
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
