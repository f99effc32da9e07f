#include "libgsis/ini/numbers.h"

#include "libgsis/base/memory.h"
#include "libgsis/base/text.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const char DIGITS[] = "0123456789";

/* Empty if the word is only punctuation. */
static UnitText unit_word(const char *text, size_t length)
{
    UnitText word;
    (void)snprintf(word.text, sizeof word.text, "%.*s", (int)length, text);
    return unit_squeezed(word.text).text[0] ? word : (UnitText){""};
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

static char *read_one(char *text, Quantity quantity, const UnitScales *scales, double *value)
{
    char *problem = mend_decimal_comma(text);
    if (problem)
        return problem;
    const char *rest = number_scan(text, value);
    if (rest && *rest != '.')
        return quantity_convert(quantity, rest + strspn(rest, " \t"), scales, value);

    /* A reference scale may stand alone. */
    *value = 1;
    if (quantity_has_scale(quantity, text))
        return quantity_convert(quantity, text, scales, value);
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
static char *read_several(const char *text, Quantity quantity, const UnitScales *scales,
                          Numbers *numbers)
{
    const char *separators = quantity == QUANTITY_PLAIN ? " \t,()[]xX" : " \t,()[]";
    UnitText units[3] = {{{0}}};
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
            units[numbers->count - 1] = unit_word(text, strcspn(text, separators));
            text += strcspn(text, separators);
        } else {
            return string_copy("this is not a list of finite numbers with spaces between them");
        }
    }
    char *problem = NULL;
    for (int k = 0; k < numbers->count && !problem; k++)
        problem = quantity_convert(quantity, units[shared ? numbers->count - 1 : k].text, scales,
                                   &numbers->at[k]);
    return problem;
}

char *numbers_read(const char *text, Quantity quantity, int fewest, int most,
                   const UnitScales *scales, Numbers *numbers)
{
    *numbers = (Numbers){0};
    if (most == 1) {
        char *copy = string_copy(text);
        char *problem = read_one(text_trim(copy), quantity, scales, &numbers->at[numbers->count++]);
        free(copy);
        return problem;
    }
    char *problem = read_several(text, quantity, scales, numbers);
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
