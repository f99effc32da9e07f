/* Rewrites Layers{COUNT} and Layers{{COUNT, ...}, {HEIGHT, ...}} in the text of a script. */
#include "mesh2gsis/script/refine.h"

#include "libgsis/base/memory.h"
#include "libgsis/base/text.h"
#include "mesh2gsis/script/script.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* A list of more layers would be megabytes long. */
enum { MAX_LISTED = 100000 };

typedef struct {
    size_t count;
    double *items;
} Numbers;

static const char *skip_blanks(const char *text)
{
    return text + strspn(text, " \t\r\n");
}

/* What follows this sign, or NULL if the text is NULL or has another. */
static const char *past(const char *text, char sign)
{
    return text && *skip_blanks(text) == sign ? skip_blanks(text) + 1 : NULL;
}

/* Reads {1, 2, ...} likewise. */
static const char *read_numbers(const char *text, Numbers *numbers)
{
    for (text = past(text, '{'); text; text = past(text, ',')) {
        numbers->items = with_room(numbers->items, numbers->count, sizeof *numbers->items);
        text = number_scan(skip_blanks(text), &numbers->items[numbers->count++]);
        if (past(text, '}'))
            return past(text, '}');
    }
    return NULL;
}

/* The height that is reached after so many of the old layers. */
static double height_after(Numbers counts, Numbers heights, double layers)
{
    size_t k = 0;
    while (k + 1 < counts.count && layers > counts.items[k])
        layers -= counts.items[k++];
    const double below = k > 0 ? heights.items[k - 1] : 0;
    return below + (heights.items[k] - below) * layers / counts.items[k];
}

/* Writes the lists anew, and returns their end; NULL if they are not of plain numbers. */
static const char *write_lists(FILE *out, const char *text, double factor)
{
    Numbers counts = {0};
    Numbers heights = {0};
    const char *end = read_numbers(past(read_numbers(text, &counts), ','), &heights);
    double total = 0;
    for (size_t k = 0; k < counts.count && end; k++)
        total += counts.items[k] >= 1 ? counts.items[k] : INFINITY;
    if (counts.count == 0 || counts.count != heights.count || total * factor > MAX_LISTED)
        end = NULL;
    const int layers = end ? (int)fmax(1, round(total * factor)) : 0;
    for (int k = 1; k <= layers; k++)
        (void)fputs(k == 1 ? "{1" : ", 1", out);
    for (int k = 1; k <= layers; k++)
        (void)fprintf(out, "%s%.17g%s", k == 1 ? "}, {" : ", ",
                      height_after(counts, heights, total * k / layers), k == layers ? "}" : "");
    for (; end && text < end; text++)
        if (*text == '\n')
            (void)fputc('\n', out);
    free(heights.items);
    free(counts.items);
    return end;
}

/* The same for a lone count, which may be a formula. */
static const char *write_count(FILE *out, const char *text, double factor)
{
    const char *end = text;
    for (int depth = 0; *end && *end != '}' && *end != '{' && (depth > 0 || *end != ','); end++)
        depth += (*end == '(') - (*end == ')');
    if (*end != '}')
        return NULL;
    (void)fprintf(out, "Max(1, Round(%.17g * Floor(%.*s)))", factor, (int)(end - text), text);
    return end;
}

char *refine_extrusions(const char *name, const char *script, double factor)
{
    if (!script_find(script, "Layers"))
        return NULL;
    /* The new text has no folder, in which the script would find such files. */
    if (script_find(script, "Include") || script_find(script, "Merge") ||
        script_find(script, "ShapeFromFile")) {
        warning("%s reads other files, so its Layers are not refined; change them with --set",
                name);
        return NULL;
    }
    char *finer = NULL;
    size_t size = 0;
    FILE *out = open_memstream(&finer, &size);
    if (!out)
        fail(STATUS_SYSTEM, "out of memory");
    bool all = true;
    for (const char *word; (word = script_find(script, "Layers"));) {
        const char *inside = past(word + strlen("Layers"), '{');
        const char *next = inside ? inside : word + strlen("Layers");
        (void)fwrite(script, 1, (size_t)(next - script), out);
        const char *end =
            inside ? (past(inside, '{') ? write_lists : write_count)(out, inside, factor) : next;
        all &= end != NULL;
        script = end ? end : next;
    }
    if (fprintf(out, "%s\n", script) < 0 || fclose(out) != 0)
        fail(STATUS_SYSTEM, "out of memory");
    if (!all)
        warning(
            "%s: Layers whose lists are not plain numbers are not refined; change them with --set",
            name);
    return finer;
}
