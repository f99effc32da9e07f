/* Small dense systems, such as normal equations. */
#ifndef GSIS_DENSE_H
#define GSIS_DENSE_H

enum { DENSE_SIZE = 16 };

typedef struct {
    int size;
    double matrix[DENSE_SIZE][DENSE_SIZE];
    double right[DENSE_SIZE];
} DenseSystem;

/*
 * Leaves the solution in `right`, and spoils the matrix. That must be symmetric and positive
 * semidefinite; an unknown that it does not determine comes out as zero.
 */
void dense_solve(DenseSystem *system);

/* The same for a system of any size, whose rows begin `stride` numbers apart. */
void dense_solve_rows(int size, int stride, double *matrix, double *right);

#endif
