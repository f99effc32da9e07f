/*
 * A key of a boundary that comes from a table: "file NAME" or "table NAME", and then perhaps
 * "column NAME". The case's own text gets the table itself, so a solution needs no other file.
 */
#include "libgsis/base/memory.h"
#include "libgsis/case/profile.h"
#include "libgsis/case/sections.h"
#include "libgsis/readers/readers.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

static const size_t MAX_TABLE_BYTES = (size_t)256 << 20;

/* What follows a first word, or NULL. */
static char *after_word(char *text, const char *word)
{
    const size_t length = strlen(word);
    return strncasecmp(text, word, length) == 0 && strchr(" \t", text[length]) ? text + length
                                                                               : NULL;
}

static Table *parse_table(const char *source, char *text, const char *column)
{
    const Hints hints = {.expected = (const char *[]){column, "x", "y", "z", NULL}};
    Table *table = is_sparta_dump(text) ? read_sparta_dump(source, text, false)
                                        : read_text_table(source, text, &hints);
    free(text);
    return table;
}

/* A relative name starts from the folder of the case file. */
static Table *read_file(Document *document, const KeyEntry *entry, const char *name,
                        const char *column)
{
    if (!document->may_read_files) {
        entry_error(document, entry, "only a case file can name other files");
        return NULL;
    }
    const char *slash = *name == '/' || !strncmp(document->path, "/dev/", strlen("/dev/"))
                            ? NULL
                            : strrchr(document->path, '/');
    char *path = slash
                     ? string_format("%.*s/%s", (int)(slash - document->path), document->path, name)
                     : string_format("%s%s", strcmp(name, "-") == 0 ? "./" : "", name);
    Table *table = NULL;
    FILE *file = fopen(path, "r");
    if (file) {
        (void)fclose(file);
        const Bytes bytes = bytes_read(path, MAX_TABLE_BYTES);
        table = parse_table(path, text_decode(path, bytes), column);
        free(bytes.data);
    } else {
        entry_error(document, entry, "cannot read %s: %s", path, strerror(errno));
    }
    free(path);
    return table;
}

static Table *read_section(Document *document, const KeyEntry *entry, const char *name,
                           const char *column)
{
    char *words = fold_words(name, ' ');
    char *kind = string_format("table %s", words);
    char *source = string_format("[%s] in %s", kind, document->path);
    Table *table = NULL;
    for (int s = 0; s < document->section_count && !table; s++)
        if (document->sections[s]->rows && strcmp(document->sections[s]->kind, kind) == 0)
            table = parse_table(source, string_copy(document->sections[s]->rows), column);
    if (!table)
        entry_error(document, entry, "the case has no section [%.80s]", kind);
    free(source);
    free(kind);
    free(words);
    return table;
}

/* The readers know only the commonest units; others stay in the name, as in "mass_flow [sccm]". */
static char *take_column(const KeyReader *reader, Table *table, const char *name, Quantity quantity,
                         Column **found)
{
    Column *column = *found = table_find_loosely(table, name);
    double one = 1;
    if (column)
        return column->unit && *column->unit
                   ? quantity_convert(quantity, column->unit, &reader->scales, &one)
                   : NULL;
    for (int k = 0; k < table->column_count; k++) {
        column = table->columns[k];
        if (strncasecmp(column->name, name, strlen(name)) != 0)
            continue;
        const char *rest = column->name + strlen(name);
        rest += strspn(rest, " ");
        if (!*rest || !strchr("[(", *rest) || strlen(rest) < 2)
            continue;
        char *unit = string_format("%.*s", (int)strlen(rest) - 2, rest + 1);
        char *problem = NULL;
        for (size_t row = 0; row < table->rows && !problem; row++)
            problem = quantity_convert(quantity, unit, &reader->scales, &column->numbers[row]);
        free(unit);
        *found = column;
        return problem;
    }
    return NULL;
}

typedef struct {
    Column *position[3], *value[3];
} Columns;

/* Returns what is wrong, which the caller frees; so does the next. */
static char *find_columns(const KeyReader *reader, const BoundaryKey *key, Table *table,
                          const char *name, Columns *columns)
{
    static const char *const axes[] = {"x", "y", "z"};
    const bool vector = key->form == FORM_VECTOR;
    char *problem = NULL;
    for (int d = 0; d < 3 && !problem; d++)
        problem = take_column(reader, table, axes[d], QUANTITY_LENGTH, &columns->position[d]);
    for (int k = 0; k < (vector ? 6 : 1) && !problem; k++) {
        char *full = vector ? string_format("%s%s%s", name, k < 3 ? "_" : "", axes[k % 3])
                            : string_copy(name);
        if (!columns->value[k % 3])
            problem = take_column(reader, table, full, key->range.quantity, &columns->value[k % 3]);
        free(full);
    }
    if (problem)
        return problem;
    if (!columns->position[0] && !columns->position[1] && !columns->position[2])
        return string_format("the table has no position x, y or z; it has %s",
                             table_names(table).text);
    if (!columns->value[0] && !columns->value[1] && !columns->value[2])
        return string_format("the table has no column %.80s%s; it has %s; name one after the "
                             "table, with the word column",
                             name, vector ? "_x" : "", table_names(table).text);
    return NULL;
}

