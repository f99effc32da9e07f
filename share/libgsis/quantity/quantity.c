#include "libgsis/quantity/quantity.h"

#include "libgsis/base/memory.h"
#include "libgsis/base/text.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_USUAL = 16 };

/* Names only: their sizes are in unit.c. The first usual unit is that of a bare number. */
// clang-format off
static const struct {
    const char *scale;
    const char *usual[MAX_USUAL];
} QUANTITIES[QUANTITY_COUNT] = {
    [QUANTITY_PLAIN] = {NULL, {""}},
    [QUANTITY_LENGTH] = {"L", {"m", "km", "cm", "mm", "um", "nm", "in", "ft", "L"}},
    [QUANTITY_AREA] = {"L^2", {"m^2", "cm^2", "mm^2", "um^2"}},
    [QUANTITY_VOLUME] = {"L^3", {"m^3"}},
    [QUANTITY_TIME] = {NULL, {"s", "min", "h"}},
    [QUANTITY_MASS] = {NULL, {"kg", "g", "u", "amu", "Da", "g/mol", "kg/kmol", "kg/mol"}},
    [QUANTITY_TEMPERATURE] = {"T0", {"K", "degC", "C", "degF", "T0"}},
    [QUANTITY_PRESSURE] = {"p0", {"Pa", "mPa", "hPa", "kPa", "MPa", "bar", "mbar", "ubar", "Torr",
                                  "mTorr", "atm", "psi", "p0"}},
    [QUANTITY_DENSITY] = {"rho0", {"kg/m^3", "kg m^-3", "g/m^3", "g/cm^3", "rho0"}},
    [QUANTITY_NUMBER_DENSITY] = {"n0", {"1/m^3", "m^-3", "/m^3", "cm^-3", "/cm^3", "1/cm^3"}},
    [QUANTITY_SPEED] = {"c0", {"m/s", "km/s", "cm/s", "mm/s", "km/h", "c0"}},
    [QUANTITY_GRID_SPEED] = {NULL, {"c0"}},
    [QUANTITY_SPEED_SQUARED] = {"c0^2", {"m^2/s^2"}},
    [QUANTITY_SPEED_CUBED] = {"c0^3", {"m^3/s^3"}},
    [QUANTITY_ANGULAR_SPEED] = {NULL, {"rad/s", "deg/s", "rpm", "Hz"}},
    [QUANTITY_VISCOSITY] = {NULL, {"Pa s", "mPa s", "uPa s", "cP", "kg/(m s)"}},
    [QUANTITY_HEAT_FLUX] = {"Q0", {"W/m^2", "kW/m^2", "W/cm^2", "Q0"}},
    [QUANTITY_HEAT_TRANSFER] = {NULL, {"W/(m^2 K)", "W/m^2/K"}},
    [QUANTITY_POWER] = {"Q0 L^2", {"W"}},
    [QUANTITY_POWER_PER_DEPTH] = {"Q0 L", {"W/m"}},
    [QUANTITY_MASS_FLUX] = {"rho0 c0", {"kg/(m^2 s)"}},
    /* A planar case gives its mass flow for a metre of depth. */
    [QUANTITY_MASS_FLOW] = {"rho0 c0 L^2", {"kg/s", "kg/(m s)", "g/s", "mg/s", "kg/h", "sccm",
                                            "slm", "mbar l/s", "Pa m^3/s", "Torr l/s"}},
    [QUANTITY_MASS_FLOW_PER_DEPTH] = {"rho0 c0 L", {"kg/(m s)"}},
    [QUANTITY_VOLUME_FLOW] = {"c0 L^2", {"m^3/s", "l/s", "m^3/h"}},
    [QUANTITY_VOLUME_FLOW_PER_DEPTH] = {"c0 L", {"m^2/s"}},
    [QUANTITY_FORCE] = {"p0 L^2", {"N"}},
    [QUANTITY_FORCE_PER_DEPTH] = {"p0 L", {"N/m"}},
    [QUANTITY_TORQUE] = {"p0 L^3", {"N m"}},
    [QUANTITY_THROUGHPUT] = {"p0 c0 L^2", {"Pa m^3/s", "mbar l/s", "Torr l/s"}},
    [QUANTITY_THROUGHPUT_PER_DEPTH] = {"p0 c0 L", {"Pa m^2/s"}},
    [QUANTITY_OUTGASSING] = {NULL, {"Pa m^3/(s m^2)", "mbar l/(s cm^2)", "Torr l/(s cm^2)"}},
    [QUANTITY_IMPINGEMENT] = {"n0 c0", {"1/(m^2 s)"}},
    [QUANTITY_ANGLE] = {NULL, {"deg", "rad"}},
};
// clang-format on

