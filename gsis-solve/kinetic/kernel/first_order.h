/*
 * Eq. (22) with an infinite time step, for one block. It is upwind, and solved cell by cell:
 *
 *     (V / tau + sum of outflow rates) f = (V / tau) target + sum of inflows.
 *
 * With f uniform in each cell, this gives the basis of the second-order sweep.
 */
#ifndef GSIS_FIRST_ORDER_H
#define GSIS_FIRST_ORDER_H

#include "gsis-solve/kinetic/kernel/places.h"

INLINE void evaluate_target(Shape shape, const Workspace *work, const Sweep *sweep, Index cell)
{
    Lanes *row = sweep->target + row_of(shape, sweep, cell);
    const Shakhov *parts = target_of(work, cell)->parts;
    evaluate_shakhov(shape, &sweep->block, &parts[0], false, row);
    EACH_MODE (m, shape.modes)
        evaluate_shakhov(shape, &sweep->block, &parts[1 + m], true, row);
}

/* The rates of outflow sum to those of inflow, so f is a weighted mean. */
INLINE void first_order_visit(Shape shape, const Workspace *work, const Sweep *sweep, Visit visit)
{
    const int fields = field_count(shape);
    const size_t row = row_of(shape, sweep, visit.cell);
    const CellRates cell = target_of(work, visit.cell)->rates;
    const Link *areas = work->areas + (size_t)visit.cell * work->stride;
    const Lanes *target = sweep->target + row;
    Lanes *basis = sweep->basis;
    EACH_CHUNK (c) {
        Pack gain[CHUNK][MAX_FIELDS];
        Pack loss[CHUNK];
        IN_CHUNK (k) {
            const Pack turning = shape.axisymmetric ? sweep->block.ring_speed.pack[c + k] *
                                                          (sweep->turn_in * cell.section)
                                                    : (Pack){0};
            const Pack collisions = collisions_of(&cell, &sweep->block, c + k);
            loss[k] = shape.axisymmetric ? turning + collisions : collisions;
            EACH_AXIS (f, fields) {
                gain[k][f] = collisions * target[f].pack[c + k];
                if (shape.axisymmetric)
                    gain[k][f] += turning * sweep->previous_basis[row + (size_t)f].pack[c + k];
            }
        }
        EACH_SIDE (s, visit.entries) {
            const Lanes *upwind = basis + row_of(shape, sweep, areas[s].index);
            IN_CHUNK (k) {
                const Pack rate =
                    lesser(crossing(shape, &sweep->block, &areas[s], c + k), (Pack){0});
                loss[k] -= rate;
                EACH_AXIS (f, fields)
                    gain[k][f] -= rate * upwind[f].pack[c + k];
            }
        }
        IN_CHUNK (k) {
            const Pack inverse = 1 / loss[k];
            EACH_AXIS (f, fields)
                basis[row + (size_t)f].pack[c + k] =
                    fields == 1 ? gain[k][f] / loss[k] : gain[k][f] * inverse;
        }
    }
}

#endif
