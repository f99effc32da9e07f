/* Quadrature rules and whole grids, against exact integrals and their own symmetries. */
#include "libgsis/base/memory.h"
#include "vgrid/build.h"
#include "vgrid/line_rule.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stdlib.h>

#include <cmocka.h>

enum { AXISYMMETRIC = 4 }; /* in place of a dimension */

typedef struct {
    VelocityGrid *grid;
    double c0;
    double hottest_wall; /* the estimate, in T0 */
} Built;

static void assert_relative(double actual, double expected, double tolerance)
{
    if (!(fabs(actual - expected) <= tolerance * fabs(expected)))
        fail_msg("%.17g is not within %g of %.17g", actual, tolerance, expected);
}

/*
 * `reference` and `rest` are the ends of the case's [reference] section and of its file. The
 * geometry has one line of sight, if that is given.
 */
static Built build_with(int space, const char *reference, const char *rest, const Sight *sight)
{
    char *text = string_format("[gas]\nname = argon\n[domain]\ngeometry = %s\n"
                               "[reference]\nlength = 1\ntemperature = 300\n%s\n%s",
                               space == AXISYMMETRIC ? "axisymmetric" : "planar", reference, rest);
    Case *setup = case_parse("test.ini", text, 0, NULL);
    Demand demand = demand_of_case(setup, NULL, space == 3 ? 3 : 2);
    if (sight) {
        demand.outline.sights = (Sights){1, NEW(Sight, 1)};
        demand.outline.sights.items[0] = *sight;
    }
    Built built = {build_velocity_grid(setup, &demand), setup->reference.thermal_speed, 0};
    for (int k = 0; k < demand.state_count; k++)
        if (demand.states[k].kind == STATE_WALL)
            built.hottest_wall = fmax(built.hottest_wall, demand.states[k].temperature);
    demand_free(&demand);
    case_free(setup);
    free(text);
    return built;
}

static Built build(int space, const char *reference, const char *rest)
{
    return build_with(space, reference, rest, NULL);
}

static double maxwell_moment(const LineRule *rule, int power)
{
    double sum = 0;
    for (int k = 0; k < rule->count; k++)
        sum += rule->weight[k] * pow(rule->node[k], power) * exp(-0.5 * pow(rule->node[k], 2));
    return sum;
}

/* The integral of v^n exp(-v^2 / 2) over v > 0. */
static double half_range_integral(int n)
{
    return pow(2, 0.5 * (n - 1)) * tgamma(0.5 * (n + 1));
}

static void gauss_rules_are_exact_to_their_degree(void **state)
{
    (void)state;
    static const int counts[] = {2, 5, 16, 61, MAX_GAUSS_POINTS};
    for (size_t c = 0; c < sizeof counts / sizeof *counts; c++) {
        const int degree = (int)fmin(2 * counts[c] - 1, 40);
        LineRule hermite = line_rule_hermite(counts[c]);
        for (int n = 0; n <= degree; n += 2)
            assert_relative(maxwell_moment(&hermite, n), 2 * half_range_integral(n), 1e-11);
        line_rule_free(&hermite);
        for (int power = 0; power <= 2; power++) {
            LineRule half = line_rule_maxwell(counts[c], power);
            for (int n = power; n <= power + degree; n++)
                assert_relative(maxwell_moment(&half, n), half_range_integral(n), 1e-11);
            line_rule_free(&half);
        }
    }
}

static int compare_velocities(const void *one, const void *other)
{
    const double *a = one;
    const double *b = other;
    for (int d = 0; d < 4; d++)
        if (a[d] != b[d])
            return a[d] < b[d] ? -1 : 1;
    return 0;
}

/* Whether the grid, weights included, is its own image under x -> -x (axis 0) or x <-> y (-1). */
static bool is_mirrored(const VelocityGrid *grid, int axis)
{
    typedef struct {
        Vec3 velocity;
        double weight;
    } Point;
    Point *points = NEW(Point, grid->count);
    for (int k = 0; k < grid->count; k++)
        points[k] = (Point){grid->velocity[k], grid->weight[k]};
    qsort(points, (size_t)grid->count, sizeof *points, compare_velocities);
    bool mirrored = true;
    for (int k = 0; k < grid->count && mirrored; k++) {
        Point image = points[k];
        if (axis < 0)
            image.velocity = vec3(image.velocity.y, image.velocity.x, image.velocity.z);
        else
            image.velocity.at[axis] *= -1;
        mirrored = bsearch(&image, points, (size_t)grid->count, sizeof image, compare_velocities);
    }
    free(points);
    return mirrored;
}

