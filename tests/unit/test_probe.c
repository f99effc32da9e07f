/* The tables of gsis-probe, on solutions that are written from formulas. */
#include "gsis-probe/probe.h"
#include "libgsis/base/memory.h"
#include "libgsis/base/scratch.h"
#include "libgsis/mesh/draft.h"
#include "libgsis/solution/sampler.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include <cmocka.h>

#define assert_near(actual, expected, tolerance)                                                   \
    do {                                                                                           \
        if (!(fabs((actual) - (expected)) <= (tolerance)))                                         \
            fail_msg("%.15g is not within %g of %.15g", actual, tolerance, expected);              \
    } while (0)

static const char walls[] =
    "[boundary left]\ntype = adiabatic\n[boundary right]\ntype = adiabatic\n"
    "[boundary bottom]\ntype = adiabatic\n[boundary top]\ntype = adiabatic\n";

static double random_share(void)
{
    static uint64_t state = 1;
    state = state * 6364136223846793005U + 1442695040888963407U;
    return (double)(state >> 11) / 0x1p53;
}

typedef struct {
    CellShape shape;
    int n;
    double jitter;        /* of the inner nodes, in cells */
    Vec3 (*bend)(Vec3 p); /* or NULL */
} Block;

static void add_block_cells(MeshDraft *draft, CellShape shape, const Index c[8])
{
    static const int tetrahedra[6][2] = {{1, 2}, {2, 3}, {3, 7}, {7, 4}, {4, 5}, {5, 1}};
    if (shape == SHAPE_TRIANGLE) {
        draft_add_cell(draft, shape, c);
        draft_add_cell(draft, shape, (Index[]){c[0], c[2], c[3]});
    } else if (shape == SHAPE_TETRAHEDRON) {
        for (int k = 0; k < 6; k++)
            draft_add_cell(draft, shape,
                           (Index[]){c[0], c[tetrahedra[k][0]], c[tetrahedra[k][1]], c[6]});
    } else {
        draft_add_cell(draft, shape, c);
    }
}

/* In 2D the sides are left, right, bottom and top; in 3D all are "unnamed". */
static Mesh *unit_block(Block block)
{
    const int n = block.n;
    const int m = n + 1;
    const int dimension = shape_dimension(block.shape) == 3 ? 3 : 2;
    MeshDraft *draft = draft_new("block");
    for (int i = 0; i < m * m * (dimension == 3 ? m : 1); i++) {
        const int at[3] = {i % m, i / m % m, i / (m * m)};
        Vec3 p = vec3(0, 0, 0);
        for (int d = 0; d < dimension; d++)
            p.at[d] = (at[d] + (at[d] % n ? block.jitter * (random_share() - 0.5) : 0)) / n;
        draft_add_node(draft, block.bend ? block.bend(p) : p);
    }
    for (int i = 0; i < n * n * (dimension == 3 ? n : 1); i++) {
        const Index a = i % n + m * (i / n % n) + m * m * (i / (n * n));
        const Index b = a + m * m;
        add_block_cells(draft, block.shape,
                        (Index[]){a, a + 1, a + m + 1, a + m, b, b + 1, b + m + 1, b + m});
    }
    for (int i = 0; dimension == 2 && i < n; i++) {
        draft_add_face(draft, draft_group(draft, "left"), 2, (Index[]){i * m, i * m + m});
        draft_add_face(draft, draft_group(draft, "right"), 2, (Index[]){i * m + n, i * m + m + n});
        draft_add_face(draft, draft_group(draft, "bottom"), 2, (Index[]){i, i + 1});
        draft_add_face(draft, draft_group(draft, "top"), 2, (Index[]){n * m + i, n * m + i + 1});
    }
    return draft_finish(draft);
}

typedef double Profile(Vec3 p);

static double plane(Vec3 p)
{
    return 5 + p.x - 2 * p.y + 0.5 * p.z;
}

static double wave(Vec3 p)
{
    return 3 + sin(3 * p.x + 1) * cos(2 * p.y + p.z);
}

static double cliff(Vec3 p)
{
    return p.x < 0.5 ? 1e-6 : 1;
}

