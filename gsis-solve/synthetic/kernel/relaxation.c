/* The arithmetic of a block matrix: its incomplete factorisation, defect and smoothing. */
#include "gsis-solve/synthetic/block_matrix.h"
#include "gsis-solve/velocities/lanes.h"
#include "libgsis/gas/state.h"

/* Calls a function with the size of the blocks, as a constant up to 6. */
#define WITH_SIZE(function, matrix, ...)                                                           \
    ((matrix)->size == 4   ? function(4, matrix, __VA_ARGS__)                                      \
     : (matrix)->size == 5 ? function(5, matrix, __VA_ARGS__)                                      \
                           : function(STATE_SIZE == 6 ? 6 : (matrix)->size, matrix, __VA_ARGS__))

enum { HEAD = 4 };
typedef double Head __attribute__((vector_size(HEAD * sizeof(double)), aligned(8), may_alias));

/* The n unknowns of a cell. Every model has at least four. */
typedef struct {
    Head head;
    double tail[STATE_SIZE - HEAD];
} Column;

INLINE void load(int n, Column *to, const double *values)
{
    to->head = *(const Head *)values;
    EACH_AXIS (i, n - HEAD)
        to->tail[i] = values[HEAD + i];
}

INLINE void widen(int n, Column *to, const float *values)
{
    to->head = (Head){values[0], values[1], values[2], values[3]};
    EACH_AXIS (i, n - HEAD)
        to->tail[i] = values[HEAD + i];
}

INLINE void store(int n, double *values, const Column *from)
{
    *(Head *)values = from->head;
    EACH_AXIS (i, n - HEAD)
        values[HEAD + i] = from->tail[i];
}

/* to += factor * from */
INLINE void add(int n, Column *to, double factor, const Column *from)
{
    to->head += factor * from->head;
    EACH_AXIS (i, n - HEAD)
        to->tail[i] += factor * from->tail[i];
}

/* to += sign * block x */
INLINE void add_product(int n, Column *to, double sign, const float *block, const double *x)
{
    Column sum = {0};
    _Pragma("GCC unroll 6") for (int j = 0; j < n; j++)
    {
        Column column;
        widen(n, &column, block + j * n);
        add(n, &sum, x[j], &column);
    }
    add(n, to, sign, &sum);
}

/* Gauss-Jordan elimination on the columns, with partial pivoting. */
INLINE void invert(int n, double block[STATE_SIZE][STATE_SIZE], float *inverse)
{
    double result[STATE_SIZE][STATE_SIZE] = {{0}};
    for (int j = 0; j < STATE_SIZE; j++)
        result[j][j] = 1;
    for (int p = 0; p < n; p++) {
        int best = p;
        for (int j = p + 1; j < n; j++)
            best = fabs(block[j][p]) > fabs(block[best][p]) ? j : best;
        const double scale = 1 / block[best][p];
        double factors[STATE_SIZE];
        for (int j = 0; j < n; j++)
            factors[j] = -scale * block[j == best ? p : j][p];
        double(*halves[2])[STATE_SIZE] = {block, result};
        EACH_AXIS (h, 2) {
            Column pivot, column;
            load(n, &pivot, halves[h][best]);
            load(n, &column, halves[h][p]);
            store(n, halves[h][best], &column);
            for (int j = 0; j < n; j++) {
                load(n, &column, halves[h][j]);
                if (j == p)
                    column = (Column){0};
                add(n, &column, j == p ? scale : factors[j], &pivot);
                store(n, halves[h][j], &column);
            }
        }
    }
    for (int j = 0; j < n; j++)
        for (int i = 0; i < n; i++)
            inverse[j * n + i] = (float)result[j][i];
}

