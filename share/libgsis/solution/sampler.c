#include "libgsis/solution/sampler.h"

#include "libgsis/base/memory.h"
#include "libgsis/math/box_tree.h"
#include "libgsis/math/linear_fit.h"

#include <stdlib.h>

enum { MAX_STENCIL = 256, COMPONENTS = sizeof(CellSolution) / sizeof(double) };

/* As shares of a face's width: what counts as lying on it, and the furthest a curve may bulge. */
static const double ON_FACE = 1e-5;
static const double MOST_BULGE = 0.25;

/* Boundary faces that meet at a larger angle than this form a corner, not a curve. */
static const double CORNER = 50 * M_PI / 180;

typedef union {
    CellSolution state;
    double at[COMPONENTS];
} Components;

struct Sampler {
    const Survey *survey;
    const Mesh *mesh;
    BoxTree *tree;
    size_t *first_at_node; /* the cells at node i are cells_at_node[first[i] .. first[i + 1]) */
    Index *cells_at_node;
    bool *on_boundary; /* for each node */
    double widest;     /* the largest diagonal of a cell */
};

/* The cells that share a node with the first. */
typedef struct {
    int count;
    Index cells[MAX_STENCIL];
} Stencil;

static void list_cells_at_nodes(Sampler *sampler)
{
    const Mesh *mesh = sampler->mesh;
    size_t *first = sampler->first_at_node = NEW(size_t, (size_t)mesh->node_count + 1);
    for (Index i = 0; i < mesh->cell_count; i++)
        for (int k = 0; k < mesh->cells[i].node_count; k++)
            first[mesh->cells[i].nodes[k]]++;
    for (Index i = 0; i < mesh->node_count; i++)
        first[i + 1] += first[i];
    sampler->cells_at_node = NEW(Index, first[mesh->node_count]);
    for (Index i = 0; i < mesh->cell_count; i++)
        for (int k = 0; k < mesh->cells[i].node_count; k++)
            sampler->cells_at_node[--first[mesh->cells[i].nodes[k]]] = i;
}

Sampler *sampler_new(const Survey *survey)
{
    const Mesh *mesh = survey->mesh;
    Sampler *sampler = NEW(Sampler, 1);
    sampler->survey = survey;
    sampler->mesh = mesh;
    Bounds *boxes = NEW(Bounds, mesh->cell_count);
    for (Index i = 0; i < mesh->cell_count; i++) {
        boxes[i] = bounds_empty();
        for (int k = 0; k < mesh->cells[i].node_count; k++)
            boxes[i] = bounds_include(boxes[i], mesh->nodes[mesh->cells[i].nodes[k]]);
        sampler->widest = fmax(sampler->widest, vec3_norm(vec3_sub(boxes[i].high, boxes[i].low)));
    }
    sampler->tree = box_tree_new(boxes, (size_t)mesh->cell_count);
    list_cells_at_nodes(sampler);
    sampler->on_boundary = NEW(bool, mesh->node_count);
    for (Index i = mesh->interior_face_count; i < mesh->face_count; i++)
        for (int k = 0; k < mesh->faces[i].node_count; k++)
            sampler->on_boundary[mesh->faces[i].nodes[k]] = true;
    return sampler;
}

void sampler_free(Sampler *sampler)
{
    if (!sampler)
        return;
    box_tree_free(sampler->tree);
    free(sampler->first_at_node);
    free(sampler->cells_at_node);
    free(sampler->on_boundary);
    free(sampler);
}

static void find_stencil(const Sampler *sampler, Index centre, Stencil *stencil)
{
    const MeshCell *cell = &sampler->mesh->cells[centre];
    stencil->count = 1;
    stencil->cells[0] = centre;
    for (int k = 0; k < cell->node_count; k++) {
        const size_t *range = &sampler->first_at_node[cell->nodes[k]];
        for (size_t at = range[0]; at < range[1] && stencil->count < MAX_STENCIL; at++) {
            int j = 0;
            while (j < stencil->count && stencil->cells[j] != sampler->cells_at_node[at])
                j++;
            if (j == stencil->count)
                stencil->cells[stencil->count++] = sampler->cells_at_node[at];
        }
    }
}

/* How far a point lies on the side of a face that its normal points to. */
static double height_above(const MeshFace *face, Vec3 point)
{
    return vec3_dot(vec3_sub(point, face->centre), face->normal);
}

static double distance_from_cell(const void *context, size_t item, Vec3 point)
{
    const Mesh *mesh = context;
    double distance = 0;
    for (int k = 0; k < mesh->cells[item].face_count; k++) {
        const MeshFace *face = &mesh->faces[mesh->cells[item].faces[k]];
        const double height = height_above(face, point);
        distance = fmax(distance, face->owner == (Index)item ? height : -height);
    }
    return distance;
}

