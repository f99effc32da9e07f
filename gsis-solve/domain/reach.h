/* Which cells the gas can get to. */
#ifndef GSIS_REACH_H
#define GSIS_REACH_H

#include "gsis-solve/domain/domain.h"

/*
 * A cell of the whole domain that no path joins to the boundaries marked in `open`, or NO_INDEX.
 * If they have no faces, paths start from the first cell.
 */
Index cell_out_of_reach(const Domain *whole, const bool *open);

#endif
