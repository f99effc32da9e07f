/* Tecplot's text format, with the data packed by point. The zones of a file follow each other. */
#include "gsis-compare/readers.h"

#include "libgsis/base/memory.h"
#include "libgsis/base/text.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

/* What follows `KEY =` at the start of a text, or NULL. */
static char *after_key(char *text, const char *key)
{
    text += strspn(text, " \t");
    if (strncasecmp(text, key, strlen(key)) != 0)
        return NULL;
    text += strlen(key);
    text += strspn(text, " \t");
    return *text == '=' ? text + 1 + strspn(text + 1, " \t") : NULL;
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

static void add_names(const char *source, const TextLine *line, char *text, Layout *layout)
{
    Fields *fields = NEW(Fields, 1);
    commas_to_blanks(text);
    fields_split(fields, text, ' ');
    if (fields->broken || layout->width + fields->count > MAX_TABLE_COLUMNS)
        fail(STATUS_BAD_INPUT, "%s:%zu: cannot read the names of the variables", source,
             line->number);
    for (int k = 0; k < fields->count; k++)
        layout->names[layout->width++] = string_copy(text_trim(fields->at[k]));
    free(fields->buffer);
    free(fields);
}

static void require_points(const char *source, const TextLine *line)
{
    blank_quoted(line->text);
    for (char *at = line->text; *at; at++) {
        if (at > line->text && isalnum((unsigned char)at[-1]))
            continue;
        const char *packing =
            after_key(at, "F") ? after_key(at, "F") : after_key(at, "DATAPACKING");
        const char *type = after_key(at, "ZONETYPE");
        if ((packing && strncasecmp(packing, "POINT", 5) != 0) ||
            (type && strncasecmp(type, "ORDERED", 7) != 0))
            fail(STATUS_BAD_INPUT,
                 "%s:%zu: this Tecplot zone is not a list of points; save it as ordered data with "
                 "DATAPACKING=POINT",
                 source, line->number);
        at += strspn(at + 1, " \t");
    }
}

bool layout_tecplot(const char *source, TextLine *lines, size_t count, Layout *layout)
{
    size_t i = 0;
    while (i < count && !after_key(lines[i].text, "VARIABLES"))
        i++;
    if (i == count)
        return false;
    *layout = (Layout){' ', 0, NEW(char *, MAX_TABLE_COLUMNS), 0};
    add_names(source, &lines[i], after_key(lines[i].text, "VARIABLES"), layout);
    for (i++; i < count && lines[i].text[strspn(lines[i].text, " \t,")] == '"'; i++)
        add_names(source, &lines[i], lines[i].text, layout);

    for (layout->first_row = i; i < count; i++) {
        const char *text = text_trim(lines[i].text);
        const bool is_record =
            text[strcspn(text, "=#")] == '=' || strncasecmp(text, "ZONE", 4) == 0;
        if (is_record && !line_is_comment(text))
            require_points(source, &lines[i]);
        if (is_record)
            lines[i].text[0] = '\0';
        commas_to_blanks(lines[i].text);
    }
    return true;
}
