/* The half-range moments, the wall closures and the boundary update of the synthetic stage. */
#include "gsis-solve/boundary/columns.h"
#include "gsis-solve/kinetic/remap.h"
#include "gsis-solve/outer/dispatch.h"
#include "gsis-solve/synthetic/increment.h"
#include "libgsis/base/memory.h"
#include "tests/unit/solver_fixtures.h"

static const Vec3 NORMAL = {{0.6, -0.8, 0}};
static const Vec3 TANGENT = {{0.8, 0.6, 0}};

typedef struct {
    Case *setup;
    Model model;
    Quadrature grid;
    VelocityColumns columns;
    Remembered last;
    HalfRange discrete, continuous;
} Bench;

static void bench_start(Bench *bench, const char *gas, int dimension, int points)
{
    *bench = (Bench){.setup = fixture_case(gas, "", "[boundary all]\ntype = far-field", dimension)};
    bench->model = model_make(&bench->setup->gas, &bench->setup->reference, dimension, false,
                              0.05 * square(bench->setup->reference.thermal_speed));
    bench->grid = fixture_quadrature(dimension, points, 9);
    bench->columns = velocity_columns_make(&bench->grid);
    bench->discrete = (HalfRange){
        &bench->model, &bench->columns, kernel_choose().sum_emission, &bench->last, 0.05, 81};
    bench->continuous = half_range_continuous(&bench->model);
}

static void bench_end(Bench *bench)
{
    velocity_columns_free(&bench->columns);
    quadrature_free(&bench->grid);
    case_free(bench->setup);
}

/* A Maxwellian by the midpoint rule, in axes along NORMAL, TANGENT and z. */
static Flux integrate_outgoing(const GasState *gas)
{
    enum { ACROSS = 1500, ALONG = 24 };
    const double a = sqrt(gas->T);
    const double dn = (fabs(vec3_dot(gas->u, NORMAL)) + 8 * a) / ACROSS;
    const double dt = 16 * a / ALONG;
    Flux sum = {0};
    for (int i = 0; i < ACROSS; i++)
        for (int j = 0; j < ALONG * ALONG; j++) {
            const int row = j / ALONG;
            const double vn = (i + 0.5) * dn;
            const double vt = vec3_dot(gas->u, TANGENT) + (row - 0.5 * ALONG + 0.5) * dt;
            const double vz = gas->u.z + (j % ALONG - 0.5 * ALONG + 0.5) * dt;
            const Vec3 v = vec3_step(vec3_step(vec3(0, 0, vz), vn, NORMAL), vt, TANGENT);
            const Vec3 c = vec3_sub(v, gas->u);
            const double s = vec3_dot(c, c) / gas->T;
            const double f = density(gas) * pow(2 * M_PI * gas->T, -1.5) * exp(-s / 2);
            sum = flux_step(sum, vn * f * dn * dt * dt, (Flux){{1, v, 0.5 * vec3_dot(v, v), {0}}});
        }
    return sum;
}

static void half_range_moments_match_quadrature(void **state)
{
    (void)state;
    Bench bench;
    bench_start(&bench, "argon", 3, 4);
    const double speeds[] = {-2, 0, 0.7, 4};
    for (size_t i = 0; i < sizeof speeds / sizeof *speeds; i++) {
        const GasState gas = {{1.3, vec3_step(vec3(0.4, 0.3, -0.2), speeds[i], NORMAL), 1.7, {1}}};
        assert_flux_near(half_range_flux(&bench.model, &gas, NORMAL), integrate_outgoing(&gas),
                         1e-5);
    }
    bench_end(&bench);
}

static void discrete_emission_tends_to_the_closed_form(void **state)
{
    (void)state;
    for (int dimension = 2; dimension <= 3; dimension++) {
        Bench bench;
        bench_start(&bench, "nitrogen", dimension, 60);
        const Vec3 u = vec3_scale(0.5, TANGENT);
        const UnitEmission exact = half_range_emission(&bench.continuous, NORMAL, u, 1.4);
        const UnitEmission summed = half_range_emission(&bench.discrete, NORMAL, u, 1.4);
        assert_near(exact.flux.mass, -sqrt(1.4 / (2 * M_PI)), 1e-15);
        assert_flux_near(summed.flux, exact.flux, 5e-4);
        assert_near(summed.capacity, exact.capacity, 1e-3);
        bench_end(&bench);
    }
}

