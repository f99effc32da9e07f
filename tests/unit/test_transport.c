/* The sweeps and one whole iteration, on shaken meshes of mixed cells. */
#include "gsis-solve/io/state.h"
#include "gsis-solve/outer/iteration.h"
#include "libgsis/memory.h"
#include "tests/unit/solver_fixtures.h"

static Domain whole_domain(Run *run, int dimension, int cells)
{
    Mesh *mesh = fixture_mesh(dimension, cells, 0.25);
    int *conditions = case_assign_faces(run->setup, mesh);
    const Domain whole = domain_from_mesh(mesh, run->setup, conditions);
    free(conditions);
    mesh_free(mesh);
    return whole;
}

static void run_start(Run *run, const char *gas, const char *rest, int dimension)
{
    *run = (Run){.setup = fixture_case(gas, "mach = 0.8\ndirection = 3 -4 0", rest, dimension)};
    run->model =
        model_make(run->setup, dimension, 0.1 * square(run->setup->reference.thermal_speed));
    run->quadrature = fixture_quadrature(dimension, 24, 9);
    run->kernel = kernel_choose();
    run->layout = (Layout){1, 1};
    Domain whole = whole_domain(run, dimension, dimension == 2 ? 9 : 3);
    run->problem = problem_survey(&whole, run->setup, &run->model, &run->quadrature);
    run->partition = partition_make(&whole, run->layout);
    run->boundary = boundary_new(&run->partition.piece, run->setup, &run->model, run->problem.areas,
                                 &run->quadrature, run->kernel.sum_emission);
}

static void run_end(Run *run)
{
    boundary_free(run->boundary);
    partition_free(&run->partition);
    problem_free(&run->problem);
    quadrature_free(&run->quadrature);
    case_free(run->setup);
}

static void a_uniform_stream_stays_uniform(void **state)
{
    (void)state;
    for (int trial = 0; trial < 4; trial++) {
        Run run;
        run_start(&run, trial % 2 ? "nitrogen" : "argon",
                  "[boundary all]\ntype = far-field\n[solver]\nprecision = double", 2 + trial / 2);
        Iteration iteration = iteration_begin(&run, state_start(&run, false, NULL), true);
        assert_true(iteration_advance(&iteration).inner.steps > 0);
        for (Index c = 0; c < run.partition.piece.cell_count; c++)
            for (int k = 0; k < STATE_SIZE; k++) {
                assert_near(iteration.half.flow.gas[c].at[k], run.problem.facts.start.at[k], 1e-11);
                assert_near(iteration.result.gas[c].at[k], run.problem.facts.start.at[k], 1e-9);
            }
        iteration_end(&iteration);
        run_end(&run);
    }
}

/* The kinetic equation's moments: a cell's net outflow is what collisions make, V (W - W_half) /
 * tau. */
static void assert_conserves(const Run *run, const Flow *before, const HalfStep *half)
{
    const Domain *piece = &run->partition.piece;
    for (Index c = 0; c < piece->cell_count; c++) {
        const double rate =
            piece->cells[c].volume * before->gas[c].p / viscosity(&run->model, before->gas[c].T);
        Flux net = flux_scale(rate, flux_step(conserved(&run->model, &half->flow.gas[c]), -1,
                                              conserved(&run->model, &before->gas[c])));
        bool inner = true;
        for (int s = 0; s < piece->cells[c].side_count; s++) {
            const Side *side = side_of(piece, c, s);
            inner = inner && side->neighbour != NO_INDEX;
            net = flux_step(net, 1, half->outflow[side_number(piece, c, s)]);
            if (inner)
                net = flux_step(net, -1,
                                half->outflow[side_number(piece, side->neighbour, side->twin)]);
        }
        for (int k = 0; inner && k < STATE_SIZE; k++)
            assert_near(net.at[k], 0, 1e-9);
    }
}

