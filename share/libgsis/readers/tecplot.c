/* Tecplot's text format: its header, and the zones that follow each other. */
#include "libgsis/readers/tecplot.h"

#include "libgsis/base/memory.h"
#include "libgsis/base/text.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

/* 3*0.5 stands for three values; the limit keeps a table in proportion to its file. */
enum { MOST_REPEATED_VALUES = 1 << 24 };

typedef struct {
    const char *source;
    Fields fields;
    Zone zone;
    Rows rows;
    size_t repeated;
} Reader;

static bool starts_with(const char *text, const char *start)
{
    return strncasecmp(text, start, strlen(start)) == 0;
}

/* What follows `KEY =` at the start of a text, or NULL. */
static char *after_key(char *text, const char *key)
{
    text += strspn(text, " \t");
    if (!starts_with(text, key))
        return NULL;
    text += strlen(key);
    text += strspn(text, " \t");
    return *text == '=' ? text + 1 + strspn(text + 1, " \t") : NULL;
}

/* The value of either key anywhere in a line, or NULL. */
static const char *setting(char *text, const char *key, const char *other_key)
{
    for (char *at = text; *at; at++) {
        if (!isalpha((unsigned char)*at) || (at > text && isalnum((unsigned char)at[-1])))
            continue;
        const char *value = after_key(at, key);
        if (value || (value = after_key(at, other_key)))
            return value;
    }
    return NULL;
}

static void blank_quoted(char *text)
{
    for (bool inside = false; *text; text++) {
        inside ^= *text == '"';
        if (inside)
            *text = ' ';
    }
}

static void commas_to_blanks(char *text)
{
    for (bool inside = false; *text; text++) {
        inside ^= *text == '"';
        if (*text == ',' && !inside)
            *text = ' ';
    }
}

static void add_names(Reader *reader, size_t line, char *text, Layout *layout)
{
    Fields *fields = &reader->fields;
    commas_to_blanks(text);
    fields_split(fields, text, ' ');
    if (fields->broken || layout->width + fields->count > MAX_TABLE_COLUMNS)
        fail(STATUS_BAD_INPUT, "%s:%zu: cannot read the names of the variables", reader->source,
             line);
    for (int k = 0; k < fields->count; k++)
        layout->names[layout->width++] = string_copy(text_trim(fields->at[k]));
}

static void read_size(const Reader *reader, const TextLine *line, const char *text, size_t *size)
{
    double value = 0;
    if (!text)
        return;
    if (!number_scan(text, &value) || value < 1 || value > 2e9 || value != floor(value))
        fail(STATUS_BAD_INPUT, "%s:%zu: the size of this Tecplot zone is not a whole number over 0",
             reader->source, line->number);
    *size = (size_t)value;
}

/* Such as ([3-5,7]=CELLCENTERED, [1]=NODAL), or a word for each variable. */
static void read_locations(Zone *zone, const char *text)
{
    int next = 0;
    for (const char *at = text; *at && *at != ')'; at++) {
        if (*at == '[') {
            const char *end = at + strcspn(at, "]");
            const bool centred = starts_with(end + strspn(end, "]= \t"), "CELL");
            for (char *rest; at < end; at = rest + strcspn(rest, ",]")) {
                const long first = strtol(at + 1, &rest, 10);
                rest += strspn(rest, " ");
                const long last = *rest == '-' ? strtol(rest + 1, &rest, 10) : first;
                for (long k = first > 1 ? first : 1; k <= last && k <= zone->width; k++)
                    zone->is_centred[k - 1] = centred;
            }
            next = zone->width;
            if (!*at)
                return;
        } else if (next < zone->width && (starts_with(at, "CELL") || starts_with(at, "NODAL"))) {
            zone->is_centred[next++] = starts_with(at, "CELL");
        }
    }
}

/* Returns 0 for an ordered zone, and -1 for a shape that is not read. */
static int corners_of(const char *type)
{
    static const struct {
        const char *name;
        int corners;
    } shapes[] = {{"ORDERED", 0}, {"LINESEG", 2}, {"TRIANGLE", 3},
                  {"QUAD", 4},    {"TETRA", 4},   {"BRICK", 8}};
    type += starts_with(type, "FE") ? strlen("FE") : 0;
    for (size_t k = 0; k < sizeof shapes / sizeof *shapes; k++)
        if (starts_with(type, shapes[k].name))
            return shapes[k].corners;
    return -1;
}

static void read_settings(Reader *reader, const TextLine *line)
{
    Zone *zone = &reader->zone;
    char *text = line->text;
    blank_quoted(text);
    const char *packing = setting(text, "DATAPACKING", "F");
    const char *type = setting(text, "ZONETYPE", "ET");
    const char *locations = setting(text, "VARLOCATION", "VARLOCATION");
    if (packing) {
        packing += starts_with(packing, "FE") ? strlen("FE") : 0;
        zone->packing = starts_with(packing, "BLOCK") ? PACKING_BLOCK : PACKING_POINT;
    }
    if (type)
        zone->corners = corners_of(type);
    if (zone->corners < 0 || setting(text, "VARSHARELIST", "D") ||
        setting(text, "PASSIVEVARLIST", "CONNECTIVITYSHAREZONE"))
        fail(STATUS_BAD_INPUT,
             "%s:%zu: this Tecplot zone has polygons or polyhedra, or shares or omits data; such "
             "zones are not read",
             reader->source, line->number);
    if (locations)
        read_locations(zone, locations);
    read_size(reader, line, setting(text, "I", "I"), &zone->size[0]);
    read_size(reader, line, setting(text, "J", "J"), &zone->size[1]);
    read_size(reader, line, setting(text, "K", "K"), &zone->size[2]);
    read_size(reader, line, setting(text, "NODES", "N"), &zone->nodes);
    read_size(reader, line, setting(text, "ELEMENTS", "E"), &zone->elements);
}

