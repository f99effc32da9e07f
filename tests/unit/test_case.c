/* The values that a case's keys, units and overrides come to. */
#include "libgsis/base/memory.h"
#include "libgsis/case/case.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#include <cmocka.h>

#define SET(...) parse_with((const char *[]){__VA_ARGS__, NULL})

static const char BASE[] = "[gas]\nname = argon\n"
                           "[reference]\nlength = 0.189531\ntemperature = 273.15\n"
                           "knudsen = 0.5276\nmach = 5\n"
                           "[boundary wall]\ntype = heat-flux\nheat_flux = 0.1 Q0\n"
                           "[boundary far]\ntype = far-field\n";

static Case *parse_with(const char *const *overrides)
{
    int count = 0;
    while (overrides[count])
        count++;
    return case_parse("test.ini", BASE, count, overrides);
}

static void assert_relative(double actual, double expected, double tolerance)
{
    if (!(fabs(actual - expected) <= tolerance * fabs(expected)))
        fail_msg("%.17g is not within %g of %.17g", actual, tolerance, expected);
}

/* The figures of the DSMC run in share/reference/dsmc/nozzle-kn0.5276. */
static void the_reference_state_is_that_of_the_dsmc_nozzle(void **state)
{
    (void)state;
    static const char *const forms[] = {
        "reference.knudsen=0.5276",          "reference.delta=1.67973",
        "reference.number_density=1.678e19", "reference.density=1.112514e-6",
        "reference.pressure=6.32815e-2",
    };
    for (size_t k = 0; k < sizeof forms / sizeof *forms; k++) {
        Case *setup = SET(forms[k]);
        assert_relative(setup->reference.pressure, 6.32815e-2, 2e-4);
        assert_relative(setup->reference.density, 1.678e19 * 6.63e-26, 2e-4);
        assert_relative(setup->reference.knudsen, 0.5276, 2e-4);
        assert_relative(setup->reference.speed, 1539.50, 1e-5);
        assert_relative(setup->boundaries[0].heat_flux, 0.1 * 6.32815e-2 * 238.498, 2e-4);
        assert_true(setup->boundaries[1].velocity.x == setup->reference.speed);
        assert_true(setup->boundaries[1].pressure == setup->reference.pressure);
        case_free(setup);
    }
}

static void defaults_follow_the_method_and_the_dimension(void **state)
{
    (void)state;
    Case *plain = case_parse("test.ini", BASE, 0, NULL);
    Case *other = SET("solver.method=cis", "domain.geometry=axisymmetric");
    case_fit_dimension(plain, 2);
    case_fit_dimension(other, 2);
    assert_int_equal(plain->solver.max_iterations, 200);
    assert_int_equal(other->solver.max_iterations, 100000);
    assert_int_equal(plain->solver.precision, PRECISION_AUTO);
    assert_int_equal(plain->velocities.rule, RULE_AUTO);
    assert_true(plain->velocities.trim && plain->solver.checkpoint_interval == 300);
    assert_relative(plain->reference.area, 0.189531, 0);
    assert_relative(other->reference.area, 0.0282131, 1e-5);
    case_free(plain);
    case_free(other);
}

static void units_give_the_number_of_the_clean_file(void **state)
{
    (void)state;
    static const char *const pairs[][2] = {
        {"reference.length=5 mm", "reference.length=0.005"},
        {"reference.length=0,25M", "reference.length=0.25"},
        {"reference.length=0,001", "reference.length=1.0D-3"},
        {"reference.temperature=20 degC", "reference.temperature=293.15"},
        {"reference.temperature=68 \u00b0F", "reference.temperature=293.15"},
        {"reference.pressure=0.1 MBAR", "reference.pressure=10 Pa"},
        {"reference.pressure=760 Torr", "reference.pressure=1 atm"},
        {"reference.pressure=1 mPa", "reference.pressure=1e-9 MPa"},
        {"reference.number_density=1e13 cm^-3", "reference.number_density=1e19 /m\u00b3"},
        {"gas.viscosity=21.17 \u00b5Pa\u00b7s", "gas.viscosity=2.117e-5"},
        {"boundary.far.temperature=T0", "boundary.FAR.temperature=273.15"},
        {"boundary.far.velocity=(1, 0.5) km/s", "boundary.far.velocity=1000 500"},
        {"boundary.far.velocity=1 km/s 20", "boundary.far.velocity=1000,20"},
        {"velocities.points=60 x 40", "velocities.points=60,40"},
        {"boundary.wall.Heat-Flux=1 W/cm2", "boundary.wall.heat_flux=\"10 kW/m^2\""},
    };
    for (size_t k = 0; k < sizeof pairs / sizeof *pairs; k++) {
        Case *one = SET(pairs[k][0]);
        Case *other = SET(pairs[k][1]);
        assert_string_equal(one->text, other->text);
        case_free(one);
        case_free(other);
    }
}

