#include "gsis-solve/outer/anderson.h"

#include "gsis-solve/parallel/ranks.h"
#include "libgsis/dense.h"
#include "libgsis/memory.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

struct Anderson {
    size_t length;
    int calls;
    double *weights, *last_change, *last_result;
    /* Differences between successive calls. Single precision is ample for a difference. */
    float *changes[ANDERSON_DEPTH], *results[ANDERSON_DEPTH];
    double gram[ANDERSON_DEPTH][ANDERSON_DEPTH];
};

Anderson *anderson_new(size_t length)
{
    Anderson *anderson = NEW(Anderson, 1);
    anderson->length = length;
    anderson->weights = NEW(double, length);
    anderson->last_change = NEW(double, length);
    anderson->last_result = NEW(double, length);
    for (int k = 0; k < ANDERSON_DEPTH; k++) {
        anderson->changes[k] = NEW(float, length);
        anderson->results[k] = NEW(float, length);
    }
    return anderson;
}

void anderson_free(Anderson *anderson)
{
    for (int k = 0; k < ANDERSON_DEPTH; k++) {
        free(anderson->changes[k]);
        free(anderson->results[k]);
    }
    free(anderson->weights);
    free(anderson->last_change);
    free(anderson->last_result);
    free(anderson);
}

void anderson_restart(Anderson *anderson, const double *weights)
{
    anderson->calls = 0;
    memcpy(anderson->weights, weights, anderson->length * sizeof *weights);
}

static void remember(Anderson *anderson, int slot, const double *guess, const double *result)
{
    for (size_t i = 0; i < anderson->length; i++) {
        const double change = anderson->weights[i] * (result[i] - guess[i]);
        anderson->changes[slot][i] = (float)(change - anderson->last_change[i]);
        anderson->results[slot][i] = (float)(result[i] - anderson->last_result[i]);
        anderson->last_change[i] = change;
        anderson->last_result[i] = result[i];
    }
}

/* The normal equations, with a ridge for differences that are nearly parallel. */
static DenseSystem least_squares(const Anderson *anderson, int count, const double *right)
{
    _Static_assert((int)ANDERSON_DEPTH <= (int)DENSE_SIZE, "the history must fit a dense system");
    DenseSystem system = {.size = count};
    for (int k = 0; k < count; k++) {
        memcpy(system.matrix[k], anderson->gram[k], sizeof anderson->gram[k]);
        system.matrix[k][k] *= 1 + 1e-6;
        system.right[k] = right[k];
    }
    dense_solve(&system);
    return system;
}

void anderson_mix(Anderson *anderson, const double *guess, double *result)
{
    const int count = anderson->calls < ANDERSON_DEPTH ? anderson->calls : ANDERSON_DEPTH;
    const int slot = anderson->calls > 0 ? (anderson->calls - 1) % ANDERSON_DEPTH : 0;
    anderson->calls++;
    remember(anderson, slot, guess, result);
    double dots[2][ANDERSON_DEPTH] = {{0}};
    for (int k = 0; k < count; k++) {
        double with_newest = 0;
        double with_change = 0;
        for (size_t i = 0; i < anderson->length; i++) {
            with_newest += (double)anderson->changes[k][i] * anderson->changes[slot][i];
            with_change += anderson->changes[k][i] * anderson->last_change[i];
        }
        dots[0][k] = with_newest;
        dots[1][k] = with_change;
    }
    team_sum(TEAM_ALL, (double *)dots, sizeof dots / sizeof(double));
    for (int k = 0; k < count; k++)
        anderson->gram[k][slot] = anderson->gram[slot][k] = dots[0][k];
    const DenseSystem solved = least_squares(anderson, count, dots[1]);
    for (int k = 0; k < count; k++) {
        const double share = solved.right[k];
        for (size_t i = 0; isfinite(share) && i < anderson->length; i++)
            result[i] -= share * anderson->results[k][i];
    }
}
