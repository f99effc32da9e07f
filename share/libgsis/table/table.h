/* Named columns of numbers or of text, and their forms as CSV and as a part of a bundle. */
#ifndef GSIS_TABLE_H
#define GSIS_TABLE_H

#include "libgsis/bundle/bundle.h"
#include "libgsis/math/vec3.h"

#include <stdio.h>

typedef struct {
    char *name;
    char *unit;      /* "" for a pure number, NULL if unknown */
    double *numbers; /* NaN where a cell is empty or is text */
    char **texts;    /* NULL in a column of numbers; else a string, or NULL, for each row */
} Column;

typedef struct {
    char *source; /* for messages */
    size_t rows;
    size_t *lines; /* where each row stood in a text file, or NULL */
    int column_count;
    Column **columns;
} Table;

Table *table_new(const char *source, size_t rows);
void table_free(Table *table);

/* Adds a column of empty cells. It replaces any other of that name. */
Column *table_add(Table *table, const char *name, const char *unit);
void table_set_text(const Table *table, Column *column, size_t row, const char *text);

/* A value in a row that is written whole. */
typedef struct {
    const char *name, *unit;
    double value;
} Entry;

/* Fills a row; the first call adds the columns, and later ones must name the same. */
void table_put_row(Table *table, size_t row, const Entry *entries, size_t count);
#define TABLE_PUT_ROW(table, row, entries)                                                         \
    table_put_row(table, row, entries, sizeof(entries) / sizeof *(entries))

/* By the exact name, or NULL. */
Column *table_find(const Table *table, const char *name);

/* The same, but another letter case, or blanks for underscores, will do if only one name fits. */
Column *table_find_loosely(const Table *table, const char *name);

/* For messages. */
typedef struct {
    char text[600];
} TableNames;
TableNames table_names(const Table *table);

/* Whether a name is in a list such as " x y z ", which has a blank on both sides of each. */
bool name_is_listed(const char *name, const char *list);

/* Loosely; fails with the names that there are. */
Column *table_require(const Table *table, const char *name);

/* The column with the longest name that starts `text` and is followed by its end or a `stop`. */
Column *table_match(const Table *table, const char *text, const char *stops);

/* Copies a column of another table, from row `first` on, into the one of its name or a new one. */
void table_paste(Table *table, size_t first, const Column *original, size_t rows);

/* A copy of the columns in a list such as "x,Cp". */
Table *table_select(const Table *table, const char *list);

/* Drops the rows that are not marked. */
void table_keep_rows(Table *table, const bool *keep);

/* The three columns of a vector. One that the table lacks is NULL and counts as zero. */
typedef struct {
    const Column *at[3];
} VectorColumns;

VectorColumns table_positions(const Table *table);

/* The columns whose names have x, y and z between these two texts. */
VectorColumns table_find_vector(const Table *table, const char *before, const char *after);
Vec3 table_vector(VectorColumns columns, size_t row);

/* Text that a spreadsheet would take for a formula is written behind an apostrophe. */
void table_write_csv(FILE *file, const Table *table);

/* Undoes that. */
const char *table_unguard(const char *text);

/* Adds the table and the command line, which ends in NULL, to a new bundle and commits that. */
void table_commit(Bundle *bundle, const Table *table, char *const *argv);
Table *table_read(const Bundle *bundle);

/* Writes CSV, whole or not at all, to `path` (NULL: standard output). */
void table_save_csv(const char *path, const Table *table);

/* For a person to read, on the terminal that `path` is: aligned, rounded, and with the units. */
void table_show(const char *path, const Table *table);

/* Whether a file's name ends in this, such as ".csv", in any letter case. False for NULL. */
bool path_ends_in(const char *path, const char *extension);
bool path_names_hdf5(const char *path);

#endif
