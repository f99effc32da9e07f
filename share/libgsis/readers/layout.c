/* Finds the delimiter and the header: the pair under which the lines hold the most numbers. */
#include "libgsis/readers/readers.h"

#include "libgsis/base/memory.h"
#include "libgsis/base/text.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

/* Lines that are looked at, blank ones and comments apart. */
enum { SAMPLE_LINES = 200 };

static const char DELIMITERS[] = ",;\t| ";

/* What a line holds when it is split at one delimiter. */
typedef struct {
    size_t line;
    int width, filled, numbers, units, expected;
    int words; /* cells that are more than punctuation */
    int used;  /* up to the last cell that is not empty */
    bool comment;
} Census;

static const char *without_comment_mark(const char *line)
{
    return line_is_comment(line) ? line + strspn(line, " \t#%!/") : line;
}

static void split_names(Fields *fields, const char *line, char delimiter)
{
    fields_split(fields, without_comment_mark(line), delimiter);
    if (delimiter == ' ')
        fields_attach_units(fields);
}

static Census take_census(Fields *fields, const char *line, char delimiter,
                          const char *const *expected)
{
    Census census = {.comment = line_is_comment(line)};
    split_names(fields, line, delimiter);
    if (fields->broken)
        return census;
    census.width = fields->count;
    for (int k = 0; k < fields->count; k++) {
        const char *field = fields->at[k];
        census.used = *field ? k + 1 : census.used;
        census.filled += *field != '\0';
        census.words += field[strspn(field, ",;|")] != '\0';
        census.numbers += field_is_number(field);
        census.units += field_is_unit(field);
        for (const char *const *name = expected; *name; name++)
            census.expected += strcasecmp(field, *name) == 0;
    }
    return census;
}

static bool is_row_of_units(const Census *row, const Census *header)
{
    const bool fits = row->comment ? row->width == header->width : row->used <= header->width;
    return row->units == row->filled && fits && row->expected == 0 &&
           header->units < header->filled;
}

/* Of a run of comments only the last can be a header, or else its units; the others are dropped. */
static int sample_lines(const TextLine *lines, size_t count, char delimiter,
                        const char *const *expected, Census *sample)
{
    Fields *fields = NEW(Fields, 1);
    int taken = 0;
    for (size_t i = 0; i < count && taken < SAMPLE_LINES; i++) {
        Census census = take_census(fields, lines[i].text, delimiter, expected);
        census.line = i;
        if (census.filled == 0)
            continue;
        if (census.comment && taken > 0 && sample[taken - 1].comment &&
            !is_row_of_units(&census, &sample[taken - 1]))
            taken--;
        sample[taken++] = census;
    }
    free(fields->buffer);
    free(fields);
    return taken;
}

typedef struct {
    int score[3]; /* the numbers below it, the expected names in it, and all its names */
    char delimiter;
    size_t header, units; /* the same line if there is no row of units */
} Candidate;

static Candidate judge(const Census *sample, int count, int k, char delimiter)
{
    const Census *header = &sample[k];
    Candidate candidate = {
        {0, header->expected, header->words}, delimiter, header->line, header->line};
    if (header->numbers > 0 || k + 1 == count)
        return candidate;
    if (k > 0 && (header->comment || !sample[k - 1].comment) && sample[k - 1].numbers == 0 &&
        sample[k - 1].width == header->width && is_row_of_units(header, &sample[k - 1]))
        return candidate;
    if (is_row_of_units(&sample[k + 1], header))
        candidate.units = sample[++k].line;
    else if (header->comment && sample[k + 1].numbers == 0)
        return candidate;
    for (int row = k + 1; row < count; row++)
        if (!sample[row].comment && sample[row].used <= header->width &&
            sample[row].width >= header->used)
            candidate.score[0] += sample[row].numbers;
    return candidate;
}

/* Between equals the later line wins, since a title stands above the header. */
static bool is_better(const Candidate *a, const Candidate *b)
{
    for (int k = 0; k < 3; k++)
        if (a->score[k] != b->score[k])
            return a->score[k] > b->score[k];
    return a->header > b->header;
}

