/* The commands that made a bundle, one a line, as they could be typed again. */
#include "libgsis/base/memory.h"
#include "libgsis/bundle/private.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

const char *bundle_history(const Bundle *bundle)
{
    return bundle->history;
}

static void append(Bundle *bundle, const char *text, size_t length)
{
    const size_t used = strlen(bundle->history);
    bundle->history = reallocate(bundle->history, used + length + 1, 1);
    memcpy(bundle->history + used, text, length);
    bundle->history[used + length] = '\0';
}

static bool has_line(const char *text, const char *line, size_t length)
{
    while (*text) {
        const size_t here = strcspn(text, "\n");
        if (here == length && memcmp(text, line, length) == 0)
            return true;
        text += here + (text[here] != '\0');
    }
    return false;
}

void bundle_copy_history(Bundle *target, const Bundle *source)
{
    for (const char *line = source->history; *line;) {
        const size_t length = strcspn(line, "\n");
        if (!has_line(target->history, line, length)) {
            append(target, line, length);
            append(target, "\n", 1);
        }
        line += length + (line[length] != '\0');
    }
}

static bool needs_quotes(const char *word)
{
    for (const char *c = word; *c; c++)
        if (!isalnum((unsigned char)*c) && !strchr("_-+=.,:/%@", *c))
            return true;
    return !*word;
}

static void append_word(Bundle *bundle, const char *word)
{
    if (!needs_quotes(word)) {
        append(bundle, word, strlen(word));
        return;
    }
    append(bundle, "'", 1);
    for (const char *c = word; *c; c++) {
        const char *escape = *c == '\'' ? "'\\''" : *c == '\n' ? "'$'\\n''" : NULL;
        append(bundle, escape ? escape : c, escape ? strlen(escape) : 1);
    }
    append(bundle, "'", 1);
}

/* How many words, from this one on, name the output. It may follow a -q in one word. */
static int output_words(const char *word)
{
    if (word[0] != '-')
        return 0;
    const char *letter = word + 1 + strspn(word + 1, "q");
    if (strcmp(letter, "o") == 0 || strcmp(word, "--output") == 0)
        return 2;
    return *letter == 'o' || strncmp(word, "--output=", strlen("--output=")) == 0;
}

void bundle_record_command(Bundle *bundle, int argc, char *const *argv)
{
    if (argc < 1)
        return;
    const char *slash = strrchr(argv[0], '/');
    append_word(bundle, slash ? slash + 1 : argv[0]);
    bool only_operands = false;
    for (int k = 1; k < argc;) {
        only_operands = only_operands || strcmp(argv[k], "--") == 0;
        const int skipped = only_operands ? 0 : output_words(argv[k]);
        k += skipped;
        if (!skipped) {
            append(bundle, " ", 1);
            append_word(bundle, argv[k++]);
        }
    }
    append(bundle, "\n", 1);
}
