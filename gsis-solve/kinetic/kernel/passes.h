/* Passes of a block over the mesh part, each specialised for the shape of the flow. */
#ifndef GSIS_PASSES_H
#define GSIS_PASSES_H

#include "gsis-solve/kinetic/kernel/sweep.h"

INLINE void prefetch(const void *start, size_t bytes)
{
    _Pragma("GCC unroll 8") for (size_t offset = 0; offset < bytes; offset += 64)
        __builtin_prefetch((const char *)start + offset);
}

/* The order of the visits is too irregular for the processor to foresee. */
INLINE void prepare_visit(Shape shape, const Workspace *work, const Sweep *sweep, size_t cell,
                          Order order)
{
    const size_t fields = (size_t)field_count(shape);
    const size_t sides = 2 * (size_t)shape.dimension;
    prefetch(sweep->target + cell * fields, fields * sizeof(Lanes));
    prefetch(work->areas + cell * work->stride, sides * sizeof(Link));
    prefetch(target_of(work, (Index)cell),
             order == FIRST_ORDER ? sizeof(CellTarget) + sizeof(Bell) + 60 : 1);
    if (order == FIRST_ORDER) {
        prefetch(sweep->basis + cell * fields, fields * sizeof(Lanes));
        return;
    }
    prefetch(work->arms + cell * work->stride, sides * sizeof(Link));
    prefetch(work->front.leaving + cell * work->stride, 1);
    prefetch(work->step->tallies + cell * (size_t)tally_size(shape, (int)work->stride),
             (size_t)tally_size(shape, (int)sides) * sizeof(double) + 56);
    prefetch(work->terms + work->plan->domain->term_start[cell] + cell, (sides + 4) * sizeof(Link));
}

/* Needs the cell's sides, so it comes some visits after prepare_visit. */
INLINE void prepare_neighbours(Shape shape, const Workspace *work, const Sweep *sweep, Visit visit,
                               Order order)
{
    const size_t fields = (size_t)field_count(shape);
    const size_t first = (size_t)visit.cell * work->stride;
    /* In 2D the front is short, and what lies upwind is still in the cache. */
    const bool upwind = shape.dimension == 3;
    EACH_SIDE (s, (upwind ? visit.entries : 0U) | (order == SECOND_ORDER ? visit.exits : 0U)) {
        prefetch(sweep->basis + (size_t)work->areas[first + s].index * fields,
                 fields * sizeof(Lanes));
        if (upwind && order == SECOND_ORDER)
            prefetch(&work->front.leaving[work->arms[first + s].index], 1);
    }
}

/* And this after that. */
INLINE void prepare_inflow(Shape shape, const Workspace *work, Visit visit)
{
    const size_t fields = (size_t)field_count(shape);
    const Link *arms = work->arms + (size_t)visit.cell * work->stride;
    EACH_SIDE (s, visit.entries)
        prefetch(work->front.rows + (size_t)work->front.leaving[arms[s].index] * fields,
                 fields * sizeof(Lanes));
}

typedef enum {
    PASS_TARGET,
    PASS_TARGET_AND_FIRST_ORDER,
    PASS_FIRST_ORDER,
    PASS_SECOND_ORDER,
    PASS_CONCLUSIVE
} Pass;

INLINE void run_pass(Shape shape, Workspace *work, const Sweep *sweep, Pass pass)
{
    if (pass == PASS_TARGET) {
        for (Index cell = 0; cell < work->plan->domain->cell_count; cell++)
            evaluate_target(shape, work, sweep, cell);
    } else if (pass <= PASS_FIRST_ORDER) {
        for (size_t i = 0; i < sweep->visit_count; i++) {
            const Visit visit = sweep->visits[i];
            prepare_visit(shape, work, sweep, (size_t)sweep->visits[i + LOOKAHEAD].cell,
                          FIRST_ORDER);
            prepare_neighbours(shape, work, sweep, sweep->visits[i + LOOKAHEAD / 2], FIRST_ORDER);
            if (pass == PASS_TARGET_AND_FIRST_ORDER && (visit.flags & VISIT_FIRST))
                evaluate_target(shape, work, sweep, visit.cell);
            first_order_visit(shape, work, sweep, visit);
        }
    } else {
        front_clear(work);
        for (size_t i = 0; i < sweep->visit_count; i++) {
            prepare_visit(shape, work, sweep, (size_t)sweep->visits[i + LOOKAHEAD * 2 / 3].cell,
                          SECOND_ORDER);
            prepare_neighbours(shape, work, sweep, sweep->visits[i + LOOKAHEAD / 3], SECOND_ORDER);
            if (shape.dimension == 3)
                prepare_inflow(shape, work, sweep->visits[i + 1]);
            second_order_visit(shape, work, sweep, sweep->visits[i], pass == PASS_CONCLUSIVE);
        }
    }
}

#define SPECIALISED(name, ...)                                                                     \
    __attribute__((noinline)) static void name(Workspace *work, const Sweep *sweep, Pass pass)     \
    {                                                                                              \
        run_pass((Shape){__VA_ARGS__}, work, sweep, pass);                                         \
    }

SPECIALISED(sweep_planar, .dimension = 2, .planar = true)
SPECIALISED(sweep_planar_rotation, .dimension = 2, .planar = true, .rotation = true)
SPECIALISED(sweep_axisymmetric, .dimension = 2, .axisymmetric = true)
SPECIALISED(sweep_axisymmetric_rotation, .dimension = 2, .axisymmetric = true, .rotation = true)
SPECIALISED(sweep_spatial, .dimension = 3)
SPECIALISED(sweep_spatial_rotation, .dimension = 3, .rotation = true)

static void sweep_block(Workspace *work, const Sweep *sweep, Pass pass)
{
    const Shape shape = work->shape;
    if (shape.planar)
        (shape.rotation ? sweep_planar_rotation : sweep_planar)(work, sweep, pass);
    else if (shape.axisymmetric)
        (shape.rotation ? sweep_axisymmetric_rotation : sweep_axisymmetric)(work, sweep, pass);
    else
        (shape.rotation ? sweep_spatial_rotation : sweep_spatial)(work, sweep, pass);
}

#endif