static void assert_sound(const VelocityGrid *grid, bool stream)
{
    for (int k = 0; k < grid->count; k++)
        assert_true(vec3_norm(grid->velocity[k]) > 0 && grid->weight[k] > 0);
    for (int axis = stream; axis < (grid->space == VELOCITIES_SPATIAL ? 3 : 2); axis++)
        assert_true(is_mirrored(grid, axis));
    for (int k = 0; k < grid->count && grid->angles > 0; k++) {
        const int first = k - k % grid->angles;
        const double angle = M_PI * (1 - (k - first + 0.5) / grid->angles);
        assert_relative(atan2(grid->velocity[k].z, grid->velocity[k].y), angle, 1e-13);
        assert_true(grid->velocity[k].x == grid->velocity[first].x);
        assert_true(grid->weight[k] == grid->weight[first]);
    }
}

static void every_rule_is_mirrored_and_resolves_its_case(void **state)
{
    (void)state;
    static const char *const rules[] = {"auto", "uniform", "gauss-hermite", "half-range", "polar"};
    static const char *const flows[] = {
        "[boundary lid]\ntype = isothermal\ntemperature = 500\nvelocity = 0.8 0 c0\n",
        "[boundary far]\ntype = far-field\n[boundary wall]\ntype = adiabatic\n",
    };
    for (int space = 2; space <= AXISYMMETRIC; space++)
        for (size_t r = 0; r < sizeof rules / sizeof *rules; r++)
            for (int stream = 0; stream < 2; stream++) {
                char *rest = string_format("%s[velocities]\nrule = %s\n", flows[stream], rules[r]);
                const Built built = build(space, "knudsen = 0.05\nmach = 2", rest);
                const double c0 = built.c0;
                const Vec3 u = vec3(stream ? 2 * sqrt(5.0 / 3) * c0 : 0, 0, 0);
                assert_sound(built.grid, stream);
                assert_true(velocities_error(built.grid, u, c0 * c0) < 1e-3);
                assert_true(built.grid->coldest < 0.8 * c0 * c0);
                velocities_free(built.grid);
                free(rest);
            }
}

static void polar_angles_mirror_in_the_diagonal(void **state)
{
    (void)state;
    const Built built = build(2, "knudsen = 1", "[velocities]\nrule = polar\npoints = 5 28\n");
    assert_int_equal(built.grid->count, 140);
    assert_true(is_mirrored(built.grid, -1));
    velocities_free(built.grid);
}

static void a_stream_breaks_only_its_own_symmetry(void **state)
{
    (void)state;
    const Built built = build(3, "knudsen = 1\nmach = 5\ndirection = 0 1 0", "");
    assert_true(is_mirrored(built.grid, 0) && is_mirrored(built.grid, 2));
    assert_false(is_mirrored(built.grid, 1));
    velocities_free(built.grid);
}

static void weak_flows_get_the_reference_state_to_round_off(void **state)
{
    (void)state;
    static const char *const states[] = {"knudsen = 0.001", "knudsen = 10"};
    for (int space = 2; space <= AXISYMMETRIC; space++)
        for (int k = 0; k < 2; k++) {
            const Built built =
                build(space, states[k],
                      "[boundary lid]\ntype = isothermal\ntemperature = 300\nvelocity = 0.3 0\n");
            assert_true(velocities_error(built.grid, vec3(0, 0, 0), built.c0 * built.c0) < 1e-13);
            velocities_free(built.grid);
        }
}

