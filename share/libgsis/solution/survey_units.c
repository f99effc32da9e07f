/* The units of the tables, and the reference scale of each. */
#include "libgsis/solution/survey.h"

#include "libgsis/base/memory.h"

#include <stdlib.h>
#include <string.h>

/* The columns that hold the same quantity in any geometry. */
static const char *const COLUMNS[QUANTITY_COUNT] = {
    [QUANTITY_LENGTH] = " x y z s ",
    [QUANTITY_DENSITY] = " rho rho_w ",
    [QUANTITY_NUMBER_DENSITY] = " n ",
    [QUANTITY_SPEED] = " ux uy uz vx vy vz ",
    [QUANTITY_TEMPERATURE] = " T T_rot T_w ",
    [QUANTITY_PRESSURE] =
        " p tau tau_x tau_y tau_z sigma_xx sigma_yy sigma_zz sigma_xy sigma_yz sigma_xz ",
    [QUANTITY_HEAT_FLUX] = " q q_kinetic qx qy qz ",
    [QUANTITY_MASS_FLUX] = " mass_flux ",
    [QUANTITY_IMPINGEMENT] = " impingement ",
};

_Static_assert((int)SCALE_COUNT == (int)NAMED_SCALES, "Scales holds every scale that has a name");

Scales survey_scales(const Case *setup)
{
    const UnitScales values = case_unit_scales(setup);
    Scales scales;
    for (int k = 0; k < SCALE_COUNT; k++) {
        Unit unit;
        (void)unit_parse(SCALE_NAMES[k], NULL, &unit);
        scales.at[k] = (Entry){SCALE_NAMES[k], quantity_unit(quantity_of(&unit)), values.at[k]};
    }
    return scales;
}

/* The reference scale that goes with an SI unit, or NULL. */
static const char *scale_of(const char *unit)
{
    for (int k = 0; unit && k < QUANTITY_COUNT; k++)
        if (strcmp(quantity_unit((Quantity)k), unit) == 0)
            return quantity_scale((Quantity)k);
    return NULL;
}

void survey_reduce(const Survey *survey, Table *table)
{
    const UnitScales scales = case_unit_scales(survey->setup);
    for (int k = 0; k < table->column_count; k++) {
        Column *column = table->columns[k];
        const char *name = scale_of(column->unit);
        Unit scale;
        if (!name || !unit_parse(name, &scales, &scale))
            continue;
        for (size_t row = 0; row < table->rows; row++)
            column->numbers[row] /= scale.factor;
        free(column->unit);
        column->unit = string_copy(name);
    }
}

const char *survey_unit_of(const char *column, bool reduced)
{
    for (int k = 0; k < QUANTITY_COUNT; k++)
        if (COLUMNS[k] && name_is_listed(column, COLUMNS[k]))
            return reduced ? quantity_scale((Quantity)k) : quantity_unit((Quantity)k);
    return NULL;
}
