#include "gsis-solve/accuracy/forerunner.h"

#include "libgsis/base/memory.h"
#include "libgsis/math/scalar.h"

#include <stdlib.h>
#include <string.h>

/* With less refinement each way than this, a difference is mostly chance. */
static const double LEAST_REFINEMENT = 1.15;

/* Domains whose volumes differ by more than this share are not the same one on other facets. */
static const double SAME_VOLUME = 0.1;

/* The order at which errors are taken to fall. It is 2 in smooth flow, and 1 at edges and shocks.
 */
static const double ORDER = 1.3;

/* Solutions can agree by chance, so a share of a trial's estimate always stands: the first where
 * two agree, and the second where three do. */
static const double LEFT_BY_TWO = 0.3, LEFT_BY_THREE = 0.1;

struct Forerunner {
    Accuracy *totals; /* in the order of the later mesh's boundaries */
    bool measured[CAUSE_COUNT];
    double refinement; /* of the later mesh, each way */
    bool same_mesh;
    int velocities;
};

/* The next line of a case's text that tells of the flow, and not of how it is solved; or NULL. */
static const char *next_line(const char *line, bool *skipping)
{
    while ((line = strchr(line, '\n')) && *++line) {
        if (*line == '[')
            *skipping = strncmp(line, "[velocities]", 12) == 0 || strncmp(line, "[solver]", 8) == 0;
        if (!*skipping && *line != '#')
            return line;
    }
    return NULL;
}

static bool is_same_flow(const Case *one, const Case *other)
{
    bool skipping[2] = {false, false};
    const char *a = one->text;
    const char *b = other->text;
    do {
        a = next_line(a, &skipping[0]);
        b = next_line(b, &skipping[1]);
    } while (a && b && strncmp(a, b, strcspn(a, "\n") + 1) == 0);
    return !a && !b && one->solver.mean_density == other->solver.mean_density;
}

static double volume_of(const Mesh *mesh)
{
    double volume = 0;
    for (Index c = 0; c < mesh->cell_count; c++)
        volume += mesh->cells[c].volume;
    return volume;
}

static bool is_same_domain(const Mesh *one, const Mesh *other)
{
    for (int b = 0; b < one->boundary_count; b++)
        if (!mesh_find_boundary(other, one->boundaries[b].name))
            return false;
    return fabs(volume_of(one) / volume_of(other) - 1) < SAME_VOLUME;
}

Forerunner *forerunner_new(const Survey *earlier, int velocities, const Case *setup,
                           const Mesh *mesh)
{
    if (!earlier->solution->converged || earlier->mesh->dimension != mesh->dimension ||
        !is_same_flow(earlier->setup, setup) || !is_same_domain(mesh, earlier->mesh))
        return NULL;
    Forerunner *forerunner = NEW(Forerunner, 1);
    *forerunner =
        (Forerunner){NEW(Accuracy, (size_t)mesh->boundary_count * TOTAL_COUNT),
                     .refinement = pow((double)mesh->cell_count / earlier->mesh->cell_count,
                                       1.0 / mesh->dimension),
                     .same_mesh = earlier->solution->mesh_fingerprint == mesh_fingerprint(mesh),
                     .velocities = velocities};
    for (Cause cause = 0; cause < CAUSE_COUNT; cause++)
        forerunner->measured[cause] = earlier->solution->errors.measured[cause] != NULL;
    Accuracy *all = survey_accuracy(earlier);
    for (int b = 0; b < mesh->boundary_count; b++) {
        const MeshBoundary *same = mesh_find_boundary(earlier->mesh, mesh->boundaries[b].name);
        memcpy(forerunner->totals + (size_t)b * TOTAL_COUNT,
               all + (same - earlier->mesh->boundaries) * TOTAL_COUNT, TOTAL_COUNT * sizeof *all);
    }
    free(all);
    return forerunner;
}

void forerunner_free(Forerunner *forerunner)
{
    if (forerunner)
        free(forerunner->totals);
    free(forerunner);
}

/* By Richardson's extrapolation; or, with no `refinement`, as the forerunner had measured it. */
static void revise(const Forerunner *forerunner, const Survey *survey, Cause cause,
                   double refinement, Errors *errors)
{
    const int count = survey->mesh->boundary_count;
    errors->measured[cause] = NEW(double, (size_t)count *TOTAL_COUNT);
    for (int b = 0; b < count; b++) {
        const TotalsRow row =
            survey_totals_row(survey, survey_sum(survey, &survey->mesh->boundaries[b]));
        for (int total = 0; total < TOTAL_COUNT; total++) {
            const Accuracy *earlier = &forerunner->totals[b * TOTAL_COUNT + total];
            double *error = &errors->parts[cause][total * count + b];
            double *found = &errors->measured[cause][total * count + b];
            double least = fmax(LEFT_BY_THREE * *error, earlier->parts[cause]);
            *found = earlier->measured[cause];
            if (refinement > 1) {
                least = fmax(LEFT_BY_THREE * *error, fmin(LEFT_BY_TWO * *error, *found));
                *found =
                    fabs(row.at[total].value - earlier->total.value) / (pow(refinement, ORDER) - 1);
            }
            *error = isnan(*found) ? *error : larger(*found, least);
        }
    }
}

void forerunner_sharpen(const Forerunner *forerunner, const Survey *survey, int velocities,
                        Errors *errors)
{
    const double finer_grid =
        pow((double)velocities / forerunner->velocities, survey_is_planar(survey) ? 0.5 : 1.0 / 3);
    const bool same_grid = fabs(log(finer_grid)) < log(LEAST_REFINEMENT);
    if (forerunner->refinement >= LEAST_REFINEMENT && same_grid)
        revise(forerunner, survey, CAUSE_MESH, forerunner->refinement, errors);
    else if (forerunner->same_mesh && forerunner->measured[CAUSE_MESH])
        revise(forerunner, survey, CAUSE_MESH, 1, errors);
    if (forerunner->same_mesh && finer_grid >= LEAST_REFINEMENT)
        revise(forerunner, survey, CAUSE_VELOCITIES, finer_grid, errors);
    else if (same_grid && forerunner->measured[CAUSE_VELOCITIES])
        revise(forerunner, survey, CAUSE_VELOCITIES, 1, errors);
}
