#include "libgsis/case/units.h"

#include "libgsis/base/memory.h"
#include "libgsis/base/text.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define DALTON 1.66053906660e-27
#define ATMOSPHERE 101325.0
#define ICE_POINT 273.15

enum { UNIT_SIZE = 32, MAX_UNITS = 16 };

static const char DIGITS[] = "0123456789";

/* SI = factor * (value + offset). A factor of zero marks one that depends on the case. */
typedef struct {
    const char *name;
    double factor, offset;
} Unit;

/* The first of each is the unit of a bare number. */
// clang-format off
static const Unit UNITS[][MAX_UNITS] = {
    [QUANTITY_PLAIN] = {{"", 1, 0}},
    [QUANTITY_LENGTH] = {{"m", 1, 0}, {"km", 1e3, 0}, {"cm", 1e-2, 0}, {"mm", 1e-3, 0},
        {"um", 1e-6, 0}, {"nm", 1e-9, 0}, {"in", 0.0254, 0}, {"ft", 0.3048, 0}, {"L", 0, 0}},
    [QUANTITY_AREA] = {{"m^2", 1, 0}, {"cm^2", 1e-4, 0}, {"mm^2", 1e-6, 0}, {"um^2", 1e-12, 0}},
    [QUANTITY_TIME] = {{"s", 1, 0}, {"min", 60, 0}, {"h", 3600, 0}},
    [QUANTITY_MASS] = {{"kg", 1, 0}, {"g", 1e-3, 0}, {"u", DALTON, 0}, {"amu", DALTON, 0},
        {"Da", DALTON, 0}, {"g/mol", DALTON, 0}, {"kg/kmol", DALTON, 0},
        {"kg/mol", 1e3 * DALTON, 0}},
    [QUANTITY_TEMPERATURE] = {{"K", 1, 0}, {"degC", 1, ICE_POINT}, {"C", 1, ICE_POINT},
        {"degF", 5.0 / 9, 459.67}, {"T0", 0, 0}},
    [QUANTITY_PRESSURE] = {{"Pa", 1, 0}, {"mPa", 1e-3, 0}, {"hPa", 1e2, 0}, {"kPa", 1e3, 0},
        {"MPa", 1e6, 0}, {"bar", 1e5, 0}, {"mbar", 1e2, 0}, {"ubar", 0.1, 0},
        {"Torr", ATMOSPHERE / 760, 0}, {"mTorr", ATMOSPHERE / 760e3, 0}, {"atm", ATMOSPHERE, 0},
        {"psi", 6894.757293168, 0}, {"p0", 0, 0}},
    [QUANTITY_DENSITY] = {{"kg/m^3", 1, 0}, {"kg m^-3", 1, 0}, {"g/m^3", 1e-3, 0},
        {"g/cm^3", 1e3, 0}, {"rho0", 0, 0}},
    [QUANTITY_NUMBER_DENSITY] = {{"m^-3", 1, 0}, {"/m^3", 1, 0}, {"1/m^3", 1, 0},
        {"cm^-3", 1e6, 0}, {"/cm^3", 1e6, 0}, {"1/cm^3", 1e6, 0}},
    [QUANTITY_SPEED] = {{"m/s", 1, 0}, {"km/s", 1e3, 0}, {"cm/s", 1e-2, 0}, {"mm/s", 1e-3, 0},
        {"km/h", 1 / 3.6, 0}, {"c0", 0, 0}},
    [QUANTITY_GRID_SPEED] = {{"c0", 1, 0}},
    [QUANTITY_ANGULAR_SPEED] = {{"rad/s", 1, 0}, {"deg/s", M_PI / 180, 0}, {"rpm", M_PI / 30, 0},
        {"Hz", 2 * M_PI, 0}},
    [QUANTITY_VISCOSITY] = {{"Pa s", 1, 0}, {"mPa s", 1e-3, 0}, {"uPa s", 1e-6, 0},
        {"cP", 1e-3, 0}, {"kg/(m s)", 1, 0}},
    [QUANTITY_HEAT_FLUX] = {{"W/m^2", 1, 0}, {"kW/m^2", 1e3, 0}, {"W/cm^2", 1e4, 0}, {"Q0", 0, 0}},
    [QUANTITY_HEAT_TRANSFER] = {{"W/(m^2 K)", 1, 0}, {"W/m^2/K", 1, 0}},
    [QUANTITY_MASS_FLOW] = {{"kg/s", 1, 0}, {"kg/(m s)", 1, 0}, {"g/s", 1e-3, 0},
        {"mg/s", 1e-6, 0}, {"kg/h", 1 / 3600.0, 0}, {"sccm", 0, 0}},
};
// clang-format on

