/* The texts of a picture: the user's, which stay as they are, and the symbols of our columns. */
#include "libgsis/plot/script.h"

#include "libgsis/base/memory.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    const char *column, *letter, *subscript;
} Symbol;

// clang-format off
static const Symbol SYMBOLS[] = {
    {"x", "x", ""}, {"y", "y", ""}, {"z", "z", ""}, {"s", "s", ""}, {"r", "r", ""},
    {"theta_deg", "θ", ""}, {"area", "A", ""}, {"volume", "V", ""},
    {"rho", "ρ", ""}, {"n", "n", ""}, {"T", "T", ""}, {"p", "p", ""}, {"Ma", "Ma", ""},
    {"tau", "τ", ""}, {"q", "q", ""}, {"mass_flux", "j", ""},
    {"Cp", "C", "p"}, {"Cf", "C", "f"}, {"Ch", "C", "h"}, {"Cd", "C", "D"}, {"Cl", "C", "L"},
    {"Cs", "C", "S"}, {"mass_out", "ṁ", "out"}, {"work_out", "W", "out"},
    {"Q_out", "Q", "out"}, {"Q_out_kinetic", "Q", "out, kinetic"},
};

/* The rest of such a column's name is the subscript: any word after a _, and else x, y or z. */
static const Symbol PREFIXES[] = {
    {"T_", "T", ""}, {"rho_", "ρ", ""}, {"q_", "q", ""}, {"X_", "X", ""}, {"tau_", "τ", ""},
    {"sigma_", "σ", ""}, {"mass_out_", "ṁ", "out, "}, {"u", "u", ""}, {"v", "v", ""},
    {"q", "q", ""}, {"n", "n", ""}, {"F", "F", ""}, {"M", "M", ""}, {"Cm", "C", "m"},
};

static const char *const WORDS[][2] = {
    {"change", "change in an iteration"}, {"mass_balance", "imbalance of mass"},
    {"energy_balance", "imbalance of energy"}, {"momentum_balance", "imbalance of momentum"},
    {"seconds", "time [s]"},
};

static const char *const UNIT_SIGNS[][2] = {
    {"^2", "²"}, {"^3", "³"}, {"rho0", "ρ₀"}, {"n0", "n₀"}, {"T0", "T₀"}, {"p0", "p₀"},
    {"c0", "c₀"}, {"Q0", "Q₀"}, {"u0", "u₀"},
};
// clang-format on

#define COUNT_OF(array) (sizeof(array) / sizeof *(array))
#define ALPHANUMERIC "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789"

/*
 * Inside double quotes, with all of ASCII but letters as octal escapes, so that no text can end the
 * string or start a command. A digit is escaped too, since it would lengthen the escape before it.
 */
void script_string(FILE *script, const char *text, bool is_format)
{
    fputc('"', script);
    for (const unsigned char *c = (const unsigned char *)text; *c; c++) {
        if (*c >= 128 || isalpha(*c))
            fputc(*c, script);
        else
            fprintf(script, "\\%03o", iscntrl(*c) ? ' ' : *c);
        if (*c == '%' && is_format)
            fputs("\\045", script);
    }
    fputc('"', script);
}

static void set_label(FILE *script, const char *what, const char *text, bool has_markup)
{
    fprintf(script, "set %s ", what);
    script_string(script, text, false);
    fputs(has_markup ? " enhanced\n" : " noenhanced\n", script);
}

void script_set_text(FILE *script, const char *what, const char *text)
{
    set_label(script, what, text ? text : "", false);
}

static char *with_signs(const char *unit)
{
    char *text = NEW(char, 2 * strlen(unit) + 1);
    for (char *out = text; *unit;) {
        size_t k = 0;
        while (k < COUNT_OF(UNIT_SIGNS) &&
               strncmp(unit, UNIT_SIGNS[k][0], strlen(UNIT_SIGNS[k][0])) != 0)
            k++;
        if (k == COUNT_OF(UNIT_SIGNS)) {
            *out++ = *unit++;
            continue;
        }
        out = stpcpy(out, UNIT_SIGNS[k][1]);
        unit += strlen(UNIT_SIGNS[k][0]);
    }
    return text;
}

static char *markup(const Symbol *symbol, const char *rest)
{
    if (!*symbol->subscript && !*rest)
        return string_format("{/:Italic %s}", symbol->letter);
    return string_format("{/:Italic %s}_{%s%s}", symbol->letter, symbol->subscript, rest);
}

/* NULL if the column has no symbol. */
static char *symbol_of(const char *column)
{
    for (size_t k = 0; k < COUNT_OF(SYMBOLS); k++)
        if (strcmp(column, SYMBOLS[k].column) == 0)
            return markup(&SYMBOLS[k], "");
    for (size_t k = 0; k < COUNT_OF(PREFIXES); k++) {
        const size_t length = strlen(PREFIXES[k].column);
        if (strncmp(column, PREFIXES[k].column, length) != 0 || !column[length])
            continue;
        const char *rest = column + length;
        if (rest[-1] == '_' ? !rest[strspn(rest, ALPHANUMERIC)] : strchr("xyz", *rest) && !rest[1])
            return markup(&PREFIXES[k], rest);
    }
    return NULL;
}

static const char *in_words(const char *column)
{
    for (size_t k = 0; k < COUNT_OF(WORDS); k++)
        if (strcmp(column, WORDS[k][0]) == 0)
            return WORDS[k][1];
    return column;
}

/* T [K], or T / T0 where the unit is a reference scale. */
static char *beside_unit(const char *name, const char *unit)
{
    if (!*unit)
        return string_copy(name);
    const bool is_scale = strchr(unit, '0') || unit[0] == 'L';
    char *signs = with_signs(unit);
    char *text = !is_scale             ? string_format("%s [%s]", name, signs)
                 : strpbrk(unit, " /") ? string_format("%s / (%s)", name, signs)
                                       : string_format("%s / %s", name, signs);
    free(signs);
    return text;
}

void script_set_caption(FILE *script, const char *what, Caption caption)
{
    const char *unit = caption.unit ? caption.unit : "";
    const bool plain_unit = !unit[strspn(unit, ALPHANUMERIC " /()^")];
    char *symbol = plain_unit ? symbol_of(caption.name) : NULL;
    char *name = string_format("%s%s", caption.is_difference ? "Δ" : "",
                               symbol ? symbol : in_words(caption.name));
    char *text = beside_unit(name, strcmp(caption.name, "theta_deg") == 0 ? "°" : unit);
    set_label(script, what, text, symbol != NULL);
    free(text);
    free(name);
    free(symbol);
}
