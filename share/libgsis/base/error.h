/* Exit codes and messages. Every message goes to standard error, behind the program's name. */
#ifndef GSIS_ERROR_H
#define GSIS_ERROR_H

#include <stdbool.h>

typedef enum {
    STATUS_DONE = 0,
    STATUS_OUT_OF_TOLERANCE = 1,
    STATUS_BAD_INPUT = 2,
    STATUS_NOT_CONVERGED = 3,
    STATUS_SYSTEM = 4,
} Status;

#define PRINTF_LIKE(format_at, first_at) __attribute__((format(printf, format_at, first_at)))

void set_program_name(const char *name);
const char *program_name(void);

/* Quiet hides progress, never warnings or errors. */
void set_quiet(bool quiet);

/* On a terminal, progress and warnings are folded to its width. Elsewhere this is 0: one line. */
int message_width(void);
void set_message_width(int columns);

void progress(const char *format, ...) PRINTF_LIKE(1, 2);
void warning(const char *format, ...) PRINTF_LIKE(1, 2);

/* An error that does not end the program yet, so that several can be listed. */
void complain(const char *format, ...) PRINTF_LIKE(1, 2);

/* The same behind PATH:LINE:, or behind PATH: if the line is 0. */
void complain_at(const char *path, int line, const char *text);

/* Prints the message and ends the program, through the fail handler if there is one. */
_Noreturn void fail(Status status, const char *format, ...) PRINTF_LIKE(2, 3);

/* Runs after the message of fail(): MPI ranks abort each other here, and tests jump out. */
typedef void FailHandler(Status status);
void set_fail_handler(FailHandler *handler);

/*
 * Does work that the program can go on without. If the work calls fail(), it is left where it is,
 * with its memory, and the message is returned in place of being printed. Else NULL.
 */
typedef void Work(void *context);
const char *attempt(Work *work, void *context);

#endif
