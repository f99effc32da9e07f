/* Readers of the tables that other programs write. They cut `text` up in place. */
#ifndef GSIS_READERS_H
#define GSIS_READERS_H

#include "libgsis/table/table.h"

enum { MAX_TABLE_COLUMNS = 4096 };

/* How far an element reaches from its centre, where that is known. */
#define RADIUS_COLUMN "element_radius"

/* Delimited or Tecplot text. `expected` are names that help to find the header; it ends in NULL. */
Table *read_text_table(const char *source, char *text, const char *const *expected);

bool is_sparta_dump(const char *text);

/* The mean of the snapshots, with standard errors, positions, and areas or volumes. */
Table *read_sparta_dump(const char *source, char *text);

/* The rest is shared among the readers' own files. */

typedef struct {
    char *text;
    size_t number;
} TextLine;

/* The caller frees the list. Rules such as |---|---| are blanked. */
TextLine *split_lines(char *text, size_t *count);
bool line_is_comment(const char *line);

/* The cells of one line; they point into `buffer`. */
typedef struct {
    char *buffer;
    int count;
    char *at[MAX_TABLE_COLUMNS];
    bool broken; /* a quote is not closed, or there are too many cells */
} Fields;

/* A blank as the delimiter stands for any run of white space. Release with free(buffer). */
void fields_split(Fields *fields, const char *line, char delimiter);

/* Empty, or a mark such as NaN or #N/A. */
bool field_is_missing(const char *field);

/* How a number is written. The mark in 1,234 or 1.234 may be decimal or set thousands apart. */
typedef enum {
    NUMBER_NONE,
    NUMBER_WHOLE,
    NUMBER_POINT,
    NUMBER_COMMA,
    NUMBER_UNSURE_POINT,
    NUMBER_UNSURE_COMMA,
    NUMBER_FORM_COUNT
} NumberForm;

NumberForm field_number(const char *field, double *value);
bool field_is_number(const char *field);
bool field_is_unit(const char *field);

/* In a header that was split at blanks, makes one name again of "x" and "[mm]". */
void fields_attach_units(Fields *fields);

/* Where the names and the rows of a table are among the lines. */
typedef struct {
    char delimiter;
    int width;
    char **names;
    size_t first_row;
} Layout;

Layout layout_find(const char *source, const TextLine *lines, size_t count,
                   const char *const *expected);

/* If the lines are Tecplot's, fills in the layout and blanks all but the rows. */
bool layout_tecplot(const char *source, TextLine *lines, size_t count, Layout *layout);

/*
 * Moves known units, as in "x [mm]", out of the names, and turns the numbers to SI. NAME_err has
 * the unit of NAME unless it names its own.
 */
void table_take_units(Table *table);

/* Adds x, y, z and the area, normal or volume from the corners that a dump lists. */
void sparta_add_geometry(Table *table, bool is_surface);

#endif
