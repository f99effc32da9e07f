#include "gsis-solve/rebalance/diffusion.h"

#include "libgsis/base/memory.h"

#include <petscksp.h>

/* Tight, so that the outer iteration sees the same linear map at every step. */
static const double TOLERANCE = 1e-6;

/* Cells are not aggregated across a weaker link, as along stretched ones. */
static const double WEAK_LINK = 0.05;

enum { MOST_ITERATIONS = 300, COARSEST_CELLS = 400 };

struct Diffusion {
    const Domain *piece;
    Mat matrix;
    Vec source, solution;
    KSP krylov;
};

/* Gauss-Seidel smoothing needs no eigenvalues, which a stream would make complex. */
static KSP make_solver(void)
{
    KSP krylov = NULL;
    PC multigrid = NULL;
    PetscOptionsSetValue(NULL, "-diffusion_mg_levels_ksp_type", "richardson");
    PetscOptionsSetValue(NULL, "-diffusion_mg_levels_pc_type", "sor");
    KSPCreate(PETSC_COMM_WORLD, &krylov);
    KSPSetOptionsPrefix(krylov, "diffusion_");
    KSPSetType(krylov, KSPGMRES);
    KSPSetTolerances(krylov, TOLERANCE, 0, PETSC_DEFAULT, MOST_ITERATIONS);
    KSPGetPC(krylov, &multigrid);
    PCSetType(multigrid, PCGAMG);
    PCGAMGSetThreshold(multigrid, (PetscReal[]){WEAK_LINK}, 1);
    PCGAMGSetCoarseEqLim(multigrid, COARSEST_CELLS);
    KSPSetFromOptions(krylov);
    return krylov;
}

Diffusion *diffusion_new(const Domain *piece)
{
    Diffusion *diffusion = NEW(Diffusion, 1);
    PetscInt *inside = NEW(PetscInt, piece->cell_count);
    PetscInt *outside = NEW(PetscInt, piece->cell_count);
    for (Index c = 0; c < piece->cell_count; c++) {
        for (int s = 0; s < piece->cells[c].side_count; s++)
            outside[c] += side_of(piece, c, s)->neighbour >= piece->cell_count;
        inside[c] = PetscMin(1 + piece->cells[c].side_count, piece->cell_count);
    }
    diffusion->piece = piece;
    MatCreateAIJ(PETSC_COMM_WORLD, piece->cell_count, piece->cell_count, PETSC_DETERMINE,
                 PETSC_DETERMINE, 0, inside, 0, outside, &diffusion->matrix);
    free(inside);
    free(outside);
    MatCreateVecs(diffusion->matrix, &diffusion->solution, &diffusion->source);
    diffusion->krylov = make_solver();
    return diffusion;
}

void diffusion_free(Diffusion *diffusion)
{
    KSPDestroy(&diffusion->krylov);
    MatDestroy(&diffusion->matrix);
    VecDestroy(&diffusion->source);
    VecDestroy(&diffusion->solution);
    free(diffusion);
}

static void assemble(const Diffusion *diffusion, const CellBalances *balances)
{
    const Domain *piece = diffusion->piece;
    double *source = NULL;
    MatZeroEntries(diffusion->matrix);
    VecGetArray(diffusion->source, &source);
    for (Index c = 0; c < piece->cell_count; c++) {
        PetscInt columns[1 + MAX_CELL_FACES] = {domain_global(piece, c)};
        double values[1 + MAX_CELL_FACES] = {balances->loss[c]};
        PetscInt count = 1;
        for (int s = 0; s < piece->cells[c].side_count; s++) {
            const Index neighbour = side_of(piece, c, s)->neighbour;
            if (neighbour == NO_INDEX)
                continue;
            columns[count] = domain_global(piece, neighbour);
            values[count++] = -balances->gain[side_number(piece, c, s)];
        }
        MatSetValues(diffusion->matrix, 1, columns, count, columns, values, ADD_VALUES);
        source[c] = balances->source[c];
    }
    VecRestoreArray(diffusion->source, &source);
    MatAssemblyBegin(diffusion->matrix, MAT_FINAL_ASSEMBLY);
    MatAssemblyEnd(diffusion->matrix, MAT_FINAL_ASSEMBLY);
}

bool diffusion_solve(Diffusion *diffusion, const CellBalances *balances, double *x)
{
    assemble(diffusion, balances);
    KSPSetOperators(diffusion->krylov, diffusion->matrix, diffusion->matrix);
    KSPSolve(diffusion->krylov, diffusion->source, diffusion->solution);
    KSPConvergedReason reason = KSP_CONVERGED_ITERATING;
    KSPGetConvergedReason(diffusion->krylov, &reason);
    const double *values = NULL;
    VecGetArrayRead(diffusion->solution, &values);
    for (Index c = 0; c < diffusion->piece->cell_count; c++)
        x[c] = values[c];
    VecRestoreArrayRead(diffusion->solution, &values);
    return reason > 0;
}
