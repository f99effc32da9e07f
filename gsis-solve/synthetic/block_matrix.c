#include "gsis-solve/synthetic/block_matrix.h"

#include "libgsis/base/memory.h"

#include <stdlib.h>
#include <string.h>

Index block_matrix_local(const BlockMatrix *matrix, Index global)
{
    const Index own = global - matrix->global[0];
    if (own >= 0 && own < matrix->count)
        return own;
    return matrix->count +
           indices_find(matrix->global + matrix->count, matrix->extent - matrix->count, global);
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
        .step = NEW(double, (size_t)count *(size_t)size),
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
    void *arrays[] = {matrix->global,   matrix->start,  matrix->upper,
                      matrix->foreign,  matrix->column, matrix->blocks,
                      matrix->diagonal, matrix->pivots, matrix->step};
    for (size_t i = 0; i < sizeof arrays / sizeof *arrays; i++)
        free(arrays[i]);
    halo_free(matrix->halo);
}

double block_matrix_bytes(int size, double rows, double bonds)
{
    const double block = (double)size * size * sizeof(float);
    return rows * (2 * block + (double)size * sizeof(double) + 4 * sizeof(Index)) +
           bonds * (block + sizeof(Index));
}

void block_matrix_clear(const BlockMatrix *matrix)
{
    const size_t bytes = (size_t)(matrix->size * matrix->size) * sizeof(float);
    memset(matrix->diagonal, 0, (size_t)matrix->count * bytes);
    memset(matrix->blocks, 0, (size_t)matrix->start[matrix->count] * bytes);
}
