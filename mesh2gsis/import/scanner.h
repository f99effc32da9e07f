/* A place in a file of text with binary blocks. Each failure names the file and the line. */
#ifndef MESH2GSIS_SCANNER_H
#define MESH2GSIS_SCANNER_H

#include "libgsis/base/text.h"
#include "libgsis/mesh/mesh.h"

typedef struct {
    const char *name;
    Bytes bytes;
    const char *at;
    bool has_comments; /* as in C++ */
} Scanner;

_Noreturn void scan_refuse(const Scanner *scanner, const char *problem);
size_t scan_bytes_left(const Scanner *scanner);

/* Passes over blanks, and returns the next character or 0. */
char scan_peek(Scanner *scanner);

/* Takes the character if it is next. The second fails if it is not. */
bool scan_take(Scanner *scanner, char wanted);
void scan_expect(Scanner *scanner, char wanted);

/* A quoted text, or all up to a blank, a bracket or a semicolon. It may be empty. */
typedef struct {
    char text[256];
} Word;
Word scan_word(Scanner *scanner);

/* Passes over nested brackets and quoted texts, up to and including this character. */
void scan_past(Scanner *scanner, char end);

/* `size` is that of a binary number, 4 or 8, or else 0 for text. Only text has a base. */
Index scan_index(Scanner *scanner, size_t size, int base);
double scan_real(Scanner *scanner, size_t size);

#endif
