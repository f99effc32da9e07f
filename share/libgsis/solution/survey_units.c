/* The units of the tables, and the reference scale of each. */
#include "libgsis/solution/survey.h"

#include "libgsis/base/memory.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    const char *unit, *scale;
    int length, density, speed, temperature, mass; /* powers of L, rho0, c0, T0 and a molecule's */
    const char *columns;                           /* those that have this unit in any geometry */
} Scale;

static const Scale scales[] = {
    {"m", "L", 1, 0, 0, 0, 0, " x y z s "},
    {"m^2", "L^2", 2, 0, 0, 0, 0, ""},
    {"m^3", "L^3", 3, 0, 0, 0, 0, ""},
    {"kg/m^3", "rho0", 0, 1, 0, 0, 0, " rho rho_w "},
    {"1/m^3", "n0", 0, 1, 0, 0, -1, " n "},
    {"m/s", "c0", 0, 0, 1, 0, 0, " ux uy uz vx vy vz "},
    {"m^2/s^2", "c0^2", 0, 0, 2, 0, 0, ""},
    {"m^3/s^3", "c0^3", 0, 0, 3, 0, 0, ""},
    {"K", "T0", 0, 0, 0, 1, 0, " T T_rot T_w "},
    {"Pa", "p0", 0, 1, 2, 0, 0,
     " p tau tau_x tau_y tau_z sigma_xx sigma_yy sigma_zz sigma_xy sigma_yz sigma_xz "},
    {"W/m^2", "Q0", 0, 1, 3, 0, 0, " q q_kinetic qx qy qz "},
    {"W/m", "Q0 L", 1, 1, 3, 0, 0, ""},
    {"W", "Q0 L^2", 2, 1, 3, 0, 0, ""},
    {"kg/(m^2 s)", "rho0 c0", 0, 1, 1, 0, 0, " mass_flux "},
    {"kg/(m s)", "rho0 c0 L", 1, 1, 1, 0, 0, ""},
    {"kg/s", "rho0 c0 L^2", 2, 1, 1, 0, 0, ""},
    {"N/m", "p0 L", 1, 1, 2, 0, 0, ""},
    {"N", "p0 L^2", 2, 1, 2, 0, 0, ""},
    {"N m", "p0 L^3", 3, 1, 2, 0, 0, ""},
    {"m^2/s", "c0 L", 1, 0, 1, 0, 0, ""},
    {"m^3/s", "c0 L^2", 2, 0, 1, 0, 0, ""},
    {0},
};

Scales survey_scales(const Case *setup)
{
    const Reference *reference = &setup->reference;
    return (Scales){{
        {"L", "m", reference->length},
        {"rho0", "kg/m^3", reference->density},
        {"n0", "1/m^3", reference->density / setup->gas.mass},
        {"T0", "K", reference->temperature},
        {"p0", "Pa", reference->pressure},
        {"c0", "m/s", reference->thermal_speed},
        {"Q0", "W/m^2", reference->pressure * reference->thermal_speed},
        {"u0", "m/s", reference->speed},
    }};
}

static double scale_value(const Scale *scale, const Case *setup)
{
    const Reference *reference = &setup->reference;
    return pow(reference->length, scale->length) * pow(reference->density, scale->density) *
           pow(reference->thermal_speed, scale->speed) *
           pow(reference->temperature, scale->temperature) * pow(setup->gas.mass, scale->mass);
}

void survey_reduce(const Survey *survey, Table *table)
{
    for (int k = 0; k < table->column_count; k++) {
        Column *column = table->columns[k];
        const Scale *scale = scales;
        while (scale->unit && !(column->unit && strcmp(scale->unit, column->unit) == 0))
            scale++;
        if (!scale->unit)
            continue;
        const double value = scale_value(scale, survey->setup);
        for (size_t row = 0; row < table->rows; row++)
            column->numbers[row] /= value;
        free(column->unit);
        column->unit = string_copy(scale->scale);
    }
}

const char *survey_unit_of(const char *column, bool reduced)
{
    const Scale *scale = scales;
    while (scale->unit && !name_is_listed(column, scale->columns))
        scale++;
    return reduced ? scale->scale : scale->unit;
}