/* Measured conductivities at 0 degC, rounded, in W/(m K). */
static void the_gas_table_gives_measured_conductivities(void **state)
{
    (void)state;
    static const struct {
        const char *name;
        double conductivity;
    } gases[] = {
        {"gas.name=argon", 0.0165},  {"gas.name=He", 0.146},     {"gas.name=neon", 0.0458},
        {"gas.name=Kr", 0.0087},     {"gas.name=xenon", 0.0051}, {"gas.name=N2", 0.0240},
        {"gas.name=oxygen", 0.0245}, {"gas.name=AIR", 0.0242},
    };
    for (size_t k = 0; k < sizeof gases / sizeof *gases; k++) {
        Case *setup = SET(gases[k].name);
        assert_relative(gas_conductivity(&setup->gas, 273.15), gases[k].conductivity, 0.025);
        case_free(setup);
    }
}

static double rotation_number(const Gas *gas, double temperature)
{
    const Mode *mode = &gas_bulk(gas)->modes[gas_find_mode(gas, MODE_ROTATION)];
    return mode_kind(mode)->collision_number(mode, gas_bulk(gas), temperature);
}

static void nitrogen_rotates(void **state)
{
    (void)state;
    Case *fixed = SET("gas.name=nitrogen");
    Case *parker = SET("gas.name=nitrogen", "gas.collision_number=Parker");
    assert_relative(fixed->reference.speed, 5 * 336.96, 1e-4);
    assert_relative(rotation_number(&fixed->gas, 1000), 2.59, 0);
    assert_relative(rotation_number(&parker->gas, 273.15), 2.59, 0.01);
    assert_true(rotation_number(&parker->gas, 1000) > 4.5);
    case_free(fixed);
    case_free(parker);
}

static void an_override_replaces_what_it_rules_out(void **state)
{
    (void)state;
    Case *setup = SET("boundary.wall.type=isothermal", "boundary.wall.temperature=200",
                      "boundary.wall.temperature=300", "reference.speed=2 c0");
    assert_string_equal(setup->boundaries[0].kind->name, "isothermal");
    assert_true(setup->boundaries[0].heat_flux == 0 && setup->boundaries[0].temperature == 300);
    assert_true(setup->reference.speed == 2 * setup->reference.thermal_speed);
    case_free(setup);
}

/* Cases are allocated zeroed and filled in field by field, so even their padding is equal. */
static void assert_same_bytes(const void *one, const void *other, size_t size)
{
    assert_memory_equal(one, other, size);
}

static void assert_same_boundary(const CaseBoundary *one, const CaseBoundary *other)
{
    assert_string_equal(one->name, other->name);
    assert_ptr_equal(one->kind, other->kind);
    assert_same_bytes(&one->temperature, &other->temperature,
                      offsetof(CaseBoundary, partner) - offsetof(CaseBoundary, temperature));
    assert_string_equal(one->partner ? one->partner : "", other->partner ? other->partner : "");
}

static void the_text_gives_back_the_same_case(void **state)
{
    (void)state;
    Case *one = SET("gas.name=air", "gas.collision_number=parker", "reference.delta=0.3",
                    "reference.direction=1 2 3", "velocities.max=7.1", "solver.mesh_parts=3",
                    "solver.mean_density=1.1 rho0", "boundary.wall.angular_velocity=100 rpm",
                    "boundary.wall.axis=1 1 1", "boundary.wall.centre=0.3 0.1 L",
                    "boundary.a.b] # \"c\".type=periodic", "boundary.a.b] # \"c\".partner=x ; 'y'",
                    "boundary.pump.type=mass-flow", "boundary.pump.mass_flow=3 sccm",
                    "boundary.pump.temperature=0.7 T0");
    Case *other = case_parse("stored", one->text, 0, NULL);
    assert_null(strstr(one->text, "name ="));
    assert_string_equal(other->boundaries[2].name, "a.b] # \"c\"");
    assert_same_bytes(&one->gas, &other->gas, sizeof one->gas);
    assert_same_bytes(&one->reference, &other->reference, sizeof one->reference);
    assert_same_bytes(&one->solver, &other->solver, sizeof one->solver);
    assert_same_bytes(&one->velocities, &other->velocities, offsetof(CaseVelocities, line));
    assert_int_equal(other->boundary_count, 4);
    for (int b = 0; b < one->boundary_count; b++)
        assert_same_boundary(&one->boundaries[b], &other->boundaries[b]);
    case_free(one);
    case_free(other);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_reference_state_is_that_of_the_dsmc_nozzle),
        cmocka_unit_test(defaults_follow_the_method_and_the_dimension),
        cmocka_unit_test(units_give_the_number_of_the_clean_file),
        cmocka_unit_test(the_gas_table_gives_measured_conductivities),
        cmocka_unit_test(nitrogen_rotates),
        cmocka_unit_test(an_override_replaces_what_it_rules_out),
        cmocka_unit_test(the_text_gives_back_the_same_case),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
