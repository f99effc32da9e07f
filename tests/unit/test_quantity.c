/* Units against their definitions, and formulas against C's arithmetic. */
#include "libgsis/quantity/formula.h"
#include "libgsis/quantity/quantity.h"

#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include <cmocka.h>

#define COUNT(array) (sizeof(array) / sizeof *(array))

static const UnitScales SCALES = {{[SCALE_L] = 2,
                                   [SCALE_RHO0] = 3,
                                   [SCALE_N0] = 7,
                                   [SCALE_T0] = 300,
                                   [SCALE_P0] = 75,
                                   [SCALE_C0] = 5,
                                   [SCALE_Q0] = 375,
                                   [SCALE_U0] = 11,
                                   [SCALE_MOLECULE] = 1e-26}};

static void assert_about(const char *what, double actual, double expected, double tolerance)
{
    if (!(fabs(actual - expected) <= tolerance * fabs(expected)))
        fail_msg("%s gives %.17g, not %.17g", what, actual, expected);
}

static Unit parsed(const char *text)
{
    Unit unit;
    if (!unit_parse(text, &SCALES, &unit))
        fail_msg("\"%s\" is refused", text);
    return unit;
}

static void compound_units_have_their_size_and_dimension(void **state)
{
    (void)state;
    static const struct {
        const char *text, *si;
        double factor;
    } units[] = {
        {"mbar l/(s cm^2)", "Pa m/s", 1000},
        {"mbar\u00b7l\u00b7s\u207b\u00b9\u00b7cm\u207b\u00b2", "W/m2", 1000},
        {"mbar*l / s cm2", "kg s^-3", 1000},
        {"Torr l/s", "Pa m^3/s", 0.133322368421052632},
        {"l/min", "m^3/s", 1e-3 / 60},
        {"(km/h)^2", "J/kg", 1 / 12.96},
        {"1/cm^3", "m-3", 1e6},
        {"W/(m^2 degF)", "W/m^2/K", 1.8},
        {"rho0 c0 L^2", "kg/s", 60},
    };
    for (size_t k = 0; k < COUNT(units); k++) {
        const Unit unit = parsed(units[k].text);
        const Unit si = parsed(units[k].si);
        assert_about(units[k].text, unit.factor, units[k].factor, 1e-15);
        assert_true(units_are_alike(&unit, &si) && si.factor == 1 && unit.offset == 0);
    }
}

static void what_is_no_unit_is_refused(void **state)
{
    (void)state;
    static const char *const texts[] = {
        "",
        "yd",
        "kin",
        "m/",
        "m//s",
        "(m",
        "m)",
        "()",
        "m^",
        "m^0",
        "m^1.5",
        "2 m",
        "m^99999999999999999999",
        "((m^9)^9)^9",
        "(((mol^9)^9)^9)^9",
    };
    Unit unit;
    for (size_t k = 0; k < COUNT(texts); k++)
        if (unit_parse(texts[k], &SCALES, &unit))
            fail_msg("\"%s\" is taken for a unit", texts[k]);
}

static void values_are_converted_to_si(void **state)
{
    (void)state;
    static const struct {
        Quantity quantity;
        const char *unit;
        double two; /* of that unit, in SI */
    } values[] = {
        {QUANTITY_LENGTH, "in", 0.0508},
        {QUANTITY_LENGTH, "FT", 0.6096},
        {QUANTITY_LENGTH, "l", 4},
        {QUANTITY_TIME, "min", 120},
        {QUANTITY_MASS, "g/mol", 3.3210781332e-27},
        {QUANTITY_MASS, "kg/mol", 3.3210781332e-24},
        {QUANTITY_TEMPERATURE, "\u2103", 275.15},
        {QUANTITY_TEMPERATURE, "degF", (2 - 32) / 1.8 + 273.15},
        {QUANTITY_PRESSURE, "mtorr", 0.266644736842105},
        {QUANTITY_PRESSURE, "psi", 2 * 0.45359237 * 9.80665 / (0.0254 * 0.0254)},
        {QUANTITY_GRID_SPEED, "c0", 2},
        {QUANTITY_ANGULAR_SPEED, "rpm", 4 * M_PI / 60},
        {QUANTITY_ANGULAR_SPEED, "kHz", 4000 * M_PI},
        {QUANTITY_VISCOSITY, "uPas", 2e-6},
        {QUANTITY_VISCOSITY, "g/(cm s)", 0.2},
        {QUANTITY_HEAT_TRANSFER, "W/m2K", 2},
        {QUANTITY_MASS_FLOW, "kg/(m s)", 2},
        {QUANTITY_MASS_FLOW, "sccm", 2e-26 * 101325e-6 / (60 * 1.380649e-23 * 273.15)},
        {QUANTITY_VOLUME_FLOW, "L/s", 2e-3},
    };
    for (size_t k = 0; k < COUNT(values); k++) {
        double value = 2;
        assert_null(quantity_convert(values[k].quantity, values[k].unit, &SCALES, &value));
        assert_about(values[k].unit, value, values[k].two, 1e-13);
    }
}

static void assert_not_converted(Quantity quantity, const char *unit, const char *message)
{
    double value = 1;
    char *problem = quantity_convert(quantity, unit, NULL, &value);
    if (!problem || !strstr(problem, message))
        fail_msg("%s: %s", unit, problem ? problem : "accepted");
    free(problem);
}