static double face_width(const Mesh *mesh, const MeshFace *face)
{
    double radius = 0;
    for (int k = 0; k < face->node_count; k++)
        radius = fmax(radius, vec3_norm(vec3_sub(mesh->nodes[face->nodes[k]], face->centre)));
    return 2 * radius;
}

/* Twice the height of an arc over the face, if it turns as the faces around it do. */
static double bulge(const Mesh *mesh, const MeshFace *face, const Stencil *stencil)
{
    double turn = 0;
    for (int j = 0; j < stencil->count; j++) {
        const MeshCell *cell = &mesh->cells[stencil->cells[j]];
        for (int k = 0; k < cell->face_count; k++) {
            const MeshFace *other = &mesh->faces[cell->faces[k]];
            if (other->neighbour != NO_INDEX)
                continue;
            const double angle = acos(fmin(vec3_dot(face->normal, other->normal), 1));
            if (angle < CORNER)
                turn = fmax(turn, angle);
        }
    }
    return (turn / 4 + ON_FACE) * face_width(mesh, face);
}

/*
 * Whether a point just outside its nearest cell is in the gas: between warped faces, or under the
 * arc of a boundary. In that case it is moved on to the boundary.
 */
static bool move_into_gas(const Sampler *sampler, Index nearest, double distance, Vec3 *point)
{
    const Mesh *mesh = sampler->mesh;
    const MeshCell *cell = &mesh->cells[nearest];
    double reach = 0;
    for (int k = 0; k < cell->face_count; k++)
        reach = fmax(reach, MOST_BULGE * face_width(mesh, &mesh->faces[cell->faces[k]]));
    if (distance > reach)
        return false;
    Stencil stencil;
    find_stencil(sampler, nearest, &stencil);
    double arc = ON_FACE * reach;
    bool beyond = false;
    for (int j = 0; j < stencil.count; j++) {
        const MeshCell *around = &mesh->cells[stencil.cells[j]];
        if (j > 0 && distance_from_cell(mesh, (size_t)stencil.cells[j], *point) > 2 * distance)
            continue;
        for (int k = 0; k < around->face_count; k++) {
            const MeshFace *face = &mesh->faces[around->faces[k]];
            const double height = height_above(face, *point);
            if (face->neighbour != NO_INDEX || height <= 0)
                continue;
            const double most = bulge(mesh, face, &stencil);
            if (height > most)
                return false;
            arc = fmax(arc, most);
            beyond = true;
            *point = vec3_step(*point, -height, face->normal);
        }
    }
    /* Triangles leave no gaps, so a point outside a tetrahedron is beyond the boundary. */
    return distance <= arc || (!beyond && cell->node_count > mesh->dimension + 1);
}

static bool touches_boundary(const Sampler *sampler, const MeshCell *cell)
{
    for (int k = 0; k < cell->node_count; k++)
        if (sampler->on_boundary[cell->nodes[k]])
            return true;
    return false;
}

/* No new extremes arise, but next to a boundary, where the plane must reach past the centres. */
static Components reconstruct(const Sampler *sampler, Index cell, Vec3 point)
{
    const MeshCell *cells = sampler->mesh->cells;
    const CellSolution *states = sampler->survey->solution->cells;
    Stencil stencil;
    find_stencil(sampler, cell, &stencil);
    Vec3 offsets[MAX_STENCIL];
    double weights[MAX_STENCIL];
    for (int j = 0; j < stencil.count; j++)
        offsets[j] = vec3_sub(cells[stencil.cells[j]].centre, cells[cell].centre);
    linear_fit_weights(offsets, stencil.count, vec3_sub(point, cells[cell].centre), 1e-7, weights);

    const Components own = {states[cell]};
    Components value = own;
    Components low = own;
    Components high = own;
    for (int j = 1; j < stencil.count; j++) {
        const Components other = {states[stencil.cells[j]]};
        for (int c = 0; c < COMPONENTS; c++) {
            value.at[c] += weights[j] * (other.at[c] - own.at[c]);
            low.at[c] = other.at[c] < low.at[c] ? other.at[c] : low.at[c];
            high.at[c] = other.at[c] > high.at[c] ? other.at[c] : high.at[c];
        }
    }
    if (!touches_boundary(sampler, &cells[cell]))
        for (int c = 0; c < COMPONENTS; c++)
            value.at[c] = fmin(fmax(value.at[c], low.at[c]), high.at[c]);
    value.state.rho = fmax(value.state.rho, low.state.rho / 2);
    value.state.temperature = fmax(value.state.temperature, low.state.temperature / 2);
    for (int m = 0; m < MAX_MODES; m++)
        value.state.modes[m].temperature =
            fmax(value.state.modes[m].temperature, low.state.modes[m].temperature / 2);
    return value;
}

static Vec3 along_plane(Vec3 vector, Vec3 normal)
{
    return vec3_step(vector, -vec3_dot(vector, normal), normal);
}

