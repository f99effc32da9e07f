#include "gsis-solve/io/state.h"

#include "libgsis/memory.h"

#include <stdlib.h>
#include <string.h>

typedef enum { CELLS, FACES } Items;

static const Shares *shares_of(const Run *run, Items items)
{
    return items == CELLS ? &run->partition.all_cells : &run->partition.all_boundary;
}

/* On the root, the mesh's number of every item, in the order of the ranks. */
static Index *gather_origins(const Run *run, Items items)
{
    const Domain *piece = &run->partition.piece;
    const Index count = items == CELLS ? piece->cell_count : piece->boundary_count;
    Index *own = NEW(Index, count);
    for (Index i = 0; i < count; i++)
        own[i] = items == CELLS ? piece->cells[i].origin : boundary_side(piece, i)->origin;
    Index *all = NEW(Index, is_root() ? shares_total(shares_of(run, items)) : 0);
    shares_gather(shares_of(run, items), own, all, sizeof *own);
    free(own);
    return all;
}

typedef enum { TO_ROOT, FROM_ROOT } Way;

/* `whole` is in the mesh's order. */
static void move(const Run *run, Items items, Way way, void *own, void *whole, size_t size)
{
    const Shares *shares = shares_of(run, items);
    const size_t count = is_root() ? (size_t)shares_total(shares) : 0;
    Index *origins = gather_origins(run, items);
    char *ranked = allocate(count, size);
    if (way == TO_ROOT)
        shares_gather(shares, own, ranked, size);
    for (size_t i = 0; i < count; i++) {
        char *item = (char *)whole + (size_t)origins[i] * size;
        if (way == TO_ROOT)
            memcpy(item, ranked + i * size, size);
        else
            memcpy(ranked + i * size, item, size);
    }
    if (way == FROM_ROOT)
        shares_scatter(shares, ranked, own, size);
    free(ranked);
    free(origins);
}

void state_gather_cells(const Run *run, const Flow *flow, CellSolution *cells)
{
    const Reference *unit = &run->setup->reference;
    const Domain *piece = &run->partition.piece;
    const double Q0 = unit->pressure * unit->thermal_speed;
    CellSolution *own = NEW(CellSolution, piece->cell_count);
    for (Index c = 0; c < piece->cell_count; c++) {
        const GasState *gas = &flow->gas[c];
        const Departure *departure = &flow->departure[c];
        own[c] = (CellSolution){
            .rho = unit->density * density(gas),
            .u = vec3_scale(unit->thermal_speed, gas->u),
            .temperature = unit->temperature * gas->T,
            .rotational_temperature = unit->temperature * (run->model.rotation > 0 ? gas->T_rot : gas->T),
            .q = vec3_scale(Q0, vec3_add(departure->q, departure->q_rot)),
            .q_rotational = vec3_scale(Q0, departure->q_rot),
        };
        for (int k = 0; k < TENSOR_SIZE; k++)
            own[c].stress[k] = unit->pressure * departure->stress.at[k];
    }
    move(run, CELLS, TO_ROOT, own, cells, sizeof *own);
    free(own);
}

static FaceSolution face_in_si(const Reference *unit, const FaceFlow *face, Vec3 wall_velocity)
{
    const double Q0 = unit->pressure * unit->thermal_speed;
    return (FaceSolution){
        .mass = unit->density * unit->thermal_speed * face->net.mass,
        .momentum = vec3_scale(unit->pressure, face->net.momentum),
        .energy = Q0 * face->net.energy,
        .energy_kinetic = Q0 * face->kinetic_energy_flux,
        .temperature = unit->temperature * face->emission.T,
        .rho = unit->density * face->emission.rho,
        .wall_velocity = vec3_scale(unit->thermal_speed, wall_velocity),
    };
}

