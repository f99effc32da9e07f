/* Readers of the tables that other programs write. They cut `text` up in place. */
#ifndef GSIS_READERS_H
#define GSIS_READERS_H

#include "libgsis/base/text.h"
#include "libgsis/table/table.h"

enum { MAX_TABLE_COLUMNS = 4096 };

/* How far an element reaches from its centre, where that is known. */
#define RADIUS_COLUMN "element_radius"

/* What the command line says of an input. */
typedef struct {
    const char *const *expected; /* names that help to find the header; it ends in NULL */
    const char *key;             /* the column that rows are matched by, or NULL */
    const char *names;           /* such as "x,-,T", in place of a header; or NULL */
    const char *names_option;    /* the option that gives those, for advice; or NULL */
    bool is_cgs;                 /* a dump has its lengths in centimetres */
} Hints;

/* Delimited or Tecplot text. */
Table *read_text_table(const char *source, char *text, const Hints *hints);

bool is_sparta_dump(const char *text);
bool is_binary_sparta_dump(Bytes bytes);

/*
 * The mean of the snapshots, with standard errors, positions, and areas or volumes. It has x and y
 * but no z only if it is of a 3D run and omits that.
 */
Table *read_sparta_dump(const char *source, char *text, bool is_cgs);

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

Layout layout_find(const char *source, const TextLine *lines, size_t count, const Hints *hints);
void layout_free(Layout *layout);

/* From a list such as "x,-,T". A column that is left out has an empty name. */
Layout layout_of_names(const char *list);
void layout_rename(const char *source, Layout *layout, const char *list);
_Noreturn void layout_refuse_width(const char *source, int width, int names);

/* Such a list for line_T_p.xy, if it fits a file this wide; else NULL. The caller frees it. */
char *names_of_openfoam_set(const char *source, const char *key, int width);

/* Returns the new column for each name, or NULL where that is empty. The caller frees the list. */
Column **layout_add_columns(const Layout *layout, Table *table);

/* Fails if a column other than `own` has this name. */
void refuse_namesake(const Table *table, const char *name, const Column *own);

/* NULL if the lines are not Tecplot's. `given_names` may be NULL. */
Table *read_tecplot(const char *source, TextLine *lines, size_t count, const char *given_names);

/* If the lines are WebPlotDigitizer's, names their pairs of columns after the data sets. */
bool layout_digitiser(const TextLine *lines, size_t count, Layout *layout);

/* Turns those pairs into X and a column for each set, and frees them. */
Table *digitiser_stack_sets(Table *pairs);

/*
 * Moves known units, as in "x [mm]", out of the names, and turns the numbers to SI. NAME_err has
 * the unit of NAME unless it names its own.
 */
void table_take_units(Table *table);

typedef struct {
    bool is_surface, is_3d, is_axisymmetric, is_cgs;
} DumpKind;

/* Adds x, y, z and the area, normal or volume from the corners that a dump lists. */
void sparta_add_geometry(Table *table, DumpKind kind);

#endif