/* The pivot of row i is A_ii - sum over j < i of A_ij pivot_j^-1 A_ji. Its inverse is kept. */
INLINE void factor_row(int n, const BlockMatrix *matrix, Index row)
{
    Column pivot[STATE_SIZE];
    double values[STATE_SIZE][STATE_SIZE];
    for (int j = 0; j < n; j++)
        widen(n, &pivot[j], block_at(matrix, matrix->diagonal, row) + j * n);
    for (Index entry = matrix->start[row]; entry < matrix->upper[row]; entry++) {
        const Index other = matrix->column[entry];
        const float *back = block_matrix_entry(matrix, other, row);
        for (int j = 0; j < n; j++) {
            Column column;
            widen(n, &column, back + j * n);
            store(n, values[j], &column);
            column = (Column){0};
            add_product(n, &column, 1, block_at(matrix, matrix->pivots, other), values[j]);
            store(n, values[j], &column);
            add_product(n, &pivot[j], -1, block_at(matrix, matrix->blocks, entry), values[j]);
        }
    }
    for (int j = 0; j < n; j++)
        store(n, values[j], &pivot[j]);
    invert(n, values, block_at(matrix, matrix->pivots, row));
}

static void factor(const BlockMatrix *matrix)
{
    for (Index row = 0; row < matrix->count; row++)
        WITH_SIZE(factor_row, matrix, row);
}

/* sum -= the product of a run of blocks with x */
INLINE void subtract_run(int n, const BlockMatrix *matrix, Index begin, Index end, const double *x,
                         Column *sum)
{
    for (Index entry = begin; entry < end; entry++)
        add_product(n, sum, -1, matrix->blocks + (size_t)entry * (size_t)(n * n),
                    x + (size_t)matrix->column[entry] * (size_t)n);
}

INLINE void row_defect(int n, const BlockMatrix *matrix, Index row, const double *b,
                       const double *x, double *defect)
{
    const size_t at = (size_t)row * (size_t)n;
    Column sum;
    load(n, &sum, b + at);
    add_product(n, &sum, -1, matrix->diagonal + at * (size_t)n, x + at);
    subtract_run(n, matrix, matrix->start[row], matrix->start[row + 1], x, &sum);
    store(n, defect, &sum);
}

INLINE void find_defect_as(int n, const BlockMatrix *matrix, const double *b, const double *x,
                           double *defect)
{
    for (Index row = 0; row < matrix->count; row++)
        row_defect(n, matrix, row, b, x, defect + (size_t)row * (size_t)n);
}

static void find_defect(const BlockMatrix *matrix, const double *b, const double *x, double *defect)
{
    WITH_SIZE(find_defect_as, matrix, b, x, defect);
}

/* Adds the pivot's answer to a defect to x, and to the row's step so far. */
INLINE void take_step(int n, const BlockMatrix *matrix, size_t at, const double *defect, bool again,
                      double *x)
{
    Column step = {0};
    Column value;
    add_product(n, &step, 1, matrix->pivots + at * (size_t)n, defect);
    load(n, &value, x + at);
    add(n, &value, 1, &step);
    store(n, x + at, &value);
    load(n, &value, matrix->step + at);
    if (again)
        add(n, &step, 1, &value);
    store(n, matrix->step + at, &step);
}

/* Updating x on the way forward lets one pass form the defect and solve with L. */
INLINE void smooth_as(int n, const BlockMatrix *shared, const double *b, double *x)
{
    const BlockMatrix matrix = *shared;
    double defect[STATE_SIZE];
    for (Index row = 0; row < matrix.count; row++) {
        row_defect(n, &matrix, row, b, x, defect);
        take_step(n, &matrix, (size_t)row * (size_t)n, defect, false, x);
    }
    for (Index row = matrix.count - 1; row >= 0; row--) {
        Column sum = {0};
        subtract_run(n, &matrix, matrix.upper[row], matrix.foreign[row], matrix.step, &sum);
        store(n, defect, &sum);
        take_step(n, &matrix, (size_t)row * (size_t)n, defect, true, x);
    }
}

static void smooth(const BlockMatrix *matrix, const double *b, double *x)
{
    WITH_SIZE(smooth_as, matrix, b, x);
}

extern const BlockKernel OF_THIS_BUILD(relaxation);
const BlockKernel OF_THIS_BUILD(relaxation) = {factor, find_defect, smooth};
