/* A comparison, from its two inputs to its verdict. */
#ifndef GSIS_COMPARE_H
#define GSIS_COMPARE_H

#include "libgsis/plot/plot.h"
#include "libgsis/readers/readers.h"
#include "libgsis/solution/survey.h"

/* A table, or a solution from which one is made once it is known which. */
typedef struct {
    const char *name;
    Bundle *bundle;
    Survey *survey;
    Table *table;
    bool is_dump;
} Source;

Source source_read(const char *path, const Hints *hints);
void source_free(Source *source);

typedef struct {
    char *column;
    const char *text; /* the tolerance as the user wrote it */
    double tolerance;
    bool relative; /* to the reference's largest magnitude */

    /* For each row of the reference. */
    const double *expected, *error; /* `error` may be NULL */
    double *actual;
    const char *unit;
} Check;

typedef struct {
    const char *by, *boundary, *mirror;
    Words maps, ranges;
    const char *names[2]; /* of the columns of the reference and of the result, or NULL */
    bool reduced, cgs;
    int check_count;
    Check *checks;
    Source reference, result;

    char *key;     /* NULL if rows are matched by position */
    bool *covered; /* whether the result reaches each row of the reference */
} Comparison;

/* Fails on a --by, --map, --mirror or --range that no input could make sense of. */
void comparison_check(const Comparison *comparison);

/* Whether this argument of --by asks for rows to be matched by position. */
bool means_position(const char *by);

/* Makes both tables and finds the result's values at the reference's rows. */
void comparison_match(Comparison *comparison);

/* The steps of that. */
void keep_ranges(const Comparison *comparison, Table *table);
void check_ranges(const Comparison *comparison);
void check_maps(const Comparison *comparison);
bool is_mapped(const Comparison *comparison, const char *column);
void match_by_key(Comparison *comparison);
void match_in_cloud(Comparison *comparison);
void warn_of_length_units(const Comparison *comparison);

/*
 * A formula serves the reference if it can. It serves the result if that lacks the column, or if
 * the reference had no use for it. `unknown` holds the name that stopped each in the reference.
 */
void apply_maps(const Comparison *comparison, Table *table, const char **unknown);

/* The state of the result at each row of the reference, in a table with the same rows. */
Table *sample_at_reference(Comparison *comparison);

typedef struct {
    size_t compared, failed, outside, empty;
    size_t noisy;   /* compared rows whose allowance for noise dwarfs the tolerance */
    double allowed; /* before standard errors */
    double peak, rms;
    size_t worst, worst_excess; /* rows: the largest difference, and the furthest past its limit */
} Verdict;

Verdict check_judge(const Comparison *comparison, const Check *check);
double check_limit(const Check *check, const Verdict *verdict, size_t row);
bool check_fails_at(const Comparison *comparison, const Check *check, const Verdict *verdict,
                    size_t row);

/* Returns whether every check passes. */
bool write_verdicts(FILE *file, const Comparison *comparison, bool tap);
Table *table_of_differences(const Comparison *comparison);

void comparison_draw(const Comparison *comparison, const PlotRequest *request);

#endif
