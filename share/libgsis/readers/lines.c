/* The lines of a text table, and those among them that hold no cells. */
#include "libgsis/readers/readers.h"

#include "libgsis/base/memory.h"
#include "libgsis/base/text.h"

#include <string.h>

static const char DELIMITERS[] = ",;\t";

/* What a spreadsheet writes in place of a value. */
static bool starts_with_error(const char *line)
{
    static const char *const errors[] = {"#N/A",   "#DIV/0!", "#VALUE!", "#REF!",
                                         "#NAME?", "#NUM!",   "#NULL!"};
    for (size_t k = 0; k < sizeof errors / sizeof *errors; k++)
        if (strncmp(line, errors[k], strlen(errors[k])) == 0)
            return true;
    return false;
}

bool line_is_comment(const char *line)
{
    line += strspn(line, " \t");
    if (line[0] == '"' && line[1] == '#' && line[2] == ' ') /* as a spreadsheet saves one */
        return true;
    return (*line && strchr("#%!", *line) && !starts_with_error(line)) ||
           strncmp(line, "//", 2) == 0 || strncmp(line, "```", 3) == 0;
}

static bool is_rule(const char *line)
{
    return !line[strspn(line, "-=+|: \t")] && (strstr(line, "---") || strstr(line, "==="));
}

/* The quote that ends the cell which `opening` starts, or NULL. */
static char *closing_quote(char *opening)
{
    char *quote = strchr(opening + 1, '"');
    while (quote && quote[1] == '"')
        quote = strchr(quote + 2, '"');
    return quote && (quote[1] == '\n' || strchr(DELIMITERS, quote[1])) ? quote : NULL;
}

/* A spreadsheet quotes a cell of several lines. Makes blanks of its breaks, and counts them. */
static size_t join_broken_cells(char *line)
{
    size_t breaks = 0;
    for (char *at = line; *at && *at != '\n'; at++) {
        const bool opens =
            *at == '"' && at[1] != '\n' && (at == line || strchr(DELIMITERS, at[-1]));
        for (const char *end = opens ? closing_quote(at) : NULL; end && at < end; at++)
            if (*at == '\n') {
                *at = ' ';
                breaks++;
            }
    }
    return breaks;
}

TextLine *split_lines(char *text, size_t *count)
{
    size_t room = 1;
    for (const char *c = text; *c; c++)
        room += *c == '\n';
    TextLine *lines = NEW(TextLine, room);
    *count = 0;
    for (size_t number = 1; text && *text; number++) {
        const size_t breaks = line_is_comment(text) ? 0 : join_broken_cells(text);
        char *line = text_next_line(&text);
        if (is_rule(line))
            *line = '\0';
        lines[(*count)++] = (TextLine){line, number};
        number += breaks;
    }
    return lines;
}
