#include "gsis-solve/kinetic/kinetic.h"

#include "gsis-solve/kinetic/reflection.h"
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
    const Boundary *boundary;
    Lobe *lobes; /* on the part; NULL if no wall has any */
};

/* The sweeps cannot overlap if the first-order result is needed whole: by another sweep, mesh part
 * or angle. */
static TransportPlan outline_plan(const Model *model, const Quadrature *quadrature,
                                  const Facts *facts, Storage storage, int parts)
{
    return (TransportPlan){
        .model = model,
        .quadrature = quadrature,
        .span = facts->span,
        .keep_distribution = storage == STORAGE_FULL,
        .several_parts = parts > 1,
        .basis = storage == STORAGE_FULL ? (BasisRecipe){.flat = facts->basis.flat} : facts->basis,
        .loops = facts->loops,
        .overlap = storage == STORAGE_NONE && parts == 1 && facts->basis.refinements == 0 &&
                   !facts->loops && !model->axisymmetric,
    };
}

static const Transport *build_for(Transports builds, const Blocks *blocks)
{
    return builds.wide && blocks->lanes == WIDE_BLOCK ? builds.wide : builds.narrow;
}

Workload kinetic_workload(const Domain *whole, const Quadrature *quadrature, const Facts *facts,
                          Transports builds)
{
    Blocks blocks = blocks_make(quadrature, &facts->planes, builds.wide != NULL);
    const double visits = schedules_mean_visits(whole, quadrature, &blocks);
    free(blocks.blocks);
    blocks.blocks = NULL;
    return (Workload){build_for(builds, &blocks), blocks, visits};
}

double kinetic_bytes(const Model *model, const Quadrature *quadrature, const Facts *facts,
                     Storage storage, Layout layout, const Workload *load, const Sizes *part)
{
    TransportPlan plan = outline_plan(model, quadrature, facts, storage, layout.parts);
    plan.blocks = load->blocks;
    plan.blocks.families = (plan.blocks.families + layout.groups - 1) / layout.groups;
    return flow_bytes(part) +
           part->cells * tally_size(shape_of(model), part->stride) * sizeof(double) +
           schedules_bytes(part->cells * load->visits, blocks_count(&plan.blocks), plan.overlap) +
           load->transport->bytes(&plan, part, load->visits) +
           specular_bytes(model, quadrature->count, part->cells, part->remapped_faces);
}

/* Takes from the faces what may vary along a boundary. */
static void learn_faces(Kinetic *kinetic)
{
    const Partition *partition = kinetic->partition;
    double *own = NEW(double, partition->piece.boundary_count);
    double *all = NEW(double, partition->part.boundary_count);
    bool lobed = false;
    for (Index b = 0; b < partition->piece.boundary_count; b++) {
        own[b] = kinetic->boundary->faces[b].condition.specular;
        lobed |= kinetic->boundary->faces[b].condition.lobed != NULL;
    }
    shares_gather_all(&partition->part_boundary, own, all, sizeof *own);
    for (Index b = 0; b < partition->part.boundary_count; b++)
        kinetic->plan.ports.ports[b].specular = all[b];
    if (all_max(lobed) > 0)
        kinetic->lobes = NEW(Lobe, partition->part.boundary_count);
    free(own);
    free(all);
}

Kinetic *kinetic_new(const Partition *partition, const Model *model, const Quadrature *quadrature,
                     const Boundary *boundary, const Problem *problem, Storage storage)
{
    const Domain *part = &partition->part;
    Kinetic *kinetic = NEW(Kinetic, 1);
    TransportPlan *plan = &kinetic->plan;
    kinetic->partition = partition;
    kinetic->planes = &problem->facts.planes;
    *plan = outline_plan(model, quadrature, &problem->facts, storage, team_size(TEAM_GROUP));
    plan->domain = part;
    plan->halo = partition->part_halo;
    plan->ports = ports_make(part, &problem->facts.planes, problem->reflections);
    kinetic->flow = flow_make(part);
    kinetic->half = NEW(GasState, part->cell_count);
    kinetic->tally_size = (size_t)tally_size(shape_of(model), part->stride);
    kinetic->tallies = NEW(double, (size_t)part->cell_count * kinetic->tally_size);
    kinetic->specular = specular_new(plan, &boundary->discrete);
    kinetic->boundary = boundary;
    learn_faces(kinetic);
    return kinetic;
}

static void drop_blocks(Kinetic *kinetic)
{
    if (!kinetic->work)
        return;
    kinetic->transport->release(kinetic->work);
    schedules_free(kinetic->plan.schedules, blocks_count(&kinetic->plan.blocks));
    free(kinetic->plan.blocks.blocks);
    kinetic->work = NULL;
}

void kinetic_use(Kinetic *kinetic, Transports builds)
{
    TransportPlan *plan = &kinetic->plan;
    drop_blocks(kinetic);
    plan->blocks = blocks_make(plan->quadrature, kinetic->planes, builds.wide != NULL);
    kinetic->transport = build_for(builds, &plan->blocks);
    blocks_keep_share(&plan->blocks, team_rank(TEAM_PART), team_size(TEAM_PART));
    plan->schedules = schedules_make(plan->domain, plan->quadrature, plan->blocks.blocks,
                                     blocks_count(&plan->blocks), plan->overlap);
    kinetic->work = kinetic->transport->make(plan);
    kinetic->frozen = false;
}

void kinetic_regrid(Kinetic *kinetic, const Quadrature *old, const HalfRange *rule)
{
    drop_blocks(kinetic);
    Specular *specular = specular_new(&kinetic->plan, rule);
    specular_inherit(specular, kinetic->specular, old);
    specular_free(kinetic->specular);
    kinetic->specular = specular;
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
    free(kinetic->lobes);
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

static void aim_lobes(const Kinetic *kinetic, const Flow *flow)
{
    const Boundary *boundary = kinetic->boundary;
    Lobe *own = NEW(Lobe, boundary->piece->boundary_count);
    HalfRange rule = boundary->discrete;
    for (Index b = 0; b < boundary->piece->boundary_count; b++) {
        rule.last = &boundary->sums[b];
        own[b] = reflection_lobe(&kinetic->plan, &rule, &boundary->faces[b], &flow->faces[b]);
    }
    shares_gather_all(&kinetic->partition->part_boundary, own, kinetic->lobes, sizeof *own);
    free(own);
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
    if (kinetic->lobes)
        aim_lobes(kinetic, flow);
    const SpecularWalls walls = specular_reflect(kinetic->specular, &kinetic->flow);
    memset(kinetic->tallies, 0,
           (size_t)kinetic->plan.domain->cell_count * kinetic->tally_size * sizeof(double));
    const TransportStep step = {
        kinetic->flow.gas, kinetic->flow.departure, kinetic->half,   kinetic->flow.faces, walls,
        tolerance,         kinetic->tallies,        kinetic->frozen, kinetic->lobes};
    kinetic->transport->step(kinetic->work, &step);
    specular_collect(kinetic->specular);
    shares_sum(&kinetic->partition->part_cells, kinetic->tallies, (int)kinetic->tally_size);
    read_tallies(kinetic, flow, half);
}