/* Every quantity in the cells is the field; the faces bear p0 and nothing else. */
static Survey *survey_of(Block block, Profile *field, const char *gas, const char *rest)
{
    char *text = string_format(
        "[gas]\nname = %s\n[reference]\nlength = 2\ntemperature = 300\npressure = 10\n%s", gas,
        rest);
    Case *setup = case_parse("test", text, 0, NULL);
    free(text);
    Mesh *mesh = unit_block(block);
    case_fit_dimension(setup, mesh->dimension);
    const Index faces = mesh->face_count - mesh->interior_face_count;
    Solution *solution = NEW(Solution, 1);
    *solution = (Solution){.setup = setup,
                           .cell_count = mesh->cell_count,
                           .face_count = faces,
                           .boundary_count = mesh->boundary_count,
                           .cells = NEW(CellSolution, mesh->cell_count),
                           .faces = NEW(FaceSolution, faces)};
    for (Index i = 0; i < mesh->cell_count; i++) {
        const double f = field(mesh->cells[i].centre);
        const Vec3 v = vec3(f, f, mesh->dimension == 3 ? f : 0);
        solution->cells[i] = (CellSolution){f, v, f, v, {f, f, f, f, 0, 0}, {{f, v}}};
    }
    for (Index i = 0; i < faces; i++)
        solution->faces[i].momentum =
            vec3_scale(10, mesh->faces[mesh->interior_face_count + i].normal);
    Survey *survey = NEW(Survey, 1);
    *survey = (Survey){"test", mesh, solution, setup, case_assign_faces(setup, mesh)};
    return survey;
}

static Survey *closed_box(Block block, Profile *field)
{
    return survey_of(block, field, "argon",
                     shape_dimension(block.shape) == 2 ? walls
                                                       : "[boundary unnamed]\ntype = adiabatic\n");
}

/* Over random points, a quarter of whose coordinates lie on the boundary. */
static double sampling_error(Block block, Profile *field)
{
    Survey *survey = closed_box(block, field);
    Sampler *sampler = sampler_new(survey);
    double squares = 0;
    for (int k = 0; k < 1000; k++) {
        Vec3 p = vec3(0, 0, 0);
        for (int d = 0; d < survey->mesh->dimension; d++)
            p.at[d] = random_share() < 0.25 ? round(random_share()) : random_share();
        CellSolution state;
        assert_true(sampler_state(sampler, p, &state));
        squares += pow(state.temperature - field(p), 2);
    }
    sampler_free(sampler);
    survey_free(survey);
    return sqrt(squares / 1000);
}

static void sampling_is_exact_for_planes_and_of_second_order(void **unused)
{
    (void)unused;
    const CellShape shapes[] = {SHAPE_TRIANGLE, SHAPE_QUADRILATERAL, SHAPE_TETRAHEDRON,
                                SHAPE_HEXAHEDRON};
    for (int k = 0; k < 4; k++) {
        const Block coarse = {shapes[k], 6, 0.4, NULL};
        const Block fine = {shapes[k], 12, 0.4, NULL};
        assert_near(sampling_error(coarse, plane), 0.0, 1e-9);
        assert_near(log2(sampling_error(coarse, wave) / sampling_error(fine, wave)), 2.0, 0.3);
    }
}

static void a_jump_makes_no_negative_density(void **unused)
{
    (void)unused;
    Survey *survey = closed_box((Block){SHAPE_TRIANGLE, 10, 0.3, NULL}, cliff);
    Sampler *sampler = sampler_new(survey);
    for (int k = 0; k <= 200; k++) {
        CellSolution state;
        assert_true(sampler_state(sampler, vec3(k / 200.0, 0.5, 0), &state));
        assert_true(state.rho >= 0.99e-6 && state.rho <= 1 + 1e-12);
        assert_true(sampler_state(sampler, vec3(k / 200.0, 0, 0), &state));
        assert_true(state.rho > 0 && state.temperature > 0);
    }
    sampler_free(sampler);
    survey_free(survey);
}

