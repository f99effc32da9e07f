#include "libgsis/memory.h"

#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { CACHE_LINE = 64 };

_Noreturn static void out_of_memory(size_t count, size_t size)
{
    fail(STATUS_SYSTEM, "out of memory: cannot get another %.0f MB",
         (double)count * (double)size / 1e6);
}

/* Never zero, so that NULL always means failure. */
static size_t byte_count(size_t count, size_t size)
{
    if (size != 0 && count > SIZE_MAX / 2 / size)
        out_of_memory(count, size);
    const size_t bytes = count * size;
    return bytes > 0 ? bytes : 1;
}

void *allocate(size_t count, size_t size)
{
    void *memory = calloc(byte_count(count, size), 1);
    if (!memory)
        out_of_memory(count, size);
    return memory;
}

void *allocate_aligned(size_t count, size_t size)
{
    const size_t bytes = (byte_count(count, size) + CACHE_LINE - 1) / CACHE_LINE * CACHE_LINE;
    void *memory = aligned_alloc(CACHE_LINE, bytes);
    if (!memory)
        out_of_memory(count, size);
    return memset(memory, 0, bytes);
}

void *reallocate(void *memory, size_t count, size_t size)
{
    void *moved = realloc(memory, byte_count(count, size));
    if (!moved)
        out_of_memory(count, size);
    return moved;
}

char *string_copy(const char *text)
{
    return string_format("%s", text);
}

char *string_format(const char *format, ...)
{
    char *text = NULL;
    va_list arguments;
    va_start(arguments, format);
    const int length = vasprintf(&text, format, arguments);
    va_end(arguments);
    if (length < 0)
        out_of_memory(strlen(format), 1);
    return text;
}