const char *quantity_unit(Quantity quantity)
{
    return UNITS[quantity][0].name;
}

/* Zero while the case does not have that scale yet. */
static double case_scale(Quantity quantity, const Case *setup)
{
    const Reference *reference = &setup->reference;
    switch (quantity) {
    case QUANTITY_LENGTH:
        return reference->length;
    case QUANTITY_TEMPERATURE:
        return reference->temperature;
    case QUANTITY_PRESSURE:
        return reference->pressure;
    case QUANTITY_DENSITY:
        return reference->density;
    case QUANTITY_SPEED:
        return reference->thermal_speed;
    case QUANTITY_HEAT_FLUX:
        return reference->pressure * reference->thermal_speed;
    case QUANTITY_MASS_FLOW: /* a cubic centimetre a minute, at 0 degC and 1 atm */
        return setup->gas.mass * ATMOSPHERE * 1e-6 / (60 * BOLTZMANN * ICE_POINT);
    default:
        return 0;
    }
}

typedef struct {
    char text[UNIT_SIZE];
} UnitName;

/* One spelling for m^2, m2 and m², for Pa s and Pa.s, and so on. */
static UnitName plain_unit(const char *text, size_t length)
{
    static const char *const spellings[][2] = {
        {" ", ""},         {"\t", ""},        {"^", ""},          {"*", ""},
        {"(", ""},         {")", ""},         {".", ""},          {"\u00b7", ""},
        {"\u00b2", "2"},   {"\u00b3", "3"},   {"\u00b5", "u"},    {"\u03bc", "u"},
        {"\u00b0", "deg"}, {"\u00ba", "deg"}, {"\u2103", "degC"}, {"\u207b", "-"},
    };
    const size_t count = sizeof spellings / sizeof *spellings;
    UnitName name = {{0}};
    size_t used = 0;
    for (const char *end = text + length; text < end && used + sizeof "degC" < UNIT_SIZE;) {
        size_t k = 0;
        while (k < count && strncmp(text, spellings[k][0], strlen(spellings[k][0])) != 0)
            k++;
        const size_t added = k < count ? strlen(spellings[k][1]) : 1;
        memcpy(name.text + used, k < count ? spellings[k][1] : text, added);
        used += added;
        text += k < count ? strlen(spellings[k][0]) : 1;
    }
    return name;
}

static char *unknown_unit(Quantity quantity, const char *word)
{
    if (quantity == QUANTITY_PLAIN)
        return string_copy("this needs a plain number, with no unit");
    const char *names[MAX_UNITS];
    int count = 0;
    for (; UNITS[quantity][count].name; count++)
        names[count] = UNITS[quantity][count].name;
    char *list = text_list(names, count);
    char *problem = string_format("\"%s\" is not a unit of this quantity; use %s", word, list);
    free(list);
    return problem;
}

static char *find_unit(Quantity quantity, UnitName word, const Unit **found)
{
    const Unit *other = NULL;
    *found = NULL;
    for (const Unit *unit = UNITS[quantity]; unit->name; unit++) {
        const UnitName name = plain_unit(unit->name, strlen(unit->name));
        if (!word.text[0] || strcmp(name.text, word.text) == 0) {
            *found = unit;
            return NULL;
        }
        if (strcasecmp(name.text, word.text) == 0) {
            other = *found;
            *found = unit;
        }
    }
    if (other)
        return string_format("\"%s\" is ambiguous: write %s or %s", word.text, other->name,
                             (*found)->name);
    return *found ? NULL : unknown_unit(quantity, word.text);
}

static char *convert(double *value, UnitName word, Quantity quantity, const Case *setup)
{
    const Unit *unit = NULL;
    char *problem = find_unit(quantity, word, &unit);
    if (problem || !unit)
        return problem;
    if (unit->factor == 0) {
        if (case_scale(quantity, setup) == 0)
            return string_format("%s is not known yet at this key", unit->name);
        *value *= case_scale(quantity, setup);
    } else if (unit->factor != 1 || unit->offset != 0) {
        /* Rounded, so that 20 degC is the very number that 293.15 is. */
        NumberText digits;
        (void)snprintf(digits.text, sizeof digits.text, "%.15g",
                       unit->factor * (*value + unit->offset));
        *value = strtod(digits.text, NULL);
    }
    return NULL;
}

