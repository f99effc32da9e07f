/* The loads on boundaries, face by face and in total. */
#include "libgsis/solution/survey.h"

#include "libgsis/base/memory.h"

#include <stdlib.h>

double upstream_angle(Vec3 point, Vec3 stream)
{
    return atan2(vec3_norm(vec3_cross(point, stream)), 0.0 - vec3_dot(point, stream)) * 180 / M_PI;
}

/* The first (0) or last (1) node of a 2D face, for someone who has the gas on the left. */
static Index end_node(const Mesh *mesh, Index face, int end)
{
    const MeshFace *edge = &mesh->faces[face];
    const Vec3 along = vec3_sub(mesh->nodes[edge->nodes[1]], mesh->nodes[edge->nodes[0]]);
    return edge->nodes[vec3_cross(edge->normal, along).z > 0 ? end : 1 - end];
}

typedef struct {
    Index face;
    bool follows; /* another face of the list ends where this one starts */
    double angle;
} Start;

static int compare_starts(const void *left, const void *right)
{
    const Start *a = left;
    const Start *b = right;
    if (a->follows != b->follows)
        return a->follows - b->follows;
    if (a->angle != b->angle)
        return a->angle < b->angle ? -1 : 1;
    return a->face - b->face;
}

/* Open chains come first, then loops, each from its most upstream node. */
static void order_along_boundary(const Survey *survey, FaceList list)
{
    const Mesh *mesh = survey->mesh;
    bool *is_end = NEW(bool, mesh->node_count);
    bool *pending = NEW(bool, mesh->face_count);
    Index *leaving = NEW(Index, mesh->node_count);
    Start *starts = NEW(Start, list.count);
    for (Index i = 0; i < mesh->node_count; i++)
        leaving[i] = NO_INDEX;
    for (Index i = 0; i < list.count; i++) {
        pending[list.faces[i]] = true;
        leaving[end_node(mesh, list.faces[i], 0)] = list.faces[i];
        is_end[end_node(mesh, list.faces[i], 1)] = true;
    }
    for (Index i = 0; i < list.count; i++) {
        const Index node = end_node(mesh, list.faces[i], 0);
        starts[i] = (Start){list.faces[i], is_end[node],
                            upstream_angle(mesh->nodes[node], survey->setup->reference.direction)};
    }
    qsort(starts, (size_t)list.count, sizeof *starts, compare_starts);

    Index placed = 0;
    for (Index i = 0; i < list.count; i++)
        for (Index face = starts[i].face; face != NO_INDEX && pending[face];
             face = leaving[end_node(mesh, face, 1)]) {
            pending[face] = false;
            list.faces[placed++] = face;
        }
    free(starts);
    free(leaving);
    free(pending);
    free(is_end);
}

FaceList survey_faces(const Survey *survey, const char *name)
{
    const Mesh *mesh = survey->mesh;
    const MeshBoundary *boundary = name ? survey_boundary(survey, name) : NULL;
    const Index most = boundary ? boundary->face_count : survey->solution->face_count;
    FaceList list = {0, NEW(Index, most)};
    for (Index i = 0; i < most; i++) {
        const Index face = boundary ? boundary->faces[i] : mesh->interior_face_count + i;
        if (boundary || survey_condition(survey, face)->kind->wall)
            list.faces[list.count++] = face;
    }
    if (list.count == 0)
        fail(STATUS_BAD_INPUT, "%s has no walls; name one of its boundaries, %s", survey->name,
             mesh_boundary_names(mesh));
    if (mesh->dimension == 2)
        order_along_boundary(survey, list);
    return list;
}

static double dynamic_pressure(const Survey *survey)
{
    return 0.5 * survey->setup->reference.density * pow(survey_coefficient_speed(survey), 2);
}

