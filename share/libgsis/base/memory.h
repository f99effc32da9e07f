/* Allocation that never returns NULL: it fails with STATUS_SYSTEM. Release with free(). */
#ifndef GSIS_MEMORY_H
#define GSIS_MEMORY_H

#include "libgsis/base/error.h"

#include <stddef.h>

/* Zeroed. */
__attribute__((returns_nonnull)) void *allocate(size_t count, size_t size);

/* Zeroed, and aligned for the widest vector unit. */
__attribute__((returns_nonnull)) void *allocate_aligned(size_t count, size_t size);

/* Keeps the contents; the new tail is not zeroed. */
__attribute__((returns_nonnull)) void *reallocate(void *memory, size_t count, size_t size);

/* Makes room for one more item in an array that has grown, from NULL, only by this call. */
__attribute__((returns_nonnull)) void *with_room(void *items, size_t count, size_t size);

#define NEW(type, count) ((type *)allocate((size_t)(count), sizeof(type)))

char *string_copy(const char *text);
char *string_format(const char *format, ...) PRINTF_LIKE(1, 2);

#endif
