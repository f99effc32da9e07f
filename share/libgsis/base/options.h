/* Command lines. One table gives both the parser and --help. */
#ifndef GSIS_OPTIONS_H
#define GSIS_OPTIONS_H

#include <stdbool.h>

#define GSIS_VERSION "0.1.0"

typedef struct {
    int count;
    const char **items;
} Words;

/* Exactly one of the four targets is set. A table ends with a zeroed entry. */
typedef struct {
    char letter;          /* or 0 */
    const char *name;     /* the long form, without its dashes */
    const char *argument; /* its name in --help; NULL for a flag */
    const char *help;
    bool *flag;
    const char **text;
    int *count; /* a positive whole number */
    Words *list;
} Option;

typedef struct {
    const char *name, *usage, *summary;
    const Option *options;
    const char *epilogue; /* or NULL */
} Program;

/*
 * Sets the program's name, handles --help, --version and -q, and returns the operands. Options may
 * follow operands, and "-" and words such as -1,0 are operands. argv keeps its order.
 */
Words options_parse(const Program *program, int argc, char **argv);
void words_free(Words *words);

#endif
