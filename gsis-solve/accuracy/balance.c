#include "gsis-solve/accuracy/estimate.h"

#include "gsis-solve/accuracy/unseen.h"
#include "libgsis/base/memory.h"

#include <stdlib.h>

static void bound_total(const TotalsRow *rows, int count, int own, int total, Errors *errors)
{
    double others[CAUSE_COUNT] = {0};
    double sum = 0, gain = 0;
    for (int b = 0; b < count; b++) {
        sum += rows[b].at[total].value;
        for (Cause cause = 0; cause < CAUSE_COUNT; cause++) {
            const double error = errors->parts[cause][total * count + b];
            others[cause] += b == own ? 0 : error;
            gain += b == own ? error : -error;
        }
    }
    others[CAUSE_MESH] += fabs(sum);
    for (Cause cause = 0; cause < CAUSE_COUNT && gain > fabs(sum); cause++)
        errors->parts[cause][total * count + own] = others[cause];
}

/* A total that is not conserved has a large sum, and so keeps its own error. */
void bound_by_balance(const Survey *survey, Errors *errors)
{
    const int count = survey->mesh->boundary_count;
    TotalsRow *rows = NEW(TotalsRow, count);
    for (int b = 0; b < count; b++)
        rows[b] = survey_totals_row(survey, survey_sum(survey, &survey->mesh->boundaries[b]));
    for (int b = 0; b < count; b++) {
        const CaseBoundary *kind = survey_condition(survey, survey->mesh->boundaries[b].faces[0]);
        for (int total = 0; total < TOTAL_COUNT && is_stream(kind); total++)
            bound_total(rows, count, b, total, errors);
    }
    free(rows);
}
