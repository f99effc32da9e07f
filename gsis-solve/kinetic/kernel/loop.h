/*
 * Closes the loop through periodic ports and facing mirrors within the step. One round of sweeps is
 * an affine map of the values that leave those ports; GMRES finds its fixed point, separately for
 * each lane and field. Plain repetition would move a molecule one width of the domain at a time.
 */
#ifndef GSIS_LOOP_H
#define GSIS_LOOP_H

#include "gsis-solve/kinetic/kernel/inflow.h"

enum { LOOP_RESTARTS = 40, SYSTEMS = MAX_FIELDS * LANES };

/* One number for each of the systems. */
typedef union {
    Lanes field[MAX_FIELDS];
    Real at[SYSTEMS];
} Scalars;

typedef struct {
    Workspace *work;
    Order order;
    size_t rows, systems;
    Lanes *start, *image, *basis; /* x, its image, and the Krylov vectors */
    Scalars size, goal;
    Scalars *triangle; /* [column][row] */
    Scalars cosine[LOOP_BASIS], sine[LOOP_BASIS], residual[LOOP_BASIS + 1];
} Loop;

static void sweep_linked(Workspace *work, const Sweep *sweep, Pass pass)
{
    const Order order = order_of(pass);
    fill_ports(work, sweep, order, true);
    sweep_block(work, sweep, pass);
    drain_linked_ports(work, sweep, order);
}

static void go_round(const Loop *loop)
{
    for (int m = 0; m < loop->work->sweep_count; m++)
        sweep_linked(loop->work, &loop->work->sweeps[m],
                     loop->order == FIRST_ORDER ? PASS_FIRST_ORDER : PASS_SECOND_ORDER);
}

static Scalars loop_dot(const Loop *loop, const Lanes *a, const Lanes *b)
{
    const size_t fields = loop->work->fields;
    Scalars dot = {0};
    for (size_t f = 0; f < fields; f++) {
        Lanes sum = {0};
        for (size_t i = f; i < loop->rows * fields; i += fields)
            EACH_PACK (k)
                sum.pack[k] += a[i].pack[k] * b[i].pack[k];
        dot.field[f] = sum;
    }
    return dot;
}

/* to += sign * factors * from */
static void loop_add(const Loop *loop, Lanes *to, Real sign, const Scalars *factors,
                     const Lanes *from)
{
    const size_t fields = loop->work->fields;
    for (size_t f = 0; f < fields; f++) {
        const Lanes factor = factors->field[f];
        for (size_t i = f; i < loop->rows * fields; i += fields)
            EACH_PACK (k)
                to[i].pack[k] += sign * factor.pack[k] * from[i].pack[k];
    }
}

static Scalars loop_norm(const Loop *loop, const Lanes *vector)
{
    Scalars norm = loop_dot(loop, vector, vector);
    for (size_t s = 0; s < loop->systems; s++)
        norm.at[s] = (Real)sqrt(norm.at[s]);
    return norm;
}

static Scalars reciprocal(const Loop *loop, Scalars x)
{
    for (size_t s = 0; s < loop->systems; s++)
        x.at[s] = x.at[s] * x.at[s] > TINY ? 1 / x.at[s] : 0;
    return x;
}

static Lanes *krylov_vector(const Loop *loop, int j)
{
    return row_at(loop->work, loop->basis, (size_t)j * loop->rows);
}

static void set_scaled(const Loop *loop, Lanes *to, const Scalars *factors, const Lanes *from)
{
    memset(to, 0, loop->rows * loop->work->fields * sizeof *to);
    loop_add(loop, to, 1, factors, from);
}

/* A system that has converged takes no further vectors, which would be round-off alone. */
static bool settle(const Loop *loop, const Scalars *residual, Scalars *factors)
{
    bool settled = true;
    for (size_t s = 0; s < loop->systems; s++) {
        if (fabs(residual->at[s]) <= loop->goal.at[s])
            factors->at[s] = 0;
        else
            settled = false;
    }
    return settled;
}

/* Givens' rotations turn column j of the Hessenberg matrix into one of the triangle. */
static void rotate_column(Loop *loop, int j, const Scalars *below)
{
    Scalars *column = loop->triangle + (size_t)j * LOOP_BASIS;
    for (int i = 0; i < j; i++)
        for (size_t s = 0; s < loop->systems; s++) {
            const Real upper = column[i].at[s];
            const Real lower = column[i + 1].at[s];
            column[i].at[s] = loop->cosine[i].at[s] * upper + loop->sine[i].at[s] * lower;
            column[i + 1].at[s] = loop->cosine[i].at[s] * lower - loop->sine[i].at[s] * upper;
        }
    for (size_t s = 0; s < loop->systems; s++) {
        const Real length = (Real)sqrt(square(column[j].at[s]) + square(below->at[s]));
        loop->cosine[j].at[s] = column[j].at[s] / (length + TINY);
        loop->sine[j].at[s] = below->at[s] / (length + TINY);
        column[j].at[s] = length;
        loop->residual[j + 1].at[s] = -loop->sine[j].at[s] * loop->residual[j].at[s];
        loop->residual[j].at[s] *= loop->cosine[j].at[s];
    }
}