static Vec3 half_ring(Vec3 p)
{
    return vec3_scale(1 + p.y, vec3(-cos(M_PI * p.x), sin(M_PI * p.x), 0));
}

static void the_true_curve_of_a_boundary_is_inside(void **unused)
{
    (void)unused;
    Survey *survey = closed_box((Block){SHAPE_QUADRILATERAL, 12, 0, half_ring}, plane);
    Sampler *sampler = sampler_new(survey);
    CellSolution state;
    for (int k = 0; k <= 100; k++) {
        assert_true(sampler_state(sampler, half_ring(vec3(k / 100.0, 1, 0)), &state));
        assert_true(sampler_state(sampler, half_ring(vec3(k / 100.0, 0, 0)), &state));
        assert_false(sampler_state(sampler, half_ring(vec3(k / 100.0, 1.05, 0)), &state));
        assert_false(sampler_state(sampler, half_ring(vec3(k / 100.0, -0.05, 0)), &state));
    }
    assert_false(sampler_state(sampler, vec3(1.5, -1e-3, 0), &state));
    assert_false(sampler_state(sampler, vec3(1e300, 0, 0), &state));
    sampler_free(sampler);
    survey_free(survey);
}

static const char pipe_case[] =
    "[domain]\ngeometry = axisymmetric\n[boundary bottom]\ntype = axis\n"
    "[boundary top]\ntype = adiabatic\n[boundary right]\ntype = vacuum\n"
    "[boundary left]\ntype = pressure\npressure = 8\ntemperature = 400\n";

static void an_axisymmetric_field_fills_the_body_of_revolution(void **unused)
{
    (void)unused;
    Survey *survey = survey_of((Block){SHAPE_TRIANGLE, 5, 0.3, NULL}, plane, "argon", pipe_case);
    Sampler *sampler = sampler_new(survey);
    CellSolution state;
    assert_true(sampler_state(sampler, vec3(0.3, 0, 0), &state));
    assert_near(state.u.x, 5.3, 1e-9);
    assert_near(fabs(state.u.y) + fabs(state.q.y) + fabs(state.stress[3]), 0.0, 1e-12);
    assert_true(sampler_state(sampler, vec3(0, -0.3, 0.4), &state));
    assert_near(state.u.y, -0.6 * 4, 1e-9);
    assert_near(state.u.z, 0.8 * 4, 1e-9);
    assert_near(state.stress[5], 0.8 * 4, 1e-9);
    sampler_free(sampler);
    survey_free(survey);
}

static double cell_of(const Table *table, const char *column, size_t row)
{
    return table_require(table, column)->numbers[row];
}

static size_t row_of(const Survey *survey, const char *boundary)
{
    return (size_t)(survey_boundary(survey, boundary) - survey->mesh->boundaries);
}

static void load(Survey *survey, const char *name, FaceSolution flow)
{
    const MeshBoundary *boundary = survey_boundary(survey, name);
    for (Index i = 0; i < boundary->face_count; i++)
        survey->solution->faces[boundary->faces[i] - survey->mesh->interior_face_count] = flow;
}

static void axisymmetric_totals_are_for_the_full_circle(void **unused)
{
    (void)unused;
    Survey *survey = survey_of((Block){SHAPE_TRIANGLE, 5, 0.3, NULL}, plane, "argon", pipe_case);
    const double r = BOLTZMANN / 6.63e-26;
    const double flux = 0.25 * 8 / sqrt(2 * M_PI * r * 400);
    load(survey, "top", (FaceSolution){.momentum = vec3(3, 17, 0), .energy = 2});
    load(survey, "left", (FaceSolution){.mass = -flux});
    Table *totals = survey_totals(survey);
    assert_near(cell_of(totals, "area", row_of(survey, "left")), M_PI, 1e-12);
    assert_near(cell_of(totals, "area", row_of(survey, "bottom")), 0.0, 0.0);
    assert_near(cell_of(totals, "Fx", row_of(survey, "top")), 6 * M_PI, 1e-12);
    assert_near(cell_of(totals, "Fy", row_of(survey, "top")), 0.0, 0.0);
    survey_reduce(survey, totals);
    assert_near(cell_of(totals, "Q_out", row_of(survey, "top")), M_PI / (10 * sqrt(r * 300)),
                1e-12);

    Table *cells = survey_cells(survey);
    double volume = 0;
    for (size_t row = 0; row < cells->rows; row++)
        volume += cell_of(cells, "volume", row);
    assert_near(volume, M_PI, 1e-12);

    const Probe probe = {.survey = survey, .arguments = (const char *[]){"left", "right"}};
    Table *channel = probe_conductance(&probe);
    assert_near(cell_of(channel, "transmission", 0), 0.25, 1e-12);
    assert_near(cell_of(channel, "conductance", 0), 0.25 * M_PI * sqrt(8 * r * 400 / M_PI) / 4,
                1e-9);
    table_free(channel);
    table_free(cells);
    table_free(totals);
    survey_free(survey);
}

