/* Lines, words and numbers of decoded text. */
#include "libgsis/base/text.h"

#include "libgsis/base/memory.h"

#include <ctype.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { LONGEST_NUMBER = 400, LONGEST_WORD = 64 };

static const char BLANKS[] = " \t\n\r";
static const char DIGITS[] = "0123456789";

char *text_next_line(char **cursor)
{
    return *cursor && **cursor ? strsep(cursor, "\n") : NULL;
}

char *text_trim(char *text)
{
    text += strspn(text, BLANKS);
    size_t length = strlen(text);
    while (length > 0 && strchr(BLANKS, text[length - 1]))
        text[--length] = '\0';
    return text;
}

char *text_unquote(char *text)
{
    static const char *const pairs[][2] = {
        {"\"", "\""},         {"'", "'"},           {"\u201c", "\u201d"},
        {"\u2018", "\u2019"}, {"\u201e", "\u201c"}, {"\u00ab", "\u00bb"},
    };
    const size_t length = strlen(text);
    for (size_t k = 0; k < sizeof pairs / sizeof *pairs; k++) {
        const size_t open = strlen(pairs[k][0]);
        const size_t close = strlen(pairs[k][1]);
        if (length >= open + close && strncmp(text, pairs[k][0], open) == 0 &&
            strcmp(text + length - close, pairs[k][1]) == 0) {
            text[length - close] = '\0';
            return text + open;
        }
    }
    return text;
}

static bool is_sign(char c)
{
    return c == '+' || c == '-';
}

/* Fortran drops the letter before an exponent of three digits. */
static const char *exponent_of(const char *text, bool after_fraction)
{
    if (*text && strchr("eEdD", *text))
        return isdigit((unsigned char)text[1 + is_sign(text[1])]) ? text + 1 : NULL;
    if (after_fraction && is_sign(*text) && strspn(text + 1, DIGITS) == 3 && text[1] != '0')
        return text;
    return NULL;
}

const char *number_scan(const char *text, double *value)
{
    const char *end = text + is_sign(*text);
    const size_t whole = strspn(end, DIGITS);
    end += whole;
    const size_t fraction = *end == '.' ? strspn(++end, DIGITS) : 0;
    end += fraction;
    if (whole + fraction == 0)
        return NULL;

    const size_t mantissa = (size_t)(end - text);
    const char *exponent = exponent_of(end, whole == 1 && fraction > 0);
    if (exponent)
        end = exponent + 1 + strspn(exponent + 1, DIGITS);
    if (end - text > LONGEST_NUMBER)
        return NULL;
    char plain[LONGEST_NUMBER + 2] = {0};
    memcpy(plain, text, mantissa);
    if (exponent) {
        plain[mantissa] = 'e';
        memcpy(plain + mantissa + 1, exponent, (size_t)(end - exponent));
    }
    *value = strtod(plain, NULL);
    return isfinite(*value) ? end : NULL;
}

bool number_parse(const char *text, double *value)
{
    const char *end = number_scan(text + strspn(text, BLANKS), value);
    return end && end[strspn(end, BLANKS)] == '\0';
}

NumberText number_text(double value)
{
    NumberText result;
    for (int digits = 15; digits <= 17; digits++) {
        (void)snprintf(result.text, sizeof result.text, "%.*g", digits, value);
        if (strtod(result.text, NULL) == value)
            break;
    }
    return result;
}

static int least(int a, int b)
{
    return a < b ? a : b;
}

/* Insertions, deletions, changes and swaps of neighbours, whatever the letter case. */
static int edit_distance(const char *a, int a_length, const char *b, int b_length)
{
    int cost[LONGEST_WORD + 1][LONGEST_WORD + 1] = {{0}};
    for (int i = 0; i <= a_length; i++)
        for (int j = 0; j <= b_length; j++) {
            if (i == 0 || j == 0) {
                cost[i][j] = i + j;
                continue;
            }
            const int change = strncasecmp(a + i - 1, b + j - 1, 1) != 0;
            cost[i][j] =
                least(least(cost[i - 1][j], cost[i][j - 1]) + 1, cost[i - 1][j - 1] + change);
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                cost[i][j] = least(cost[i][j], cost[i - 2][j - 2] + 1);
        }
    return cost[a_length][b_length];
}

const char *text_closest(const char *word, const char *const *choices, int count)
{
    const int length = (int)strnlen(word, LONGEST_WORD);
    const int allowed = 1 + length / 4;
    const char *best = NULL;
    int best_distance = allowed + 1;
    for (int k = 0; k < count; k++) {
        const int other = (int)strnlen(choices[k], LONGEST_WORD);
        int distance = edit_distance(word, length, choices[k], other);
        if (distance > 0 && distance >= least(length, other))
            distance = allowed + 1;
        const bool abbreviates = length >= 2 && strncasecmp(word, choices[k], (size_t)length) == 0;
        if (abbreviates || (other >= 4 && strcasestr(word, choices[k])))
            distance = least(distance, allowed);
        if (distance < best_distance) {
            best = choices[k];
            best_distance = distance;
        }
    }
    return best;
}

char *text_list(const char *const *words, int count)
{
    char *list = string_copy("");
    for (int k = 0; k < count; k++) {
        const char *joint = k == count - 1 ? " or " : ", ";
        char *longer = string_format("%s%s%s", list, k == 0 ? "" : joint, words[k]);
        free(list);
        list = longer;
    }
    return list;
}
