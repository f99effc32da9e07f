/*
 * A sparse matrix of small square blocks, with an incomplete LU factorisation that changes only the
 * diagonal. It only preconditions, so it is held once and in single precision: a quarter of the
 * memory traffic of a library's matrix and factor, which is what bounds the inner solver.
 */
#ifndef GSIS_BLOCK_MATRIX_H
#define GSIS_BLOCK_MATRIX_H

#include "gsis-solve/parallel/halo.h"
#include "gsis-solve/synthetic/aggregate.h"

/* Rows are owned; columns also run over a halo. Vectors have `size` values for each column. */
typedef struct {
    int size;
    Index count, extent;
    Index *global; /* the number of each column among all ranks */
    Halo *halo;
    Index *start, *upper,
        *foreign; /* a row's first block, its first past the diagonal, its first in the halo */
    Index *column;
    float *blocks, *diagonal, *pivots; /* each stored by columns */
    double *step;
} BlockMatrix;

/* Collective. The bonds lead from local rows to global columns; `first` is the first row's. */
BlockMatrix block_matrix_make(int size, const Network *pattern, Index first);
void block_matrix_free(BlockMatrix *matrix);
double block_matrix_bytes(int size, double rows, double bonds);

/* The local number of a global column. */
Index block_matrix_local(const BlockMatrix *matrix, Index global);

void block_matrix_clear(const BlockMatrix *matrix);

/* The halo of x must be fresh. */
typedef struct {
    void (*factor)(const BlockMatrix *matrix);

    /* defect = b - A x */
    void (*find_defect)(const BlockMatrix *matrix, const double *b, const double *x,
                        double *defect);

    /* x += (L U)^-1 (b - A x), each rank with its own factors */
    void (*smooth)(const BlockMatrix *matrix, const double *b, double *x);
} BlockKernel;

static inline float *block_at(const BlockMatrix *matrix, float *blocks, Index number)
{
    return blocks + (size_t)number * (size_t)(matrix->size * matrix->size);
}

/* to += sign * from. Four at a time, since this is most of the work of assembling a matrix. */
static inline void block_add(int size, float *to, float sign, const float *from)
{
    typedef float Four __attribute__((vector_size(4 * sizeof(float)), aligned(4), may_alias));
    int k = 0;
    for (; k + 4 <= size * size; k += 4)
        *(Four *)(to + k) += sign * *(const Four *)(from + k);
    for (; k < size * size; k++)
        to[k] += sign * from[k];
}

/* The block must be in the pattern. */
static inline float *block_matrix_entry(const BlockMatrix *matrix, Index row, Index column)
{
    if (row == column)
        return block_at(matrix, matrix->diagonal, row);
    Index entry = matrix->start[row];
    while (matrix->column[entry] != column)
        entry++;
    return block_at(matrix, matrix->blocks, entry);
}

#endif
