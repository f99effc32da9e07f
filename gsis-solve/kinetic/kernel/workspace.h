/* The kernel's own copy of the mesh part, in its precision, and the arrays that a block fills. */
#ifndef GSIS_WORKSPACE_H
#define GSIS_WORKSPACE_H

#include "gsis-solve/domain/stencil.h"
#include "gsis-solve/kinetic/kernel.h"
#include "gsis-solve/kinetic/kernel/equilibrium.h"
#include "libgsis/memory.h"

#include <stdlib.h>

enum { LOOKAHEAD = 6 }; /* visits */

/* A factor on slopes, so that their fourth powers stay within single precision for f above 1e-11.
 */
#define MAGNIFIED 256

/* A vector and the row, or place, that goes with it. */
typedef struct {
    Real vector[3];
    Index index;
} Link;

typedef struct {
    Real collisions; /* volume / tau */
    Real share;      /* see analytic_share */
    Real section;
    Bell bell[];
} CellTarget;

/* A block while it is swept. Arrays have a row for each cell. */
typedef struct {
    Velocities block;
    int number, member;
    Real turn_in, turn_out;
    Visit *visits;
    size_t visit_count;
    Lanes *target;
    Lanes *basis;  /* f that gives the face ratios; rows for the halo and the ports follow */
    Lanes *stored; /* f itself, with storage = full */
    Lanes *previous_basis, *turning_in, *turning_out; /* axisymmetric: from angle to angle */
} Sweep;

/* Flows through faces, held from the upwind cell's visit to the downwind cell's last. */
typedef struct {
    Lanes *rows;
    Index *spare;
    Index room, spare_count;
    Index *leaving; /* for each side: the row of its outflow, or 0. One more, for ports to read,
                       stays 0. */
} Front;

typedef enum { FIRST_ORDER, SECOND_ORDER, ORDER_COUNT } Order;

struct Workspace {
    const TransportPlan *plan;
    const TransportStep *step;
    Shape shape;
    size_t fields, stride;
    bool fresh; /* nothing is kept from an earlier step */

    /*
     * Gradients are taken in axes that make each cell round, so that the length of a gradient
     * bounds the increments to its faces.
     */
    Link *areas; /* for each side: area * normal, and the neighbour's or the port's row */
    Link *arms;  /* for each side: the way to the face, and the number of the side that faces it */
    Link *terms; /* the stencils, each with a last term for the cell itself */
    char *targets;
    size_t target_size;
    Bell *emissions;
    Bell *corrected, *uncorrected; /* Maxwellians with and without the synthetic correction */

    int sweep_count;
    Sweep *sweeps;
    Front front;
    Lanes *leaving[ORDER_COUNT]; /* f at the linked ports, [member][port] */
    Lanes *sent, *gains;         /* at the cut ports */
    Lanes *kept_at_cuts;         /* [block][order][cut port] */
    Lanes *distribution;         /* [block][cell], with storage = full */
    Lanes *refined;              /* the next basis, where that is swept again */
    Lanes *krylov;
};

static inline Lanes *new_rows(const Workspace *work, size_t count)
{
    return allocate_aligned(count * work->fields, sizeof(Lanes));
}

static inline Lanes *row_at(const Workspace *work, Lanes *rows, size_t index)
{
    return rows + index * work->fields;
}

static inline void copy_rows(const Workspace *work, Lanes *to, const Lanes *from, size_t count)
{
    memcpy(to, from, count * work->fields * sizeof(Lanes));
}

/* to += factor * from */
static inline void add_rows(const Workspace *work, Lanes *to, Real factor, const Lanes *from,
                            size_t count)
{
    for (size_t i = 0; i < count * work->fields; i++)
        EACH_PACK (k)
            to[i].pack[k] += factor * from[i].pack[k];
}

static inline CellTarget *target_of(const Workspace *work, Index cell)
{
    return (CellTarget *)(work->targets + (size_t)cell * work->target_size);
}

static inline Link link_of(Vec3 vector, size_t index)
{
    return (Link){{(Real)vector.x, (Real)vector.y, (Real)vector.z}, (Index)index};
}

