/*
 * Case files are INI files, but common INI parsers cut long lines and names, join indented lines
 * and skip empty sections, all in silence. Each of those would be a misread case.
 */
#include "libgsis/ini/syntax.h"

#include "libgsis/base/memory.h"
#include "libgsis/base/text.h"

#include <stdlib.h>
#include <string.h>

enum { MAX_SECTION_KEYS = 100, OTHER_SECTIONS = 5 };

static const char BLANKS[] = " \t";
static const char BOUNDARY[] = "boundary";

typedef struct {
    Document *document;
    Section *section; /* NULL before the first header and after a faulty one */
    bool seen_header;
    int line;
} Parser;

char *quote_name(const char *name)
{
    char *quoted = NEW(char, 2 * strlen(name) + 3);
    char *out = quoted;
    *out++ = '"';
    for (; *name; name++) {
        if (*name == '"')
            *out++ = '"';
        *out++ = *name;
    }
    *out = '"';
    return quoted;
}

/* The end of a quoted text at the start, in which a doubled quote stands for one; else `text`. */
static char *skip_quoted(char *text)
{
    const char quote = *text;
    if (quote != '"' && quote != '\'')
        return text;
    for (char *at = strchr(text + 1, quote); at; at = strchr(at + 2, quote))
        if (at[1] != quote)
            return at + 1;
    return text;
}

static char *unquote(char *text)
{
    text = text_trim(text);
    const char quote = *text;
    char *end = skip_quoted(text);
    if (end == text)
        return text_unquote(text);
    if (*end)
        return text;
    char *out = text;
    for (const char *in = text + 1; in < end - 1; in += *in == quote ? 2 : 1)
        *out++ = *in;
    *out = '\0';
    return text;
}

static bool is_comment_or_blank(const char *text)
{
    text += strspn(text, BLANKS);
    return !*text || *text == '#' || *text == ';';
}

/* A ";" straight between two numbers is more likely a separator, so it is kept, to be refused. */
static void cut_comment(char *value)
{
    for (char *at = skip_quoted(value); *at; at++)
        if (*at == '#' ||
            (*at == ';' && (at == value || strchr(BLANKS, at[-1]) ||
                            !strspn(at + 1 + strspn(at + 1, BLANKS), "0123456789+-.")))) {
            *at = '\0';
            return;
        }
}

static bool fits_line(Parser *parser, const char *text)
{
    if (strlen(text) <= MAX_CASE_LINE)
        return true;
    document_error(parser->document, parser->line, "the line is longer than the limit of %d bytes",
                   MAX_CASE_LINE);
    return false;
}

static void open_section(Parser *parser, const char *kind, const char *name)
{
    Document *document = parser->document;
    Section *section = name ? document_boundary(document, name) : document_section(document, kind);
    if (name && (!section || strcmp(section->name, name) != 0))
        section = document_add_section(document, kind, name, 0);
    if (section->line > 0)
        document_error(document, parser->line, "[%s%s%.80s] is repeated; it is also on line %d",
                       kind, name ? " " : "", name ? name : "", section->line);
    else
        section->line = parser->line;
    parser->section = section;
}

/* The name in "boundary NAME", "boundary.NAME" or "boundary: NAME"; NULL for another title. */
static char *boundary_name_in(char *title)
{
    const size_t length = strlen(BOUNDARY);
    if (strncasecmp(title, BOUNDARY, length) != 0 || !strchr(" \t.:\"", title[length]))
        return NULL;
    char *name = title + length + (title[length] == '.' || title[length] == ':');
    return name + strspn(name, BLANKS);
}

static void parse_header(Parser *parser, char *line)
{
    parser->section = NULL;
    parser->seen_header = true;
    char *title = line + 1 + strspn(line + 1, BLANKS);
    char *name = boundary_name_in(title);
    char *close = strchr(name ? skip_quoted(name) : title, ']');
    while (close && !is_comment_or_blank(close + 1))
        close = strchr(close + 1, ']');
    if (!close) {
        document_error(parser->document, parser->line,
                       "\"%.80s\" is not a section header: it must end with \"]\"", line);
        return;
    }
    *close = '\0';
    if (!fits_line(parser, title))
        return;
    if (name)
        name = unquote(name);
    if (name && *name) {
        open_section(parser, BOUNDARY, name);
        return;
    }
    char *kind = fold_words(name ? BOUNDARY : unquote(title), ' ');
    open_section(parser, kind, NULL);
    free(kind);
}

