/* The loads on boundaries, face by face. */
#include "libgsis/solution/survey.h"

#include "libgsis/base/memory.h"

#include <stdlib.h>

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

static void put_face(const Survey *survey, Table *table, size_t row, Index index)
{
    const Reference *reference = &survey->setup->reference;
    const MeshFace *face = &survey->mesh->faces[index];
    const FaceSolution *flow = survey_face(survey, index);
    const double pressure = vec3_dot(flow->momentum, face->normal);
    const Vec3 shear = vec3_step(flow->momentum, -pressure, face->normal);
    const double heat = face_heat_flux(flow, flow->energy);
    const double dynamic = survey_dynamic_pressure(survey);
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

static void add_arc_length(const Survey *survey, FaceList list, Table *table)
{
    Column *arc = table_add(table, "s", "m");
    double travelled = 0;
    for (Index i = 0; i < list.count; i++) {
        const double length = survey->mesh->faces[list.faces[i]].area;
        arc->numbers[i] = travelled + length / 2;
        travelled += length;
    }
}

Table *survey_surface(const Survey *survey, FaceList list)
{
    Table *table = table_new(survey->name, (size_t)list.count);
    for (Index i = 0; i < list.count; i++)
        put_face(survey, table, (size_t)i, list.faces[i]);
    if (survey->mesh->dimension == 2)
        add_arc_length(survey, list, table);
    Column *impingement = table_add(table, "impingement", "1/(m^2 s)");
    for (Index i = 0; i < list.count; i++)
        impingement->numbers[i] =
            survey_face(survey, list.faces[i])->impingement / gas_mass(&survey->setup->gas);
    return table;
}