static void loads_follow_their_definitions(void **unused)
{
    (void)unused;
    char *rest = string_format("speed = 100\ndirection = 0.6 0.8 0\n%s", walls);
    Survey *survey = survey_of((Block){SHAPE_QUADRILATERAL, 4, 0, NULL}, plane, "argon", rest);
    free(rest);
    const double dynamic = 0.5 * 10 * 6.63e-26 / (BOLTZMANN * 300) * 100 * 100;
    load(survey, "top", (FaceSolution){0, vec3(-3, 14, 0), 5, 6, 0, 0, vec3(2, 0, 0), 0});
    Table *totals = survey_totals(survey);
    const size_t top = row_of(survey, "top");
    assert_near(cell_of(totals, "Q_out", top), 11.0, 1e-12);
    assert_near(cell_of(totals, "Q_out_kinetic", top), 12.0, 1e-12);
    assert_near(cell_of(totals, "work_out", top), -6.0, 1e-12);
    assert_near(cell_of(totals, "Cd", top), (-3 * 0.6 + 4 * 0.8) / (2 * dynamic), 1e-12);
    assert_near(cell_of(totals, "Cl", top), (3 * 0.8 + 4 * 0.6) / (2 * dynamic), 1e-12);
    assert_near(cell_of(totals, "Mz", top), 0.5 * 4 + 3, 1e-12);

    const FaceList list = survey_faces(survey, "top");
    Table *surface = survey_surface(survey, list);
    assert_near(cell_of(surface, "x", 0), 0.875, 1e-12);
    assert_near(cell_of(surface, "Cp", 0), 4 / dynamic, 1e-12);
    assert_near(cell_of(surface, "Cf", 0), 3 / dynamic, 1e-12);
    assert_near(cell_of(surface, "Ch", 0), 11 / (100 * dynamic), 1e-12);
    assert_near(cell_of(surface, "theta_deg", 0),
                acos(-(0.6 * 0.875 + 0.8) / hypot(0.875, 1)) * 180 / M_PI, 1e-9);
    free(list.faces);
    table_free(surface);
    table_free(totals);
    survey_free(survey);
}

static void faces_run_along_the_boundary_and_are_finite_at_rest(void **unused)
{
    (void)unused;
    Survey *survey = closed_box((Block){SHAPE_TRIANGLE, 8, 0, NULL}, plane);
    const FaceList list = survey_faces(survey, NULL);
    Table *surface = survey_surface(survey, list);
    assert_int_equal(surface->rows, 32);
    const VectorColumns at = table_positions(surface);
    for (size_t row = 1; row < surface->rows; row++) {
        const Vec3 step = vec3_sub(table_vector(at, row), table_vector(at, row - 1));
        assert_true(vec3_norm(step) < 0.126);
        assert_true(vec3_cross(table_vector(table_find_vector(surface, "n", ""), row), step).z > 0);
        for (int k = 0; k < surface->column_count; k++)
            assert_true(isfinite(surface->columns[k]->numbers[row]));
    }
    free(list.faces);
    table_free(surface);
    survey_free(survey);
}

static void fill_at_random(void *memory, size_t size)
{
    for (size_t i = 0; i < size / sizeof(double); i++)
        ((double *)memory)[i] = random_share();
}