static void add_entry(Parser *parser, const char *key, const char *value)
{
    const KeyEntry *earlier = section_find(parser->section, key);
    if (earlier)
        document_error(parser->document, parser->line, "%.80s is repeated; it is also on line %d",
                       key, earlier->line);
    else if (parser->section->entry_count == MAX_SECTION_KEYS)
        document_error(parser->document, parser->line, "too many keys in one section");
    else
        section_add(parser->section, key, value, parser->line, FROM_FILE);
}

static void parse_assignment(Parser *parser, char *line)
{
    char *sign = line + strcspn(line, "=:#");
    if (sign == line || (*sign != '=' && *sign != ':')) {
        document_error(parser->document, parser->line,
                       "\"%.80s\" is not KEY = VALUE, a [section] or a comment that starts with #",
                       line);
        return;
    }
    char *value = sign + 1 + strspn(sign + 1, BLANKS);
    cut_comment(value);
    if (!fits_line(parser, text_trim(line)))
        return;
    *sign = '\0';
    char *key = fold_words(unquote(line), '_');
    if (parser->section)
        add_entry(parser, key, unquote(value));
    else if (!parser->seen_header)
        document_error(parser->document, parser->line, "%.80s comes before any [section]", key);
    free(key);
}

/* Takes the lines up to the next header. */
static void take_rows(Parser *parser, char **cursor)
{
    const char *start = *cursor ? *cursor : "";
    const char *end = start;
    for (; *end && end[strspn(end, BLANKS)] != '['; parser->line++) {
        end += strcspn(end, "\n");
        end += *end == '\n';
    }
    free(parser->section->rows);
    parser->section->rows = string_format("%.*s", (int)(end - start), start);
    if (*cursor)
        *cursor += end - start;
}

static bool is_table(const Section *section)
{
    return section && strncmp(section->kind, "table ", strlen("table ")) == 0;
}

Document *document_parse(const char *path, const char *text)
{
    Parser parser = {.document = NEW(Document, 1)};
    parser.document->path = path;
    char *copy = string_copy(text);
    char *cursor = copy;
    for (char *line = text_next_line(&cursor); line; line = text_next_line(&cursor)) {
        parser.line++;
        line = text_trim(line);
        if (*line == '[')
            parse_header(&parser, line);
        else if (!is_comment_or_blank(line))
            parse_assignment(&parser, line);
        if (is_table(parser.section))
            take_rows(&parser, &cursor);
        if (parser.document->section_count > MAX_CASE_BOUNDARIES + OTHER_SECTIONS) {
            document_error(parser.document, parser.line, "more than the limit of %d boundaries",
                           MAX_CASE_BOUNDARIES);
            break;
        }
    }
    free(copy);
    return parser.document;
}

/* The "=" after the key. A boundary's name may hold both "." and "=". */
static char *override_sign(char *assignment)
{
    char *name = boundary_name_in(assignment);
    char *dot = strchr(name ? skip_quoted(name) : assignment, '.');
    return dot && dot > assignment ? strchr(dot, '=') : NULL;
}

static Section *override_section(Document *document, char *title)
{
    char *name = boundary_name_in(title);
    if (name) {
        name = unquote(name);
        if (!*name)
            return document_section(document, BOUNDARY);
        Section *section = document_boundary(document, name);
        return section ? section : document_add_section(document, BOUNDARY, name, 0);
    }
    char *kind = fold_words(text_trim(title), ' ');
    Section *section = document_section(document, kind);
    free(kind);
    return section;
}

void document_override(Document *document, const char *assignment)
{
    char *copy = string_copy(assignment);
    char *sign = override_sign(copy);
    if (!sign || strpbrk(copy, "\n\r") || strlen(copy) > MAX_CASE_LINE) {
        document_error(document, 0,
                       "--set %.80s: write SECTION.KEY=VALUE, such as reference.knudsen=0.1 or "
                       "boundary.wall.temperature=300",
                       assignment);
        free(copy);
        return;
    }
    *sign = '\0';
    char *dot = strrchr(copy, '.');
    *dot = '\0';
    Section *section = override_section(document, copy);
    char *key = fold_words(text_trim(dot + 1), '_');
    section_remove(section, key);
    section_add(section, key, unquote(sign + 1), 0, FROM_OVERRIDE);
    free(key);
    free(copy);
}
