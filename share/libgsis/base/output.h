/*
 * Results that appear whole or not at all. They grow in a file that has no name, so nothing is left
 * behind however the program ends. A path of NULL or "-" is standard output.
 */
#ifndef GSIS_OUTPUT_H
#define GSIS_OUTPUT_H

#include <stdbool.h>
#include <stdio.h>

typedef struct Output Output;

/* Fails now if `path` could not be written later. */
void output_check(const char *path);

/* Fails if `path` is this input, a file of the user's own that the result would destroy. */
void output_spare_input(const char *path, const char *input);
bool output_is_terminal(const char *path);

/* False for standard output, devices and pipes, which are written to and never replaced. */
bool output_is_file(const char *path);

Output *output_open(const char *path);

/* Use one of the two, and close neither. output_commit reports the stream's write errors. */
FILE *output_stream(Output *output);
int output_descriptor(const Output *output);

/* Puts the result in place, atomically where that is a file. Both free `output`. */
void output_commit(Output *output);
void output_discard(Output *output);

/* Fails with the output's name and the text of this errno value. */
_Noreturn void output_fail(const Output *output, int error);

/* Keeps standard output for results: from now on, what libraries print goes to standard error. */
void output_reserve_standard(void);

#endif
