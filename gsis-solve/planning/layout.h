/* Divides the ranks into mesh parts and velocity groups, within the memory at hand. */
#ifndef GSIS_LAYOUT_H
#define GSIS_LAYOUT_H

#include "gsis-solve/outer/run.h"

/* On the root. Fails if the run cannot fit. `neighbours` is the number of ranks on its machine. */
Layout layout_choose(const Run *run, const Domain *whole, int ranks, int neighbours);

/* Prints what --dry-run reports, and only warns of a run that cannot fit. */
void layout_report(const Run *run, const Domain *whole, int ranks, int neighbours);

#endif