static double *random_numbers(size_t count)
{
    double *numbers = NEW(double, count);
    fill_at_random(numbers, count * sizeof *numbers);
    return numbers;
}

static void a_solution_comes_back_as_it_was_written(void **unused)
{
    (void)unused;
    Survey *survey = survey_of((Block){SHAPE_TRIANGLE, 3, 0, NULL}, plane, "nitrogen", walls);
    Solution *a = survey->solution;
    const size_t cell_bytes = (size_t)a->cell_count * sizeof *a->cells;
    const size_t face_bytes = (size_t)a->face_count * sizeof *a->faces;
    fill_at_random(a->cells, cell_bytes);
    fill_at_random(a->faces, face_bytes);
    a->history = (History){2,
                           NEW(int, 2),
                           random_numbers(2),
                           random_numbers(2),
                           random_numbers(2),
                           random_numbers(2),
                           random_numbers(8),
                           random_numbers(8),
                           random_numbers(2)};
    a->history.iteration[1] = a->iterations = 7;
    a->mesh_fingerprint = UINT64_MAX - 12345;
    a->converged = true;

    char *path = string_format("%s/test_probe-%d.hdf", scratch_folder(), getpid());
    Bundle *bundle = bundle_create(path);
    mesh_write(bundle, survey->mesh);
    solution_write(bundle, a);
    bundle_commit(bundle);
    bundle = bundle_open(path);
    assert_int_equal(unlink(path), 0);
    Solution *b = solution_read(bundle);

    assert_memory_equal(a->cells, b->cells, cell_bytes);
    assert_memory_equal(a->faces, b->faces, face_bytes);
    assert_memory_equal(a->history.energy_balance, b->history.energy_balance, 2 * sizeof(double));
    assert_memory_equal(a->history.heat_out_kinetic, b->history.heat_out_kinetic,
                        8 * sizeof(double));
    assert_true(b->converged && b->iterations == 7 && b->history.iteration[1] == 7);
    assert_true(a->mesh_fingerprint == b->mesh_fingerprint);
    assert_near(b->setup->reference.area, 2.0, 0.0);
    solution_free(b);
    bundle_close(bundle);
    free(path);
    survey_free(survey);
}

static void the_tree_finds_what_a_full_search_finds(void **unused)
{
    (void)unused;
    for (size_t count = 1; count < 700; count += 1 + count / 4) {
        Vec3 *points = NEW(Vec3, count);
        Bounds *boxes = NEW(Bounds, count);
        for (size_t i = 0; i < count; i++) {
            points[i] = vec3(round(4 * random_share()), random_share(), 0);
            boxes[i] = (Bounds){points[i], points[i]};
        }
        BoxTree *tree = box_tree_new(boxes, count);
        const Vec3 p = vec3(4 * random_share(), random_share(), random_share());
        const NearestItems found = box_tree_nearest(tree, (NearestQuery){p, 5, .limit = INFINITY});
        assert_int_equal(found.count, count < 5 ? count : 5);
        for (int k = 0; k < found.count; k++) {
            int nearer = 0;
            for (size_t i = 0; i < count; i++)
                nearer += vec3_norm(vec3_sub(points[i], p)) <
                          vec3_norm(vec3_sub(points[found.items[k]], p));
            assert_int_equal(nearer, k);
        }
        box_tree_free(tree);
        free(points);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(sampling_is_exact_for_planes_and_of_second_order),
        cmocka_unit_test(a_jump_makes_no_negative_density),
        cmocka_unit_test(the_true_curve_of_a_boundary_is_inside),
        cmocka_unit_test(an_axisymmetric_field_fills_the_body_of_revolution),
        cmocka_unit_test(axisymmetric_totals_are_for_the_full_circle),
        cmocka_unit_test(loads_follow_their_definitions),
        cmocka_unit_test(faces_run_along_the_boundary_and_are_finite_at_rest),
        cmocka_unit_test(a_solution_comes_back_as_it_was_written),
        cmocka_unit_test(the_tree_finds_what_a_full_search_finds),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
