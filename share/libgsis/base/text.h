/* Text files as people save them, and the words and numbers in them. */
#ifndef GSIS_TEXT_H
#define GSIS_TEXT_H

#include <stdbool.h>
#include <stddef.h>

#define HDF5_SIGNATURE "\211HDF\r\n\032\n"

typedef struct {
    char *data; /* followed by a zero byte; the owner frees it */
    size_t size;
} Bytes;

/* The name to use in messages: the path, or "standard input" for "-". */
const char *text_source_name(const char *path);

/* A whole file, or standard input for "-", with gzip undone. Fails beyond `limit` bytes. */
Bytes bytes_read(const char *path, size_t limit);
bool bytes_are_hdf5(Bytes bytes);

/*
 * Valid UTF-8 with "\n" line ends and no byte-order mark, from UTF-8, UTF-16, UTF-32 or, with a
 * warning, Windows-1252. No-break spaces become spaces and U+2212 becomes "-". Fails on binary
 * data, which it calls `name`. The caller frees the result.
 */
char *text_decode(const char *name, Bytes bytes);

/* Cuts the next line out of the text, in place, and moves the cursor past it. NULL at the end. */
char *text_next_line(char **cursor);

/* Both work in place and return the new start. Quotes may be straight or typographic. */
char *text_trim(char *text);
char *text_unquote(char *text);

/*
 * Reads a finite decimal number at the start of `text`, also in Fortran's forms 1.0D-5 and
 * 1.0-100. Returns what follows it, or NULL if there is none. Never "nan", "inf" or hexadecimal.
 */
const char *number_scan(const char *text, double *value);

/* The same for a text that holds one number and nothing else but blanks. */
bool number_parse(const char *text, double *value);

/* The shortest decimal form that reads back as the same number. */
typedef struct {
    char text[32];
} NumberText;
NumberText number_text(double value);

/* For "did you mean": the choice most like `word`, or NULL if none is close. */
const char *text_closest(const char *word, const char *const *choices, int count);

/* For messages: a, b or c. The caller frees it. */
char *text_list(const char *const *words, int count);

#endif
