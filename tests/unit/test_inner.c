/* The solvers inside an iteration: the Jacobian, its multigrid, and Anderson's mixing. */
#include "gsis-solve/io/state.h"
#include "gsis-solve/outer/anderson.h"
#include "gsis-solve/outer/iteration.h"
#include "gsis-solve/synthetic/jacobian.h"
#include "tests/unit/run_fixture.h"

#include <string.h>

/* The synthetic equations about a rough state, with their Jacobian. */
typedef struct {
    Run run;
    Iteration iteration;
    Equations equations;
    Multigrid *multigrid;
    GasState *gas;
    size_t length; /* of a vector of unknowns */
} System;

static void freeze(System *system)
{
    const Equations *equations = &system->equations;
    Iteration *iteration = &system->iteration;
    kinetic_step(iteration->kinetic, &iteration->guess, 0, &iteration->half);
    boundary_close(system->run.boundary, &iteration->guess, &iteration->half);
    system->gas = iteration->half.flow.gas;
    for (Index c = 0; c < equations->piece->cell_count; c++)
        equations->cells[c].regime = regime_of(equations->model, equations->piece, c,
                                               &system->gas[c], equations->facts->span);
    equations_differentiate(equations, system->gas);
    equations_freeze(equations, &iteration->half, iteration->half.flow.departure);
}

/* Without gradients the equations are of first order, as the Jacobian is. */
static void system_start(System *system, const char *gas, const char *rest, int dimension,
                         int cells)
{
    Run *run = &system->run;
    run_start(run, gas, rest, dimension, cells);
    const Domain *piece = &run->partition.piece;
    Flow start = state_start(run, false, NULL, run->model.units);
    for (Index c = 0; c < piece->cell_count; c++)
        for (int j = 0; j < run->model.unknown_count; j++)
            start.gas[c].at[run->model.unknowns[j]] += fixture_random(-0.1, 0.1);
    for (Index t = 0; t < piece->term_count; t++)
        piece->terms[t].weight = vec3(0, 0, 0);
    system->iteration = iteration_begin(run, start, true);
    system->equations = (Equations){.model = &run->model,
                                    .piece = piece,
                                    .halo = run->partition.piece_halo,
                                    .facts = &run->problem.facts,
                                    .boundary = run->boundary,
                                    .kernel = run->kernel.fluxes,
                                    .block_kernel = run->kernel.relaxation,
                                    .blended = true};
    equations_start(&system->equations);
    freeze(system);
    Inertia *none = NEW(Inertia, piece->cell_count);
    system->multigrid = multigrid_new(&system->equations);
    jacobian_assemble(&system->equations, system->gas, none, system->multigrid);
    system->length = (size_t)piece->cell_count * (size_t)run->model.unknown_count;
    free(none);
}

static void system_end(System *system)
{
    multigrid_free(system->multigrid);
    equations_release(&system->equations);
    iteration_end(&system->iteration);
    run_end(&system->run);
}

static double *random_vector(size_t length)
{
    double *vector = NEW(double, length);
    for (size_t i = 0; i < length; i++)
        vector[i] = fixture_random(-1, 1);
    return vector;
}

static double norm(const double *vector, size_t length)
{
    double sum = 0;
    for (size_t i = 0; i < length; i++)
        sum += square(vector[i]);
    return sqrt(sum);
}

/* Adds `factor` times the residual at a `step` along x. */
static void add_residual(const System *system, const double *x, double step, double factor,
                         double *sum)
{
    const Model *model = &system->run.model;
    const size_t size = (size_t)model->unknown_count;
    GasState *gas = NEW(GasState, system->length / size);
    Flux *residuals = NEW(Flux, system->length / size);
    memcpy(gas, system->gas, system->length / size * sizeof *gas);
    for (size_t i = 0; i < system->length; i++) {
        const int k = model->unknowns[i % size];
        gas[i / size].at[k] +=
            step * x[i] * unknown_scale(system->equations.facts, &system->gas[i / size]).at[k];
    }
    equations_residual(&system->equations, gas, residuals);
    for (size_t i = 0; i < system->length; i++)
        sum[i] += factor * residuals[i / size].at[model->unknowns[i % size]];
    free(gas);
    free(residuals);
}

