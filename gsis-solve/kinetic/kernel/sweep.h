/*
 * The steady, upwind finite-volume equation of one block, solved cell by cell:
 *
 *     (V / tau + sum of outflow rates) f = (V / tau) target + sum of inflows.
 *
 * The first-order sweep gives the basis. In the second-order sweep f leaves through each face times
 * the basis's ratio of face value to cell value, which keeps f's sign at an infinite time step.
 */
#ifndef GSIS_SWEEP_H
#define GSIS_SWEEP_H

#include "gsis-solve/kinetic/kernel/sums.h"
#include "gsis-solve/kinetic/kernel/workspace.h"

/* Ratios from a stored f swing on tetrahedra unless it keeps a share of the one before. */
#define KEPT_BASIS ((Real)0.3)

/* max(sign v . area, 0): the rate of outflow for sign = 1, of inflow for -1. */
INLINE Lanes crossing_rate(Shape shape, const Velocities *block, const Link *area, Real sign)
{
    Lanes rate;
    EACH_PACK (k) {
        Pack speed = block->v[0].pack[k] * (sign * area->vector[0]);
        EACH_AXIS (d, shape.dimension - 1)
            speed += block->v[d + 1].pack[k] * (sign * area->vector[d + 1]);
        rate.pack[k] = at_least(speed, 0);
    }
    return rate;
}

INLINE void evaluate_target(Shape shape, const Workspace *work, const Sweep *sweep, Index cell)
{
    Lanes *row = sweep->target + (size_t)cell * (size_t)field_count(shape);
    blend_bell(shape, &sweep->block, &target_of(work, cell)->bell[0], false, row);
    if (shape.rotation)
        blend_bell(shape, &sweep->block, &target_of(work, cell)->bell[1], true, row);
}

INLINE void absorb(int fields, const Lanes *rate, const Lanes *upwind, Lanes *gain, Lanes *loss)
{
    EACH_PACK (k) {
        loss->pack[k] += rate->pack[k];
        EACH_AXIS (f, fields)
            gain[f].pack[k] += rate->pack[k] * upwind[f].pack[k];
    }
}

/* The rates of outflow sum to those of inflow, so f is a weighted mean. */
INLINE void first_order_visit(Shape shape, const Workspace *work, const Sweep *sweep, Visit visit)
{
    const int fields = field_count(shape);
    const size_t row = (size_t)visit.cell * (size_t)fields;
    const CellTarget *cell = target_of(work, visit.cell);
    const Link *areas = work->areas + (size_t)visit.cell * work->stride;
    Lanes gain[MAX_FIELDS];
    Lanes loss;
    EACH_PACK (k) {
        loss.pack[k] = broadcast_pack(cell->collisions);
        EACH_AXIS (f, fields)
            gain[f].pack[k] = cell->collisions * sweep->target[row + (size_t)f].pack[k];
    }
    EACH_SIDE (s, visit.entries) {
        const Lanes rate = crossing_rate(shape, &sweep->block, &areas[s], -1);
        absorb(fields, &rate, sweep->basis + (size_t)areas[s].index * (size_t)fields, gain, &loss);
    }
    if (shape.axisymmetric) {
        Lanes rate;
        EACH_PACK (k)
            rate.pack[k] = sweep->block.ring_speed.pack[k] * (sweep->turn_in * cell->section);
        absorb(fields, &rate, sweep->previous_basis + row, gain, &loss);
    }
    Lanes *basis = sweep->basis + row;
    EACH_PACK (k) {
        const Pack inverse = 1 / loss.pack[k];
        EACH_AXIS (f, fields)
            basis[f].pack[k] = gain[f].pack[k] * inverse;
    }
}

/*
 * Makes a MAGNIFIED increment relative to f, and scales it by 1 / (1 + 2 x^4 / (1 + 2 x^2)), where
 * x is its length over f. This limiter is smooth, does not clip at extrema, and keeps face values
 * between 0.3 and 1.7 times the cell's. With 1 / (1 + x^4) a face value could fall as f rose, and a
 * stored f would never settle.
 */
INLINE void limit(Pack *increment, int count, Pack value)
{
    const Pack f = MAGNIFIED * value;
    Pack size = increment[0] * increment[0];
    EACH_AXIS (d, count - 1)
        size += increment[d + 1] * increment[d + 1];
    const Pack twice = size + size;
    const Pack both = f * f + twice;
    const Pack factor = f * both / (f * f * both + (twice * size + TINY));
    EACH_AXIS (d, count)
        increment[d] *= factor;
}

typedef struct {
    Pack at[PACKS][3];
} Slope;

