/* The sweeps and one whole iteration, on shaken meshes of mixed cells. */
#include "gsis-solve/io/state.h"
#include "gsis-solve/outer/iteration.h"
#include "libgsis/base/memory.h"
#include "tests/unit/run_fixture.h"

static void a_uniform_stream_stays_uniform(void **state)
{
    (void)state;
    for (int trial = 0; trial < 4; trial++) {
        Run run;
        run_start(&run, trial % 2 ? "nitrogen" : "argon",
                  "[boundary all]\ntype = far-field\n[solver]\nprecision = double", 2 + trial / 2,
                  trial < 2 ? 9 : 3);
        Iteration iteration =
            iteration_begin(&run, state_start(&run, false, NULL, run.model.units), true);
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
              "[boundary all]\ntype = far-field\n[solver]\nprecision = double\nmethod = cis", 2, 9);
    Flow start = state_start(&run, false, NULL, run.model.units);
    for (Index c = 0; c < run.partition.piece.cell_count; c++) {
        start.gas[c] = (GasState){{fixture_random(0.3, 2),
                                   vec3(fixture_random(-1, 1), fixture_random(-1, 1), 0),
                                   fixture_random(0.9, 1.2),
                                   {1}}};
        start.departure[c].q = vec3(fixture_random(-0.1, 0.1), 0, 0);
    }
    Iteration iteration = iteration_begin(&run, start, true);
    kinetic_step(iteration.kinetic, &iteration.guess, 0, &iteration.half);
    assert_conserves(&run, &iteration.guess, &iteration.half);
    iteration_end(&iteration);
    run_end(&run);
}

/* What leaves through the walls, less the mirror image of what did so before, is what collisions
 * make. */
static void assert_walls_mirror(const Run *run, const Flow *before, const HalfStep *half)
{
    const Domain *piece = &run->partition.piece;
    Flux net = {0};
    for (Index c = 0; c < piece->cell_count; c++) {
        const double rate =
            piece->cells[c].volume * before->gas[c].p / viscosity(&run->model, before->gas[c].T);
        net = flux_step(net, rate,
                        flux_step(conserved(&run->model, &half->flow.gas[c]), -1,
                                  conserved(&run->model, &before->gas[c])));
    }
    for (Index b = 0; b < piece->boundary_count; b++) {
        const Side *side = boundary_side(piece, b);
        const SidePlace place = piece->boundary[b];
        net = flux_step(net, 1, half->outflow[side_number(piece, place.cell, place.side)]);
        net = flux_step(net, side->area, mirrored(before->faces[b].outgoing, side->normal));
    }
    for (int k = 0; k < STATE_SIZE - 1; k++)
        assert_near(net.at[k], 0, 1e-6);
}

/* The walls are treated as curved. Their fluxes are not those of the shapes, by little or by much.
 */
