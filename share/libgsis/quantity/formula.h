/*
 * Formulas such as T0 * (1 + 0.02 * x / L), compiled once and then evaluated for any values.
 * They have numbers, pi, + - * / ^, brackets, and the functions abs, sqrt, exp, log, sin, cos, tan,
 * tanh, hypot, atan2, min and max. Angles are in radians.
 */
#ifndef GSIS_FORMULA_H
#define GSIS_FORMULA_H

#include <stdbool.h>

typedef struct Formula Formula;

typedef struct {
    const char *unknown_name; /* its place in the text, if that is what is wrong; else NULL */
    char text[128];           /* follows the formula in a message: "needs a comma at character 8" */
} FormulaProblem;

/*
 * A name may hold any character. The longest that fits is taken, the first of equals, and before a
 * number or a function. Returns NULL if there is a problem. The caller frees the result, which
 * refers to neither `text` nor `names`.
 */
Formula *formula_compile(const char *text, const char *const *names, int name_count,
                         FormulaProblem *problem);

/* Whether it refers to names[name]. */
bool formula_uses(const Formula *formula, int name);

/* `values` are in the order of the names. The result is not finite where it is undefined. */
double formula_value(const Formula *formula, const double *values);

typedef struct {
    double value, error;
} Uncertain;

/* The same with standard errors, as if those of all operands were independent. */
Uncertain formula_uncertain_value(const Formula *formula, const Uncertain *values);

#endif