extern const BoundaryKind ISOTHERMAL_KIND, MASS_FLOW_KIND, ADIABATIC_KIND, HEAT_FLUX_KIND,
    RADIATIVE_KIND, CONVECTIVE_KIND;

static const Condition WALLS[] = {
    {&ISOTHERMAL_KIND, .T = 0.8},
    {&MASS_FLOW_KIND, .T = 1.1, .mass_flux = 0.2},
    {&ADIABATIC_KIND, .specular = 0},
    {&HEAT_FLUX_KIND, .heat_flux = 0.3},
    {&HEAT_FLUX_KIND, .heat_flux = -0.1, .specular = 0.4},
    {&RADIATIVE_KIND, .heat_flux = 0.5, .radiation = 2, .ambient = 0.3},
    {&CONVECTIVE_KIND, .convection = 0.7, .ambient = 3, .specular = 0.8},
};

static Arrival random_arrival(const Model *model)
{
    const GasState gas = {{fixture_random(1, 3),
                           vec3(fixture_random(-0.4, 0.4), fixture_random(-0.4, 0.4), 0),
                           fixture_random(0.7, 2),
                           {fixture_random(0.7, 2)}}};
    return (Arrival){half_range_flux(model, &gas, NORMAL), gas, fixture_random(0.2, 20)};
}

static void walls_close_to_round_off(void **state)
{
    (void)state;
    Bench bench;
    bench_start(&bench, "nitrogen", 2, 14);
    for (int trial = 0; trial < 280; trial++) {
        const Condition *wall = &WALLS[trial % (int)(sizeof WALLS / sizeof *WALLS)];
        const BoundaryFace face = {.condition = *wall,
                                   .normal = NORMAL,
                                   .velocity = vec3_scale(fixture_random(-0.5, 0.5), TANGENT)};
        const Arrival arrival = random_arrival(&bench.model);
        const Closure closure =
            close_face(&face, trial % 2 ? &bench.discrete : &bench.continuous, &arrival);
        const Flux net = flux_step(arrival.outgoing, 1, closure.incoming);
        const double T = closure.emission.T;
        assert_near(net.mass, -wall->mass_flux, 1e-14);
        if (solves_temperature(wall))
            assert_near(-energy_in_frame(&net, face.velocity),
                        wall->heat_flux - wall->convection * (T - wall->ambient) -
                            wall->radiation * (pow(T, 4) - pow(wall->ambient, 4)),
                        1e-12);
        else
            assert_near(T, wall->T, 0);
    }
    bench_end(&bench);
}

static void boundary_update_has_the_kinetic_flux_as_fixed_point(void **state)
{
    (void)state;
    Bench bench;
    bench_start(&bench, "argon", 2, 12);
    for (size_t i = 0; i < sizeof WALLS / sizeof *WALLS; i++) {
        const BoundaryFace face = {.condition = WALLS[i], .normal = NORMAL};
        const Arrival arrival = random_arrival(&bench.model);
        const Closure closure = close_face(&face, &bench.discrete, &arrival);
        const FaceFlow kinetic = {closure.emission, arrival.outgoing,
                                  flux_step(arrival.outgoing, 1, closure.incoming), 0};
        NearbyGas gas = {.face = random_arrival(&bench.model).gas, .inside = arrival.gas};
        const Baseline baseline = baseline_make(&bench.model, &face, &kinetic, &gas);

        const FaceFlow same = baseline_advance(&bench.model, &face, &baseline, &gas);
        assert_flux_near(same.net, kinetic.net, 1e-14);
        assert_near(same.emission.rho, kinetic.emission.rho, 1e-14);
        assert_near(same.emission.T, kinetic.emission.T, 1e-14);

        gas.face.p *= 1.3;
        gas.face.T *= 1.2;
        const FaceFlow moved = baseline_advance(&bench.model, &face, &baseline, &gas);
        assert_true(moved.outgoing.energy > 1.1 * kinetic.outgoing.energy);
        assert_near(moved.net.mass, kinetic.net.mass, 1e-14);
        if (solves_temperature(&WALLS[i]) && !is_anchored(&WALLS[i]))
            assert_near(moved.net.energy, -WALLS[i].heat_flux, 1e-13);
    }
    bench_end(&bench);
}