static void specular_patches_send_back_exactly_what_arrived(void **state)
{
    (void)state;
    for (int trial = 0; trial < 4; trial++) {
        Run run;
        run_start(&run, trial % 2 ? "nitrogen" : "argon",
                  "[boundary all]\ntype = isothermal\ntemperature = 1 T0\naccommodation = 0\n"
                  "[solver]\nprecision = double\nmethod = cis",
                  2 + trial / 2, trial < 2 ? 9 : 3);
        run.problem.reflections[0].on_grid = run.problem.facts.loops = false;
        run.problem.facts.planes.count = 0;
        Iteration iteration =
            iteration_begin(&run, state_start(&run, false, NULL, run.model.units), true);
        for (Index b = 0; b < run.partition.piece.boundary_count; b++) {
            const Vec3 normal = run.boundary->faces[b].normal;
            const GasState gas = {
                {1, vec3_scale(b % 2 ? 3 : 0.1, normal), 1, {fixture_random(1, 2)}}};
            iteration.guess.faces[b].outgoing = half_range_flux(&run.model, &gas, normal);
        }
        for (int step = 0; step < 2; step++) {
            kinetic_step(iteration.kinetic, &iteration.guess, 0, &iteration.half);
            assert_walls_mirror(&run, &iteration.guess, &iteration.half);
        }
        iteration_end(&iteration);
        run_end(&run);
    }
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

static void assert_route_is_in_order(const Domain *domain, const Route *route,
                                     const Quadrature *grid, const Block *block)
{
    Visit *visits = NEW(Visit, route->visit_count);
    route_unpack(route, visits);
    for (int l = 0; l < block->lanes; l++)
        assert_lane_is_in_order(domain, visits, route->visit_count,
                                grid->velocity[block->index[l]]);
    free(visits);
}

/* The first-order sweep must have finished a cell's stencil when the second-order one gets there.
 */
static void assert_stays_ahead(const Domain *domain, const Schedule *schedule)
{
    const size_t count = schedule->route.visit_count;
    Visit *first = NEW(Visit, count);
    Visit *second = NEW(Visit, count);
    bool *finished = NEW(bool, domain->cell_count);
    assert_int_equal(schedule->overlap.route.visit_count, count);
    route_unpack(&schedule->overlap.route, first);
    route_unpack(&schedule->route, second);
    assert_true(schedule->overlap.leads[0] < (Index)count);
    for (size_t i = 0, made = 0; i < count; i++) {
        for (; made < (size_t)schedule->overlap.leads[i / STRETCH]; made++)
            finished[first[made].cell] = first[made].flags & VISIT_LAST;
        const Index cell = second[i].cell;
        assert_true(finished[cell]);
        for (Index t = domain->term_start[cell]; t < domain->term_start[cell + 1]; t++)
            assert_true(finished[domain->terms[t].cell]);
    }
    free(first);
    free(second);
    free(finished);
}

static void every_lane_is_swept_in_upwind_order(void **state)
{
    (void)state;
    Run run = {.setup = fixture_case("argon", "", "[boundary all]\ntype = far-field", 2)};
    Domain domain = whole_domain(&run, 2, 20);
    domain_localise(&domain, 0);
    for (int wide = 0; wide < 2; wide++) {
        Quadrature grid = fixture_quadrature(2, wide ? 34 : 14, 5);
        const Blocks blocks = blocks_make(&grid, &(Planes){0}, true);
        const int count = blocks_count(&blocks);
        assert_int_equal(blocks.lanes, wide ? WIDE_BLOCK : NARROW_BLOCK);
        Schedule *schedules = schedules_make(&domain, &grid, blocks.blocks, count, true);
        for (int b = 0; b < count; b++) {
            assert_false(schedules[b].circular);
            assert_route_is_in_order(&domain, &schedules[b].route, &grid, &blocks.blocks[b]);
            assert_route_is_in_order(&domain, &schedules[b].overlap.route, &grid,
                                     &blocks.blocks[b]);
            assert_stays_ahead(&domain, &schedules[b]);
        }
        schedules_free(schedules, count);
        free(blocks.blocks);
        quadrature_free(&grid);
    }
    domain_free(&domain);
    case_free(run.setup);
}

/* Only meshes of more than 131,072 cells have steps too long for one word. */
static void a_route_keeps_steps_of_any_length(void **state)
{
    (void)state;
    const Index cells[] = {131071, 0, 131072, 0, 262142, 262142, 50000000, 7, 393220};
    enum { COUNT = sizeof cells / sizeof *cells };
    Visit visits[COUNT];
    for (int i = 0; i < COUNT; i++)
        visits[i] = (Visit){cells[i], (uint8_t)(63 - 7 * i), (uint8_t)(5 * i), (uint8_t)(i % 4)};
    const Route route = route_pack(visits, COUNT);
    Visit found[COUNT];
    route_unpack(&route, found);
    for (int i = 0; i < COUNT; i++) {
        assert_int_equal(found[i].cell, visits[i].cell);
        assert_int_equal(found[i].entries, visits[i].entries);
        assert_int_equal(found[i].exits, visits[i].exits);
        assert_int_equal(found[i].flags, visits[i].flags);
    }
    free(route.words);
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
    const Blocks blocks = blocks_make(&grid, &planes, true);
    assert_int_equal(blocks.members, 8);
    double *weights = NEW(double, grid.count);
    for (int b = 0; b < blocks_count(&blocks); b++)
        for (int l = 0; l < blocks.lanes; l++)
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
        cmocka_unit_test(specular_patches_send_back_exactly_what_arrived),
        cmocka_unit_test(every_lane_is_swept_in_upwind_order),
        cmocka_unit_test(a_route_keeps_steps_of_any_length),
        cmocka_unit_test(blocks_hold_each_velocity_once),
    };
    start_one_rank();
    const int failures = cmocka_run_group_tests(tests, NULL, NULL);
    ranks_finish();
    return failures;
}
