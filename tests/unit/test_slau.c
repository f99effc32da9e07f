/* The convective flux of the synthetic equations, against Euler's. */
#define BUILD_NAME scalar_double
#define DOUBLE_PRECISION
#define PACK_BYTES 0

#include "gsis-solve/synthetic/kernel/slau.h"
#include "tests/unit/solver_fixtures.h"

enum { TRIALS = 200 };

/* Nitrogen. */
static const Shape SHAPE = {3, .modes = 1};
static const Model MODEL = {.gamma = 1.4, .modes = {{.capacity = 1}}, .mode_count = 1};

static Vec3 random_vector(double size)
{
    return vec3_scale(size,
                      vec3(fixture_random(-1, 1), fixture_random(-1, 1), fixture_random(-1, 1)));
}

static GasState random_gas(double speed)
{
    return (GasState){{fixture_random(0.2, 5),
                       random_vector(speed),
                       fixture_random(0.5, 2),
                       {fixture_random(0.5, 2)}}};
}

static Flux slau(const GasState *left, const GasState *right, Vec3 normal, double shock)
{
    const Faces faces = {.normal = {normal.x, normal.y, normal.z}, .slowness = 1};
    Packed sides[2];
    memcpy(&sides[0], left, sizeof *left);
    memcpy(&sides[1], right, sizeof *right);
    const Packed packed = slau_flux(SHAPE, &MODEL, &faces, shock, &sides[0], &sides[1]);
    Flux flux;
    memcpy(&flux, &packed, sizeof flux);
    return flux;
}

static Flux euler(const GasState *gas, Vec3 normal)
{
    const double mass = density(gas) * vec3_dot(gas->u, normal);
    return (Flux){{mass,
                   vec3_step(vec3_scale(mass, gas->u), gas->p, normal),
                   mass * (2.5 * gas->T + gas->T_mode[0] + 0.5 * vec3_dot(gas->u, gas->u)),
                   {mass * gas->T_mode[0]}}};
}

static void equal_states_give_the_euler_flux(void **state)
{
    (void)state;
    for (int trial = 0; trial < TRIALS; trial++) {
        const GasState gas = random_gas(trial % 2 ? 0.1 : 5);
        const Vec3 normal = vec3_unit(random_vector(1));
        assert_flux_near(slau(&gas, &gas, normal, fixture_random(0, 1)), euler(&gas, normal),
                         1e-11);
    }
}

static void what_leaves_one_cell_enters_the_other(void **state)
{
    (void)state;
    for (int trial = 0; trial < TRIALS; trial++) {
        const GasState one = random_gas(2);
        const GasState other = random_gas(2);
        const Vec3 normal = vec3_unit(random_vector(1));
        const double shock = fixture_random(0, 1);
        assert_flux_near(slau(&one, &other, normal, shock),
                         flux_scale(-1, slau(&other, &one, vec3_scale(-1, normal), shock)), 1e-11);
    }
}

/* Up to the rounding of |u|. */
static void a_supersonic_stream_takes_the_upwind_state(void **state)
{
    (void)state;
    for (int trial = 0; trial < TRIALS; trial++) {
        const Vec3 normal = vec3_unit(random_vector(1));
        GasState upwind = random_gas(0);
        GasState downwind = random_gas(0);
        upwind.u = downwind.u = vec3_scale(fixture_random(3, 6), normal);
        const Flux exact = euler(&upwind, normal);
        assert_flux_near(slau(&upwind, &downwind, normal, 0), exact, 1e-3 * exact.energy);
    }
}

static void gas_at_rest_flows_down_a_jump_of_pressure(void **state)
{
    (void)state;
    const Vec3 normal = vec3(0.6, 0, -0.8);
    const GasState high = {.p = 1.01, .T = 1.01, .T_mode = {1}};
    const GasState low = {.p = 0.99, .T = 0.99, .T_mode = {1}};
    const Flux flux = slau(&high, &low, normal, 0);
    assert_near(flux.mass, 0.5 * (high.p - low.p), 5e-4);
    assert_near(vec3_dot(flux.momentum, normal), 1, 1e-12);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(equal_states_give_the_euler_flux),
        cmocka_unit_test(what_leaves_one_cell_enters_the_other),
        cmocka_unit_test(a_supersonic_stream_takes_the_upwind_state),
        cmocka_unit_test(gas_at_rest_flows_down_a_jump_of_pressure),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