INLINE Slope relative_slope(Shape shape, const Workspace *work, const Sweep *sweep, Index cell,
                            int field)
{
    const size_t fields = (size_t)field_count(shape);
    const Index *start = work->plan->domain->term_start + cell;
    const Link *own = work->terms + start[1] + cell;
    const Lanes *centre = sweep->basis + (size_t)cell * fields + field;
    Slope slope;
    EACH_PACK (k)
        EACH_AXIS (d, shape.dimension)
            slope.at[k][d] = own->vector[d] * centre->pack[k];
    for (const Link *term = work->terms + start[0] + cell; term < own; term++) {
        const Lanes *value = sweep->basis + (size_t)term->index * fields + field;
        EACH_PACK (k)
            EACH_AXIS (d, shape.dimension)
                slope.at[k][d] += term->vector[d] * value->pack[k];
    }
    EACH_PACK (k)
        limit(slope.at[k], shape.dimension, centre->pack[k]);
    return slope;
}

INLINE Pack face_ratio(Shape shape, const Slope *slope, const Link *arm, int k)
{
    Pack ratio = broadcast_pack(1);
    EACH_AXIS (d, shape.dimension)
        ratio += arm->vector[d] * slope->at[k][d];
    return ratio;
}

static void front_grow(Workspace *work)
{
    Front *front = &work->front;
    const Index room = 2 * front->room + 16 * MAX_CELL_FACES;
    Lanes *rows = new_rows(work, (size_t)room);
    if (front->rows)
        copy_rows(work, rows, front->rows, (size_t)front->room);
    free(front->rows);
    front->rows = rows;
    front->spare = reallocate(front->spare, (size_t)room, sizeof *front->spare);
    for (Index row = room - 1; row > 0 && row >= front->room; row--)
        front->spare[front->spare_count++] = row;
    front->room = room;
}

static void front_clear(Workspace *work)
{
    Front *front = &work->front;
    memset(front->leaving, 0, side_total(work) * sizeof *front->leaving);
    front->spare_count = 0;
    for (Index row = front->room - 1; row > 0; row--)
        front->spare[front->spare_count++] = row;
}

/* What comes into a cell, and where the flows out of it go. */
typedef struct {
    Lanes inflow[MAX_FIELDS];
    Lanes rate[MAX_CELL_FACES];
    Lanes *outflow[MAX_CELL_FACES];
} Traffic;

/* A side with no flow waiting is a port, or closes a circle; the basis stands in there. */
INLINE void collect_inflow(Shape shape, Workspace *work, const Sweep *sweep, Visit visit,
                           Traffic *traffic)
{
    const int fields = field_count(shape);
    const size_t first = (size_t)visit.cell * work->stride;
    Front *front = &work->front;
    Lanes sum[MAX_FIELDS];
    EACH_AXIS (f, fields)
        EACH_PACK (k)
            sum[f].pack[k] =
                shape.axisymmetric
                    ? sweep->turning_in[(size_t)visit.cell * (size_t)fields + (size_t)f].pack[k]
                    : (Pack){0};
    EACH_SIDE (s, visit.entries) {
        Index *slot = &front->leaving[work->arms[first + s].index];
        const Index waiting = *slot;
        if (__builtin_expect(waiting == 0, 0)) {
            const Link *area = &work->areas[first + s];
            const Lanes rate = crossing_rate(shape, &sweep->block, area, -1);
            Lanes unused = rate;
            absorb(fields, &rate, sweep->basis + (size_t)area->index * (size_t)fields, sum,
                   &unused);
            continue;
        }
        const Lanes *flow = front->rows + (size_t)waiting * (size_t)fields;
        EACH_AXIS (f, fields)
            EACH_PACK (k)
                sum[f].pack[k] += flow[f].pack[k];
        if (visit.flags & VISIT_LAST) {
            front->spare[front->spare_count++] = waiting;
            *slot = 0;
        }
    }
    EACH_AXIS (f, fields)
        EACH_PACK (k)
            traffic->inflow[f].pack[k] = sum[f].pack[k];
}

INLINE void open_exits(Shape shape, Workspace *work, const Sweep *sweep, Visit visit,
                       Traffic *traffic)
{
    const size_t first = (size_t)visit.cell * work->stride;
    Front *front = &work->front;
    if (__builtin_expect(front->spare_count < MAX_CELL_FACES, 0))
        front_grow(work);
    EACH_SIDE (s, visit.exits) {
        Index *row = &front->leaving[first + s];
        if (*row == 0)
            *row = front->spare[--front->spare_count];
        traffic->outflow[s] = front->rows + (size_t)*row * (size_t)field_count(shape);
        const Lanes rate = crossing_rate(shape, &sweep->block, &work->areas[first + s], 1);
        EACH_PACK (k)
            traffic->rate[s].pack[k] = rate.pack[k];
    }
}