/* The share of the gas at rest that flies within `angle` of a direction. */
static double share_within(const Built *built, Vec3 direction, double angle)
{
    double within = 0;
    double all = 0;
    for (int k = 0; k < built->grid->count; k++) {
        const Vec3 v = vec3_scale(1 / built->c0, built->grid->velocity[k]);
        const double mass = built->grid->weight[k] * exp(-0.5 * vec3_dot(v, v));
        all += mass;
        within += vec3_dot(vec3_unit(v), direction) > cos(angle) ? mass : 0;
    }
    return within / all;
}

static void graded_directions_resolve_a_beam_and_keep_the_low_moments(void **state)
{
    (void)state;
    const double angle = 0.02;
    for (int space = 2; space <= AXISYMMETRIC; space++) {
        const Vec3 beam = space == AXISYMMETRIC ? vec3(1, 0, 0) : vec3(0.6, 0.8, 0);
        const Sight sight = {SIGHT_BEAM,
                             beam,
                             {vec3(-beam.y, beam.x, 0), vec3(0, 0, 1)},
                             {angle, angle},
                             .spacing = {0.2 * angle, 0.2 * angle}};
        const Built built = build_with(space, "knudsen = 10", "", &sight);
        assert_sound(built.grid, false);
        assert_true(velocities_error(built.grid, vec3(0, 0, 0), built.c0 * built.c0) < 1e-12);
        assert_relative(share_within(&built, beam, angle),
                        space == 2 ? angle / M_PI : 0.5 * (1 - cos(angle)), 0.2);
        velocities_free(built.grid);
    }
}

/* By Poisson's sum a uniform grid errs by 2 (x^2 - 2) exp(-x^2 / 2), x = 2 pi sigma / h. */
static void the_error_and_the_floor_of_a_uniform_grid_are_poissons(void **state)
{
    (void)state;
    const Built built = build(2, "knudsen = 1", "[velocities]\npoints = 20\nmax = 10\n");
    const double rt = built.c0 * built.c0;
    const double x = 2 * M_PI * sqrt(0.5);
    assert_relative(velocities_error(built.grid, vec3(0, 0, 0), 0.5 * rt),
                    2 * (x * x - 2) * exp(-0.5 * x * x), 0.01);
    assert_relative(built.grid->coldest, 0.4 * rt, 0.05);
    velocities_free(built.grid);
}

static void a_heated_wall_is_foreseen_in_both_limits(void **state)
{
    (void)state;
    const Built dense = build(2, "knudsen = 1e-4",
                              "[boundary hot]\ntype = heat-flux\nheat_flux = 0.002 Q0\n"
                              "[boundary cold]\ntype = isothermal\ntemperature = 300\n");
    const double conductivity = 3.75 * 1e-4 * sqrt(2 / M_PI);
    assert_relative(dense.hottest_wall, pow(1 + 1.81 * 0.002 / conductivity, 1 / 1.81), 0.02);

    const Built thin = build(2, "knudsen = 1e4",
                             "[boundary hot]\ntype = heat-flux\nheat_flux = 4 Q0\n"
                             "[boundary far]\ntype = far-field\n");
    assert_relative(thin.hottest_wall, 1 + 4 * sqrt(M_PI / 2), 0.02);

    const Built glowing = build(2, "knudsen = 1",
                                "[boundary hot]\ntype = radiative\nemissivity = 0.5\n"
                                "ambient_temperature = 0\nheat_flux = 1e5\n"
                                "[boundary far]\ntype = far-field\n");
    assert_relative(300 * glowing.hottest_wall, pow(2e5 / STEFAN_BOLTZMANN, 0.25), 0.01);
    velocities_free(dense.grid);
    velocities_free(thin.grid);
    velocities_free(glowing.grid);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(gauss_rules_are_exact_to_their_degree),
        cmocka_unit_test(every_rule_is_mirrored_and_resolves_its_case),
        cmocka_unit_test(polar_angles_mirror_in_the_diagonal),
        cmocka_unit_test(a_stream_breaks_only_its_own_symmetry),
        cmocka_unit_test(weak_flows_get_the_reference_state_to_round_off),
        cmocka_unit_test(graded_directions_resolve_a_beam_and_keep_the_low_moments),
        cmocka_unit_test(the_error_and_the_floor_of_a_uniform_grid_are_poissons),
        cmocka_unit_test(a_heated_wall_is_foreseen_in_both_limits),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