/* The mean of a state and its mirror image: nothing crosses the plane, and it bears no shear. */
static void make_symmetric(CellSolution *state, Vec3 n)
{
    static const int row[6] = {0, 1, 2, 0, 1, 0};
    static const int column[6] = {0, 1, 2, 1, 2, 2};
    double *s = state->stress;
    const Vec3 traction =
        vec3(s[0] * n.x + s[3] * n.y + s[5] * n.z, s[3] * n.x + s[1] * n.y + s[4] * n.z,
             s[5] * n.x + s[4] * n.y + s[2] * n.z);
    const Vec3 shear = along_plane(traction, n);
    for (int k = 0; k < 6; k++)
        s[k] -= shear.at[row[k]] * n.at[column[k]] + n.at[row[k]] * shear.at[column[k]];
    state->u = along_plane(state->u, n);
    state->q = along_plane(state->q, n);
    for (int m = 0; m < MAX_MODES; m++)
        state->modes[m].q = along_plane(state->modes[m].q, n);
}

static void respect_mirrors(const Sampler *sampler, Index cell, Vec3 point, CellSolution *state)
{
    const Mesh *mesh = sampler->mesh;
    for (int k = 0; k < mesh->cells[cell].face_count; k++) {
        const Index index = mesh->cells[cell].faces[k];
        const MeshFace *face = &mesh->faces[index];
        if (face->neighbour != NO_INDEX)
            continue;
        const double depth = -height_above(face, mesh->cells[cell].centre);
        if (survey_condition(sampler->survey, index)->kind->mirror &&
            height_above(face, point) > -ON_FACE * depth)
            make_symmetric(state, face->normal);
    }
}

/* On a face or a node, each cell that meets there has an equal say. */
static bool state_in_mesh(const Sampler *sampler, Vec3 point, CellSolution *state)
{
    const Mesh *mesh = sampler->mesh;
    NearestQuery query = {point, 1, MOST_BULGE * sampler->widest, distance_from_cell,
                          .context = mesh};
    const NearestItems nearest = box_tree_nearest(sampler->tree, query);
    if (nearest.count == 0)
        return false;
    const Index cell = (Index)nearest.items[0];
    if (nearest.distances[0] > 0 && !move_into_gas(sampler, cell, nearest.distances[0], &point))
        return false;
    query.wanted = MAX_NEAREST;
    query.limit =
        nearest.distances[0] + 1e-8 * pow(mesh->cells[cell].volume, 1.0 / mesh->dimension);
    const NearestItems holders = box_tree_nearest(sampler->tree, query);

    Components mean = {0};
    for (int j = 0; j < holders.count; j++) {
        const Components value = reconstruct(sampler, (Index)holders.items[j], point);
        for (int c = 0; c < COMPONENTS; c++)
            mean.at[c] += value.at[c] / holders.count;
    }
    for (int j = 0; j < holders.count; j++)
        respect_mirrors(sampler, (Index)holders.items[j], point, &mean.state);
    *state = mean.state;
    return true;
}

static Vec3 turned(Vec3 v, double c, double s)
{
    return vec3(v.x, c * v.y - s * v.z, s * v.y + c * v.z);
}

/* Turns a state about the x axis, by the angle whose cosine and sine are c and s. */
static void turn_about_axis(CellSolution *state, double c, double s)
{
    state->u = turned(state->u, c, s);
    state->q = turned(state->q, c, s);
    for (int m = 0; m < MAX_MODES; m++)
        state->modes[m].q = turned(state->modes[m].q, c, s);
    const CellSolution old = *state;
    const double *t = old.stress;
    state->stress[1] = c * c * t[1] + s * s * t[2] - 2 * c * s * t[4];
    state->stress[2] = s * s * t[1] + c * c * t[2] + 2 * c * s * t[4];
    state->stress[3] = c * t[3] - s * t[5];
    state->stress[4] = c * s * (t[1] - t[2]) + (c * c - s * s) * t[4];
    state->stress[5] = s * t[3] + c * t[5];
}

bool sampler_state(const Sampler *sampler, Vec3 point, CellSolution *state)
{
    if (!isfinite(vec3_norm(point)))
        return false;
    if (sampler->mesh->dimension == 3)
        return state_in_mesh(sampler, point, state);
    if (survey_is_planar(sampler->survey))
        return state_in_mesh(sampler, vec3(point.x, point.y, 0), state);
    const double radius = hypot(point.y, point.z);
    if (!state_in_mesh(sampler, vec3(point.x, radius, 0), state))
        return false;
    if (radius > 0)
        turn_about_axis(state, point.y / radius, point.z / radius);
    return true;
}

bool sampler_put_row(const Sampler *sampler, Table *table, size_t row, Vec3 point)
{
    Components value;
    const bool inside = sampler_state(sampler, point, &value.state);
    if (!inside)
        for (int c = 0; c < COMPONENTS; c++)
            value.at[c] = NAN;
    survey_put_state(sampler->survey, table, row, point, &value.state, NULL);
    return inside;
}
