#include "gsis-solve/io/totals.h"

#include "libgsis/base/error.h"
#include "libgsis/solution/accuracy.h"

#include <stdlib.h>

enum { MOST_LINES = 8 };

/* An error of this share of its total's scale earns a warning. */
static const double DOUBTFUL = 0.05;

/* A total is worth a line if it is this share of its scale. */
static const double NOTABLE = 0.3;

static const char *const CURES[CAUSE_COUNT] = {
    [CAUSE_MESH] = "the mesh; refine it, or let gsis-run do so",
    [CAUSE_VELOCITIES] = "the velocity grid; raise [velocities] refine, or let gsis-run do so",
    [CAUSE_ITERATION] = "stopping early; give a smaller [solver] tolerance",
    [CAUSE_DOMAIN] = "the far field being near; move it further from the body",
};

/* Of an opening its flow of mass, and of a wall all that has a scale. */
static bool is_notable(const Survey *survey, int row, const Accuracy *accuracy)
{
    const MeshBoundary *boundary = &survey->mesh->boundaries[row / TOTAL_COUNT];
    return fabs(accuracy->total.value) > NOTABLE * accuracy->scale &&
           (survey_condition(survey, boundary->faces[0])->kind->wall ||
            row % TOTAL_COUNT == TOTAL_MASS);
}

void show_totals(const Survey *survey)
{
    const MeshBoundary *boundaries = survey->mesh->boundaries;
    Accuracy *all = survey_accuracy(survey);
    int worst = 0;
    double most = 0;
    for (int row = 0, lines = 0; row < survey->mesh->boundary_count * TOTAL_COUNT; row++) {
        const Accuracy *one = &all[row];
        if (is_notable(survey, row, one) && lines++ < MOST_LINES)
            progress("%s: %s = %.5g %s +- %.2g%% (%s)", boundaries[row / TOTAL_COUNT].name,
                     one->total.name, one->total.value, one->total.unit,
                     fmin(99, 100 * one->error / fabs(one->total.value)), CAUSE_NAMES[one->cause]);
        if (one->share > most) {
            most = one->share;
            worst = row;
        }
    }
    if (most > DOUBTFUL)
        warning("%s of \"%s\", %.3g %s, may be off by %.2g, mostly because of %s",
                all[worst].total.name, boundaries[worst / TOTAL_COUNT].name, all[worst].total.value,
                all[worst].total.unit, all[worst].error, CURES[all[worst].cause]);
    free(all);
}
