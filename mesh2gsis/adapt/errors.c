/*
 * The error of a force or a heat flow follows that of the entropy which the flow produces.
 * A face produces it falsely at a rate of its conductance times the square
 * of what a linear profile misses between its two cells.
 */
#include "mesh2gsis/adapt/flow.h"

#include "libgsis/base/memory.h"
#include "libgsis/case/width.h"
#include "libgsis/math/linear_fit.h"

#include <stdlib.h>

enum { LOG_DENSITY, LOG_TEMPERATURE, VELOCITY, VARIABLES = VELOCITY + 3 };

typedef struct {
    double at[VARIABLES];
} State;

/* In the flow's lengths. Further from the walls, a supersonic stream has little effect on them. */
static const double SUPERSONIC_REACH = 0.17;

/* A jump beyond this is a shock, whose totals are right however it is smeared. */
static const double SHOCK_JUMP = 0.3;

/* In the flow's lengths, added to the radius: the gas on the axis goes on to wet the whole body. */
static const double AXIS_RADIUS = 0.25;

static State state_of(const CellSolution *cell)
{
    const double tiny = 1e-300;
    return (State){{log(fmax(cell->rho, tiny)), log(fmax(cell->temperature, tiny)), cell->u.x,
                    cell->u.y, cell->u.z}};
}

/* The change from a cell's centre to a point, by the plane through its neighbours. */
static State change_towards(const Mesh *mesh, const State *states, Index c, Vec3 point)
{
    const double blind = 0.01;
    const MeshCell *cell = &mesh->cells[c];
    Index others[MAX_CELL_FACES];
    Vec3 offsets[MAX_CELL_FACES] = {0};
    double weights[MAX_CELL_FACES];
    int count = 0;
    for (int k = 0; k < cell->face_count; k++) {
        const MeshFace *face = &mesh->faces[cell->faces[k]];
        if (face->neighbour == NO_INDEX)
            continue;
        others[count] = face->owner == c ? face->neighbour : face->owner;
        offsets[count] = vec3_sub(mesh->cells[others[count]].centre, cell->centre);
        count++;
    }
    linear_fit_weights(offsets, count, vec3_sub(point, cell->centre), blind, weights);
    State change = {0};
    for (int k = 0; k < count; k++)
        for (int v = 0; v < VARIABLES; v++)
            change.at[v] += weights[k] * (states[others[k]].at[v] - states[c].at[v]);
    return change;
}

static double face_error(const Flow *flow, const State *states, const MeshFace *face)
{
    const Mesh *mesh = flow->mesh;
    const Case *setup = flow->solution->setup;
    const CellSolution *a = &flow->solution->cells[face->owner];
    const CellSolution *b = &flow->solution->cells[face->neighbour];
    const Vec3 first = mesh->cells[face->owner].centre;
    const Vec3 last = mesh->cells[face->neighbour].centre;
    const double temperature = (a->temperature + b->temperature) / 2;
    const double thermal = sqrt(gas_constant(&setup->gas) * temperature);
    const State forth = change_towards(mesh, states, face->owner, last);
    const State back = change_towards(mesh, states, face->neighbour, first);
    double missed = 0;
    for (int v = 0; v < VARIABLES; v++)
        missed += pow((forth.at[v] + back.at[v]) / (v < VELOCITY ? 1 : thermal), 2);
    missed /= 1 + missed / (SHOCK_JUMP * SHOCK_JUMP);

    const double rho = sqrt(a->rho * b->rho);
    const double viscous =
        gas_viscosity(&setup->gas, temperature) / vec3_norm(vec3_sub(last, first));
    const double conductance =
        rho * vec3_norm(vec3_add(a->u, b->u)) / 2 + fmin(rho * thermal, viscous);
    const double depth =
        setup->geometry == GEOMETRY_AXISYMMETRIC ? face->centre.y + AXIS_RADIUS * flow->length : 1;
    const double error = face->area * depth * conductance * missed;
    return isfinite(error) ? error : 0;
}

/* The highest speed over the thermal speed, but at most about 1. */
static double swiftness(const Flow *flow)
{
    const double constant = gas_constant(&flow->solution->setup->gas);
    double most = 0;
    for (Index c = 0; c < flow->mesh->cell_count; c++) {
        const CellSolution *cell = &flow->solution->cells[c];
        const double speed = vec3_norm(cell->u);
        most = fmax(most, speed / (speed + sqrt(constant * cell->temperature)));
    }
    return most;
}

/* Each value becomes the mean of those at its cell's faces. */
static void blur(const Mesh *mesh, double *values)
{
    double *sums = NEW(double, mesh->cell_count);
    for (const MeshFace *face = mesh->faces; face < mesh->faces + mesh->face_count; face++) {
        const Index other = face->neighbour == NO_INDEX ? face->owner : face->neighbour;
        const double mean = (values[face->owner] + values[other]) / 2;
        sums[face->owner] += mean;
        sums[other] += other == face->owner ? 0 : mean;
    }
    for (Index c = 0; c < mesh->cell_count; c++)
        values[c] = sums[c] / mesh->cells[c].face_count;
    free(sums);
}

double *flow_errors(const Flow *flow)
{
    const Mesh *mesh = flow->mesh;
    State *states = NEW(State, mesh->cell_count);
    for (Index c = 0; c < mesh->cell_count; c++)
        states[c] = state_of(&flow->solution->cells[c]);
    double *errors = NEW(double, mesh->cell_count);
    for (Index f = 0; f < mesh->interior_face_count; f++) {
        const double error = face_error(flow, states, &mesh->faces[f]);
        errors[mesh->faces[f].owner] += error;
        errors[mesh->faces[f].neighbour] += error;
    }
    blur(mesh, errors);
    double *clearances = mesh_clearances(mesh, flow->solution->setup);
    const double fading = swiftness(flow) / (SUPERSONIC_REACH * flow->length);
    for (Index c = 0; c < mesh->cell_count; c++)
        if (isfinite(clearances[c]))
            errors[c] /= pow(1 + pow(fading * clearances[c], 2), 3);
    free(clearances);
    free(states);
    return errors;
}