static void a_kinetic_step_conserves_in_every_cell(void **state)
{
    (void)state;
    Run run;
    run_start(&run, "argon",
              "[boundary all]\ntype = far-field\n[solver]\nprecision = double\nmethod = cis", 2);
    Flow start = state_start(&run, false, NULL);
    for (Index c = 0; c < run.partition.piece.cell_count; c++) {
        start.gas[c] = (GasState){{fixture_random(0.3, 2),
                                   vec3(fixture_random(-1, 1), fixture_random(-1, 1), 0),
                                   fixture_random(0.9, 1.2), 1}};
        start.departure[c].q = vec3(fixture_random(-0.1, 0.1), 0, 0);
    }
    Iteration iteration = iteration_begin(&run, start, true);
    kinetic_step(iteration.kinetic, &iteration.guess, 0, &iteration.half);
    assert_conserves(&run, &iteration.guess, &iteration.half);
    iteration_end(&iteration);
    run_end(&run);
}

/* Follows one lane through the visits: by its last, a cell must have seen finished upwind cells. */
static void assert_lane_is_in_order(const Domain *domain, const Visit *visits, size_t count, Vec3 v)
{
    bool *finished = NEW(bool, domain->cell_count);
    Index last_visits = 0;
    for (const Visit *visit = visits; visit < visits + count; visit++) {
        bool ready = true;
        for (int s = 0; s < domain->cells[visit->cell].side_count; s++) {
            const Side *side = side_of(domain, visit->cell, s);
            if (side->neighbour != NO_INDEX && vec3_dot(v, side->normal) < -1e-5)
                ready = ready && finished[side->neighbour];
        }
        finished[visit->cell] = ready;
        last_visits += (visit->flags & VISIT_LAST) != 0;
        assert_true(ready || !(visit->flags & VISIT_LAST));
    }
    assert_int_equal(last_visits, domain->cell_count);
    free(finished);
}

static void every_lane_is_swept_in_upwind_order(void **state)
{
    (void)state;
    Run run = {.setup = fixture_case("argon", "", "[boundary all]\ntype = far-field", 2)};
    Domain domain = whole_domain(&run, 2, 20);
    Quadrature grid = fixture_quadrature(2, 14, 5);
    const Blocks blocks = blocks_make(&grid, &(Planes){0});
    Schedule *schedules = schedules_make(&domain, &grid, blocks.blocks, blocks_count(&blocks));
    for (int b = 0; b < blocks_count(&blocks); b++) {
        Visit *visits = NEW(Visit, schedules[b].length);
        const size_t count = schedule_unpack(&schedules[b], visits);
        assert_false(schedules[b].circular);
        for (int l = 0; l < LANES; l++)
            assert_lane_is_in_order(&domain, visits, count,
                                    grid.velocity[blocks.blocks[b].index[l]]);
        free(visits);
    }
    schedules_free(schedules, blocks_count(&blocks));
    free(blocks.blocks);
    quadrature_free(&grid);
    domain_free(&domain);
    case_free(run.setup);
}

/* With a diagonal plane some velocities are their own images, and share their weight among lanes.
 */
static void blocks_hold_each_velocity_once(void **state)
{
    (void)state;
    Quadrature grid = fixture_quadrature(3, 10, 5);
    Planes planes = {0};
    assert_true(planes_add(&planes, &grid, vec3(0, -1, 0)));
    assert_true(planes_add(&planes, &grid, vec3(-M_SQRT1_2, M_SQRT1_2, 0)));
    assert_false(planes_add(&planes, &grid, vec3(0.6, 0, 0.8)));
    const Blocks blocks = blocks_make(&grid, &planes);
    assert_int_equal(blocks.members, 8);
    double *weights = NEW(double, grid.count);
    for (int b = 0; b < blocks_count(&blocks); b++)
        for (int l = 0; l < LANES; l++)
            weights[blocks.blocks[b].index[l]] += blocks.blocks[b].weight[l];
    for (int k = 0; k < grid.count; k++)
        assert_near(weights[k], grid.weight[k], 1e-15);
    free(weights);
    free(blocks.blocks);
    quadrature_free(&grid);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_uniform_stream_stays_uniform),
        cmocka_unit_test(a_kinetic_step_conserves_in_every_cell),
        cmocka_unit_test(every_lane_is_swept_in_upwind_order),
        cmocka_unit_test(blocks_hold_each_velocity_once),
    };
    setenv("OMPI_MCA_ess_singleton_isolated", "1", 0);
    setenv("OMPI_MCA_pml", "ob1", 0);
    ranks_start();
    const int failures = cmocka_run_group_tests(tests, NULL, NULL);
    ranks_finish();
    return failures;
}
