#include "gsis-solve/kinetic/kinetic.h"

#include "libgsis/base/memory.h"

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
    Specular *specular;
};

bool sweeps_overlap(const Model *model, const Facts *facts, Storage storage, int parts)
{
    return storage == STORAGE_NONE && parts == 1 && facts->basis.refinements == 0 &&
           !facts->loops && !model->axisymmetric;
}

Kinetic *kinetic_new(const Partition *partition, const Model *model, const Quadrature *quadrature,
                     const HalfRange *rule, const Problem *problem, Storage storage)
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
    plan->basis.flat = problem->facts.basis.flat;
    kinetic->flow = flow_make(part);
    kinetic->half = NEW(GasState, part->cell_count);
    kinetic->tally_size = (size_t)tally_size(shape_of(model), part->stride);
    kinetic->tallies = NEW(double, (size_t)part->cell_count * kinetic->tally_size);
    kinetic->specular = specular_new(plan, rule);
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
    kinetic->frozen = false;
}

Specular *kinetic_specular(const Kinetic *kinetic)
{
    return kinetic->specular;
}

bool kinetic_freeze(Kinetic *kinetic)
{
    const bool was = kinetic->frozen;
    kinetic->frozen = true;
    return !was;
}

void kinetic_free(Kinetic *kinetic)
{
    drop_blocks(kinetic);
    specular_free(kinetic->specular);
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
    const SpecularWalls walls = specular_reflect(kinetic->specular, &kinetic->flow);
    memset(kinetic->tallies, 0,
           (size_t)kinetic->plan.domain->cell_count * kinetic->tally_size * sizeof(double));
    const TransportStep step = {
        kinetic->flow.gas, kinetic->flow.departure, kinetic->half,  kinetic->flow.faces, walls,
        tolerance,         kinetic->tallies,        kinetic->frozen};
    kinetic->transport->step(kinetic->work, &step);
    specular_collect(kinetic->specular);
    shares_sum(&kinetic->partition->part_cells, kinetic->tallies, (int)kinetic->tally_size);
    read_tallies(kinetic, flow, half);
}
