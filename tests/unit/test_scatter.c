/* Interpolation between the rows of a table, against the functions that made them. */
#include "libgsis/base/memory.h"
#include "libgsis/math/scatter.h"
#include "tests/unit/solver_fixtures.h"

#include <stdlib.h>
#include <string.h>

enum { SIDE = 20, COUNT = SIDE * SIDE, TRIALS = 500 };

static Vec3 points[COUNT];

static Scatter *scatter_of_points(const bool used[3])
{
    return scatter_new(memcpy(NEW(Vec3, COUNT), points, sizeof points), COUNT, used);
}

/* A blend that gives back the position is exact for every linear function. */
static Vec3 blended_position(ScatterBlend blend)
{
    Vec3 sum = {0};
    for (int k = 0; k < 3; k++) {
        assert_true(blend.weights[k] >= -1e-12);
        sum = vec3_step(sum, blend.weights[k], points[blend.rows[k]]);
    }
    return sum;
}

/* A saddle, turned off the axes. */
static Vec3 on_surface(double s, double t)
{
    return vec3(0.8 * s - 0.6 * t, 0.6 * s + 0.8 * t, 0.5 * s + 0.2 * s * t);
}

static void rows_on_a_surface_cover_it_and_nothing_else(void **state)
{
    (void)state;
    for (int i = 0; i < SIDE; i++)
        for (int j = 0; j < SIDE; j++)
            points[i * SIDE + j] = on_surface((i + fixture_random(0.2, 0.8)) / SIDE,
                                              (j + fixture_random(0.2, 0.8)) / SIDE);
    Scatter *scatter = scatter_of_points((bool[]){true, true, true});
    for (int trial = 0; trial < TRIALS; trial++) {
        const Vec3 place = on_surface(fixture_random(0.05, 0.95), fixture_random(0.05, 0.95));
        const ScatterBlend blend = scatter_blend(scatter, place);
        assert_true(blend.covered);
        assert_near(vec3_norm(vec3_sub(blended_position(blend), place)), 0, 0.02 / SIDE);
        assert_false(scatter_blend(scatter, vec3_add(place, vec3(0, 0, 0.1))).covered);
    }
    assert_false(scatter_blend(scatter, on_surface(1.1, 0.5)).covered);
    scatter_free(scatter);
}

static void uneven_rows_along_one_axis_are_exact(void **state)
{
    (void)state;
    for (int k = 0; k < COUNT; k++)
        points[k] = vec3(k == 7 ? 100 : fixture_random(0, 1), fixture_random(0, 1), 0);
    Scatter *scatter = scatter_of_points((bool[]){true, false, false});
    for (int trial = 0; trial < TRIALS; trial++) {
        const Vec3 place = vec3(fixture_random(0.1, trial % 2 ? 1 : 100), 5, 5);
        const ScatterBlend blend = scatter_blend(scatter, place);
        assert_true(blend.covered);
        assert_near(blended_position(blend).x, place.x, 1e-12);
    }
    scatter_free(scatter);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(rows_on_a_surface_cover_it_and_nothing_else),
        cmocka_unit_test(uneven_rows_along_one_axis_are_exact),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
