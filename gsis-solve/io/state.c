#include "gsis-solve/io/state.h"

#include "gsis-solve/domain/drop.h"
#include "libgsis/base/memory.h"

#include <stdlib.h>
#include <string.h>

/* A rank's cells, or its sides that are boundary faces of the mesh, by their numbers there. */
typedef struct {
    Index count;
    Index *origins;
} Items;

static Items cell_items(const Domain *piece)
{
    const Items items = {piece->cell_count, NEW(Index, piece->cell_count)};
    for (Index c = 0; c < piece->cell_count; c++)
        items.origins[c] = piece->cells[c].origin;
    return items;
}

static Items face_items(const Domain *piece, const SidePlace *places, Index count)
{
    const Items items = {count, NEW(Index, count)};
    for (Index i = 0; i < count; i++)
        items.origins[i] = side_of(piece, places[i].cell, places[i].side)->origin;
    return items;
}

typedef enum { TO_ROOT, FROM_ROOT } Way;

/* `whole` is in the mesh's order. Uses up the items. */
static void move(Items items, Way way, void *own, void *whole, size_t size)
{
    Shares all = shares_make(TEAM_ALL, items.count);
    const Shares *shares = &all;
    const size_t count = whole && is_root() ? (size_t)shares_total(shares) : 0;
    Index *origins = NEW(Index, count);
    shares_gather(shares, items.origins, origins, sizeof *origins);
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
    free(items.origins);
    shares_free(&all);
}

static CellSolution cell_in_si(const Model *model, const GasState *gas, const Departure *departure)
{
    const Reference *unit = &model->units;
    const Departure loads =
        departure_scale(unit->pressure * unit->thermal_speed, unit->pressure, *departure);
    CellSolution cell = {.rho = unit->density * density(gas),
                         .u = vec3_scale(unit->thermal_speed, gas->u),
                         .temperature = unit->temperature * gas->T,
                         .q = loads.q};
    memcpy(cell.stress, loads.stress.at, sizeof cell.stress);
    EACH_MODE (m, model->mode_count) {
        const Mode *mode = &model->species.modes[m];
        cell.modes[mode->name].temperature =
            mode_temperature(mode, unit->temperature * gas->T_mode[m]);
        cell.modes[mode->name].q = loads.q_mode[m];
        cell.q = vec3_add(cell.q, loads.q_mode[m]);
    }
    return cell;
}

void state_gather_cells(const Run *run, const Flow *flow, CellSolution *cells)
{
    const Domain *piece = &run->partition.piece;
    CellSolution *own = NEW(CellSolution, piece->cell_count);
    for (Index c = 0; c < piece->cell_count; c++) {
        GasState gas = flow->gas[c];
        gas.p += sloping_pressure(&run->model, piece->cells[c].centre);
        own[c] = cell_in_si(&run->model, &gas, &flow->departure[c]);
    }
    move(cell_items(piece), TO_ROOT, own, cells, sizeof *own);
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
        .impingement = unit->density * unit->thermal_speed * face->outgoing.mass,
    };
}

/* A periodic face is interior to the solver. Its flux is that of the moments on its two sides. */
static FaceFlow periodic_flow(const Model *model, const Flow *flow, Index cell, const Side *side)
{
    FaceFlow face = {0};
    const Index cells[2] = {cell, side->neighbour};
    for (int i = 0; i < 2; i++) {
        const GasState *gas = &flow->gas[cells[i]];
        const Departure *departure = &flow->departure[cells[i]];
        const Vec3 traction =
            vec3_step(tensor_apply(&departure->stress, side->normal), gas->p, side->normal);
        Flux flux = flux_scale(vec3_dot(gas->u, side->normal), conserved(model, gas));
        flux.momentum = vec3_add(flux.momentum, traction);
        flux.energy += vec3_dot(traction, gas->u) + conducted(departure, side->normal).energy;
        face.net = flux_step(face.net, 0.5, flux);
        face.outgoing = flux_step(face.outgoing, 0.5, half_range_flux(model, gas, side->normal));
        face.emission.rho += 0.5 * density(gas);
        face.emission.T += 0.5 * gas->T;
    }
    face.kinetic_energy_flux = face.net.energy;
    return face;
}

/* The piece's boundary faces, then its periodic ones. */
static Index list_outer_sides(const Domain *piece, SidePlace *places)
{
    Index count = piece->boundary_count;
    memcpy(places, piece->boundary, (size_t)count * sizeof *places);
    for (Index c = 0; c < piece->cell_count; c++)
        for (int s = 0; s < piece->cells[c].side_count; s++)
            if (side_of(piece, c, s)->periodic)
                places[count++] = (SidePlace){c, s};
    return count;
}

static FaceFlow with_slope(const Run *run, const Flow *flow, SidePlace place, FaceFlow face)
{
    const Domain *piece = &run->partition.piece;
    const Side *side = side_of(piece, place.cell, place.side);
    const double more =
        sloping_pressure(&run->model, vec3_add(piece->cells[place.cell].centre, side->arm));
    const double denser = 1 + more / flow->gas[place.cell].p;
    face.net.momentum = vec3_step(face.net.momentum, more, side->normal);
    face.emission.rho *= denser;
    face.outgoing.mass *= denser;
    return face;
}

