#include "gsis-solve/kinetic/kinetic.h"

#include "gsis-solve/boundary/faces.h"
#include "gsis-solve/kinetic/remap.h"
#include "libgsis/memory.h"

#include <stdlib.h>
#include <string.h>

struct Kinetic {
    const Partition *partition;
    const Planes *planes;
    TransportPlan plan;
    const Transport *transport;
    Workspace *work;
    Flow flow; /* on the part */
    GasState *half;
    double *tallies;
    size_t tally_size;
    bool frozen;
    Remap **remaps;
    WallDistributions walls;
    size_t wall_size; /* of one face's distribution */
};

static void prepare_remaps(Kinetic *kinetic)
{
    const TransportPlan *plan = &kinetic->plan;
    const size_t count = (size_t)plan->ports.remap_count;
    kinetic->wall_size =
        (size_t)plan->quadrature->count * (size_t)field_count(shape_of(plan->model));
    kinetic->walls.incident = NEW(double, count * kinetic->wall_size);
    kinetic->walls.reflected = NEW(double, count * kinetic->wall_size);
    kinetic->remaps = allocate(count, sizeof(Remap *));
    for (Index b = 0; b < plan->domain->boundary_count; b++)
        if (plan->ports.ports[b].kind == PORT_REMAP)
            kinetic->remaps[plan->ports.ports[b].number] =
                remap_new(plan->model, plan->quadrature, boundary_side(plan->domain, b)->normal);
}

bool sweeps_overlap(const Model *model, const Facts *facts, Storage storage, int parts)
{
    return storage == STORAGE_NONE && parts == 1 && facts->basis.refinements == 0 &&
           !facts->loops && !model->axisymmetric;
}

Kinetic *kinetic_new(const Partition *partition, const Model *model, const Quadrature *quadrature,
                     const Problem *problem, Storage storage)
{
    const Domain *part = &partition->part;
    Kinetic *kinetic = NEW(Kinetic, 1);
    TransportPlan *plan = &kinetic->plan;
    kinetic->partition = partition;
    kinetic->planes = &problem->facts.planes;
    *plan = (TransportPlan){
        .model = model,
        .domain = part,
        .halo = partition->part_halo,
        .quadrature = quadrature,
        .ports = ports_make(part, &problem->facts.planes, problem->reflections),
        .span = problem->facts.span,
        .keep_distribution = storage == STORAGE_FULL,
        .several_parts = team_size(TEAM_GROUP) > 1,
        .basis = storage == STORAGE_FULL ? (BasisRecipe){0} : problem->facts.basis,
        .loops = problem->facts.loops,
        .overlap = sweeps_overlap(model, &problem->facts, storage, team_size(TEAM_GROUP)),
    };
    kinetic->flow = flow_make(part);
    kinetic->half = NEW(GasState, part->cell_count);
    kinetic->tally_size = (size_t)tally_size(shape_of(model), part->stride);
    kinetic->tallies = NEW(double, (size_t)part->cell_count * kinetic->tally_size);
    prepare_remaps(kinetic);
    return kinetic;
}

static void drop_blocks(Kinetic *kinetic)
{
    if (!kinetic->work)
        return;
    kinetic->transport->release(kinetic->work);
    schedules_free(kinetic->plan.schedules, blocks_count(&kinetic->plan.blocks));
    free(kinetic->plan.blocks.blocks);
}

void kinetic_use(Kinetic *kinetic, Transports builds)
{
    TransportPlan *plan = &kinetic->plan;
    drop_blocks(kinetic);
    plan->blocks = blocks_make(plan->quadrature, kinetic->planes, builds.wide != NULL);
    kinetic->transport =
        builds.wide && plan->blocks.lanes == WIDE_BLOCK ? builds.wide : builds.narrow;
    blocks_keep_share(&plan->blocks, team_rank(TEAM_PART), team_size(TEAM_PART));
    plan->schedules = schedules_make(plan->domain, plan->quadrature, plan->blocks.blocks,
                                     blocks_count(&plan->blocks), plan->overlap);
    kinetic->work = kinetic->transport->make(plan);
    memset(kinetic->walls.incident, 0,
           (size_t)plan->ports.remap_count * kinetic->wall_size * sizeof(double));
    kinetic->frozen = false;
}