static char *check_rows(const BoundaryKey *key, const Table *table, const Columns *columns)
{
    for (size_t row = 0; row < table->rows; row++)
        for (int k = 0; k < 6; k++) {
            const Column *column = k < 3 ? columns->position[k] : columns->value[k - 3];
            if (!column)
                continue;
            const double value = column->numbers[row];
            char *why =
                !isfinite(value)
                    ? string_copy("this needs a number")
                    : key_range_problem(value, k < 3 ? (KeyRange){QUANTITY_LENGTH, -1e12, 1e12}
                                                     : key->range);
            if (!why)
                continue;
            const Vec3 at = table_vector(
                (VectorColumns){{columns->position[0], columns->position[1], columns->position[2]}},
                row);
            char *problem = string_format("%s:%zu: %.80s at (%g, %g, %g): %s", table->source,
                                          table->lines ? table->lines[row] : row + 1, column->name,
                                          at.x, at.y, at.z, why);
            free(why);
            return problem;
        }
    return NULL;
}

static void write_table(KeyReader *reader, const BoundaryKey *key, const Table *table,
                        const Columns *columns)
{
    (void)fprintf(reader->text, "%s = table %d\n", key->name, ++reader->table_count);
    (void)fprintf(reader->tables, "\n[table %d]\n", reader->table_count);
    for (size_t line = 0; line <= table->rows; line++) {
        const char *comma = "";
        for (int k = 0; k < 6; k++) {
            const Column *column = k < 3 ? columns->position[k] : columns->value[k - 3];
            if (!column)
                continue;
            if (line > 0)
                (void)fprintf(reader->tables, "%s%s", comma,
                              number_text(column->numbers[line - 1]).text);
            else if (k < 3 || key->form == FORM_VECTOR)
                (void)fprintf(reader->tables, "%s%s%s%c", comma, k < 3 ? "" : key->name,
                              k < 3 ? "" : "_", "xyz"[k % 3]);
            else
                (void)fprintf(reader->tables, "%s%s", comma, key->name);
            comma = ", ";
        }
        (void)fprintf(reader->tables, "\n");
    }
}

static void fill_profile(Profile *profile, const Table *table, const Columns *columns,
                         CaseBoundary *boundary)
{
    const VectorColumns position = {
        {columns->position[0], columns->position[1], columns->position[2]}};
    Vec3 *points = NEW(Vec3, table->rows);
    profile->values = NEW(double, table->rows);
    profile->least = INFINITY;
    profile->most = -INFINITY;
    for (size_t row = 0; row < table->rows; row++) {
        points[row] = table_vector(position, row);
        profile->values[row] = columns->value[profile->component]->numbers[row];
        profile->least = fmin(profile->least, profile->values[row]);
        profile->most = fmax(profile->most, profile->values[row]);
    }
    profile->points = scatter_new(
        points, table->rows,
        (bool[]){position.at[0] != NULL, position.at[1] != NULL, position.at[2] != NULL});
    *profile_member(profile, boundary) = 0.5 * (profile->least + profile->most);
}

static void use_table(KeyReader *reader, const BoundaryKey *key, const KeyEntry *entry,
                      Table *table, const char *column, CaseBoundary *boundary)
{
    Columns columns = {0};
    char *problem = find_columns(reader, key, table, column, &columns);
    if (!problem)
        problem = check_rows(key, table, &columns);
    if (problem) {
        entry_error(reader->document, entry, "%s", problem);
        free(problem);
        return;
    }
    write_table(reader, key, table, &columns);
    if (key->form == FORM_VECTOR)
        memset((char *)boundary + key->offset, 0, sizeof(Vec3));
    for (int d = 0; d < 3; d++)
        if (columns.value[d])
            fill_profile(boundary_add_profile(boundary, key, d, entry), table, &columns, boundary);
}

bool read_table_key(KeyReader *reader, const BoundaryKey *key, const KeyEntry *entry,
                    CaseBoundary *boundary)
{
    char *text = string_copy(entry->value);
    char *file = after_word(text, "file");
    char *name = file ? file : after_word(text, "table");
    const bool meant = name != NULL;
    if (meant && key->uniform) {
        entry_error(reader->document, entry, "this cannot vary along the boundary");
    } else if (meant) {
        char *word = strstr(name, " column ");
        const char *column = word ? text_unquote(text_trim(word + strlen(" column "))) : key->name;
        if (word)
            *word = '\0';
        Table *table = (file ? read_file : read_section)(reader->document, entry,
                                                         text_unquote(text_trim(name)), column);
        if (table)
            use_table(reader, key, entry, table, column, boundary);
        table_free(table);
    }
    free(text);
    return meant;
}
