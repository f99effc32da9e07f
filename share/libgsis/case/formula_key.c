/* A key of a boundary that is a formula of the position and the reference scales. */
#include "libgsis/base/memory.h"
#include "libgsis/base/text.h"
#include "libgsis/case/profile.h"
#include "libgsis/case/sections.h"

#include <stdlib.h>
#include <string.h>

static Formula *compile(const char *text, FormulaProblem *problem)
{
    const char *names[PROFILE_NAMES] = {"x", "y", "z"};
    memcpy(names + 3, SCALE_NAMES, sizeof SCALE_NAMES);
    return formula_compile(text, names, PROFILE_NAMES, problem);
}

static bool are_numbers(const KeyReader *reader, const BoundaryKey *key, const char *text)
{
    const bool vector = key->form == FORM_VECTOR;
    Numbers numbers;
    char *problem = numbers_read(text, key->range.quantity, 1 + vector, vector ? 3 : 1,
                                 &reader->scales, &numbers);
    const bool sound = !problem;
    free(problem);
    return sound;
}

/* Of a text that is neither, whether it is more like a formula than like a number with a unit. */
static bool is_like_formula(const char *text)
{
    double value = 0;
    const char *rest = number_scan(text, &value);
    if (strchr(text, '*'))
        return true;
    if (!rest)
        return *text != '(' && strpbrk(text + 1, "+-/^(");
    rest += strspn(rest, " \t");
    return strspn(rest, "+-/^") && !number_scan(rest, &value);
}

/* Cuts the text at the commas outside brackets. More than three parts count as four. */
static int split_components(char *text, char *parts[3])
{
    int count = 1;
    int depth = 0;
    parts[0] = text;
    for (char *at = text; *at && count <= 3; at++) {
        depth += (*at == '(') - (*at == ')');
        if (*at == ',' && depth == 0 && count++ < 3) {
            *at = '\0';
            parts[count - 1] = at + 1;
        }
    }
    return count;
}

/* Until there is a mesh, the values within L of the origin stand for those on the boundary. */
static void sample_without_mesh(Profile *profile, CaseBoundary *boundary)
{
    enum { SAMPLES = 27 };
    const KeyRange range = profile->key->range;
    const double step = 0.5 * profile->scales[SCALE_L];
    profile->least = INFINITY;
    profile->most = -INFINITY;
    for (int k = 0; k < SAMPLES; k++) {
        const int at[3] = {k % 3, k / 3 % 3, k / 9};
        double gap = 0;
        const double value =
            profile_value(profile, vec3_scale(step, vec3(at[0], at[1], at[2])), &gap);
        if (value >= range.least && value <= range.most) {
            profile->least = fmin(profile->least, value);
            profile->most = fmax(profile->most, value);
        }
    }
    if (profile->least > profile->most)
        profile->least = profile->most =
            range.quantity == QUANTITY_TEMPERATURE ? profile->scales[SCALE_T0]
            : range.quantity == QUANTITY_PRESSURE  ? profile->scales[SCALE_P0]
                                                   : 0;
    *profile_member(profile, boundary) = 0.5 * (profile->least + profile->most);
}

/* Takes over the formula. One that names no position is a plain number. */
static void use_formula(KeyReader *reader, const KeyEntry *entry, Profile given,
                        CaseBoundary *boundary)
{
    memcpy(given.scales, reader->scales.at, sizeof given.scales);
    const bool varies = formula_uses(given.formula, 0) || formula_uses(given.formula, 1) ||
                        formula_uses(given.formula, 2);
    if (varies && !given.key->uniform) {
        Profile *profile = boundary_add_profile(boundary, given.key, given.component, entry);
        profile->formula = given.formula;
        memcpy(profile->scales, given.scales, sizeof given.scales);
        sample_without_mesh(profile, boundary);
        return;
    }
    double gap = 0;
    const double value = profile_value(&given, vec3(0, 0, 0), &gap);
    char *problem = varies            ? string_copy("this cannot vary along the boundary")
                    : isfinite(value) ? key_range_problem(value, given.key->range)
                                      : string_copy("the formula is undefined");
    if (problem)
        entry_error(reader->document, entry, "%s", problem);
    else
        *profile_member(&given, boundary) = value;
    free(problem);
    free(given.formula);
}

bool read_formula_key(KeyReader *reader, const BoundaryKey *key, const KeyEntry *entry,
                      CaseBoundary *boundary)
{
    if (are_numbers(reader, key, entry->value))
        return false;
    char *text = string_copy(entry->value);
    char *parts[3] = {text};
    const int count = key->form == FORM_VECTOR ? split_components(text, parts) : 1;
    const bool shaped = key->form != FORM_VECTOR || count == 2 || count == 3;
    Formula *formulas[3] = {NULL};
    FormulaProblem problem = {0};
    int done = 0;
    while (shaped && done < count && (formulas[done] = compile(text_trim(parts[done]), &problem)))
        done++;
    const bool sound = done == count;
    const bool meant = sound || is_like_formula(entry->value);
    if (sound)
        (void)fprintf(reader->text, "%s = %s\n", key->name, entry->value);
    else if (meant && !shaped)
        entry_error(reader->document, entry,
                    "this needs 2 or 3 formulas, with commas between them");
    else if (meant)
        entry_error(
            reader->document, entry, "the formula %s%s", problem.text,
            problem.unknown_name
                ? "; it may name x, y, z, L, T0, p0, rho0, n0, c0, Q0 and u0, and is in SI units"
                : "");
    for (int k = 0; k < done; k++)
        if (sound)
            use_formula(reader, entry, (Profile){key, k, .formula = formulas[k]}, boundary);
        else
            free(formulas[k]);
    free(text);
    return meant;
}