/* Sharipov's coefficients of the Shakhov model: slip 1.018, jump 1.954 and creep 1.175. */
static void thick_cells_slip_as_the_half_space_problems_do(void **state)
{
    (void)state;
    Bench bench;
    bench_start(&bench, "argon", 2, 4);
    const double mu = bench.model.viscosity;
    const double path = mu * M_SQRT2;
    const double slope = 1e-6; /* of u and T, into the gas, and of T along the wall */
    const Side side = {.normal = NORMAL, .arm = vec3_scale(30 * path, NORMAL)};
    const BoundaryFace face = {
        {&ISOTHERMAL_KIND, .T = 1}, NORMAL, .warming = vec3_scale(slope, TANGENT)};
    const double u = slope * ((30 + 1.018) * path + 1.175 * mu);
    const GasState own = {{1, vec3_scale(u, TANGENT), 1 + slope * (30 + 1.954) * path, {1}}};
    Gradient gradient = {0};
    for (int d = 0; d < 2; d++)
        gradient.along[d] =
            state_step((GasState){0}, -slope * NORMAL.at[d], (GasState){.u = TANGENT, .T = 1});
    const NearbyGas gas = gas_at_boundary(&own, &gradient, &side);
    const Continuum fixed = continuum_make(&bench.model, &face, &gas, 1, HUGE_VAL, 1);
    const Flux net = continuum_flow(&bench.model, &face, &fixed, &gas, 1, 0).net;
    assert_near(fixed.share, 1, 1e-5);
    assert_near(vec3_dot(net.momentum, TANGENT) / (mu * slope), 1, 2e-4);
    assert_near(net.energy / (3.75 * mu * slope), 1, 2e-4);
    bench_end(&bench);
}

/* The density and the momentum of f, over the velocities of one sign. */
static Flux content_of(const Quadrature *grid, const double *f, double sign)
{
    Flux sum = {0};
    for (int k = 0; k < grid->count; k++)
        if (sign * vec3_dot(grid->velocity[k], NORMAL) > 0)
            sum = flux_step(sum, grid->weight[k] * f[k], (Flux){{1, grid->velocity[k], 0, {0}}});
    return sum;
}

static void tabulate_gaussian(const Quadrature *grid, Vec3 u, double T, double *f)
{
    for (int k = 0; k < grid->count; k++) {
        const Vec3 c = vec3_sub(grid->velocity[k], u);
        f[k] = exp(-0.5 * vec3_dot(c, c) / T) / T;
    }
}

static void a_remap_mirrors_a_beam_and_keeps_an_equilibrium(void **state)
{
    (void)state;
    Quadrature grid = fixture_quadrature(2, 36, 9);
    Remap remap = remap_make(&grid, NORMAL);
    double *equilibrium = NEW(double, grid.count);
    double *f = NEW(double, grid.count);
    tabulate_gaussian(&grid, vec3_scale(0.7, TANGENT), 2, equilibrium);
    tabulate_gaussian(&grid, vec3_scale(0.7, TANGENT), 2, f);
    remap_apply(&remap, 1, equilibrium, f);
    for (int k = 0; k < grid.count; k++)
        assert_near(f[k], equilibrium[k], 1e-14);
    tabulate_gaussian(&grid, vec3_step(vec3_scale(5, NORMAL), -3, TANGENT), 0.3, f);
    const Flux before = content_of(&grid, f, 1);
    remap_apply(&remap, 1, equilibrium, f);
    const Flux after = content_of(&grid, f, -1);
    assert_near(after.mass / before.mass, 1, 1e-3);
    assert_near(vec3_dot(after.momentum, NORMAL) / after.mass, -5, 0.1);
    assert_near(vec3_dot(after.momentum, TANGENT) / after.mass, -3, 0.1);
    free(equilibrium);
    free(f);
    free(remap.links);
    quadrature_free(&grid);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(half_range_moments_match_quadrature),
        cmocka_unit_test(discrete_emission_tends_to_the_closed_form),
        cmocka_unit_test(walls_close_to_round_off),
        cmocka_unit_test(boundary_update_has_the_kinetic_flux_as_fixed_point),
        cmocka_unit_test(thick_cells_slip_as_the_half_space_problems_do),
        cmocka_unit_test(a_remap_mirrors_a_beam_and_keeps_an_equilibrium),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