/* The rate at which f passes on to the next angle, extrapolated from the one before. */
INLINE Pack turning_rate(const Sweep *sweep, size_t row, Real section, int k)
{
    const Pack f = sweep->basis[row].pack[k];
    Pack increment =
        (f - sweep->previous_basis[row].pack[k]) * (Real)(sweep->turn_in > 0 ? 0.5 * MAGNIFIED : 0);
    limit(&increment, 1, f);
    return sweep->block.ring_speed.pack[k] * (sweep->turn_out * section) * (1 + increment);
}

/* Returns f in `value`, and in `excess` f - share * target, formed without cancellation. */
INLINE void solve_field(Shape shape, const Workspace *work, const Sweep *sweep, Visit visit,
                        int field, const Traffic *traffic, Lanes *value, Lanes *excess)
{
    const size_t row = (size_t)visit.cell * (size_t)field_count(shape) + (size_t)field;
    const Link *arms = work->arms + (size_t)visit.cell * work->stride;
    const CellTarget cell = *target_of(work, visit.cell);
    const Slope slope = relative_slope(shape, work, sweep, visit.cell, field);
    Lanes turning;
    Lanes loss;
    EACH_PACK (k)
        loss.pack[k] = turning.pack[k] =
            shape.axisymmetric ? turning_rate(sweep, row, cell.section, k) : (Pack){0};
    EACH_SIDE (s, visit.exits) {
        const Link arm = arms[s];
        Lanes *flow = &traffic->outflow[s][field];
        EACH_PACK (k) {
            const Pack rate = traffic->rate[s].pack[k] * face_ratio(shape, &slope, &arm, k);
            flow->pack[k] = rate;
            loss.pack[k] += rate;
        }
    }
    EACH_PACK (k) {
        const Pack inverse = 1 / (loss.pack[k] + cell.collisions);
        const Pack target = sweep->target[row].pack[k];
        const Pack inflow = traffic->inflow[field].pack[k];
        value->pack[k] = (inflow + cell.collisions * target) * inverse;
        excess->pack[k] =
            (inflow + (cell.collisions * (1 - cell.share) - cell.share * loss.pack[k]) * target) *
            inverse;
        if (shape.axisymmetric)
            sweep->turning_out[row].pack[k] = turning.pack[k] * value->pack[k];
    }
    EACH_SIDE (s, visit.exits) {
        Lanes *flow = &traffic->outflow[s][field];
        EACH_PACK (k)
            flow->pack[k] *= value->pack[k];
    }
}

/* Only a `conclusive` sweep adds to the tallies, and to a kept distribution. */
INLINE void second_order_visit(Shape shape, Workspace *work, const Sweep *sweep, Visit visit,
                               bool conclusive)
{
    const int fields = field_count(shape);
    const size_t cell = (size_t)visit.cell;
    const bool counts = conclusive && (visit.flags & VISIT_LAST);
    const bool stores = sweep->stored && (visit.flags & VISIT_LAST) &&
                        (!work->distribution || (conclusive && !work->step->frozen));
    Traffic traffic;
    Lanes excess[MAX_FIELDS];
    collect_inflow(shape, work, sweep, visit, &traffic);
    open_exits(shape, work, sweep, visit, &traffic);
    for (int f = 0; f < fields; f++) {
        Lanes value;
        solve_field(shape, work, sweep, visit, f, &traffic, &value, &excess[f]);
        if (stores)
            EACH_PACK (k)
                sweep->stored[cell * (size_t)fields + (size_t)f].pack[k] =
                    value.pack[k] +
                    (work->distribution ? KEPT_BASIS : 0) *
                        (sweep->basis[cell * (size_t)fields + (size_t)f].pack[k] - value.pack[k]);
    }
    if (!counts)
        return;
    Lanes turning;
    if (shape.axisymmetric)
        EACH_PACK (k)
            turning.pack[k] = sweep->turning_in[cell * (size_t)fields].pack[k] -
                              sweep->turning_out[cell * (size_t)fields].pack[k];
    double *tally = work->step->tallies + cell * (size_t)tally_size(shape, (int)work->stride);
    tally_moments(shape, &sweep->block, excess, &turning, tally);
    EACH_SIDE (s, visit.exits)
        tally_outflow(shape, &sweep->block, traffic.outflow[s], tally + tally_size(shape, (int)s));
}

#endif
