#include "gsis-solve/synthetic/block_matrix.h"

#include "libgsis/memory.h"

#include <stdlib.h>
#include <string.h>

#define INLINE static inline __attribute__((always_inline))
#define EACH(i, count) _Pragma("GCC unroll 6") for (int i = 0; (i) < (count); (i)++)

/* Calls a function with the size of the blocks as a constant. */
#define WITH_SIZE(function, matrix, ...)                                                           \
    ((matrix)->size == 4   ? function(4, matrix, __VA_ARGS__)                                      \
     : (matrix)->size == 5 ? function(5, matrix, __VA_ARGS__)                                      \
                           : function(6, matrix, __VA_ARGS__))

Index block_matrix_local(const BlockMatrix *matrix, Index global)
{
    const Index own = global - matrix->global[0];
    if (own >= 0 && own < matrix->count)
        return own;
    return matrix->count + indices_find(matrix->global + matrix->count, matrix->extent - matrix->count, global);
}

static void list_columns(BlockMatrix *matrix, const Network *pattern, Index first)
{
    Index *global = NEW(Index, (size_t)matrix->count + pattern->bond_count);
    Index *foreign = global + matrix->count;
    Index count = 0;
    for (Index row = 0; row < matrix->count; row++)
        global[row] = first + row;
    for (size_t i = 0; i < pattern->bond_count; i++)
        if (pattern->bonds[i].to < first || pattern->bonds[i].to >= first + matrix->count)
            foreign[count++] = pattern->bonds[i].to;
    count = indices_make_set(foreign, count);
    matrix->halo = halo_new(TEAM_ALL, matrix->count, foreign, count);
    matrix->extent = matrix->count + count;
    matrix->global = reallocate(global, (size_t)matrix->extent, sizeof *global);
}

BlockMatrix block_matrix_make(int size, const Network *pattern, Index first)
{
    const Index count = pattern->node_count;
    const size_t area = (size_t)size * (size_t)size;
    BlockMatrix matrix = {
        .size = size,
        .count = count,
        .start = NEW(Index, count + 1),
        .upper = NEW(Index, count),
        .foreign = NEW(Index, count),
        .column = NEW(Index, pattern->bond_count),
        .diagonal = allocate_aligned((size_t)count * area, sizeof(float)),
        .pivots = allocate_aligned((size_t)count * area, sizeof(float)),
        .step = NEW(double, (size_t)count * (size_t)size),
    };
    list_columns(&matrix, pattern, first);
    const Bond *bond = pattern->bonds;
    for (Index row = 0; row < count; row++) {
        Index *columns = matrix.column + matrix.start[row];
        Index length = 0;
        for (; bond < pattern->bonds + pattern->bond_count && bond->from == row; bond++)
            if (bond->to != first + row)
                columns[length++] = block_matrix_local(&matrix, bond->to);
        length = indices_make_set(columns, length);
        matrix.start[row + 1] = matrix.start[row] + length;
        matrix.upper[row] = matrix.start[row] + indices_find(columns, length, row);
        matrix.foreign[row] = matrix.start[row] + indices_find(columns, length, count);
    }
    matrix.blocks = allocate_aligned((size_t)matrix.start[count] * area, sizeof(float));
    return matrix;
}

void block_matrix_free(BlockMatrix *matrix)
{
    void *arrays[] = {matrix->global, matrix->start,    matrix->upper,  matrix->foreign, matrix->column,
                      matrix->blocks, matrix->diagonal, matrix->pivots, matrix->step};
    for (size_t i = 0; i < sizeof arrays / sizeof *arrays; i++)
        free(arrays[i]);
    halo_free(matrix->halo);
}

void block_matrix_clear(const BlockMatrix *matrix)
{
    const size_t bytes = (size_t)(matrix->size * matrix->size) * sizeof(float);
    memset(matrix->diagonal, 0, (size_t)matrix->count * bytes);
    memset(matrix->blocks, 0, (size_t)matrix->start[matrix->count] * bytes);
}

/* y += sign * block x */
INLINE void add_product(int n, double *restrict y, double sign, const float *block, const double *x)
{
    double sum[STATE_SIZE];
    EACH (j, n)
        EACH (i, n)
            sum[i] = j ? sum[i] + block[j * n + i] * x[j] : block[i] * x[0];
    EACH (i, n)
        y[i] += sign * sum[i];
}

