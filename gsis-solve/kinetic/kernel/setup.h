/* Makes and frees the kernel's workspace. */
#ifndef GSIS_SETUP_H
#define GSIS_SETUP_H

#include "gsis-solve/domain/stencil.h"
#include "gsis-solve/kinetic/kernel/front.h"
#include "gsis-solve/kinetic/kernel/places.h"

static inline Link link_of(Vec3 vector, size_t index)
{
    return (Link){{(Real)vector.x, (Real)vector.y, (Real)vector.z}, (Index)index};
}

static void pack_cell(Workspace *work, Index cell)
{
    const Domain *domain = work->plan->domain;
    const int sides = domain->cells[cell].side_count;
    const Tensor shape = cell_shape(domain, cell);
    const Tensor stretch = tensor_power(shape, 0.5, DBL_EPSILON);
    const Tensor shrink = tensor_power(shape, -0.5, DBL_EPSILON);
    for (int s = 0; s < sides; s++) {
        const Side *side = side_of(domain, cell, s);
        const size_t number = side_number(domain, cell, s);
        work->areas[number] =
            link_of(vec3_scale(side->area, side->normal), (size_t)side->neighbour);
        work->arms[number] = link_of(tensor_apply(&shrink, side->arm),
                                     side_number(domain, side->neighbour, side->twin));
    }
    Link *link = stencil_of(work, cell);
    Vec3 own = {0};
    for (Index t = domain->term_start[cell]; t < domain->term_start[cell + 1]; t++) {
        const Vec3 weight = vec3_scale(work->plan->basis.flat ? 0 : MAGNIFIED,
                                       tensor_apply(&stretch, domain->terms[t].weight));
        *link++ = link_of(weight, (size_t)domain->terms[t].cell);
        own = vec3_sub(own, weight);
    }
    *link = link_of(own, (size_t)cell);
}

static void pack_geometry(Workspace *work)
{
    const Domain *domain = work->plan->domain;
    const Ports *ports = &work->plan->ports;
    work->areas = allocate_aligned(side_total(work), sizeof(Link));
    work->arms = allocate_aligned(side_total(work), sizeof(Link));
    work->terms = NEW(Link, domain->term_count + domain->cell_count);
    for (Index c = 0; c < domain->cell_count; c++)
        pack_cell(work, c);
    for (Index p = 0; p < ports->count; p++) {
        const SidePlace place = ports->ports[p].place;
        const size_t number = side_number(domain, place.cell, place.side);
        work->areas[number].index = domain_extent(domain) + p;
        work->arms[number].index = (Index)side_total(work);
    }
}

static void allocate_sweeps(Workspace *work)
{
    const TransportPlan *plan = work->plan;
    const size_t cells = (size_t)plan->domain->cell_count;
    const size_t rows =
        (size_t)domain_extent(plan->domain) + ORDER_COUNT * (size_t)plan->ports.count;
    size_t longest = 0;
    for (int b = 0; b < blocks_count(&plan->blocks); b++)
        if (longest < plan->schedules[b].route.visit_count)
            longest = plan->schedules[b].route.visit_count;
    work->ahead = NEW(Visit, longest + LOOKAHEAD);
    work->sweep_count = plan->loops || work->shape.axisymmetric ? plan->blocks.members : 1;
    work->sweeps = allocate_aligned((size_t)work->sweep_count, sizeof(Sweep));
    for (int i = 0; i < work->sweep_count; i++) {
        Sweep *sweep = &work->sweeps[i];
        sweep->visits = NEW(Visit, longest + LOOKAHEAD);
        sweep->target = new_rows(work, cells);
        sweep->basis = new_rows(work, rows);
        if (plan->basis.refinements > 0)
            sweep->refined = new_rows(work, cells);
        if (work->shape.axisymmetric) {
            sweep->previous_basis = new_rows(work, rows);
            sweep->turning_in = new_rows(work, cells);
            sweep->turning_out = new_rows(work, cells);
        }
    }
}

static size_t target_size(Shape shape)
{
    return sizeof(CellTarget) + (size_t)(1 + shape.modes) * sizeof(Shakhov);
}

