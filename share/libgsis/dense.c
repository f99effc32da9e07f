#include "libgsis/dense.h"

/* Gauss-Jordan elimination, which needs no pivoting on such a matrix. */
void dense_solve(DenseSystem *system)
{
    for (int p = 0; p < system->size; p++) {
        double *pivot = system->matrix[p];
        const double inverse = pivot[p] > 0 ? 1 / pivot[p] : 0;
        for (int column = p; column < system->size; column++)
            pivot[column] *= inverse;
        system->right[p] *= inverse;
        for (int row = 0; row < system->size; row++) {
            const double factor = row == p ? 0 : system->matrix[row][p];
            for (int column = p; column < system->size; column++)
                system->matrix[row][column] -= factor * pivot[column];
            system->right[row] -= factor * system->right[p];
        }
    }
}