static void put_face(const Survey *survey, Table *table, size_t row, Index index)
{
    const Reference *reference = &survey->setup->reference;
    const MeshFace *face = &survey->mesh->faces[index];
    const FaceSolution *flow = survey_face(survey, index);
    const double pressure = vec3_dot(flow->momentum, face->normal);
    const Vec3 shear = vec3_step(flow->momentum, -pressure, face->normal);
    const double heat = face_heat_flux(flow, flow->energy);
    const double dynamic = dynamic_pressure(survey);
    const Entry entries[] = {
        {"x", "m", face->centre.x},
        {"y", "m", face->centre.y},
        {"z", "m", face->centre.z},
        {"nx", "", face->normal.x},
        {"ny", "", face->normal.y},
        {"nz", "", face->normal.z},
        {"area", survey_is_planar(survey) ? "m" : "m^2", survey_area(survey, index)},
        {"theta_deg", "", upstream_angle(face->centre, reference->direction)},
        {"p", "Pa", pressure},
        {"tau", "Pa", vec3_norm(shear)},
        {"q", "W/m^2", heat},
        {"T_w", "K", flow->temperature},
        {"rho_w", "kg/m^3", flow->rho},
        {"Cp", "", (pressure - reference->pressure) / dynamic},
        {"Cf", "", vec3_norm(shear) / dynamic},
        {"Ch", "", heat / (dynamic * survey_coefficient_speed(survey))},
        {"tau_x", "Pa", shear.x},
        {"tau_y", "Pa", shear.y},
        {"tau_z", "Pa", shear.z},
        {"mass_flux", "kg/(m^2 s)", flow->mass},
        {"q_kinetic", "W/m^2", face_heat_flux(flow, flow->energy_kinetic)},
    };
    TABLE_PUT_ROW(table, row, entries);
}

Table *survey_surface(const Survey *survey, FaceList list)
{
    Table *table = table_new(survey->name, (size_t)list.count);
    for (Index i = 0; i < list.count; i++)
        put_face(survey, table, (size_t)i, list.faces[i]);
    if (survey->mesh->dimension == 3)
        return table;
    Column *arc = table_add(table, "s", "m");
    double travelled = 0;
    for (Index i = 0; i < list.count; i++) {
        const double length = survey->mesh->faces[list.faces[i]].area;
        arc->numbers[i] = travelled + length / 2;
        travelled += length;
    }
    return table;
}

BoundaryTotals survey_sum(const Survey *survey, const MeshBoundary *boundary)
{
    BoundaryTotals sum = {0};
    for (Index i = 0; i < boundary->face_count; i++) {
        const Index index = boundary->faces[i];
        const MeshFace *face = &survey->mesh->faces[index];
        const FaceSolution *flow = survey_face(survey, index);
        const double area = survey_area(survey, index);
        const Vec3 stress =
            vec3_step(flow->momentum, -survey->setup->reference.pressure, face->normal);
        const double heat = face_heat_flux(flow, flow->energy);
        sum.area += area;
        sum.mass += area * flow->mass;
        sum.heat += area * heat;
        sum.heat_kinetic += area * face_heat_flux(flow, flow->energy_kinetic);
        sum.work += area * (flow->energy - heat);
        sum.force = vec3_step(sum.force, area, stress);
        sum.torque = vec3_step(sum.torque, area, vec3_cross(face->centre, stress));
    }
    if (survey_is_axisymmetric(survey)) {
        sum.force = vec3(sum.force.x, 0, 0);
        sum.torque = vec3(sum.torque.x, 0, 0);
    }
    return sum;
}

/* A quarter turn from the stream about z; y for a stream along z. */
static Vec3 lift_direction(Vec3 stream)
{
    const double length = hypot(stream.x, stream.y);
    return length > 0 ? vec3(-stream.y / length, stream.x / length, 0) : vec3(0, 1, 0);
}

static void put_totals(const Survey *survey, Table *table, size_t row, BoundaryTotals sum)
{
    const Reference *reference = &survey->setup->reference;
    const bool planar = survey_is_planar(survey);
    const char *power = planar ? "W/m" : "W";
    const char *force = planar ? "N/m" : "N";
    const char *torque = planar ? "N" : "N m";
    const double force_scale = dynamic_pressure(survey) * reference->area;
    const Entry entries[] = {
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
    };
    TABLE_PUT_ROW(table, row, entries);
}

Table *survey_totals(const Survey *survey)
{
    const Mesh *mesh = survey->mesh;
    Table *table = table_new(survey->name, (size_t)mesh->boundary_count);
    Column *names = table_add(table, "boundary", "");
    for (int b = 0; b < mesh->boundary_count; b++) {
        table_set_text(table, names, (size_t)b, mesh->boundaries[b].name);
        put_totals(survey, table, (size_t)b, survey_sum(survey, &mesh->boundaries[b]));
    }
    return table;
}