static Workspace *workspace_make(const TransportPlan *plan)
{
    const Ports *ports = &plan->ports;
    const size_t cells = (size_t)plan->domain->cell_count;
    const size_t blocks = (size_t)blocks_count(&plan->blocks);
    Workspace *work = NEW(Workspace, 1);
    work->plan = plan;
    work->shape = shape_of(plan->model);
    work->fields = (size_t)field_count(work->shape);
    work->stride = (size_t)plan->domain->stride;
    work->fresh = true;
    work->term_start = plan->domain->term_start;
    work->tally_size = (size_t)tally_size(work->shape, plan->domain->stride);
    pack_geometry(work);
    allocate_sweeps(work);
    places_make(work);
    work->target_size = target_size(work->shape);
    work->targets = allocate_aligned(cells, work->target_size);
    work->emissions = NEW(Shakhov, plan->domain->boundary_count);
    if (plan->keep_distribution || plan->several_parts) {
        work->corrected = NEW(Shakhov, cells);
        work->uncorrected = NEW(Shakhov, cells);
    }
    front_make(work);
    for (int order = 0; order < ORDER_COUNT; order++)
        work->leaving[order] =
            new_rows(work, (size_t)plan->blocks.members * (size_t)ports->linked_count);
    work->sent = new_rows(work, (size_t)work->sweep_count * (size_t)ports->cut_count);
    work->gains = new_rows(work, (size_t)ports->cut_count);
    work->kept_at_cuts = new_rows(work, blocks * ORDER_COUNT * (size_t)ports->cut_count);
    if (plan->keep_distribution)
        work->distribution = new_rows(work, blocks * cells);
    return work;
}

/* What the functions above take. Of the plan, the blocks are only counted and the rest is flags. */
static double workspace_bytes(const TransportPlan *plan, const Sizes *part, double visits)
{
    const Shape shape = shape_of(plan->model);
    const double row = (double)field_count(shape) * sizeof(Lanes);
    const double members = plan->blocks.members;
    const double blocks = blocks_count(&plan->blocks);
    const double sweeps = plan->loops || shape.axisymmetric ? members : 1;
    const double rows = (shape.axisymmetric ? 5 : 2) + (plan->basis.refinements > 0);
    const double corrections = plan->keep_distribution || plan->several_parts ? 2 : 0;
    const double per_cell = sweeps * (rows * row + visits * sizeof(Visit)) +
                            (2 * part->stride + 1) * (double)sizeof(Link) +
                            (double)target_size(shape) + corrections * sizeof(Shakhov) +
                            (part->stride + 2) * (double)sizeof(Index) + 2 * sizeof(Place) +
                            (plan->keep_distribution ? blocks * row : 0);
    const double linked = members * (ORDER_COUNT + (plan->loops ? LOOP_BASIS + 3 : 0));
    return part->cells * per_cell + part->terms * sizeof(Link) +
           row * (part->boundary_faces * 2 * ORDER_COUNT + part->linked_faces * linked +
                  part->cut_faces * ORDER_COUNT * (blocks + 3));
}

static void workspace_release(Workspace *work)
{
    for (int i = 0; i < work->sweep_count; i++) {
        const Sweep *sweep = &work->sweeps[i];
        void *arrays[] = {sweep->visits,         sweep->target,     sweep->basis,
                          sweep->previous_basis, sweep->turning_in, sweep->turning_out,
                          sweep->refined};
        for (size_t a = 0; a < sizeof arrays / sizeof *arrays; a++)
            free(arrays[a]);
    }
    front_free(&work->front);
    places_free(work);
    void *arrays[] = {work->areas,
                      work->arms,
                      work->terms,
                      work->targets,
                      work->emissions,
                      work->corrected,
                      work->uncorrected,
                      work->sweeps,
                      work->leaving[0],
                      work->leaving[1],
                      work->sent,
                      work->gains,
                      work->krylov,
                      work->kept_at_cuts,
                      work->distribution,
                      work->ahead,
                      work};
    for (size_t a = 0; a < sizeof arrays / sizeof *arrays; a++)
        free(arrays[a]);
}

#endif