static void a_unit_of_another_quantity_is_named(void **state)
{
    (void)state;
    assert_not_converted(QUANTITY_PRESSURE, "mbar l/s", "\"mbar l/s\" is not a unit of this");
    assert_not_converted(QUANTITY_ANGULAR_SPEED, "1/s", "use rad/s, deg/s, rpm or Hz");
    assert_not_converted(QUANTITY_GRID_SPEED, "m/s", "use c0");
    assert_not_converted(QUANTITY_PLAIN, "mol", "plain number");
    assert_not_converted(QUANTITY_PRESSURE, "MPA", "write mPa or MPa");
    assert_not_converted(QUANTITY_AREA, "L^2", "L^2 is not known yet");
}

static void each_scale_has_the_dimension_of_its_quantity(void **state)
{
    (void)state;
    for (int k = 0; k < QUANTITY_COUNT; k++) {
        if (!quantity_scale((Quantity)k))
            continue;
        const Unit scale = parsed(quantity_scale((Quantity)k));
        const Unit si = parsed(quantity_unit((Quantity)k));
        assert_true(scale.scaled && si.factor == 1 && units_are_alike(&scale, &si));
    }
    for (int k = 0; k < NAMED_SCALES; k++)
        assert_about(SCALE_NAMES[k], parsed(SCALE_NAMES[k]).factor, SCALES.at[k], 0);
}

static const char *const NAMES[] = {"x", "y", "x y", "f[2]"};

static Formula *compiled(const char *text)
{
    FormulaProblem problem;
    Formula *formula = formula_compile(text, NAMES, COUNT(NAMES), &problem);
    if (!formula)
        fail_msg("%s %s", text, problem.text);
    return formula;
}

static void formulas_follow_the_rules_of_arithmetic(void **state)
{
    (void)state;
    const double values[] = {3, 4, 5, 6};
    const struct {
        const char *text;
        double value;
    } formulas[] = {
        {"1 + x*y/2 - -y^2", 23},
        {"2^x^2", 512},
        {"x - y - 1 ", -2},
        {"f[2]/x/2", 1},
        {"x y * y^-1", 1.25},
        {"1.0-100 + 2D1", -79},
        {"hypot(x, y) * abs(-2) + sqrt(y)", 12},
        {"exp(x) - log(y)", exp(3) - log(4)},
        {"sin(x) / cos(y) + tan(1)", sin(3) / cos(4) + tan(1)},
        {"tanh(1) * atan2(x, -y) / pi", tanh(1) * atan2(3, -4) / M_PI},
        {"min(x, y) - 2 * max(x, y)", -5},
    };
    for (size_t k = 0; k < COUNT(formulas); k++) {
        Formula *formula = compiled(formulas[k].text);
        assert_about(formulas[k].text, formula_value(formula, values), formulas[k].value, 1e-15);
        free(formula);
    }
}

static void one_formula_serves_many_values(void **state)
{
    (void)state;
    Formula *formula = compiled("max(sqrt(x), 1) * y");
    assert_true(formula_uses(formula, 0) && formula_uses(formula, 1) && !formula_uses(formula, 2));
    assert_true(formula_value(formula, (double[]){9, 2}) == 6);
    assert_true(formula_value(formula, (double[]){0, 5}) == 5);
    assert_true(isnan(formula_value(formula, (double[]){-1, 5})));
    const Uncertain result = formula_uncertain_value(formula, (Uncertain[]){{9, 0.9}, {2, 0.1}});
    assert_about("the error", result.error, hypot(0.3, 0.3), 1e-5);
    free(formula);
}

static void a_wrong_formula_is_told_where(void **state)
{
    (void)state;
    static char deep[3000];
    memset(deep, '(', sizeof deep - 1);
    const char *const formulas[][2] = {
        {"", "needs a name or a number at character 1"},
        {"x * ", "needs a name or a number at character 5"},
        {"(x + 1", "needs a closing bracket at character 7"},
        {"min(x)", "needs a comma at character 6"},
        {"2 x", "needs one of + - * / ^ at character 3"},
        {"1 + xy * q", "has the unknown name \"xy\" at character 5"},
        {deep, "is over the limit of 2000 characters"},
    };
    for (size_t k = 0; k < COUNT(formulas); k++) {
        FormulaProblem problem;
        assert_null(formula_compile(formulas[k][0], NAMES, COUNT(NAMES), &problem));
        assert_string_equal(problem.text, formulas[k][1]);
        assert_int_equal(problem.unknown_name != NULL, strstr(problem.text, "unknown") != NULL);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(compound_units_have_their_size_and_dimension),
        cmocka_unit_test(what_is_no_unit_is_refused),
        cmocka_unit_test(values_are_converted_to_si),
        cmocka_unit_test(a_unit_of_another_quantity_is_named),
        cmocka_unit_test(each_scale_has_the_dimension_of_its_quantity),
        cmocka_unit_test(formulas_follow_the_rules_of_arithmetic),
        cmocka_unit_test(one_formula_serves_many_values),
        cmocka_unit_test(a_wrong_formula_is_told_where),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
