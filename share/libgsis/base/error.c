#include "libgsis/base/error.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

enum { MESSAGE_SIZE = 4096 };

static const char *program = "gsis";
static bool quiet_run;
static FailHandler *fail_handler;
static bool failed;

#ifdef __SANITIZE_ADDRESS__
#include <sanitizer/lsan_interface.h>

/* fail() leaves memory to the system on purpose. */
int __lsan_is_turned_off(void)
{
    return failed;
}
#endif

void set_program_name(const char *name)
{
    program = name;
}

const char *program_name(void)
{
    return program;
}

void set_quiet(bool quiet)
{
    quiet_run = quiet;
}

void set_fail_handler(FailHandler *handler)
{
    fail_handler = handler;
}

/* One write a message, so that the programs of a pipe do not interleave within a line. */
PRINTF_LIKE(2, 0) static void say(const char *label, const char *format, va_list arguments)
{
    char text[MESSAGE_SIZE];
    (void)vsnprintf(text, sizeof text, format, arguments);
    (void)fprintf(stderr, "%s: %s%s\n", program, label, text);
}

#define SAY(label, format)                                                                         \
    do {                                                                                           \
        va_list arguments;                                                                         \
        va_start(arguments, format);                                                               \
        say(label, format, arguments);                                                             \
        va_end(arguments);                                                                         \
    } while (0)

void progress(const char *format, ...)
{
    if (!quiet_run)
        SAY("", format);
}

void warning(const char *format, ...)
{
    SAY("warning: ", format);
}

void complain(const char *format, ...)
{
    SAY("", format);
}

void complain_at(const char *path, int line, const char *text)
{
    if (line > 0)
        complain("%s:%d: %s", path, line, text);
    else
        complain("%s: %s", path, text);
}

void fail(Status status, const char *format, ...)
{
    SAY("", format);
    if (fail_handler)
        fail_handler(status);
    failed = true;
    exit((int)status);
}
