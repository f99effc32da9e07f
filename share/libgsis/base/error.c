#include "libgsis/base/error.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

enum { MESSAGE_SIZE = 4096, NARROWEST = 80, INDENT = 4 };

static const char *program = "gsis";
static bool quiet_run;
static FailHandler *fail_handler;
static bool failed;
static int given_width = -1;
static jmp_buf *escape;
static char escape_message[MESSAGE_SIZE];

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

int message_width(void)
{
    struct winsize terminal = {0};
    if (given_width >= 0)
        return given_width;
    if (ioctl(STDERR_FILENO, TIOCGWINSZ, &terminal) != 0)
        return 0;
    return terminal.ws_col > NARROWEST ? terminal.ws_col : NARROWEST;
}

void set_message_width(int columns)
{
    given_width = columns;
}

/* How much of the text goes on a line: up to its last space in reach, or else its first. */
static size_t line_length(const char *text, size_t room)
{
    if (strlen(text) <= room)
        return strlen(text);
    const char *space = memrchr(text, ' ', room + 1);
    return space ? (size_t)(space - text) : strcspn(text, " ");
}

/* One write a line, so that the programs of a pipe do not interleave within one. */
PRINTF_LIKE(3, 0)
static void say(const char *label, int width, const char *format, va_list arguments)
{
    char text[MESSAGE_SIZE];
    const int head = snprintf(text, sizeof text, "%s: %s", program, label);
    (void)vsnprintf(text + head, sizeof text - (size_t)head, format, arguments);
    int indent = 0;
    for (const char *rest = text; *rest; indent = INDENT) {
        const size_t length = line_length(rest, width ? (size_t)(width - indent) : sizeof text);
        (void)fprintf(stderr, "%*s%.*s\n", indent, "", (int)length, rest);
        rest += length + strspn(rest + length, " ");
    }
}

#define SAY(label, width, format)                                                                  \
    do {                                                                                           \
        va_list arguments;                                                                         \
        va_start(arguments, format);                                                               \
        say(label, width, format, arguments);                                                      \
        va_end(arguments);                                                                         \
    } while (0)

void progress(const char *format, ...)
{
    if (!quiet_run)
        SAY("", message_width(), format);
}

void warning(const char *format, ...)
{
    SAY("warning: ", message_width(), format);
}

/* Errors stay on one line, since a command in their advice is there to be copied. */
void complain(const char *format, ...)
{
    SAY("", 0, format);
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
    if (escape) {
        va_list arguments;
        va_start(arguments, format);
        (void)vsnprintf(escape_message, sizeof escape_message, format, arguments);
        va_end(arguments);
        failed = true;
        longjmp(*escape, 1);
    }
    SAY("", 0, format);
    if (fail_handler)
        fail_handler(status);
    failed = true;
    exit((int)status);
}

const char *attempt(Work *work, void *context)
{
    jmp_buf here;
    jmp_buf *const outer = escape;
    if (setjmp(here)) {
        escape = outer;
        return escape_message;
    }
    escape = &here;
    work(context);
    escape = outer;
    return NULL;
}
