#include "gsis-solve/synthetic/linear.h"

#include "libgsis/base/memory.h"

#include <petscksp.h>

/* The root mean square of the perturbation that gives a product with the Jacobian. */
static const double PROBE = 1e-7;

/* PETSc's vectors hold the model's unknowns for each owned cell. */
struct Linear {
    const Equations *equations;
    Multigrid *multigrid;
    KSP krylov;
    Mat jacobian;
    Vec rhs, solution, trial;
    Vec response; /* see find_source_response; NULL where it is not needed */
    GasState *probe;
    Flux *probe_residuals;
    const GasState *gas;
    const Flux *residuals;
    const Inertia *inertia;
    double tolerance, first_error;
    LinearOutcome outcome;
};

/* The unknowns are the state's numbers in their order, less u.z in 2D and the modes that the gas
 * lacks. */
static inline GasState unpack(const Model *model, const double *values, Index cell)
{
    const double *own = values + (size_t)cell * (size_t)model->unknown_count;
    const int dimension = model->dimension;
    GasState gas = {.p = own[0],
                    .u = vec3(own[1], own[2], dimension == 3 ? own[3] : 0),
                    .T = own[1 + dimension]};
    EACH_MODE (m, model->mode_count)
        gas.T_mode[m] = own[2 + dimension + m];
    return gas;
}

static inline void pack(const Model *model, double *values, Index cell, Flux flux)
{
    double *own = values + (size_t)cell * (size_t)model->unknown_count;
    own[0] = flux.mass;
    own[1] = flux.momentum.x;
    own[2] = flux.momentum.y;
    own[3] = flux.momentum.z; /* overwritten in 2D */
    own[1 + model->dimension] = flux.energy;
    EACH_MODE (m, model->mode_count)
        own[2 + model->dimension + m] = flux.internal[m];
}

static inline GasState scaled_change(const Linear *linear, const double *values, Index cell)
{
    const GasState change = unpack(linear->equations->model, values, cell);
    return change_of_state(linear->equations->facts, &linear->gas[cell], &change);
}

static PetscErrorCode multiply(Mat jacobian, Vec in, Vec out)
{
    Linear *linear = NULL;
    MatShellGetContext(jacobian, &linear);
    const Model *model = linear->equations->model;
    const Index cells = linear->equations->piece->cell_count;
    PetscInt length = 0;
    VecGetSize(in, &length);
    /* GMRES asks only for products with its basis, whose vectors have unit length. */
    const double step = PROBE * sqrt(length);
    const double *x = NULL;
    double *y = NULL;
    VecGetArrayRead(in, &x);
    VecGetArray(out, &y);
    for (Index c = 0; c < cells; c++)
        linear->probe[c] = state_step(linear->gas[c], step, scaled_change(linear, x, c));
    equations_residual(linear->equations, linear->probe, linear->probe_residuals);
    for (Index c = 0; c < cells; c++) {
        const GasState change = scaled_change(linear, x, c);
        pack(model, y, c,
             flux_step(flux_scale(1 / step,
                                  flux_step(linear->probe_residuals[c], -1, linear->residuals[c])),
                       1, inertial_term(model, &linear->inertia[c], &linear->gas[c], &change)));
    }
    VecRestoreArrayRead(in, &x);
    VecRestoreArray(out, &y);
    return 0;
}

typedef struct {
    Flux held, more;
} Totals;

/* The totals of the conserved quantities, and what a change of the unknowns adds to them. */
static Totals totals_for(const Linear *linear, const double *values)
{
    const Model *model = linear->equations->model;
    const Domain *piece = linear->equations->piece;
    Totals totals = {0};
    for (Index c = 0; c < piece->cell_count; c++) {
        const GasState change = scaled_change(linear, values, c);
        const double volume = piece->cells[c].volume;
        totals.held = flux_step(totals.held, volume, conserved(model, &linear->gas[c]));
        totals.more =
            flux_step(totals.more, volume, conserved_change(model, &linear->gas[c], &change));
    }
    team_sum(TEAM_ALL, (double *)&totals, sizeof totals / sizeof(double));
    return totals;
}

/* A closed domain's equations leave its totals open: take out the uniform change of those. */
static void keep_totals(const Linear *linear, double *values)
{
    const Model *model = linear->equations->model;
    const Totals totals = totals_for(linear, values);
    const double rho = totals.more.mass / totals.held.mass;
    const double T =
        linear->equations->facts->holds_energy ? totals.more.energy / totals.held.energy - rho : 0;
    GasState excess = {.p = rho + T};
    for (int k = AT_T; k < STATE_SIZE; k++)
        excess.at[k] = T;
    for (Index c = 0; c < linear->equations->piece->cell_count; c++)
        for (int j = 0; j < model->unknown_count; j++)
            *values++ -= excess.at[model->unknowns[j]];
}

/*
 * An open domain whose mass is held, to pin a shock, gets a uniform source of gas as a Lagrange
 * multiplier. This finds the preconditioner's answer to that source, scaled to add unit mass.
 */
static void find_source_response(const Linear *linear)
{
    const Model *model = linear->equations->model;
    const Domain *piece = linear->equations->piece;
    double *source = NULL;
    double *response = NULL;
    VecGetArray(linear->rhs, &source);
    VecGetArray(linear->response, &response);
    for (Index c = 0; c < piece->cell_count; c++)
        pack(model, source, c,
             flux_scale(piece->cells[c].volume, conserved(model, &linear->gas[c])));
    multigrid_apply(linear->multigrid, source, response);
    const double mass = totals_for(linear, response).more.mass;
    VecRestoreArray(linear->rhs, &source);
    VecRestoreArray(linear->response, &response);
    VecScale(linear->response, 1 / mass);
}

