/*
 * The equation of first_order.h again. Now f leaves through each face times the basis's ratio of
 * face value to cell value, which keeps f's sign at an infinite time step.
 */
#ifndef GSIS_SECOND_ORDER_H
#define GSIS_SECOND_ORDER_H

#include "gsis-solve/kinetic/kernel/front.h"
#include "gsis-solve/kinetic/kernel/slope.h"
#include "gsis-solve/kinetic/kernel/sums.h"

/* Ratios from a stored f swing on tetrahedra unless it keeps a share of the one before. */
#define KEPT_BASIS ((Real)0.3)

/* The rate at which f passes on to the next angle, extrapolated from the one before. */
INLINE Pack turning_rate(const Sweep *sweep, size_t row, Real section, int k)
{
    const Pack f = sweep->basis[row].pack[k];
    const Pack increment =
        (f - sweep->previous_basis[row].pack[k]) * (Real)(sweep->turn_in > 0 ? 0.5 * MAGNIFIED : 0);
    return sweep->block.ring_speed.pack[k] * (sweep->turn_out * section) *
           (1 + increment * limiter(&increment, 1, f));
}

/*
 * Returns f in `value`, and in `excess` f - share * target, formed without cancellation. The exits'
 * rows receive the rates at which f leaves. They may be the rows that the inflow has freed, so that
 * is read first.
 */
INLINE void solve_field(Shape shape, const Workspace *work, const Sweep *sweep, Index number,
                        int field, const Slope *slope, const Traffic *traffic, Lanes *value,
                        Lanes *excess)
{
    const size_t row = row_of(shape, sweep, number) + (size_t)field;
    const CellRates cell = target_of(work, number)->rates;
    const Lanes *targets = &sweep->target[row];
    EACH_CHUNK (c) {
        Pack inflow[CHUNK];
        Pack loss[CHUNK];
        Pack turning[CHUNK];
        IN_CHUNK (k) {
            inflow[k] = (Pack){0};
            loss[k] = turning[k] =
                shape.axisymmetric ? turning_rate(sweep, row, cell.section, c + k) : (Pack){0};
        }
        for (int e = 0; e < traffic->entry_count; e++)
            IN_CHUNK (k)
                inflow[k] += traffic->inflow[e][field].pack[c + k];
        for (const Exit *exit = traffic->exits; exit < traffic->exits_end; exit++) {
            const Link arm = exit->arm;
            Pack *flow = exit->flow[field].pack + c;
            IN_CHUNK (k) {
                const Pack rate = exit->rate.pack[c + k] * face_ratio(shape, slope, &arm, c + k);
                flow[k] = rate;
                loss[k] += rate;
            }
        }
        IN_CHUNK (k) {
            const Pack collisions = collisions_of(&cell, &sweep->block, c + k);
            const Pack inverse = 1 / (loss[k] + collisions);
            const Pack target = targets->pack[c + k];
            value->pack[c + k] = (inflow[k] + collisions * target) * inverse;
            excess->pack[c + k] =
                (inflow[k] + (collisions * (1 - cell.share) - cell.share * loss[k]) * target) *
                inverse;
            if (shape.axisymmetric)
                sweep->turning_out[row].pack[c + k] = turning[k] * value->pack[c + k];
        }
    }
}

static void store(const Workspace *work, const Sweep *sweep, Index cell, const Lanes *value)
{
    const Real kept = work->distribution ? KEPT_BASIS : 0;
    const Lanes *basis = row_at(work, sweep->basis, (size_t)cell);
    Lanes *stored = row_at(work, sweep->stored, (size_t)cell);
    for (size_t f = 0; f < work->fields; f++)
        EACH_PACK (k)
            stored[f].pack[k] = value[f].pack[k] + kept * (basis[f].pack[k] - value[f].pack[k]);
}

/* Turns the rates in a row into the flow of `value`. */
INLINE void send(Shape shape, const Lanes *value, Lanes *row, int k)
{
    EACH_AXIS (f, field_count(shape))
        row[f].pack[k] *= value[f].pack[k];
}

INLINE void send_and_tally(Shape shape, const Workspace *work, const Sweep *sweep, Index cell,
                           const Traffic *traffic, const Lanes *value, const Lanes *excess)
{
    const size_t row = (size_t)cell * (size_t)field_count(shape);
    double *tally = work->tallies + (size_t)cell * work->tally_size;
    for (const Exit *exit = traffic->exits; exit < traffic->exits_end; exit++) {
        Lanes *flow = exit->flow;
        Pack sum[MAX_FLUXES] = {0};
        EACH_PACK (k) {
            send(shape, value, flow, k);
            add_fluxes(shape, &sweep->block, flow, k, sum);
        }
        add_sums(tally + tally_size(shape, exit->side), sum, flux_count(shape));
    }
    Pack sum[MAX_MOMENTS] = {0};
    EACH_PACK (k) {
        add_moments(shape, &sweep->block, excess, k, sum);
        if (shape.axisymmetric)
            sum[M_HOOP] += sweep->block.v[1].pack[k] *
                           (sweep->turning_in[row].pack[k] - sweep->turning_out[row].pack[k]);
    }
    add_sums(tally, sum, moment_count(shape));
}

/* Only a `conclusive` sweep adds to the tallies, and to a kept distribution. */
INLINE void second_order_visit(Shape shape, Workspace *work, const Sweep *sweep, Visit visit,
                               bool conclusive)
{
    const bool last = visit.flags & VISIT_LAST;
    Traffic traffic;
    Slope slope[MAX_FIELDS];
    Lanes value[MAX_FIELDS];
    Lanes excess[MAX_FIELDS];
    EACH_AXIS (f, field_count(shape))
        find_slope(shape, work, sweep, visit.cell, f, &slope[f]);
    front_open(shape, work, sweep, visit, &traffic);
    EACH_AXIS (f, field_count(shape))
        solve_field(shape, work, sweep, visit.cell, f, &slope[f], &traffic, &value[f], &excess[f]);
    if (sweep->stored && last && (!work->distribution || (conclusive && !work->step->frozen)))
        store(work, sweep, visit.cell, value);
    if (conclusive && last)
        send_and_tally(shape, work, sweep, visit.cell, &traffic, value, excess);
    else
        for (const Exit *exit = traffic.exits; exit < traffic.exits_end; exit++)
            EACH_PACK (k)
                send(shape, value, exit->flow, k);
}

#endif
