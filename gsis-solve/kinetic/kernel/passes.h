/* Passes of a block over the mesh part, each specialised for the shape of the flow. */
#ifndef GSIS_PASSES_H
#define GSIS_PASSES_H

#include "gsis-solve/kinetic/kernel/fetch.h"
#include "gsis-solve/kinetic/kernel/first_order.h"
#include "gsis-solve/kinetic/kernel/second_order.h"

typedef enum {
    PASS_TARGET,
    PASS_TARGET_AND_FIRST_ORDER,
    PASS_FIRST_ORDER,
    PASS_SECOND_ORDER,
    PASS_CONCLUSIVE
} Pass;

typedef struct {
    const Visit *start, *end;
} Stretch;

INLINE void first_order_pass(Shape shape, Workspace *work, const Sweep *sweep, Stretch stretch,
                             Pass pass)
{
    for (const Visit *visit = stretch.start; visit < stretch.end; visit++) {
        fetch_for_first_order(shape, work, sweep, visit);
        if (is_pooled(work, sweep) && (visit->flags & VISIT_FIRST))
            pool_take(&work->pool, visit->cell);
        if (pass != PASS_FIRST_ORDER && (visit->flags & VISIT_FIRST))
            evaluate_target(shape, work, sweep, visit->cell);
        if (pass != PASS_TARGET)
            first_order_visit(shape, work, sweep, *visit);
    }
}

INLINE void second_order_pass(Shape shape, Workspace *work, const Sweep *sweep, Stretch stretch,
                              Pass pass)
{
    for (const Visit *visit = stretch.start; visit < stretch.end; visit++) {
        fetch_for_second_order(shape, work, sweep, visit);
        second_order_visit(shape, work, sweep, *visit, pass == PASS_CONCLUSIVE);
        if (is_pooled(work, sweep) && (visit->flags & VISIT_LAST))
            pool_release(work, visit->cell);
    }
}

typedef void PassFunction(Workspace *work, const Sweep *sweep, Stretch stretch, Pass pass);

#define SPECIALISED(name, ...)                                                                     \
    static void name##_first(Workspace *work, const Sweep *sweep, Stretch stretch, Pass pass)      \
    {                                                                                              \
        first_order_pass((Shape){__VA_ARGS__}, work, sweep, stretch, pass);                        \
    }                                                                                              \
    static void name##_second(Workspace *work, const Sweep *sweep, Stretch stretch, Pass pass)     \
    {                                                                                              \
        second_order_pass((Shape){__VA_ARGS__}, work, sweep, stretch, pass);                       \
    }                                                                                              \
    static PassFunction *const name[ORDER_COUNT] = {name##_first, name##_second}

SPECIALISED(sweep_planar, .dimension = 2, .planar = true);
SPECIALISED(sweep_planar_with_modes, .dimension = 2, .planar = true,
            .modes = some_modes(work->shape.modes));
SPECIALISED(sweep_axisymmetric, .dimension = 2, .axisymmetric = true);
SPECIALISED(sweep_axisymmetric_with_modes, .dimension = 2, .axisymmetric = true,
            .modes = some_modes(work->shape.modes));
SPECIALISED(sweep_spatial, .dimension = 3);
SPECIALISED(sweep_spatial_with_modes, .dimension = 3, .modes = some_modes(work->shape.modes));

static PassFunction *const *passes_for(Shape shape)
{
    if (shape.planar)
        return shape.modes > 0 ? sweep_planar_with_modes : sweep_planar;
    if (shape.axisymmetric)
        return shape.modes > 0 ? sweep_axisymmetric_with_modes : sweep_axisymmetric;
    return shape.modes > 0 ? sweep_spatial_with_modes : sweep_spatial;
}

static Order order_of(Pass pass)
{
    return pass <= PASS_FIRST_ORDER ? FIRST_ORDER : SECOND_ORDER;
}

static void sweep_stretch(Workspace *work, const Sweep *sweep, Stretch stretch, Pass pass)
{
    passes_for(work->shape)[order_of(pass)](work, sweep, stretch, pass);
}

static void sweep_block(Workspace *work, const Sweep *sweep, Pass pass)
{
    if (order_of(pass) == SECOND_ORDER)
        front_clear(work);
    sweep_stretch(work, sweep, (Stretch){sweep->visits, sweep->visits + sweep->visit_count}, pass);
}

/* Both sweeps, the second close behind the first. */
static void sweep_overlapped(Workspace *work, const Sweep *sweep, const Overlap *overlap)
{
    Stretch first = {work->ahead, work->ahead};
    route_unpack(&overlap->route, work->ahead);
    front_clear(work);
    pool_clear(work);
    for (size_t i = 0; i < sweep->visit_count; i += STRETCH) {
        const size_t end = i + STRETCH < sweep->visit_count ? i + STRETCH : sweep->visit_count;
        first = (Stretch){first.end, work->ahead + overlap->leads[i / STRETCH]};
        sweep_stretch(work, sweep, first, PASS_TARGET_AND_FIRST_ORDER);
        sweep_stretch(work, sweep, (Stretch){sweep->visits + i, sweep->visits + end},
                      PASS_CONCLUSIVE);
    }
}

#endif