static inline size_t side_total(const Workspace *work)
{
    return side_number(work->plan->domain, work->plan->domain->cell_count, 0);
}

static void pack_cell(Workspace *work, Index cell)
{
    const Domain *domain = work->plan->domain;
    const int sides = domain->cells[cell].side_count;
    Tensor shape = {0};
    for (int s = 0; s < sides; s++)
        tensor_add_square(&shape, 0.5, side_of(domain, cell, s)->arm);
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
    Link *link = work->terms + domain->term_start[cell] + cell;
    Vec3 own = {0};
    for (Index t = domain->term_start[cell]; t < domain->term_start[cell + 1]; t++) {
        const Vec3 weight = vec3_scale(MAGNIFIED, tensor_apply(&stretch, domain->terms[t].weight));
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
    const size_t rows = (size_t)domain_extent(plan->domain) + (size_t)plan->ports.count;
    size_t longest = 0;
    for (int b = 0; b < blocks_count(&plan->blocks); b++)
        longest = plan->schedules[b].length > longest ? plan->schedules[b].length : longest;
    work->sweep_count = plan->loops || work->shape.axisymmetric ? plan->blocks.members : 1;
    work->sweeps = allocate_aligned((size_t)work->sweep_count, sizeof(Sweep));
    for (int i = 0; i < work->sweep_count; i++) {
        Sweep *sweep = &work->sweeps[i];
        sweep->visits = NEW(Visit, longest + LOOKAHEAD);
        sweep->target = new_rows(work, cells);
        sweep->basis = new_rows(work, rows);
        if (work->shape.axisymmetric) {
            sweep->previous_basis = new_rows(work, rows);
            sweep->turning_in = new_rows(work, cells);
            sweep->turning_out = new_rows(work, cells);
        }
    }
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
    pack_geometry(work);
    allocate_sweeps(work);
    work->target_size = sizeof(CellTarget) + (work->shape.rotation ? 2 : 1) * sizeof(Bell);
    work->targets = allocate_aligned(cells, work->target_size);
    work->emissions = NEW(Bell, plan->domain->boundary_count);
    if (plan->keep_distribution || plan->several_parts) {
        work->corrected = NEW(Bell, cells);
        work->uncorrected = NEW(Bell, cells);
    }
    work->front.leaving = NEW(Index, side_total(work) + 1);
    for (int order = 0; order < ORDER_COUNT; order++)
        work->leaving[order] =
            new_rows(work, (size_t)plan->blocks.members * (size_t)ports->linked_count);
    work->sent = new_rows(work, (size_t)work->sweep_count * (size_t)ports->cut_count);
    work->gains = new_rows(work, (size_t)ports->cut_count);
    work->kept_at_cuts = new_rows(work, blocks * ORDER_COUNT * (size_t)ports->cut_count);
    if (plan->keep_distribution)
        work->distribution = new_rows(work, blocks * cells);
    else if (plan->tetrahedra)
        work->refined = new_rows(work, cells);
    return work;
}

static void workspace_release(Workspace *work)
{
    for (int i = 0; i < work->sweep_count; i++) {
        const Sweep *sweep = &work->sweeps[i];
        void *arrays[] = {sweep->visits,         sweep->target,     sweep->basis,
                          sweep->previous_basis, sweep->turning_in, sweep->turning_out};
        for (size_t a = 0; a < sizeof arrays / sizeof *arrays; a++)
            free(arrays[a]);
    }
    void *arrays[] = {work->areas,         work->arms,         work->terms,       work->targets,
                      work->emissions,     work->corrected,    work->uncorrected, work->sweeps,
                      work->front.leaving, work->front.rows,   work->front.spare, work->leaving[0],
                      work->leaving[1],    work->sent,         work->gains,       work->krylov,
                      work->kept_at_cuts,  work->distribution, work->refined,     work};
    for (size_t a = 0; a < sizeof arrays / sizeof *arrays; a++)
        free(arrays[a]);
}

#endif