static void read_value(Reader *reader, size_t line, const char *field)
{
    Zone *zone = &reader->zone;
    const size_t digits = strspn(field, "0123456789");
    const bool repeats = digits > 0 && field[digits] == '*';
    const size_t count = repeats ? strtoul(field, NULL, 10) : 1;
    if (repeats && count > MOST_REPEATED_VALUES - reader->repeated)
        fail(STATUS_BAD_INPUT, "%s:%zu: the file repeats more values than the limit of %d",
             reader->source, line, MOST_REPEATED_VALUES);
    reader->repeated += repeats ? count : 0;
    double value = NAN;
    if (!field_is_missing(field) && !number_parse(field + (repeats ? digits + 1 : 0), &value))
        fail(STATUS_BAD_INPUT, "%s:%zu: \"%.40s\" is not a number", reader->source, line, field);
    for (size_t i = 0; i < count; i++) {
        zone->values = with_room(zone->values, zone->count, sizeof value);
        zone->values[zone->count++] = value;
    }
}

static void read_values(Reader *reader, const TextLine *line)
{
    Zone *zone = &reader->zone;
    const size_t before = zone->count;
    char *rest = NULL;
    for (char *field = strtok_r(line->text, " \t,", &rest); field && *field != '#';
         field = strtok_r(NULL, " \t,", &rest))
        read_value(reader, line->number, field);
    if (before == 0)
        zone->starts_with_row = zone->count == (size_t)zone->width;
    if (zone->count > before && zone->count - before != (size_t)zone->width && !zone->uneven_line)
        zone->uneven_line = line->number;
}

static void next_zone(Reader *reader, size_t line)
{
    Zone *zone = &reader->zone;
    if (zone->count > 0 || zone->size[0] > 0 || zone->nodes > 0)
        zone_unpack(reader->source, zone, &reader->rows);
    free(zone->values);
    const int width = zone->width;
    *zone = (Zone){.line = line, .width = width};
}

/* Records that hold no data. */
static bool is_aside(const char *text)
{
    static const char *const starts[] = {"TITLE",   "VARIABLES",      "FILETYPE",   "TEXT",
                                         "AUXDATA", "DATASETAUXDATA", "VARAUXDATA", "\""};
    for (size_t k = 0; k < sizeof starts / sizeof *starts; k++)
        if (starts_with(text, starts[k]))
            return true;
    return line_is_comment(text);
}

static void read_zones(Reader *reader, TextLine *lines, size_t count)
{
    bool drawing = false; /* within a GEOMETRY record, whose numbers are no data */
    for (TextLine *line = lines; line < lines + count; line++) {
        const char *text = text_trim(line->text);
        const bool opens = starts_with(text, "ZONE") && !isalpha((unsigned char)text[4]);
        drawing = starts_with(text, "GEOMETRY") || (drawing && !opens);
        if (drawing || is_aside(text))
            continue;
        if (opens)
            next_zone(reader, line->number);
        if (opens || text[strcspn(text, "=#")] == '=')
            read_settings(reader, line);
        else
            read_values(reader, line);
    }
    next_zone(reader, 0);
}

Table *read_tecplot(const char *source, TextLine *lines, size_t count, const char *given_names)
{
    size_t i = 0;
    while (i < count && !after_key(lines[i].text, "VARIABLES"))
        i++;
    if (i == count)
        return NULL;
    Reader *reader = NEW(Reader, 1);
    reader->source = source;
    reader->zone.line = lines[i].number;
    Layout layout = {.names = NEW(char *, MAX_TABLE_COLUMNS)};
    add_names(reader, lines[i].number, after_key(lines[i].text, "VARIABLES"), &layout);
    for (i++; i < count && lines[i].text[strspn(lines[i].text, " \t,")] == '"'; i++)
        add_names(reader, lines[i].number, lines[i].text, &layout);
    if (layout.width == 0)
        fail(STATUS_BAD_INPUT, "%s:%zu: VARIABLES names none", source, reader->zone.line);
    if (given_names)
        layout_rename(source, &layout, given_names);
    reader->zone.width = layout.width;
    read_zones(reader, lines + i, count - i);

    const size_t width = (size_t)layout.width;
    Table *table = table_new(source, reader->rows.count / width);
    Column **columns = layout_add_columns(&layout, table);
    for (size_t k = 0; k < width; k++)
        for (size_t row = 0; columns[k] && row < table->rows; row++)
            columns[k]->numbers[row] = reader->rows.values[row * width + k];
    layout_free(&layout);
    free(columns);
    free(reader->rows.values);
    free(reader->fields.buffer);
    free(reader);
    return table;
}
