#include "gsis-compare/derived.h"

#include "libgsis/base/memory.h"
#include "libgsis/ini/numbers.h"
#include "libgsis/quantity/formula.h"

#include <stdlib.h>

const Column *error_column(const Table *table, const char *name)
{
    char *error_name = string_format("%s_err", name);
    const Column *column = table_find_loosely(table, error_name);
    free(error_name);
    return column ? numeric_column(table, column->name) : NULL;
}

const Column *numeric_column(const Table *table, const char *name)
{
    const Column *column = table_require(table, name);
    for (size_t row = 0; column->texts && row < table->rows; row++)
        if (column->texts[row])
            fail(STATUS_BAD_INPUT, "%s:%zu: \"%s\" in the column %s is not a number", table->source,
                 table->lines ? table->lines[row] : row + 1, column->texts[row], column->name);
    return column;
}

/* The table's columns, and then the scales of the case if there is one. */
static Formula *compile(const Table *table, const char *text, const Case *setup,
                        FormulaProblem *problem)
{
    const char **names = NEW(const char *, table->column_count + NAMED_SCALES);
    int count = 0;
    for (; count < table->column_count; count++)
        names[count] = table->columns[count]->name;
    for (int k = 0; setup && k < NAMED_SCALES; k++)
        names[count++] = SCALE_NAMES[k];
    Formula *formula = formula_compile(text, names, count, problem);
    free(names);
    return formula;
}

typedef struct {
    int name;
    const Column *values, *errors; /* the errors may be NULL */
} Operand;

/* One result for each row; the caller frees them. */
static Uncertain *evaluate(const Table *table, const Formula *formula, const Case *setup,
                           bool *has_errors)
{
    Operand *operands = NEW(Operand, table->column_count);
    int count = 0;
    for (int k = 0; k < table->column_count; k++) {
        if (!formula_uses(formula, k))
            continue;
        const char *name = table->columns[k]->name;
        operands[count] = (Operand){k, numeric_column(table, name), error_column(table, name)};
        *has_errors = operands[count++].errors || *has_errors;
    }
    Uncertain *values = NEW(Uncertain, table->column_count + NAMED_SCALES);
    for (int k = 0; setup && k < NAMED_SCALES; k++)
        values[table->column_count + k].value = case_unit_scales(setup).at[k];
    Uncertain *result = NEW(Uncertain, table->rows);
    for (size_t row = 0; row < table->rows; row++) {
        for (const Operand *from = operands; from < operands + count; from++)
            values[from->name] = (Uncertain){from->values->numbers[row],
                                             from->errors ? from->errors->numbers[row] : 0};
        result[row] = formula_uncertain_value(formula, values);
    }
    free(values);
    free(operands);
    return result;
}

static void store(Table *table, const char *name, const Uncertain *result, bool has_errors)
{
    char *error_name = string_format("%s_err", name);
    Column *values = table_add(table, name, NULL);
    Column *errors =
        has_errors || table_find(table, error_name) ? table_add(table, error_name, NULL) : NULL;
    for (size_t row = 0; row < table->rows; row++) {
        values->numbers[row] = isfinite(result[row].value) ? result[row].value : NAN;
        if (errors)
            errors->numbers[row] = result[row].error;
    }
    free(error_name);
}

const char *derive_column(Table *table, const char *name, const char *formula, const Case *setup)
{
    FormulaProblem problem;
    Formula *compiled = compile(table, formula, setup, &problem);
    if (!compiled && !problem.unknown_name)
        fail(STATUS_BAD_INPUT, "--map: the formula \"%.200s\" %s", formula, problem.text);
    if (!compiled)
        return problem.unknown_name;
    bool has_errors = false;
    Uncertain *result = evaluate(table, compiled, setup, &has_errors);
    store(table, name, result, has_errors);
    free(result);
    free(compiled);
    return NULL;
}
