#include "libgsis/base/options.h"

#include "libgsis/base/memory.h"
#include "libgsis/base/scratch.h"
#include "libgsis/base/text.h"

#include <ctype.h>
#include <errno.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_OPTIONS = 64, HELP_COLUMN = 28 };

typedef struct {
    Option options[MAX_OPTIONS];
    bool given[MAX_OPTIONS];
    int option_count;
    char **next, **end; /* the words still to read */
} Parser;

static void words_add(Words *words, const char *word)
{
    words->items = reallocate(words->items, (size_t)words->count + 1, sizeof *words->items);
    words->items[words->count++] = word;
}

void words_free(Words *words)
{
    free(words->items);
    *words = (Words){0};
}

_Noreturn static void finish_printing(void)
{
    if (fflush(stdout) != 0 || ferror(stdout))
        fail(STATUS_SYSTEM, "cannot write to standard output: %s", strerror(errno));
    exit(STATUS_DONE);
}

static void print_option(const Option *option)
{
    int width = option->letter ? printf("  -%c, ", option->letter) : printf("      ");
    width += printf("--%s", option->name);
    if (option->argument)
        width += printf(" %s", option->argument);
    if (width > HELP_COLUMN - 2) {
        printf("\n");
        width = 0;
    }
    printf("%*s%s\n", HELP_COLUMN - width, "", option->help);
}

static void print_paragraph(const char *text)
{
    const size_t length = strlen(text);
    printf("\n%s%s", text, length > 0 && text[length - 1] == '\n' ? "" : "\n");
}

static void print_help(const Program *program, const Parser *parser)
{
    const bool named = strncmp(program->usage, program->name, strlen(program->name)) == 0;
    printf("Usage: %s%s%s\n", named ? "" : program->name, named ? "" : " ", program->usage);
    print_paragraph(program->summary);
    printf("\nOptions:\n");
    for (int k = 0; k < parser->option_count; k++)
        print_option(&parser->options[k]);
    if (program->epilogue)
        print_paragraph(program->epilogue);
}

static int parse_count(const Option *option, const char *text)
{
    double value = 0;
    if (!number_parse(text, &value) || value < 1 || value > INT_MAX || value != (int)value)
        fail(STATUS_BAD_INPUT, "--%s needs a positive whole number, not \"%s\"", option->name,
             text);
    return (int)value;
}

/* `attached` is the value written in the option's own word, or NULL. */
static void take_option(Parser *parser, int k, const char *attached)
{
    const Option *option = &parser->options[k];
    if (option->flag) {
        if (attached)
            fail(STATUS_BAD_INPUT, "--%s takes no value", option->name);
        *option->flag = true;
        return;
    }
    if (!attached && parser->next == parser->end)
        fail(STATUS_BAD_INPUT, "--%s needs a value: %s", option->name, option->argument);
    const char *value = attached ? attached : *parser->next++;
    if (!*value)
        fail(STATUS_BAD_INPUT, "the value of --%s is empty", option->name);
    if (parser->given[k] && !option->list)
        fail(STATUS_BAD_INPUT, "--%s is given twice", option->name);
    parser->given[k] = true;
    if (option->list)
        words_add(option->list, value);
    else if (option->count)
        *option->count = parse_count(option, value);
    else
        *option->text = value;
}

_Noreturn static void refuse_option(const Parser *parser, const char *word)
{
    const char *names[MAX_OPTIONS];
    for (int k = 0; k < parser->option_count; k++)
        names[k] = parser->options[k].name;
    const char *closest = text_closest(word + strspn(word, "-"), names, parser->option_count);
    if (closest)
        fail(STATUS_BAD_INPUT, "unknown option %s; did you mean --%s?", word, closest);
    fail(STATUS_BAD_INPUT, "unknown option %s; see %s --help", word, program_name());
}

static int find_name(const Parser *parser, const char *name, size_t length)
{
    for (int k = 0; k < parser->option_count; k++)
        if (strlen(parser->options[k].name) == length &&
            strncmp(parser->options[k].name, name, length) == 0)
            return k;
    return -1;
}

static void take_long(Parser *parser, const char *word)
{
    const char *name = word + 2;
    const size_t length = strcspn(name, "=");
    const int k = find_name(parser, name, length);
    if (k < 0)
        refuse_option(parser, word);
    take_option(parser, k, name[length] ? name + length + 1 : NULL);
}

static void take_letters(Parser *parser, const char *word)
{
    /* Otherwise -output would write to a file called "utput". */
    if (word[2] && find_name(parser, word + 1, strlen(word + 1)) >= 0)
        refuse_option(parser, word);
    for (const char *letter = word + 1; *letter; letter++) {
        int k = 0;
        while (k < parser->option_count && parser->options[k].letter != *letter)
            k++;
        if (k == parser->option_count)
            refuse_option(parser, word);
        const bool is_flag = parser->options[k].flag != NULL;
        take_option(parser, k, !is_flag && letter[1] ? letter + 1 : NULL);
        if (!is_flag)
            return;
    }
}

static bool is_operand(const char *word)
{
    return word[0] != '-' || word[1] == '\0' || word[1] == '.' || isdigit((unsigned char)word[1]);
}

static void add_options(Parser *parser, const Option *options)
{
    for (; options && options->name && parser->option_count < MAX_OPTIONS; options++)
        parser->options[parser->option_count++] = *options;
}

Words options_parse(const Program *program, int argc, char **argv)
{
    set_program_name(program->name);
    expect_write_errors();
    bool quiet = false;
    bool help = false;
    bool version = false;
    const Option common[] = {
        {'q', "quiet", NULL, "print only warnings and errors", .flag = &quiet},
        {'h', "help", NULL, "print this help", .flag = &help},
        {0, "version", NULL, "print the version", .flag = &version},
        {0},
    };
    Parser parser = {.next = argv + (argc > 0), .end = argv + argc};
    add_options(&parser, program->options);
    add_options(&parser, common);

    Words operands = {0};
    bool only_operands = false;
    while (parser.next != parser.end && !help && !version) {
        const char *word = *parser.next++;
        if (only_operands || is_operand(word))
            words_add(&operands, word);
        else if (strcmp(word, "--") == 0)
            only_operands = true;
        else if (word[1] == '-')
            take_long(&parser, word);
        else
            take_letters(&parser, word);
    }
    if (help || version) {
        words_free(&operands);
        if (help)
            print_help(program, &parser);
        else
            printf("%s %s\n", program->name, GSIS_VERSION);
        finish_printing();
    }
    set_quiet(quiet);
    return operands;
}