/* A periodic face is interior to the solver; its flux is reported as the cells beside it give it. */
void state_gather_faces(const Run *run, const Flow *flow, FaceSolution *faces, double *areas)
{
    const Reference *unit = &run->setup->reference;
    const Domain *piece = &run->partition.piece;
    const double unit_area = run->model.axisymmetric ? 2 * M_PI * square(unit->length)
                                                     : pow(unit->length, run->model.dimension - 1);
    FaceSolution *own = NEW(FaceSolution, piece->boundary_count);
    double *own_areas = NEW(double, piece->boundary_count);
    for (Index b = 0; b < piece->boundary_count; b++) {
        const BoundaryFace *face = &run->boundary->faces[b];
        const bool wall = boundary_is_wall(face->condition->type);
        own[b] = face_in_si(unit, &flow->faces[b], wall ? face->velocity : vec3(0, 0, 0));
        if (own[b].rho == 0 && !wall)
            own[b].rho = unit->density * density(&flow->gas[piece->boundary[b].cell]);
        own_areas[b] = unit_area * boundary_side(piece, b)->area;
    }
    move(run, FACES, TO_ROOT, own, faces, sizeof *own);
    move(run, FACES, TO_ROOT, own_areas, areas, sizeof *own_areas);
    free(own);
    free(own_areas);
}

static void recall_cells(const Run *run, const Solution *earlier, const Reference *unit, Flow *flow)
{
    const Domain *piece = &run->partition.piece;
    CellSolution *own = NEW(CellSolution, piece->cell_count);
    move(run, CELLS, FROM_ROOT, own, is_root() ? earlier->cells : NULL, sizeof *own);
    /* In a denser gas the same gradients carry less heat. */
    const double heat = smaller(1, run->setup->reference.knudsen / unit->knudsen) /
                        (unit->pressure * unit->thermal_speed);
    const bool rotation = run->model.rotation > 0;
    for (Index c = 0; c < piece->cell_count; c++) {
        const double T = own[c].temperature / unit->temperature;
        flow->gas[c] = (GasState){{own[c].rho / unit->density * T,
                                   vec3_scale(1 / unit->thermal_speed, own[c].u), T,
                                   rotation ? own[c].rotational_temperature / unit->temperature : 1}};
        flow->departure[c].q = vec3_scale(heat, vec3_sub(own[c].q, own[c].q_rotational));
        flow->departure[c].q_rot = vec3_scale(rotation ? heat : 0, own[c].q_rotational);
    }
    free(own);
}

/* A wall emits as much gas as it did, at the temperature that the case now gives it, if it does. */
static void recall_walls(const Run *run, const Solution *earlier, const Reference *unit, Flow *flow)
{
    const Domain *piece = &run->partition.piece;
    FaceSolution *own = NEW(FaceSolution, piece->boundary_count);
    move(run, FACES, FROM_ROOT, own, is_root() ? earlier->faces : NULL, sizeof *own);
    for (Index b = 0; b < piece->boundary_count; b++) {
        const Condition *condition = run->boundary->faces[b].condition;
        Emission *emission = &flow->faces[b].emission;
        const double T = own[b].temperature / unit->temperature;
        if (!boundary_is_wall(condition->type) || condition->specular == 1 || !(T > 0))
            continue;
        if (solves_temperature(condition))
            emission->T = T;
        emission->rho = own[b].rho / unit->density * sqrt(T / emission->T);
    }
    free(own);
}

Flow state_start(const Run *run, bool warm, const Solution *earlier)
{
    const Domain *piece = &run->partition.piece;
    Flow flow = flow_make(piece);
    Reference unit = warm && is_root() ? earlier->setup->reference : run->setup->reference;
    broadcast(&unit, sizeof unit);
    for (Index c = 0; c < piece->cell_count; c++)
        flow.gas[c] = run->problem.facts.start;
    if (warm)
        recall_cells(run, earlier, &unit, &flow);
    boundary_start(run->boundary, &flow);
    if (warm)
        recall_walls(run, earlier, &unit, &flow);
    return flow;
}
