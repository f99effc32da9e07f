#include "gsis-solve/outer/mixing.h"

#include "gsis-solve/outer/anderson.h"
#include "gsis-solve/synthetic/jacobian.h"
#include "libgsis/memory.h"

#include <stdlib.h>

/* Mixing may move a density or a temperature by at most this factor. */
static const double MOST_FACTOR = 2;

struct Mixing {
    const Run *run;
    Anderson *anderson;
    bool started;
    size_t length;
    double *guess, *result;
};

/* One walk over a flow defines the vector, for each way that it is used. */
typedef enum { READ, WRITE, WEIGH } Access;

typedef struct {
    Access access;
    double *next;
} Cursor;

static void visit(Cursor *cursor, double *value, double weight)
{
    if (cursor->access == WRITE)
        *value = *cursor->next++;
    else
        *cursor->next++ = cursor->access == READ ? *value : weight;
}

static void visit_positive(Cursor *cursor, double *value, double weight)
{
    const double old = *value;
    visit(cursor, value, weight);
    if (old > 0)
        *value = clamp(*value, old / MOST_FACTOR, old * MOST_FACTOR);
}

/* Changes count relative to the local state, but less where there is hardly any gas. */
static double importance(const GasState *gas)
{
    return density(gas) / (density(gas) + 1e-2);
}

static void walk_cell(Cursor *cursor, const Run *run, GasState *gas, Departure *departure)
{
    const Model *model = &run->model;
    const GasState scale = unknown_scale(&run->problem.facts, gas);
    const double weight = importance(gas);
    const double heat_weight = weight / (3 * gas->p * sqrt(gas->T));
    for (int j = 0; j < model->unknown_count; j++) {
        const int k = model->unknowns[j];
        const bool is_velocity = j >= 1 && j <= model->dimension;
        (is_velocity ? visit : visit_positive)(cursor, &gas->at[k], weight / scale.at[k]);
    }
    for (int d = 0; d < model->dimension; d++) {
        visit(cursor, &departure->q.at[d], heat_weight);
        if (model->rotation > 0)
            visit(cursor, &departure->q_rot.at[d], heat_weight);
    }
}

int mixed_per_cell(const Model *model)
{
    return model->unknown_count + model->dimension * (model->rotation > 0 ? 2 : 1);
}

enum { MIXED_PER_FACE = 5 + STATE_SIZE };

static void walk_face(Cursor *cursor, const GasState *gas, FaceFlow *face)
{
    const double weight = importance(gas);
    visit_positive(cursor, &face->emission.rho, weight / (fabs(face->emission.rho) + density(gas)));
    visit_positive(cursor, &face->emission.T, weight / face->emission.T);
    for (int d = 0; d < 3; d++)
        visit(cursor, &face->emission.u.at[d], weight / sqrt(gas->T));
    for (int k = 0; k < STATE_SIZE; k++)
        visit(cursor, &face->outgoing.at[k], 0);
}

static void walk(const Run *run, Flow *flow, Cursor cursor)
{
    const Domain *piece = &run->partition.piece;
    for (Index c = 0; c < piece->cell_count; c++)
        walk_cell(&cursor, run, &flow->gas[c], &flow->departure[c]);
    for (Index b = 0; b < piece->boundary_count; b++)
        walk_face(&cursor, &flow->gas[piece->boundary[b].cell], &flow->faces[b]);
}

Mixing *mixing_new(const Run *run)
{
    const Domain *piece = &run->partition.piece;
    const size_t length = (size_t)piece->cell_count * (size_t)mixed_per_cell(&run->model) +
                          (size_t)piece->boundary_count * MIXED_PER_FACE;
    Mixing *mixing = NEW(Mixing, 1);
    *mixing = (Mixing){run,    anderson_new(length), false,
                       length, NEW(double, length),  NEW(double, length)};
    return mixing;
}

void mixing_free(Mixing *mixing)
{
    anderson_free(mixing->anderson);
    free(mixing->guess);
    free(mixing->result);
    free(mixing);
}

void mixing_forget(Mixing *mixing)
{
    mixing->started = false;
}

void mixing_advance(Mixing *mixing, Flow *guess, const Flow *result)
{
    const Run *run = mixing->run;
    walk(run, guess, (Cursor){READ, mixing->guess});
    flow_copy(&run->partition.piece, guess, result);
    if (!mixing->started) {
        walk(run, guess, (Cursor){WEIGH, mixing->result});
        anderson_restart(mixing->anderson, mixing->result);
        mixing->started = true;
    }
    walk(run, guess, (Cursor){READ, mixing->result});
    anderson_mix(mixing->anderson, mixing->guess, mixing->result);
    walk(run, guess, (Cursor){WRITE, mixing->result});
}

void mixing_halfway(Mixing *mixing, Flow *guess, const Flow *result)
{
    const Run *run = mixing->run;
    walk(run, guess, (Cursor){READ, mixing->guess});
    flow_copy(&run->partition.piece, guess, result);
    walk(run, guess, (Cursor){READ, mixing->result});
    for (size_t i = 0; i < mixing->length; i++)
        mixing->result[i] = 0.5 * (mixing->guess[i] + mixing->result[i]);
    walk(run, guess, (Cursor){WRITE, mixing->result});
}
