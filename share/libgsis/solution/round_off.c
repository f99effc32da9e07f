#include "libgsis/solution/round_off.h"

#include "libgsis/base/memory.h"

#include <stdlib.h>
#include <string.h>

/* Of a vector, in one of its components. It allows for sums in single precision. */
static const double ROUND_OFF_ACROSS = 1e-6;

static double scale_of_unit(const Survey *survey, const char *unit)
{
    Table *one = table_new("", 1);
    table_add(one, "", unit)->numbers[0] = 1;
    survey_reduce(survey, one);
    const double scale = 1 / one->columns[0]->numbers[0];
    table_free(one);
    return scale;
}

/* A coefficient of a slow stream is a small difference of the gas's own, far larger, fluxes. */
static double scale_of_coefficient(const Survey *survey, const char *name)
{
    const Reference *reference = &survey->setup->reference;
    const double ratio =
        sqrt(reference->pressure / reference->density) / survey_coefficient_speed(survey);
    return fmax(1, pow(ratio, strcmp(name, "Ch") == 0 ? 3 : 2));
}

static double largest_of_vector(const Table *table, const char *component)
{
    const size_t length = strlen(component);
    if (length < 2 || !strchr("xyz", component[length - 1]))
        return 0;
    char *stem = string_format("%.*s", (int)length - 1, component);
    const VectorColumns columns = table_find_vector(table, stem, "");
    free(stem);
    double largest = 0;
    for (size_t row = 0; row < table->rows; row++)
        largest = fmax(largest, vec3_norm(table_vector(columns, row)));
    return largest;
}

double survey_round_off(const Survey *survey, const Table *table, const Column *column)
{
    if (!survey->setup || !column->unit ||
        name_is_listed(column->name, " x y z s area volume rho rho_w n p "))
        return 0;
    double scale = name_is_listed(column->name, " Ma nx ny nz ");
    if (*column->unit)
        scale = scale_of_unit(survey, column->unit);
    else if (column->name[0] == 'C')
        scale = scale_of_coefficient(survey, column->name);
    return fmax(ROUND_OFF * scale, ROUND_OFF_ACROSS * largest_of_vector(table, column->name));
}