static Layout name_columns(const TextLine *lines, Candidate best)
{
    Fields *names = NEW(Fields, 2);
    Fields *units = names + 1;
    split_names(names, lines[best.header].text, best.delimiter);
    if (best.units != best.header)
        fields_split(units, without_comment_mark(lines[best.units].text), best.delimiter);
    Layout layout = {best.delimiter, names->count, NEW(char *, names->count), best.units + 1};
    for (int k = 0; k < names->count; k++) {
        const char *name = table_unguard(text_trim(names->at[k]));
        const char *unit = k < units->count ? units->at[k] : "";
        if (!*unit || !*name)
            layout.names[k] = string_copy(name);
        else
            layout.names[k] = string_format(strchr("[(", *unit) ? "%s %s" : "%s [%s]", name, unit);
    }
    free(names->buffer);
    free(units->buffer);
    free(names);
    return layout;
}

/* The delimiter, and the number of cells in a row, under which the lines hold the most numbers. */
static Layout find_rows(const TextLine *lines, size_t count)
{
    Layout best = {0};
    int most = 0;
    Census sample[SAMPLE_LINES];
    for (const char *delimiter = DELIMITERS; *delimiter; delimiter++) {
        const int taken = sample_lines(lines, count, *delimiter, (const char *[]){NULL}, sample);
        for (int k = 0; k < taken; k++) {
            int score = 0; /* between equals, the fewer other cells the better */
            for (int row = k; row < taken; row++)
                if (!sample[row].comment && sample[row].width == sample[k].width &&
                    sample[row].numbers > 0)
                    score += 2 * sample[row].numbers + (sample[row].numbers == sample[row].filled);
            if (score > most && sample[k].numbers > 0 && !sample[k].comment) {
                most = score;
                best = (Layout){*delimiter, sample[k].width, NULL, sample[k].line};
            }
        }
    }
    return best;
}

/* Lines above the first row with a number are a title or a header, and are passed over. */
static Layout name_rows(const char *source, const TextLine *lines, Layout rows, const char *list)
{
    Layout layout = layout_of_names(list);
    const char *first = lines[rows.first_row].text;
    const bool trailing = first[strlen(first) - 1] == rows.delimiter && rows.delimiter != ' ';
    if (layout.width != rows.width && layout.width != rows.width - trailing)
        layout_refuse_width(source, rows.width, layout.width);
    layout.delimiter = rows.delimiter;
    layout.first_row = rows.first_row;
    return layout;
}

static Layout find_without_header(const char *source, const TextLine *lines, size_t count,
                                  const Hints *hints)
{
    const Layout rows = find_rows(lines, count);
    if (rows.width == 0)
        fail(STATUS_BAD_INPUT, "%s holds no table: it needs rows of numbers, in at most %d columns",
             source, MAX_TABLE_COLUMNS);
    if (hints->names)
        return name_rows(source, lines, rows, hints->names);
    char *list = names_of_openfoam_set(source, hints->key, rows.width);
    if (!list && !hints->names_option)
        fail(STATUS_BAD_INPUT, "%s needs a row of column names, such as x,y,%s", source,
             hints->expected[0]);
    if (!list)
        fail(STATUS_BAD_INPUT,
             "%s needs a row of column names, none of them a number; or name its %d column%s with "
             "%s, as in x,-,T, where - skips one",
             source, rows.width, rows.width == 1 ? "" : "s", hints->names_option);
    progress("%s: by the file's name, its columns are %s", source, list);
    const Layout layout = name_rows(source, lines, rows, list);
    free(list);
    return layout;
}

Layout layout_find(const char *source, const TextLine *lines, size_t count, const Hints *hints)
{
    Candidate best = {{0}, 0, 0, 0};
    Census sample[SAMPLE_LINES];
    for (const char *delimiter = DELIMITERS; *delimiter && !hints->names; delimiter++) {
        const int taken = sample_lines(lines, count, *delimiter, hints->expected, sample);
        for (int k = 0; k < taken; k++) {
            const Candidate candidate = judge(sample, taken, k, *delimiter);
            if (is_better(&candidate, &best))
                best = candidate;
        }
    }
    if (best.score[0] == 0)
        return find_without_header(source, lines, count, hints);
    return name_columns(lines, best);
}
