#include "gsis-solve/boundary/faces.h"

#include "gsis-solve/domain/gradient.h"
#include "libgsis/base/memory.h"

#include <stdlib.h>

static BoundaryFace make_face(const Boundary *boundary, const Case *setup, const double *areas,
                              Index number)
{
    const Side *side = boundary_side(boundary->piece, number);
    const Cell *cell = &boundary->piece->cells[boundary->piece->boundary[number].cell];
    const CaseBoundary local = case_boundary_on(setup, side->condition, side->origin);
    const CaseBoundary *given = &local;
    const Reference *units = &boundary->discrete.model->units;
    const Vec3 at = vec3_scale(units->length, vec3_add(cell->centre, side->arm));
    Vec3 u = vec3_scale(1 / units->thermal_speed, boundary_velocity_at(given, at));
    if (given->kind->wall)
        u = vec3_step(u, -vec3_dot(u, side->normal), side->normal);
    const double area = unit_area(boundary->discrete.model) * areas[side->condition];
    return (BoundaryFace){condition_make(given, units, area), side->normal, u, side->warming};
}

/* A Maxwellian this hot is nearly flat across the grid, so a hotter one emits no more energy. */
static double hottest_on(const Quadrature *quadrature)
{
    double fastest = 0;
    for (int k = 0; k < quadrature->count; k++)
        fastest = larger(fastest, vec3_norm(quadrature->velocity[k]));
    return square(fastest);
}

Boundary *boundary_new(const Domain *piece, const Case *setup, const Model *model,
                       const double *areas, const Quadrature *quadrature, EmissionSummer *sum)
{
    Boundary *boundary = NEW(Boundary, 1);
    *boundary = (Boundary){
        piece,
        NEW(BoundaryFace, piece->boundary_count),
        velocity_columns_make(quadrature),
        {model, &boundary->columns, sum, NULL, model->coldest, hottest_on(quadrature)},
        NEW(Remembered, piece->boundary_count),
    };
    for (Index b = 0; b < piece->boundary_count; b++)
        boundary->faces[b] = make_face(boundary, setup, areas, b);
    return boundary;
}

void boundary_free(Boundary *boundary)
{
    free(boundary->faces);
    free(boundary->sums);
    velocity_columns_free(&boundary->columns);
    free(boundary);
}

double boundary_bytes(const Sizes *sizes)
{
    return sizes->boundary_faces * (sizeof(BoundaryFace) + sizeof(Remembered));
}

static FaceFlow close_discretely(const Boundary *boundary, Index number, const Arrival *arrival)
{
    HalfRange rule = boundary->discrete;
    rule.last = &boundary->sums[number];
    const Closure closure = close_face(&boundary->faces[number], &rule, arrival);
    const Flux net = flux_step(arrival->outgoing, 1, closure.incoming);
    return (FaceFlow){closure.emission, arrival->outgoing, net, net.energy};
}

/* What reaches a face if the gas of its cell is in equilibrium. */
static Arrival equilibrium_arrival(const Boundary *boundary, Index face, const Flow *flow)
{
    const GasState *gas = &flow->gas[boundary->piece->boundary[face].cell];
    HalfRange rule = boundary->discrete;
    rule.last = &(Remembered){0};
    const Vec3 inward = vec3_scale(-1, boundary->faces[face].normal);
    const UnitEmission unit = half_range_emission(&rule, inward, gas->u, gas->T);
    return (Arrival){flux_scale(-density(gas), unit.flux), *gas, gas->T};
}

void boundary_start(const Boundary *boundary, Flow *flow)
{
    for (Index b = 0; b < boundary->piece->boundary_count; b++) {
        const Arrival arrival = equilibrium_arrival(boundary, b, flow);
        flow->faces[b] = close_discretely(boundary, b, &arrival);
    }
}

static void add_equilibrium(const Boundary *boundary, double sign, Flow *flow)
{
    for (Index b = 0; b < boundary->piece->boundary_count; b++)
        flow->faces[b].outgoing = flux_step(flow->faces[b].outgoing, sign,
                                            equilibrium_arrival(boundary, b, flow).outgoing);
}

void boundary_regrid(Boundary *boundary, const Quadrature *quadrature, Flow *flow)
{
    add_equilibrium(boundary, -1, flow);
    velocity_columns_free(&boundary->columns);
    boundary->columns = velocity_columns_make(quadrature);
    for (Index b = 0; b < boundary->piece->boundary_count; b++)
        boundary->sums[b] = (Remembered){0};
    add_equilibrium(boundary, 1, flow);
}

void boundary_close_face(const Boundary *boundary, Index face, Flux outgoing, double T, Flow *flow)
{
    const Index cell = boundary->piece->boundary[face].cell;
    Gradient gradient;
    find_gradient(boundary->piece, flow->gas, cell, 3, &gradient);
    const NearbyGas gas =
        gas_at_boundary(&flow->gas[cell], &gradient, boundary_side(boundary->piece, face));
    flow->faces[face] = close_discretely(boundary, face, &(Arrival){outgoing, gas.inside, T});
}

void boundary_close(const Boundary *boundary, const Flow *old, HalfStep *half)
{
    const Domain *piece = boundary->piece;
    for (Index b = 0; b < piece->boundary_count; b++) {
        const SidePlace place = piece->boundary[b];
        const double area = boundary_side(piece, b)->area;
        const Flux outflow = half->outflow[side_number(piece, place.cell, place.side)];
        boundary_close_face(boundary, b, flux_scale(area > 0 ? 1 / area : 0, outflow),
                            old->faces[b].emission.T, &half->flow);
    }
}
