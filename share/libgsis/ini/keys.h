/* Typed, checked access to the keys of a section, which also writes the case's own text. */
#ifndef GSIS_INI_KEYS_H
#define GSIS_INI_KEYS_H

#include "libgsis/ini/document.h"
#include "libgsis/ini/numbers.h"
#include "libgsis/ini/range.h"
#include "libgsis/math/vec3.h"

#include <stdio.h>

enum { MAX_KNOWN_KEYS = 32 };

typedef struct KeyReader {
    Document *document;
    UnitScales scales; /* as far as they have been read */
    FILE *text;        /* takes every key that is read, in SI units */
    FILE *tables;      /* takes the tables that keys name, to follow the text */
    int table_count;
    Section *section;
    int known_count;
    const char *known[MAX_KNOWN_KEYS]; /* the keys asked for in this section */
} KeyReader;

void keys_begin(KeyReader *reader, Section *section);

/* Reports the keys that nothing asked for. */
void keys_end(KeyReader *reader);

/* The entry, made from `fallback` if it is absent, or NULL. It is not written to the text. */
const KeyEntry *key_entry(KeyReader *reader, const char *key, const char *fallback);

/* What is wrong with a value, which the caller frees; or NULL. */
char *key_range_problem(double value, KeyRange range);

/* Each leaves its target alone, and returns false or zero, if the key is absent or wrong. */
bool key_number(KeyReader *reader, const char *key, const char *fallback, KeyRange range,
                double *value);
bool key_integer(KeyReader *reader, const char *key, const char *fallback, int least, int most,
                 int *value);
int key_integers(KeyReader *reader, const char *key, int least, int most, int values[3]);
int key_vector(KeyReader *reader, const char *key, const char *fallback, int fewest, KeyRange range,
               Vec3 *value);
bool key_direction(KeyReader *reader, const char *key, const char *fallback, Vec3 *unit);
bool key_switch(KeyReader *reader, const char *key, const char *fallback);

/* The place of the value among `choices`, which end with NULL; -1 if it is absent or wrong. */
int key_choice(KeyReader *reader, const char *key, const char *fallback,
               const char *const *choices);

/* The place of the one key that is given among `keys`, which end with NULL; -1 for none. */
int key_one_of(KeyReader *reader, const char *const *keys);

/*
 * A key that the value of `cause` rules out. It is an error, unless that value was given later:
 * --set may change a boundary's type and leave the old type's keys in the file.
 */
void key_refuse(KeyReader *reader, const char *key, const char *cause);

#endif