/* Arnoldi's step on I - A, where A v is the difference of two images. True once all have settled.
 */
static bool extend_basis(Loop *loop, int j)
{
    Workspace *work = loop->work;
    Lanes *values = work->leaving[loop->order];
    Lanes *next = krylov_vector(loop, j + 1);
    copy_rows(work, values, loop->start, loop->rows);
    loop_add(loop, values, 1, &loop->size, krylov_vector(loop, j));
    go_round(loop);
    add_rows(work, values, -1, loop->image, loop->rows);
    const Scalars inverse_size = reciprocal(loop, loop->size);
    copy_rows(work, next, krylov_vector(loop, j), loop->rows);
    loop_add(loop, next, -1, &inverse_size, values);
    Scalars *column = loop->triangle + (size_t)j * LOOP_BASIS;
    for (int i = 0; i <= j; i++) {
        column[i] = loop_dot(loop, next, krylov_vector(loop, i));
        loop_add(loop, next, -1, &column[i], krylov_vector(loop, i));
    }
    const Scalars norm = loop_norm(loop, next);
    rotate_column(loop, j, &norm);
    Scalars factors = reciprocal(loop, norm);
    const bool settled = settle(loop, &loop->residual[j + 1], &factors);
    copy_rows(work, values, next, loop->rows);
    set_scaled(loop, next, &factors, values);
    return settled;
}

static void apply_solution(Loop *loop, int count)
{
    Lanes *values = loop->work->leaving[loop->order];
    copy_rows(loop->work, values, loop->start, loop->rows);
    for (int j = count - 1; j >= 0; j--) {
        const Scalars *column = loop->triangle + (size_t)j * LOOP_BASIS;
        Scalars step = reciprocal(loop, column[j]);
        for (size_t s = 0; s < loop->systems; s++)
            step.at[s] *= loop->residual[j].at[s];
        for (int i = 0; i < j; i++)
            for (size_t s = 0; s < loop->systems; s++)
                loop->residual[i].at[s] -= column[i].at[s] * step.at[s];
        loop_add(loop, values, 1, &step, krylov_vector(loop, j));
    }
}

/*
 * Lanes that hold a small part of the block's gas are measured against the fullest. The start can
 * be far larger than its image, and a goal below its round-off would make dependent vectors.
 */
static void set_goal(Loop *loop)
{
    const Scalars start = loop_norm(loop, loop->start);
    loop->size = loop_norm(loop, loop->image);
    for (size_t f = 0; f < loop->work->fields; f++) {
        double fullest = 1e-15;
        for (int l = 0; l < LANES; l++)
            fullest = larger(fullest, loop->size.field[f].lane[l]);
        for (int l = 0; l < LANES; l++) {
            const double image = loop->size.field[f].lane[l] + 1e-2 * fullest;
            const double size = larger(image, start.field[f].lane[l]);
            loop->size.field[f].lane[l] = (Real)size;
            loop->goal.field[f].lane[l] =
                (Real)larger(loop->work->step->tolerance * image, 20 * ROUND_OFF * size);
        }
    }
}

/* Returns whether the values were the fixed point already. */
static bool begin_cycle(Loop *loop)
{
    Workspace *work = loop->work;
    Lanes *values = work->leaving[loop->order];
    Lanes *difference = krylov_vector(loop, 1);
    copy_rows(work, loop->start, values, loop->rows);
    go_round(loop);
    copy_rows(work, loop->image, values, loop->rows);
    set_goal(loop);
    copy_rows(work, difference, values, loop->rows);
    add_rows(work, difference, -1, loop->start, loop->rows);
    loop->residual[0] = loop_norm(loop, difference);
    Scalars factors = reciprocal(loop, loop->residual[0]);
    const bool settled = settle(loop, &loop->residual[0], &factors);
    set_scaled(loop, krylov_vector(loop, 0), &factors, difference);
    return settled;
}

/* Leaves the fixed point in work->leaving[order], for one more round to use. */
static void close_loop(Workspace *work, Order order)
{
    Loop loop = {.work = work, .order = order, .systems = work->fields * LANES};
    loop.rows = (size_t)work->sweep_count * (size_t)work->plan->ports.linked_count;
    const size_t vectors = (LOOP_BASIS + 3) * loop.rows * work->fields;
    if (!work->krylov)
        work->krylov =
            allocate_aligned(vectors + (size_t)LOOP_BASIS * LOOP_BASIS * MAX_FIELDS, sizeof(Lanes));
    loop.start = work->krylov;
    loop.image = row_at(work, loop.start, loop.rows);
    loop.basis = row_at(work, loop.image, loop.rows);
    loop.triangle = (Scalars *)(work->krylov + vectors);
    bool settled = false;
    for (int cycle = 0; !settled && cycle < LOOP_RESTARTS && !begin_cycle(&loop); cycle++) {
        int count = 0;
        while (!settled && count < LOOP_BASIS)
            settled = extend_basis(&loop, count++);
        apply_solution(&loop, count);
    }
}

#endif