/* Gauss-Jordan elimination with partial pivoting. Rows of `a` are columns of the block. */
INLINE void invert(int n, double a[STATE_SIZE][STATE_SIZE], float *inverse)
{
    double work[STATE_SIZE][2 * STATE_SIZE];
    EACH (i, n)
        EACH (j, n) {
            work[i][j] = a[j][i];
            work[i][n + j] = i == j;
        }
    for (int p = 0; p < n; p++) {
        int best = p;
        for (int i = p + 1; i < n; i++)
            best = fabs(work[i][p]) > fabs(work[best][p]) ? i : best;
        const double scale = 1 / work[best][p];
        double row[2 * STATE_SIZE];
        for (int j = 0; j < 2 * n; j++) {
            row[j] = scale * work[best][j];
            work[best][j] = work[p][j];
        }
        for (int i = 0; i < n; i++) {
            const double factor = work[i][p];
            for (int j = 0; j < 2 * n; j++)
                work[i][j] -= factor * row[j];
        }
        memcpy(work[p], row, 2 * (size_t)n * sizeof *row);
    }
    EACH (i, n)
        EACH (j, n)
            inverse[j * n + i] = (float)work[i][n + j];
}

/* The pivot of row i is A_ii - sum over j < i of A_ij pivot_j^-1 A_ji. Its inverse is kept. */
INLINE void factor_row(int n, const BlockMatrix *matrix, Index row)
{
    double pivot[STATE_SIZE][STATE_SIZE];
    const float *diagonal = block_at(matrix, matrix->diagonal, row);
    EACH (j, n)
        EACH (i, n)
            pivot[j][i] = diagonal[j * n + i];
    for (Index entry = matrix->start[row]; entry < matrix->upper[row]; entry++) {
        const Index other = matrix->column[entry];
        const float *back = block_matrix_entry(matrix, other, row);
        for (int j = 0; j < n; j++) {
            double column[STATE_SIZE];
            double solved[STATE_SIZE] = {0};
            EACH (i, n)
                column[i] = back[j * n + i];
            add_product(n, solved, 1, block_at(matrix, matrix->pivots, other), column);
            add_product(n, pivot[j], -1, block_at(matrix, matrix->blocks, entry), solved);
        }
    }
    invert(n, pivot, block_at(matrix, matrix->pivots, row));
}

void block_matrix_factor(const BlockMatrix *matrix)
{
    for (Index row = 0; row < matrix->count; row++)
        WITH_SIZE(factor_row, matrix, row);
}

/* y -= the product of a run of blocks with x */
INLINE void subtract_run(int n, const BlockMatrix *matrix, Index begin, Index end, const double *x, double *y)
{
    for (Index entry = begin; entry < end; entry++)
        add_product(n, y, -1, matrix->blocks + (size_t)entry * (size_t)(n * n),
                    x + (size_t)matrix->column[entry] * (size_t)n);
}

INLINE void row_defect(int n, const BlockMatrix *matrix, Index row, const double *b, const double *x,
                       double *defect)
{
    const size_t at = (size_t)row * (size_t)n;
    double sum[STATE_SIZE];
    EACH (i, n)
        sum[i] = b[at + (size_t)i];
    add_product(n, sum, -1, matrix->diagonal + at * (size_t)n, x + at);
    subtract_run(n, matrix, matrix->start[row], matrix->start[row + 1], x, sum);
    EACH (i, n)
        defect[i] = sum[i];
}

INLINE void find_defect(int n, const BlockMatrix *matrix, const double *b, const double *x, double *defect)
{
    for (Index row = 0; row < matrix->count; row++)
        row_defect(n, matrix, row, b, x, defect + (size_t)row * (size_t)n);
}

void block_matrix_defect(const BlockMatrix *matrix, const double *b, double *x, double *defect)
{
    halo_update(matrix->halo, x, (size_t)matrix->size * sizeof *x);
    WITH_SIZE(find_defect, matrix, b, x, defect);
}

/* Updating x on the way forward lets one pass form the defect and solve with L. */
INLINE void smooth(int n, const BlockMatrix *matrix, const double *b, double *x)
{
    for (Index row = 0; row < matrix->count; row++) {
        const size_t at = (size_t)row * (size_t)n;
        double defect[STATE_SIZE];
        double step[STATE_SIZE] = {0};
        row_defect(n, matrix, row, b, x, defect);
        add_product(n, step, 1, matrix->pivots + at * (size_t)n, defect);
        EACH (i, n) {
            matrix->step[at + (size_t)i] = step[i];
            x[at + (size_t)i] += step[i];
        }
    }
    for (Index row = matrix->count - 1; row >= 0; row--) {
        const size_t at = (size_t)row * (size_t)n;
        double defect[STATE_SIZE] = {0};
        double step[STATE_SIZE] = {0};
        subtract_run(n, matrix, matrix->upper[row], matrix->foreign[row], matrix->step, defect);
        add_product(n, step, 1, matrix->pivots + at * (size_t)n, defect);
        EACH (i, n) {
            matrix->step[at + (size_t)i] += step[i];
            x[at + (size_t)i] += step[i];
        }
    }
}

void block_matrix_smooth(const BlockMatrix *matrix, const double *b, double *x)
{
    halo_update(matrix->halo, x, (size_t)matrix->size * sizeof *x);
    WITH_SIZE(smooth, matrix, b, x);
}
