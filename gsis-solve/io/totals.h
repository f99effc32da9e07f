/* A converged run's last lines. */
#ifndef GSIS_TOTALS_H
#define GSIS_TOTALS_H

#include "libgsis/solution/survey.h"

/* Shows the largest of the main totals with their errors, and warns if one is far from sure. */
void show_totals(const Survey *survey);

#endif