const char *quantity_unit(Quantity quantity)
{
    return QUANTITIES[quantity].usual[0];
}

const char *quantity_scale(Quantity quantity)
{
    return QUANTITIES[quantity].scale;
}

static bool measures(const Unit *unit, Quantity quantity)
{
    Unit own;
    return unit_parse(quantity_unit(quantity), NULL, &own) && !own.scaled &&
           units_are_alike(unit, &own);
}

Quantity quantity_of(const Unit *unit)
{
    for (int k = 0; k < QUANTITY_COUNT; k++)
        if (measures(unit, (Quantity)k))
            return (Quantity)k;
    return QUANTITY_PLAIN;
}

bool quantity_has_scale(Quantity quantity, const char *text)
{
    Unit unit;
    for (const char *const *name = QUANTITIES[quantity].usual + 1; *name; name++)
        if (strcasecmp(*name, text) == 0)
            return unit_parse(*name, NULL, &unit) && unit.scaled;
    return false;
}

static char *unknown_unit(Quantity quantity, const char *text)
{
    if (quantity == QUANTITY_PLAIN)
        return string_copy("this needs a plain number, with no unit");
    int count = 0;
    while (QUANTITIES[quantity].usual[count])
        count++;
    char *list = text_list(QUANTITIES[quantity].usual, count);
    char *problem = string_format("\"%.60s\" is not a unit of this quantity; use %s", text, list);
    free(list);
    return problem;
}

/* The usual unit that a text stands for, or NULL. `rival` is a second that fits as well. */
static const char *find_usual(Quantity quantity, const char *text, const char **rival)
{
    const UnitText word = unit_squeezed(text);
    const char *found = NULL;
    for (const char *const *name = QUANTITIES[quantity].usual; *name; name++) {
        const UnitText usual = unit_squeezed(*name);
        if (!word.text[0] || strcmp(usual.text, word.text) == 0) {
            *rival = NULL;
            return *name;
        }
        if (strcasecmp(usual.text, word.text) == 0) {
            *rival = found;
            found = *name;
        }
    }
    return found;
}

/* So that 20 degC is the very number that 293.15 is. */
static double rounded(double value)
{
    NumberText digits;
    (void)snprintf(digits.text, sizeof digits.text, "%.15g", value);
    return strtod(digits.text, NULL);
}

/* The power of R T0 that turns a value in this unit into one of the quantity: p V = m R T0. */
static int power_of_rt(const Unit *unit, Quantity quantity)
{
    if (quantity == QUANTITY_MASS_FLOW && measures(unit, QUANTITY_THROUGHPUT))
        return -1;
    return quantity == QUANTITY_OUTGASSING && measures(unit, QUANTITY_MASS_FLUX);
}

char *quantity_convert(Quantity quantity, const char *text, const UnitScales *scales, double *value)
{
    const char *rival = NULL;
    const char *usual = find_usual(quantity, text, &rival);
    if (rival)
        return string_format("\"%.60s\" is ambiguous: write %s or %s", text, rival, usual);
    if (usual == quantity_unit(quantity))
        return NULL;
    const char *name = usual ? usual : text;
    Unit unit;
    if (!unit_parse(name, scales, &unit) ||
        !(usual || measures(&unit, quantity) || power_of_rt(&unit, quantity) != 0))
        return unknown_unit(quantity, text);
    const int power = power_of_rt(&unit, quantity);
    if (power != 0) {
        const double c0 = scales ? scales->at[SCALE_C0] : 0;
        unit.factor *= c0 > 0 ? pow(c0, 2 * power) : 0;
    }
    if (quantity == QUANTITY_ANGLE)
        unit.factor *= 180 / M_PI;
    if (unit.factor == 0)
        return string_format("%s is not known yet at this key", name);
    if (unit.scaled)
        *value *= unit.factor;
    else if (unit.factor != 1 || unit.offset != 0)
        *value = rounded(unit.factor * (*value + unit.offset));
    return NULL;
}
