/* Recursive descent, on whole columns. Errors are propagated as if they were independent. */
#include "gsis-compare/formula.h"

#include "libgsis/base/memory.h"
#include "libgsis/base/text.h"
#include "libgsis/solution/survey.h"

#include <stdlib.h>
#include <string.h>

enum { MAX_FORMULA_LENGTH = 2000 };

static const char after_name[] = " +-*/^(),";

typedef struct {
    double value, error;
} Estimate;

typedef struct {
    const Table *table;
    const Case *setup;
    const char *at;
    const char *stopped; /* the place of an error, or NULL */
    const char *wanted;  /* what should stand there; NULL if the error is an unknown name */
    bool has_errors;
} Evaluation;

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

static bool accept(Evaluation *e, const char *word)
{
    e->at += strspn(e->at, " ");
    if (strncmp(e->at, word, strlen(word)) != 0)
        return false;
    e->at += strlen(word);
    return true;
}

static void stop(Evaluation *e, const char *wanted)
{
    e->stopped = e->at;
    e->wanted = wanted;
}

static void expect(Evaluation *e, const char *word)
{
    if (!e->stopped && !accept(e, word))
        stop(e, *word == ',' ? "a comma" : "a closing bracket");
}

static Estimate *constant(const Evaluation *e, double value)
{
    Estimate *result = NEW(Estimate, e->table->rows);
    for (size_t row = 0; row < e->table->rows; row++)
        result[row].value = value;
    return result;
}

static double operate(char operation, double a, double b)
{
    switch (operation) {
    case '+':
        return a + b;
    case '-':
        return a - b;
    case '*':
        return a * b;
    case '/':
        return a / b;
    case '^':
        return pow(a, b);
    default: /* 'h' */
        return hypot(a, b);
    }
}

/* The effect of each operand's error, from the slope over a small part of it. */
static Estimate combine_two(char operation, Estimate a, Estimate b)
{
    const double step = 1e-4;
    const double value = operate(operation, a.value, b.value);
    const double from_a = operate(operation, a.value + step * a.error, b.value) - value;
    const double from_b = operate(operation, a.value, b.value + step * b.error) - value;
    return (Estimate){value, hypot(from_a, from_b) / step};
}

static Estimate *combine(const Evaluation *e, char operation, Estimate *left, Estimate *right)
{
    for (size_t row = 0; row < e->table->rows; row++)
        left[row] = combine_two(operation, left[row], right[row]);
    free(right);
    return left;
}

static Estimate *read_column(Evaluation *e, const Column *named)
{
    const Column *values = numeric_column(e->table, named->name);
    const Column *errors = error_column(e->table, named->name);
    Estimate *result = NEW(Estimate, e->table->rows);
    for (size_t row = 0; row < e->table->rows; row++)
        result[row] = (Estimate){values->numbers[row], errors ? errors->numbers[row] : 0};
    e->has_errors = e->has_errors || errors;
    e->at += strlen(named->name);
    return result;
}

static bool accept_name(Evaluation *e, const char *name)
{
    const size_t length = strlen(name);
    return strncmp(e->at, name, length) == 0 && strchr(after_name, e->at[length]) &&
           accept(e, name);
}

static Estimate *read_constant(Evaluation *e)
{
    if (accept_name(e, "pi"))
        return constant(e, M_PI);
    if (e->setup) {
        const Scales scales = survey_scales(e->setup);
        for (int k = 0; k < SCALE_COUNT; k++)
            if (accept_name(e, scales.at[k].name))
                return constant(e, scales.at[k].value);
    }
    stop(e, strchr(after_name, *e->at) ? "a column or a number" : NULL);
    return constant(e, NAN);
}

static Estimate *read_sum(Evaluation *e);

static Estimate *read_argument(Evaluation *e, const char *end)
{
    Estimate *result = read_sum(e);
    expect(e, end);
    return result;
}

static Estimate *read_operand(Evaluation *e)
{
    if (e->stopped)
        return constant(e, NAN);
    e->at += strspn(e->at, " ");
    const Column *column = table_match(e->table, e->at, after_name);
    if (column)
        return read_column(e, column);
    if (accept(e, "("))
        return read_argument(e, ")");
    if (accept(e, "abs("))
        return combine(e, 'h', read_argument(e, ")"), constant(e, 0));
    if (accept(e, "sqrt("))
        return combine(e, '^', read_argument(e, ")"), constant(e, 0.5));
    if (accept(e, "hypot(")) {
        Estimate *first = read_argument(e, ",");
        return combine(e, 'h', first, read_argument(e, ")"));
    }
    double value = 0;
    char *digits = string_format("%.*s", (int)strspn(e->at, "0123456789."), e->at);
    const bool has_exponent = strchr("eEdD", e->at[strlen(digits)]) != NULL;
    const char *start = has_exponent ? e->at : digits; /* else 1.0-100 would be one number */
    const char *end = number_scan(start, &value);
    e->at += end ? end - start : 0;
    free(digits);
    return end ? constant(e, value) : read_constant(e);
}

static Estimate *read_power(Evaluation *e)
{
    if (!e->stopped && accept(e, "-"))
        return combine(e, '*', read_power(e), constant(e, -1));
    Estimate *base = read_operand(e);
    return !e->stopped && accept(e, "^") ? combine(e, '^', base, read_power(e)) : base;
}

/* Terms joined by either of two operations, from left to right. */
static Estimate *read_chain(Evaluation *e, const char *operations, Estimate *(*read)(Evaluation *))
{
    Estimate *result = read(e);
    while (!e->stopped) {
        e->at += strspn(e->at, " ");
        const char operation = *e->at;
        if (!operation || !strchr(operations, operation))
            break;
        e->at++;
        result = combine(e, operation, result, read(e));
    }
    return result;
}

static Estimate *read_product(Evaluation *e)
{
    return read_chain(e, "*/", read_power);
}

static Estimate *read_sum(Evaluation *e)
{
    return read_chain(e, "+-", read_product);
}

static void store(Table *table, const char *name, const Estimate *result, bool has_errors)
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

const char *formula_apply(Table *table, const char *name, const char *formula, const Case *setup)
{
    if (strlen(formula) > MAX_FORMULA_LENGTH)
        fail(STATUS_BAD_INPUT, "--map: a formula is limited to %d characters", MAX_FORMULA_LENGTH);
    Evaluation e = {.table = table, .setup = setup, .at = formula};
    Estimate *result = read_sum(&e);
    if (!e.stopped && *e.at)
        stop(&e, "one of + - * / ^");
    if (!e.stopped)
        store(table, name, result, e.has_errors);
    free(result);
    if (e.wanted)
        fail(STATUS_BAD_INPUT, "--map: the formula \"%s\" needs %s at character %td", formula,
             e.wanted, e.stopped - formula + 1);
    return e.stopped;
}
