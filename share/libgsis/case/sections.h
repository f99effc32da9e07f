/* The readers of a case's [boundary NAME] sections. */
#ifndef GSIS_CASE_SECTIONS_H
#define GSIS_CASE_SECTIONS_H

#include "libgsis/case/case.h"
#include "libgsis/ini/keys.h"

/* Needs the gas, the reference state and the geometry. */
void case_read_boundaries(KeyReader *reader, Case *setup);

/* Both return false if the entry is not theirs, and list what is wrong with one that is. */
bool read_formula_key(KeyReader *reader, const BoundaryKey *key, const KeyEntry *entry,
                      CaseBoundary *boundary);
bool read_table_key(KeyReader *reader, const BoundaryKey *key, const KeyEntry *entry,
                    CaseBoundary *boundary);

/* Adds one to the boundary, for the caller to give it its formula or its table. */
struct Profile *boundary_add_profile(CaseBoundary *boundary, const BoundaryKey *key, int component,
                                     const KeyEntry *entry);

/* Why no wall can have these coefficients, and the key to blame; or NULL. */
const char *wall_fault(const CaseBoundary *wall, const char **key);

#endif
