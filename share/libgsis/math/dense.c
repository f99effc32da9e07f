#include "libgsis/math/dense.h"

#include <stddef.h>

/* Gauss-Jordan elimination, which needs no pivoting on such a matrix. */
void dense_solve_rows(int size, int stride, double *matrix, double *right)
{
    for (int p = 0; p < size; p++) {
        double *pivot = matrix + (ptrdiff_t)p * stride;
        const double inverse = pivot[p] > 0 ? 1 / pivot[p] : 0;
        for (int column = p; column < size; column++)
            pivot[column] *= inverse;
        right[p] *= inverse;
        for (int r = 0; r < size; r++) {
            double *row = matrix + (ptrdiff_t)r * stride;
            const double factor = r == p ? 0 : row[p];
            for (int column = p; column < size; column++)
                row[column] -= factor * pivot[column];
            right[r] -= factor * right[p];
        }
    }
}

void dense_solve(DenseSystem *system)
{
    dense_solve_rows(system->size, DENSE_SIZE, (double *)system->matrix, system->right);
}