static FaceSolution reported_face(const Run *run, const Flow *flow, Index number, SidePlace place)
{
    const Domain *piece = &run->partition.piece;
    if (number >= piece->boundary_count) {
        const FaceFlow face = with_slope(
            run, flow, place,
            periodic_flow(&run->model, flow, place.cell, side_of(piece, place.cell, place.side)));
        return face_in_si(&run->model.units, &face, vec3(0, 0, 0));
    }
    const BoundaryFace *boundary = &run->boundary->faces[number];
    const bool wall = boundary->condition.kind->wall;
    FaceFlow face = with_slope(run, flow, place, flow->faces[number]);
    if (!wall && face.emission.rho == 0)
        face.emission.rho = density(&flow->gas[place.cell]);
    return face_in_si(&run->model.units, &face, wall ? boundary->velocity : vec3(0, 0, 0));
}

void state_gather_faces(const Run *run, const Flow *flow, FaceSolution *faces, double *areas)
{
    const Domain *piece = &run->partition.piece;
    SidePlace *places = piece->boundary;
    Index count = piece->boundary_count;
    if (run->problem.facts.loops) {
        places = NEW(SidePlace, side_number(piece, piece->cell_count, 0));
        count = list_outer_sides(piece, places);
        halo_update(run->partition.piece_halo, flow->gas, sizeof(GasState));
        halo_update(run->partition.piece_halo, flow->departure, sizeof(Departure));
    }
    FaceSolution *own = NEW(FaceSolution, count);
    double *own_areas = NEW(double, count);
    for (Index i = 0; i < count; i++) {
        own[i] = reported_face(run, flow, i, places[i]);
        own_areas[i] =
            unit_area(&run->model) * side_of(piece, places[i].cell, places[i].side)->area;
    }
    move(face_items(piece, places, count), TO_ROOT, own, faces, sizeof *own);
    move(face_items(piece, places, count), TO_ROOT, own_areas, areas, sizeof *own_areas);
    if (places != piece->boundary)
        free(places);
    free(own);
    free(own_areas);
}

/* `unit` are the scales of the cell's own flow, and `heat` the factor on its heat fluxes. */
static void recall_cell(const Model *model, const CellSolution *cell, const Reference *unit,
                        double heat, GasState *gas, Departure *departure)
{
    const double T = cell->temperature / unit->temperature;
    const double rescaled = model->units.temperature / unit->temperature;
    *gas = equilibrium_state(model, cell->rho / unit->density * T,
                             vec3_scale(1 / unit->thermal_speed, cell->u), T);
    Departure found = {.q = cell->q};
    for (int name = 0; name < MAX_MODES; name++)
        found.q = vec3_sub(found.q, cell->modes[name].q);
    EACH_MODE (m, model->mode_count) {
        const Mode *mode = &model->species.modes[m];
        gas->T_mode[m] = mode_level(mode, rescaled * cell->modes[mode->name].temperature) /
                         model->units.temperature;
        found.q_mode[m] = cell->modes[mode->name].q;
    }
    *departure = departure_scale(heat, 0, found);
}

static void recall_cells(const Run *run, const Solution *earlier, const Reference *unit, Flow *flow)
{
    const Domain *piece = &run->partition.piece;
    CellSolution *own = NEW(CellSolution, piece->cell_count);
    move(cell_items(piece), FROM_ROOT, own, is_root() ? earlier->cells : NULL, sizeof *own);
    /* In a denser gas the same gradients carry less heat. */
    const double heat = smaller(1, run->model.units.knudsen / unit->knudsen) /
                        (unit->pressure * unit->thermal_speed);
    for (Index c = 0; c < piece->cell_count; c++) {
        recall_cell(&run->model, &own[c], unit, heat, &flow->gas[c], &flow->departure[c]);
        flow->gas[c].p -= sloping_pressure(&run->model, piece->cells[c].centre);
    }
    free(own);
}

/* A wall emits as much gas as it did, at the temperature that the case now gives it, if it does. */
static void recall_walls(const Run *run, const Solution *earlier, const Reference *unit, Flow *flow)
{
    const Domain *piece = &run->partition.piece;
    FaceSolution *own = NEW(FaceSolution, piece->boundary_count);
    move(face_items(piece, piece->boundary, piece->boundary_count), FROM_ROOT, own,
         is_root() ? earlier->faces : NULL, sizeof *own);
    for (Index b = 0; b < piece->boundary_count; b++) {
        const Condition *condition = &run->boundary->faces[b].condition;
        Emission *emission = &flow->faces[b].emission;
        const double T = own[b].temperature / unit->temperature;
        if (!condition->kind->wall || condition->specular == 1 || !(T > 0))
            continue;
        if (solves_temperature(condition))
            emission->T = T;
        emission->rho = own[b].rho / unit->density * sqrt(T / emission->T);
        emission->rho -=
            sloping_pressure(&run->model, vec3_add(piece->cells[piece->boundary[b].cell].centre,
                                                   boundary_side(piece, b)->arm)) /
            emission->T;
    }
    free(own);
}

Flow state_start(const Run *run, bool warm, const Solution *earlier, Reference earlier_units)
{
    const Domain *piece = &run->partition.piece;
    const Facts *facts = &run->problem.facts;
    Flow flow = flow_make(piece);
    broadcast(&earlier_units, sizeof earlier_units);
    for (Index c = 0; c < piece->cell_count; c++)
        flow.gas[c] = facts->front.present ? state_beside(&facts->front, piece->cells[c].centre)
                                           : facts->start;
    if (warm)
        recall_cells(run, earlier, &earlier_units, &flow);
    boundary_start(run->boundary, &flow);
    if (warm)
        recall_walls(run, earlier, &earlier_units, &flow);
    return flow;
}
