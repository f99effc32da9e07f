/* New columns from formulas such as (f_mean[2] - p0) / 1.3, with their standard errors. */
#ifndef GSIS_DERIVED_H
#define GSIS_DERIVED_H

#include "libgsis/case/case.h"
#include "libgsis/table/table.h"

/*
 * Adds the column `name`, and NAME_err if the formula's columns have errors. `setup`, if not NULL,
 * gives the constants. Returns NULL, or else the place in `formula` of a name that is unknown.
 */
const char *derive_column(Table *table, const char *name, const char *formula, const Case *setup);

/* The column NAME_err, or NULL. */
const Column *error_column(const Table *table, const char *name);

/* A column of numbers; fails if it is missing, or at the first of its cells that is text. */
const Column *numeric_column(const Table *table, const char *name);

#endif
