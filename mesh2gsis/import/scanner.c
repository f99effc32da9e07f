#include "mesh2gsis/import/scanner.h"

#include "libgsis/base/error.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

size_t scan_bytes_left(const Scanner *scanner)
{
    return scanner->bytes.size - (size_t)(scanner->at - scanner->bytes.data);
}

void scan_refuse(const Scanner *scanner, const char *problem)
{
    size_t line = 1;
    for (const char *c = scanner->bytes.data; c < scanner->at; c++)
        line += *c == '\n';
    fail(STATUS_BAD_INPUT, "%s:%zu: %s", scanner->name, line,
         scan_bytes_left(scanner) == 0 ? "the file is truncated" : problem);
}

char scan_peek(Scanner *scanner)
{
    for (;;) {
        const char *at = scanner->at;
        while (isspace((unsigned char)*at))
            at++;
        scanner->at = at;
        if (!scanner->has_comments || at[0] != '/' || (at[1] != '/' && at[1] != '*'))
            return *at;
        const char *mark = at[1] == '/' ? "\n" : "*/";
        const char *end = strstr(at + 2, mark);
        scanner->at = end ? end + strlen(mark) : at + strlen(at);
    }
}

bool scan_take(Scanner *scanner, char wanted)
{
    const bool found = scan_peek(scanner) == wanted;
    scanner->at += found;
    return found;
}

void scan_expect(Scanner *scanner, char wanted)
{
    char problem[] = "a \"?\" should stand here; a list is longer or shorter than it says";
    *strchr(problem, '?') = wanted;
    if (!scan_take(scanner, wanted))
        scan_refuse(scanner, problem);
}

/* From behind the opening quote to behind the closing one. */
static void pass_quoted(Scanner *scanner)
{
    for (; *scanner->at != '"'; scanner->at++) {
        scanner->at += *scanner->at == '\\';
        if (!*scanner->at)
            scan_refuse(scanner, "a quote is not closed");
    }
    scanner->at++;
}

Word scan_word(Scanner *scanner)
{
    const bool quoted = scan_take(scanner, '"');
    const char *start = scanner->at;
    if (quoted)
        pass_quoted(scanner);
    else
        scanner->at += strcspn(start, " \t\r\n(){};");
    Word word;
    const size_t length = (size_t)(scanner->at - start) - quoted;
    (void)snprintf(word.text, sizeof word.text, "%.*s",
                   (int)(length < sizeof word.text ? length : sizeof word.text), start);
    return word;
}

void scan_past(Scanner *scanner, char end)
{
    for (size_t depth = 0;;) {
        const char c = scan_peek(scanner);
        if (!c)
            scan_refuse(scanner, "binary data stands where text should");
        scanner->at++;
        if (c == end && depth == 0)
            return;
        if (c == '"')
            pass_quoted(scanner);
        else if (c == '(' || (c == '{' && end != ')'))
            depth++;
        else if ((c == ')' || (c == '}' && end != ')')) && depth > 0)
            depth--;
    }
}

static void take_bytes(Scanner *scanner, void *value, size_t size)
{
    if (scan_bytes_left(scanner) < size)
        scan_refuse(scanner, "the file is truncated");
    memcpy(value, scanner->at, size);
    scanner->at += size;
}

Index scan_index(Scanner *scanner, size_t size, int base)
{
    int32_t narrow = 0;
    int64_t wide = 0;
    if (size == sizeof narrow) {
        take_bytes(scanner, &narrow, size);
        wide = narrow;
    } else if (size == sizeof wide) {
        take_bytes(scanner, &wide, size);
    } else {
        (void)scan_peek(scanner);
        char *end = NULL;
        wide = strtoll(scanner->at, &end, base);
        if (end == scanner->at)
            scan_refuse(scanner, "a whole number should stand here");
        scanner->at = end;
    }
    if (wide < -1 || wide > MAX_MESH_NODES)
        scan_refuse(scanner, "a count or an index is below 0, or over the limit of 1000000000");
    return (Index)wide;
}

double scan_real(Scanner *scanner, size_t size)
{
    float single = 0;
    double value = 0;
    if (size == sizeof single) {
        take_bytes(scanner, &single, size);
        return single;
    }
    if (size == sizeof value) {
        take_bytes(scanner, &value, size);
        return value;
    }
    (void)scan_peek(scanner);
    const char *end = number_scan(scanner->at, &value);
    if (!end)
        scan_refuse(scanner, "a number should stand here");
    scanner->at = end;
    return value;
}