void kinetic_freeze(Kinetic *kinetic)
{
    kinetic->frozen = true;
}

void kinetic_free(Kinetic *kinetic)
{
    drop_blocks(kinetic);
    for (Index i = 0; i < kinetic->plan.ports.remap_count; i++)
        remap_free(kinetic->remaps[i]);
    free(kinetic->remaps);
    free(kinetic->walls.incident);
    free(kinetic->walls.reflected);
    ports_free(&kinetic->plan.ports);
    flow_free(&kinetic->flow);
    free(kinetic->half);
    free(kinetic->tallies);
    free(kinetic);
}

static void gather_part(Kinetic *kinetic, const Flow *flow, const HalfStep *half)
{
    const Shares *cells = &kinetic->partition->part_cells;
    shares_gather_all(cells, flow->gas, kinetic->flow.gas, sizeof(GasState));
    shares_gather_all(cells, flow->departure, kinetic->flow.departure, sizeof(Departure));
    if (kinetic->plan.keep_distribution || kinetic->plan.several_parts)
        shares_gather_all(cells, half->flow.gas, kinetic->half, sizeof(GasState));
    shares_gather_all(&kinetic->partition->part_boundary, flow->faces, kinetic->flow.faces,
                      sizeof(FaceFlow));
}

/* Turns what reached the curved specular walls in the last step into this step's inflow. */
static void reflect_at_walls(const Kinetic *kinetic)
{
    const Ports *ports = &kinetic->plan.ports;
    const size_t total = (size_t)ports->remap_count * kinetic->wall_size;
    team_sum(TEAM_PART, kinetic->walls.incident, total);
    for (Index b = 0; b < kinetic->plan.domain->boundary_count; b++) {
        if (ports->ports[b].kind != PORT_REMAP)
            continue;
        const FaceFlow *face = &kinetic->flow.faces[b];
        const size_t start = (size_t)ports->ports[b].number * kinetic->wall_size;
        remap_reflect(kinetic->remaps[ports->ports[b].number], &face->emission, &face->outgoing,
                      kinetic->walls.incident + start, kinetic->walls.reflected + start);
    }
    memset(kinetic->walls.incident, 0, total * sizeof(double));
}

static void read_tallies(const Kinetic *kinetic, const Flow *flow, HalfStep *half)
{
    const Partition *partition = kinetic->partition;
    const Domain *piece = &partition->piece;
    const Model *model = kinetic->plan.model;
    const double *tally =
        kinetic->tallies + (size_t)shares_own_start(&partition->part_cells) * kinetic->tally_size;
    for (Index c = 0; c < piece->cell_count; c++, tally += kinetic->tally_size) {
        half->flow.gas[c] = flow->gas[c];
        half->flow.departure[c] = flow->departure[c];
        tally_read_cell(model, tally, kinetic->plan.span, &half->flow.gas[c],
                        &half->flow.departure[c]);
        half->hoop[c] = model->axisymmetric ? tally[M_HOOP] : 0;
        for (int s = 0; s < piece->cells[c].side_count; s++)
            half->outflow[side_number(piece, c, s)] = tally_read_outflow(shape_of(model), tally, s);
    }
    halo_update(partition->piece_halo, half->flow.gas, sizeof(GasState));
    halo_update(partition->piece_halo, half->flow.departure, sizeof(Departure));
    halo_update(partition->piece_halo, half->outflow, (size_t)piece->stride * sizeof(Flux));
}

void kinetic_step(Kinetic *kinetic, const Flow *flow, double tolerance, HalfStep *half)
{
    gather_part(kinetic, flow, half);
    reflect_at_walls(kinetic);
    memset(kinetic->tallies, 0,
           (size_t)kinetic->plan.domain->cell_count * kinetic->tally_size * sizeof(double));
    const TransportStep step = {kinetic->flow.gas,   kinetic->flow.departure, kinetic->half,
                                kinetic->flow.faces, kinetic->walls,          tolerance,
                                kinetic->tallies,    kinetic->frozen};
    kinetic->transport->step(kinetic->work, &step);
    shares_sum(&kinetic->partition->part_cells, kinetic->tallies, (int)kinetic->tally_size);
    read_tallies(kinetic, flow, half);
}
