#include "libgsis/base/memory.h"

#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

enum { CACHE_LINE = 64, HUGE_PAGE = 2 << 20 };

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

/* Large arrays are read in irregular order, where huge pages save most misses of the page table. */
static void *with_huge_pages(void *memory, size_t bytes)
{
#ifdef MADV_HUGEPAGE
    const size_t head = -(uintptr_t)memory % HUGE_PAGE;
    if (bytes >= head + HUGE_PAGE)
        (void)madvise((char *)memory + head, (bytes - head) / HUGE_PAGE * HUGE_PAGE, MADV_HUGEPAGE);
#endif
    return memory;
}

void *allocate(size_t count, size_t size)
{
    void *memory = calloc(byte_count(count, size), 1);
    if (!memory)
        out_of_memory(count, size);
    return with_huge_pages(memory, count * size);
}

void *allocate_aligned(size_t count, size_t size)
{
    const size_t wanted = byte_count(count, size);
    const size_t unit = wanted > HUGE_PAGE / 2 ? HUGE_PAGE : CACHE_LINE;
    const size_t bytes = (wanted + unit - 1) / unit * unit;
    void *memory = aligned_alloc(unit, bytes);
    if (!memory)
        out_of_memory(count, size);
    return memset(with_huge_pages(memory, bytes), 0, bytes);
}

void *reallocate(void *memory, size_t count, size_t size)
{
    void *moved = realloc(memory, byte_count(count, size));
    if (!moved)
        out_of_memory(count, size);
    return moved;
}

/* The capacity is the next power of two, so it need not be kept. */
void *with_room(void *items, size_t count, size_t size)
{
    const bool full = (count & (count - 1)) == 0;
    return full ? reallocate(items, count > 0 ? 2 * count : 1, size) : items;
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
