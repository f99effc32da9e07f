#include "gsis-solve/outer/anderson.h"

#include "gsis-solve/parallel/ranks.h"
#include "libgsis/base/memory.h"
#include "libgsis/math/dense.h"

#include <math.h>
#include <stdlib.h>

/* The relative error of an earlier change, as a guide to the present one, for unit distance.
 * From 0.3 to 3 it moves the count of iterations by a few per cent. */
static const double NONLINEARITY = 1;

/* The same from its storage in single precision. */
static const double ROUND_OFF = 1e-6;

/* The factor by which the change of a linear iteration may stay above its least. */
static const double PLATEAU = 2;

/* Single precision is ample for a difference. */
typedef struct {
    float *change;   /* weighted */
    float *step;     /* from its result to the next one */
    double distance; /* that the results have travelled since */
    double doubt;    /* the error that later changes have shown it to have */
} Iterate;

struct Anderson {
    size_t length;
    int calls;
    double *last_result;
    Iterate history[ANDERSON_DEPTH]; /* a ring */
    double gram[ANDERSON_DEPTH][ANDERSON_DEPTH];
};

Anderson *anderson_new(size_t length)
{
    Anderson *anderson = NEW(Anderson, 1);
    anderson->length = length;
    anderson->last_result = NEW(double, length);
    return anderson;
}

void anderson_free(Anderson *anderson)
{
    for (int k = 0; k < ANDERSON_DEPTH; k++) {
        free(anderson->history[k].change);
        free(anderson->history[k].step);
    }
    free(anderson->last_result);
    free(anderson);
}

double anderson_bytes(double length)
{
    enum { TYPICAL_STEPS = 12 };
    return length * (sizeof(double) + 2.0 * TYPICAL_STEPS * sizeof(float));
}

void anderson_forget(Anderson *anderson)
{
    anderson->calls = 0;
}

static int slot_of(const Anderson *anderson, int age)
{
    return (anderson->calls - 1 - age) % ANDERSON_DEPTH;
}

static int remembered(const Anderson *anderson)
{
    return anderson->calls < ANDERSON_DEPTH ? anderson->calls : ANDERSON_DEPTH;
}

/* The length of a step is its size where it is large, however small a part of the vector that is.
 */
static void remember_step(Anderson *anderson, const double *weights, const double *result)
{
    Iterate *last = &anderson->history[slot_of(anderson, 0)];
    if (!last->step)
        last->step = NEW(float, anderson->length);
    double powers[2] = {0, 0};
    for (size_t i = 0; i < anderson->length; i++) {
        last->step[i] = (float)(result[i] - anderson->last_result[i]);
        const double size = weights[i] * last->step[i];
        powers[0] += size * size;
        powers[1] += size * size * size * size;
    }
    team_sum(TEAM_ALL, powers, 2);
    for (int age = 0; powers[0] > 0 && age < remembered(anderson); age++)
        anderson->history[slot_of(anderson, age)].distance += sqrt(powers[1] / powers[0]);
}

static double dot(const float *a, const float *b, size_t count)
{
    double sums[4] = {0};
    size_t i = 0;
    for (; i + 4 <= count; i += 4)
        for (size_t k = 0; k < 4; k++)
            sums[k] += (double)a[i + k] * b[i + k];
    for (; i < count; i++)
        sums[0] += (double)a[i] * b[i];
    return sums[0] + sums[1] + sums[2] + sums[3];
}

static void remember_change(Anderson *anderson, const double *guess, const double *weights,
                            const double *result)
{
    anderson->calls++;
    const int slot = slot_of(anderson, 0);
    const int count = remembered(anderson);
    Iterate *newest = &anderson->history[slot];
    if (!newest->change)
        newest->change = NEW(float, anderson->length);
    newest->distance = newest->doubt = 0;
    for (size_t i = 0; i < anderson->length; i++) {
        newest->change[i] = (float)(weights[i] * (result[i] - guess[i]));
        anderson->last_result[i] = result[i];
    }
    double dots[ANDERSON_DEPTH];
    for (int k = 0; k < count; k++)
        dots[k] = dot(newest->change, anderson->history[k].change, anderson->length);
    team_sum(TEAM_ALL, dots, (size_t)count);
    for (int k = 0; k < count; k++)
        anderson->gram[k][slot] = anderson->gram[slot][k] = dots[k];
}

static double size_at(const Anderson *anderson, int age)
{
    return sqrt(anderson->gram[slot_of(anderson, age)][slot_of(anderson, age)]);
}

/* A linear iteration overshoots for one step at most. An earlier change that stays far smaller was
 * untrue, and would draw every guess back to its place. */
static void doubt_small_changes(Anderson *anderson)
{
    for (int age = 2; age < remembered(anderson); age++) {
        Iterate *earlier = &anderson->history[slot_of(anderson, age)];
        const double level = fmin(size_at(anderson, 0), size_at(anderson, 1));
        earlier->doubt = fmax(earlier->doubt, level - PLATEAU * size_at(anderson, age));
    }
}

/*
 * The shares, by age, that sum to 1 and minimise the square of the blended change plus the squares
 * of its parts' errors. False if there is no change to go by.
 */
static bool find_shares(const Anderson *anderson, double *shares)
{
    const int count = remembered(anderson);
    double matrix[ANDERSON_DEPTH * ANDERSON_DEPTH];
    for (int row = 0; row < count; row++) {
        const int slot = slot_of(anderson, row);
        for (int column = 0; column < count; column++)
            matrix[row * count + column] = anderson->gram[slot][slot_of(anderson, column)];
        const double error = ROUND_OFF + NONLINEARITY * anderson->history[slot].distance;
        matrix[row * count + row] *= 1 + error * error;
        matrix[row * count + row] += anderson->history[slot].doubt * anderson->history[slot].doubt;
        shares[row] = 1;
    }
    dense_solve_rows(count, count, matrix, shares);
    double sum = 0;
    for (int age = 0; age < count; age++)
        sum += shares[age];
    for (int age = 0; age < count; age++)
        shares[age] /= sum;
    return isfinite(sum) && sum > 0 && matrix[0] > 0;
}

void anderson_mix(Anderson *anderson, const double *guess, const double *weights, double moved,
                  double *result)
{
    for (int age = 0; age < remembered(anderson); age++)
        anderson->history[slot_of(anderson, age)].distance += moved;
    if (anderson->calls > 0)
        remember_step(anderson, weights, result);
    remember_change(anderson, guess, weights, result);
    doubt_small_changes(anderson);
    double shares[ANDERSON_DEPTH];
    if (!find_shares(anderson, shares))
        return;
    /* A step is taken back by the share of all the results before it. */
    double older = 0;
    for (int age = remembered(anderson) - 1; age > 0; age--) {
        const float *step = anderson->history[slot_of(anderson, age)].step;
        older += shares[age];
        for (size_t i = 0; i < anderson->length; i++)
            result[i] -= older * step[i];
    }
}