static PetscErrorCode precondition(PC preconditioner, Vec in, Vec out)
{
    Linear *linear = NULL;
    PCShellGetContext(preconditioner, &linear);
    const double *x = NULL;
    double *y = NULL;
    VecGetArrayRead(in, &x);
    VecGetArray(out, &y);
    multigrid_apply(linear->multigrid, x, y);
    if (linear->equations->facts->closed)
        keep_totals(linear, y);
    const double added = linear->response ? totals_for(linear, y).more.mass : 0;
    VecRestoreArrayRead(in, &x);
    VecRestoreArray(out, &y);
    if (linear->response)
        VecAXPY(out, -added, linear->response);
    return 0;
}

/* A preconditioner that magnifies one mode inflates the first error, so the answer's size counts
 * too. */
static PetscErrorCode test_convergence(KSP krylov, PetscInt iteration, PetscReal error,
                                       KSPConvergedReason *reason, void *context)
{
    Linear *linear = context;
    linear->first_error = iteration == 0 ? error : linear->first_error;
    double scale = linear->first_error;
    if (error > 0 && error <= linear->tolerance * scale) {
        double size = 0;
        KSPBuildSolution(krylov, linear->trial, NULL);
        VecNorm(linear->trial, NORM_2, &size);
        scale = smaller(scale, 2 * size);
    }
    linear->outcome = (LinearOutcome){iteration, error == 0 ? 0 : error / scale};
    *reason = linear->outcome.reduction <= linear->tolerance ? KSP_CONVERGED_RTOL
                                                             : KSP_CONVERGED_ITERATING;
    if (!isfinite(error))
        *reason = KSP_DIVERGED_NANORINF;
    return 0;
}

Linear *linear_new(const Equations *equations)
{
    const PetscInt length = equations->piece->cell_count * equations->model->unknown_count;
    Linear *linear = NEW(Linear, 1);
    linear->equations = equations;
    linear->multigrid = multigrid_new(equations);
    linear->probe = NEW(GasState, domain_extent(equations->piece));
    linear->probe_residuals = NEW(Flux, domain_extent(equations->piece));
    MatCreateShell(PETSC_COMM_WORLD, length, length, PETSC_DETERMINE, PETSC_DETERMINE, linear,
                   &linear->jacobian);
    MatShellSetOperation(linear->jacobian, MATOP_MULT, (void (*)(void))multiply);
    MatCreateVecs(linear->jacobian, &linear->solution, &linear->rhs);
    VecDuplicate(linear->rhs, &linear->trial);
    if (equations->facts->holds_mass && !equations->facts->closed)
        VecDuplicate(linear->rhs, &linear->response);
    /* Preconditioning from the left makes the norm that GMRES reduces a measure of the error. */
    PC preconditioner = NULL;
    KSPCreate(PETSC_COMM_WORLD, &linear->krylov);
    KSPSetType(linear->krylov, KSPGMRES);
    KSPGMRESSetRestart(linear->krylov, KRYLOV_BASIS);
    KSPSetPCSide(linear->krylov, PC_LEFT);
    KSPSetOperators(linear->krylov, linear->jacobian, linear->jacobian);
    KSPSetTolerances(linear->krylov, PETSC_DEFAULT, PETSC_DEFAULT, PETSC_DEFAULT, KRYLOV_BASIS);
    KSPSetConvergenceTest(linear->krylov, test_convergence, linear, NULL);
    KSPGetPC(linear->krylov, &preconditioner);
    PCSetType(preconditioner, PCSHELL);
    PCShellSetContext(preconditioner, linear);
    PCShellSetApply(preconditioner, precondition);
    return linear;
}

void linear_free(Linear *linear)
{
    KSPDestroy(&linear->krylov);
    MatDestroy(&linear->jacobian);
    VecDestroy(&linear->rhs);
    VecDestroy(&linear->trial);
    VecDestroy(&linear->response);
    VecDestroy(&linear->solution);
    multigrid_free(linear->multigrid);
    free(linear->probe);
    free(linear->probe_residuals);
    free(linear);
}

/* A typical solve touches less than a third of its basis. */
double linear_bytes(const Model *model, const Sizes *sizes)
{
    const double vectors = 0.3 * KRYLOV_BASIS + 8;
    return multigrid_bytes(model, sizes) +
           sizes->cells *
               (sizeof(GasState) + sizeof(Flux) + vectors * model->unknown_count * sizeof(double));
}

LinearOutcome linear_solve(Linear *linear, const GasState *gas, const Flux *residuals,
                           const Inertia *inertia, bool refresh, double tolerance, GasState *change)
{
    const Model *model = linear->equations->model;
    const Index cells = linear->equations->piece->cell_count;
    linear->gas = gas;
    linear->residuals = residuals;
    linear->inertia = inertia;
    if (refresh)
        jacobian_assemble(linear->equations, gas, inertia, linear->multigrid);
    if (linear->response)
        find_source_response(linear);
    double *values = NULL;
    VecGetArray(linear->rhs, &values);
    for (Index c = 0; c < cells; c++)
        pack(model, values, c, flux_scale(-1, residuals[c]));
    VecRestoreArray(linear->rhs, &values);
    linear->tolerance = tolerance;
    linear->outcome = (LinearOutcome){0, NAN};
    KSPSolve(linear->krylov, linear->rhs, linear->solution);
    KSPConvergedReason reason = KSP_CONVERGED_ITERATING;
    KSPGetConvergedReason(linear->krylov, &reason);
    if (reason < 0 && reason != KSP_DIVERGED_ITS)
        linear->outcome.reduction = NAN;
    VecGetArray(linear->solution, &values);
    for (Index c = 0; c < cells; c++)
        change[c] = unpack(model, values, c);
    VecRestoreArray(linear->solution, &values);
    return linear->outcome;
}