static void the_jacobian_matches_differences_of_the_residual(void **state)
{
    (void)state;
    static const char *const boundaries[] = {
        "[boundary all]\ntype = far-field",
        "[boundary all]\ntype = pressure\npressure = 1 p0\ntemperature = 1.2 T0"};
    for (int trial = 0; trial < 4; trial++) {
        System system;
        system_start(&system, trial % 2 ? "nitrogen" : "argon", boundaries[trial % 3 == 0],
                     2 + trial / 2, trial < 2 ? 8 : 3);
        double *x = random_vector(system.length);
        double *product = NEW(double, system.length);
        double *miss = NEW(double, system.length);
        add_residual(&system, x, 1e-5, 0.5e5, product);
        add_residual(&system, x, -1e-5, -0.5e5, product);
        system.equations.block_kernel->find_defect(multigrid_matrix(system.multigrid), product, x,
                                                   miss);
        assert_near(norm(miss, system.length) / norm(product, system.length), 0, 1e-4);
        free(x);
        free(product);
        free(miss);
        system_end(&system);
    }
}

/* The share of a defect that is left after some cycles. */
static double defect_left(const System *system, int cycles)
{
    double *b = random_vector(system->length);
    double *x = NEW(double, system->length);
    double *defect = NEW(double, system->length);
    double *correction = NEW(double, system->length);
    memcpy(defect, b, system->length * sizeof *b);
    for (int cycle = 0; cycle < cycles; cycle++) {
        multigrid_apply(system->multigrid, defect, correction);
        for (size_t i = 0; i < system->length; i++)
            x[i] += correction[i];
        system->equations.block_kernel->find_defect(multigrid_matrix(system->multigrid), b, x,
                                                    defect);
    }
    const double left = norm(defect, system->length) / norm(b, system->length);
    free(b);
    free(x);
    free(defect);
    free(correction);
    return left;
}

static void multigrid_is_exact_on_few_cells_and_converges_on_many(void **state)
{
    (void)state;
    const struct {
        int cells, cycles;
        double left;
    } trials[] = {{10, 1, 1e-5}, {24, 20, 1e-3}, {48, 20, 1e-3}};
    for (size_t i = 0; i < sizeof trials / sizeof *trials; i++) {
        System system;
        system_start(&system, "nitrogen", "[boundary all]\ntype = far-field", 2, trials[i].cells);
        assert_near(defect_left(&system, trials[i].cycles), 0, trials[i].left);
        system_end(&system);
    }
}

enum { LENGTH = 60, RATES = 4 };

/* Iterates x <- rate x / (1 + bend |x|), whose answer is 0, and returns the share of x that is
 * left. */
static double error_left(int steps, double size, double bend, bool forgetful)
{
    static const double rates[RATES] = {0.999, 0.9, -0.8, 0.3};
    double guess[LENGTH], result[LENGTH], weights[LENGTH];
    for (int i = 0; i < LENGTH; i++) {
        guess[i] = size * fixture_random(-1, 1);
        weights[i] = fixture_random(0.5, 1);
    }
    const double start = norm(guess, LENGTH);
    Anderson *anderson = anderson_new(LENGTH);
    for (int step = 0; step < steps; step++) {
        for (int i = 0; i < LENGTH; i++)
            result[i] = rates[i % RATES] * guess[i] / (1 + bend * fabs(guess[i]));
        if (forgetful)
            anderson_forget(anderson);
        anderson_mix(anderson, guess, weights, 0, result);
        memcpy(guess, result, sizeof guess);
    }
    anderson_free(anderson);
    return norm(guess, LENGTH) / start;
}

static void mixing_removes_a_slow_mode_as_gmres_does(void **state)
{
    (void)state;
    assert_near(error_left(3 * RATES, 1e-6, 0, false), 0, 1e-4);
    assert_true(error_left(3 * RATES, 1e-6, 0, true) > 0.3);
}

static void mixing_converges_on_a_nonlinear_iteration(void **state)
{
    (void)state;
    assert_near(error_left(100, 0.3, 0.1, false), 0, 1e-4);
    assert_true(error_left(100, 0.3, 0.1, true) > 0.05);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_jacobian_matches_differences_of_the_residual),
        cmocka_unit_test(multigrid_is_exact_on_few_cells_and_converges_on_many),
        cmocka_unit_test(mixing_removes_a_slow_mode_as_gmres_does),
        cmocka_unit_test(mixing_converges_on_a_nonlinear_iteration),
    };
    start_one_rank();
    const int failures = cmocka_run_group_tests(tests, NULL, NULL);
    ranks_finish();
    return failures;
}
