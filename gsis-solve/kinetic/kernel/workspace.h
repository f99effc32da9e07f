/* The kernel's own copy of the mesh part, in its precision, and the arrays that a block fills. */
#ifndef GSIS_WORKSPACE_H
#define GSIS_WORKSPACE_H

#include "gsis-solve/kinetic/kernel.h"
#include "gsis-solve/kinetic/kernel/equilibrium.h"
#include "libgsis/base/memory.h"

#include <stdlib.h>

enum { LOOKAHEAD = 6 }; /* visits */

/* A factor on slopes, which keeps their fourth powers within single precision for f > 1e-11. */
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
} CellRates;

typedef struct {
    CellRates rates;
    Shakhov parts[];
} CellTarget;

/* Where a cell's target and basis are, and how many last visits have still to read them. */
typedef struct {
    Index row, readers;
} Place;

typedef struct {
    Place *places;
    Index *readers; /* of each cell, at the start */
    Index *spare;
    Index spare_count;
} Pool;

/* A block while it is swept. Arrays have a row for each cell, which `places` names. */
typedef struct {
    Velocities block;
    int number, member;
    Real turn_in, turn_out;
    Visit *visits;
    size_t visit_count;
    Place *places;
    Lanes *target;
    Lanes *basis;   /* f that gives the face ratios; then the halo, and the ports for each order */
    Lanes *stored;  /* f itself, with storage = full */
    Lanes *refined; /* the next basis, where that is swept again */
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
    const Index *term_start;
    double *tallies;
    size_t tally_size;
    bool fresh;  /* nothing is kept from an earlier step */
    bool frozen; /* the stored f has had its last correction */

    /*
     * Gradients are taken in axes that make each cell round, so that the length of a gradient
     * bounds the increments to its faces.
     */
    Link *areas; /* for each side: area * normal, and the neighbour's or the port's row */
    Link *arms;  /* for each side: the way to the face, and the number of the side that faces it */
    Link *terms; /* the stencils, each with a last term for the cell itself */
    char *targets;
    size_t target_size;
    Shakhov *emissions;
    Shakhov *corrected, *uncorrected; /* Maxwellians with and without the synthetic correction */

    int sweep_count;
    Sweep *sweeps;
    Visit *ahead; /* of the first-order sweep, when the sweeps overlap */
    Place *fixed; /* each cell in the row of its own number */
    Pool pool;
    Front front;
    Lanes *leaving[ORDER_COUNT]; /* f at the linked ports, [member][port] */
    Lanes *sent, *gains;         /* at the cut ports */
    Lanes *kept_at_cuts;         /* [block][order][cut port] */
    Lanes *distribution;         /* [block][cell], with storage = full */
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

/* The volume that flows out through a side; negative in the lanes that enter. */
INLINE Pack crossing(Shape shape, const Velocities *block, const Link *area, int k)
{
    Pack rate = block->v[0].pack[k] * area->vector[0];
    EACH_AXIS (d, shape.dimension - 1)
        rate += block->v[d + 1].pack[k] * area->vector[d + 1];
    return rate;
}

/* The volume over tau in each lane: the one place for a rate that depends on the speed. */
INLINE Pack collisions_of(const CellRates *cell, const Velocities *block, int k)
{
    (void)block, (void)k;
    return broadcast_pack(cell->collisions);
}

static inline Link *stencil_of(const Workspace *work, Index cell)
{
    return work->terms + work->term_start[cell] + cell;
}

static inline size_t side_total(const Workspace *work)
{
    return side_number(work->plan->domain, work->plan->domain->cell_count, 0);
}

#endif
