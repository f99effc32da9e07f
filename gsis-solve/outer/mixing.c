#include "gsis-solve/outer/mixing.h"

#include "gsis-solve/outer/anderson.h"
#include "gsis-solve/synthetic/jacobian.h"
#include "libgsis/base/memory.h"

#include <stdlib.h>

/* Mixing may move a density or a temperature by at most this factor. */
static const double MOST_FACTOR = 2;

/* Below this density, as in a wake, a cell counts less. From 1e-5 to 1e-2 it matters little. */
static const double SPARSE = 1e-2;

/* Of a specular face's shape beside a cell. Unweighted, trapped molecules stall the mixing; from
 * 0.03 to 1 they do not. */
static const double SHAPE_WEIGHT = 0.1;

struct Mixing {
    const Run *run;
    Specular *specular; /* NULL unless its shapes are mixed too, at the end of the vector */
    size_t moments, length;
    Anderson *anderson;
    double *guess, *result, *weights;
};

/* One walk over a flow defines the vector, both ways. Reading gives the weights too. */
typedef struct {
    bool writing;
    double *value, *weight;
} Cursor;

/* A quantity that is mixed in some unit. */
static void visit(Cursor *cursor, double *value, double unit, double weight)
{
    if (cursor->writing)
        *value = unit * *cursor->value;
    else
        *cursor->value = *value / unit;
    cursor->value++;
    *cursor->weight++ = weight;
}

/* One that is mixed as its logarithm. */
static void visit_positive(Cursor *cursor, double *value, double weight)
{
    double logarithm = cursor->writing ? 0 : log(*value);
    visit(cursor, &logarithm, 1, weight);
    if (cursor->writing)
        *value = clamp(exp(logarithm), *value / MOST_FACTOR, *value * MOST_FACTOR);
}

static double importance(const GasState *gas)
{
    return density(gas) / (density(gas) + SPARSE);
}

static void walk_cell(Cursor *cursor, const Run *run, GasState *gas, Departure *departure)
{
    const Model *model = &run->model;
    /* Below the grid's floor, as in a shadow, a temperature is a difference of large sums. */
    const double weight = importance(gas) * smaller(1, gas->T / model->coldest);
    for (int j = 0; j < model->unknown_count; j++) {
        double *value = &gas->at[model->unknowns[j]];
        if (j >= 1 && j <= model->dimension)
            visit(cursor, value, unknown_speed(&run->problem.facts), weight);
        else
            visit_positive(cursor, value, weight);
    }
    const double heat = 3 * gas->p * sqrt(gas->T);
    for (int d = 0; d < model->dimension; d++) {
        visit(cursor, &departure->q.at[d], heat, weight);
        EACH_MODE (m, model->mode_count)
            visit(cursor, &departure->q_mode[m].at[d], heat, weight);
    }
}

static int mixed_per_cell(const Model *model)
{
    return model->unknown_count + model->dimension * (1 + model->mode_count);
}

enum { MIXED_PER_FACE = 5 + STATE_SIZE };

/* What a face emits and receives may vanish, so it is taken over the density of a cell with gas. */
static void walk_face(Cursor *cursor, const GasState *gas, FaceFlow *face)
{
    const double weight = importance(gas);
    const double rho = density(gas) + SPARSE;
    const double emitted = face->emission.rho;
    visit(cursor, &face->emission.rho, rho, weight / (1 + fabs(emitted) / rho));
    if (cursor->writing && emitted >= 0)
        face->emission.rho = larger(face->emission.rho, 0);
    visit_positive(cursor, &face->emission.T, weight);
    for (int d = 0; d < 3; d++)
        visit(cursor, &face->emission.u.at[d], 1, weight / sqrt(gas->T));
    for (int k = 0; k < STATE_SIZE; k++)
        visit(cursor, &face->outgoing.at[k], rho, 0);
}

static void walk(const Run *run, Flow *flow, Cursor cursor)
{
    const Domain *piece = &run->partition.piece;
    for (Index c = 0; c < piece->cell_count; c++)
        walk_cell(&cursor, run, &flow->gas[c], &flow->departure[c]);
    for (Index b = 0; b < piece->boundary_count; b++)
        walk_face(&cursor, &flow->gas[piece->boundary[b].cell], &flow->faces[b]);
}

/*
 * Mixing the shapes of specular.h too halves the iterations where molecules are mirrored again and
 * again, but takes a copy of them for each step. In 3D the memory is better spent on more patches.
 */
static double most_shapes(const Model *model)
{
    return model->dimension == 2 ? 1.5e6 : 2e5;
}

Mixing *mixing_new(const Run *run, Specular *specular)
{
    const Domain *piece = &run->partition.piece;
    const size_t moments = (size_t)piece->cell_count * (size_t)mixed_per_cell(&run->model) +
                           (size_t)piece->boundary_count * MIXED_PER_FACE;
    const size_t shapes = specular_state_size(specular);
    const bool affordable = all_max((double)shapes) <= most_shapes(&run->model);
    const size_t length = moments + (affordable ? shapes : 0);
    Mixing *mixing = NEW(Mixing, 1);
    *mixing = (Mixing){run,
                       affordable ? specular : NULL,
                       moments,
                       length,
                       anderson_new(length),
                       NEW(double, length),
                       NEW(double, length),
                       NEW(double, length)};
    return mixing;
}

void mixing_free(Mixing *mixing)
{
    anderson_free(mixing->anderson);
    free(mixing->guess);
    free(mixing->result);
    free(mixing->weights);
    free(mixing);
}

double mixing_bytes(const Model *model, const Sizes *sizes)
{
    const double length =
        sizes->cells * mixed_per_cell(model) + sizes->boundary_faces * MIXED_PER_FACE;
    return 3 * length * sizeof(double) + anderson_bytes(length);
}

void mixing_forget(Mixing *mixing)
{
    anderson_forget(mixing->anderson);
}

static void read_shapes(const Mixing *mixing)
{
    specular_read(mixing->specular, mixing->result + mixing->moments);
    specular_weigh(mixing->specular, mixing->weights + mixing->moments);
    for (size_t i = mixing->moments; i < mixing->length; i++)
        mixing->weights[i] *= SHAPE_WEIGHT;
}

/* A step overwrites the shapes that it starts from, so they are kept here as the next guess. */
static void write_shapes(const Mixing *mixing)
{
    specular_write(mixing->specular, mixing->result + mixing->moments);
    specular_read(mixing->specular, mixing->guess + mixing->moments);
}

void mixing_advance(Mixing *mixing, Flow *guess, const Flow *result, double moved)
{
    const Run *run = mixing->run;
    walk(run, guess, (Cursor){false, mixing->guess, mixing->weights});
    flow_copy(&run->partition.piece, guess, result);
    walk(run, guess, (Cursor){false, mixing->result, mixing->weights});
    if (mixing->specular)
        read_shapes(mixing);
    anderson_mix(mixing->anderson, mixing->guess, mixing->weights, moved, mixing->result);
    if (mixing->specular)
        write_shapes(mixing);
    walk(run, guess, (Cursor){true, mixing->result, mixing->weights});
}