static int commas_between_digits(const char *text)
{
    int count = 0;
    for (const char *at = strchr(text, ','); at; at = strchr(at + 1, ','))
        count += at > text && isdigit((unsigned char)at[-1]) && isdigit((unsigned char)at[1]);
    return count;
}

/* 0,5 and 0,001 have a decimal comma, but 1,000 may have a separator of thousands. */
static char *mend_decimal_comma(char *text)
{
    const int commas = commas_between_digits(text);
    if (commas == 0)
        return NULL;
    char *comma = strchr(text, ',');
    const char *first = text + strspn(text, "+-");
    const bool like_thousands = strspn(comma + 1, DIGITS) == 3 && *first != '0' &&
                                comma - first <= 3 && !strspn(comma + 4, "eEdD");
    if (commas > 1 || like_thousands || memchr(text, '.', (size_t)(comma - text)) ||
        comma[1 + strspn(comma + 1, DIGITS)] == '.')
        return string_copy("the comma is ambiguous; write a decimal point, and no separator of "
                           "thousands");
    *comma = '.';
    return NULL;
}

static char *read_one(char *text, Quantity quantity, const Case *setup, double *value)
{
    char *problem = mend_decimal_comma(text);
    if (problem)
        return problem;
    const char *rest = number_scan(text, value);
    if (rest && *rest != '.')
        return convert(value, plain_unit(rest, strlen(rest)), quantity, setup);

    /* A reference scale may stand alone. */
    for (const Unit *unit = UNITS[quantity]; unit->name; unit++)
        if (unit->factor == 0 && strcasecmp(unit->name, text) == 0) {
            *value = 1;
            return convert(value, plain_unit(text, strlen(text)), quantity, setup);
        }
    return string_copy("this is not a finite number");
}

/* In "0,5 0" and, where one number would do, in "8,5", a comma may be either of two things. */
static bool has_doubtful_comma(const char *text, Quantity quantity, int fewest, int count)
{
    const int commas = commas_between_digits(text);
    if (commas == 0)
        return false;
    return commas < count - 1 ||
           (fewest == 1 && count == 2 && quantity != QUANTITY_PLAIN && !strchr(text, '.'));
}

/* A unit after the last number serves for all, unless another number has its own. */
static char *read_several(const char *text, Quantity quantity, const Case *setup, Numbers *numbers)
{
    const char *separators = quantity == QUANTITY_PLAIN ? " \t,()[]xX" : " \t,()[]";
    UnitName units[3] = {{{0}}};
    bool shared = true;
    for (text += strspn(text, separators); *text; text += strspn(text, separators)) {
        double value = 0;
        const char *rest = number_scan(text, &value);
        const bool is_number = rest && !strspn(rest, ".+-");
        if (is_number && numbers->count == 3) {
            numbers->count++;
            return NULL;
        }
        if (is_number) {
            shared = shared && (numbers->count == 0 || !units[numbers->count - 1].text[0]);
            numbers->at[numbers->count++] = value;
            text = rest;
        } else if (numbers->count > 0 && !units[numbers->count - 1].text[0] &&
                   !strspn(text, ";.+-0123456789")) {
            units[numbers->count - 1] = plain_unit(text, strcspn(text, separators));
            text += strcspn(text, separators);
        } else {
            return string_copy("this is not a list of finite numbers with spaces between them");
        }
    }
    char *problem = NULL;
    for (int k = 0; k < numbers->count && !problem; k++)
        problem = convert(&numbers->at[k], units[shared ? numbers->count - 1 : k], quantity, setup);
    return problem;
}

char *numbers_read(const char *text, Quantity quantity, int fewest, int most, const Case *setup,
                   Numbers *numbers)
{
    *numbers = (Numbers){0};
    if (most == 1) {
        char *copy = string_copy(text);
        char *problem = read_one(text_trim(copy), quantity, setup, &numbers->at[numbers->count++]);
        free(copy);
        return problem;
    }
    char *problem = read_several(text, quantity, setup, numbers);
    if (problem)
        return problem;
    if (has_doubtful_comma(text, quantity, fewest, numbers->count))
        return string_copy("the comma is ambiguous; write decimal points, and spaces between the "
                           "numbers");
    if (numbers->count < fewest || numbers->count > most)
        return string_format("this needs %d %s %d numbers", fewest,
                             fewest + 1 == most ? "or" : "to", most);
    return NULL;
}
