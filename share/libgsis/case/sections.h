/* The reader of a case's [boundary NAME] sections. */
#ifndef GSIS_CASE_SECTIONS_H
#define GSIS_CASE_SECTIONS_H

#include "libgsis/case/case.h"
#include "libgsis/ini/keys.h"

/* Needs the gas, the reference state and the geometry. */
void case_read_boundaries(KeyReader *reader, Case *setup);

#endif
