#include "gsis-solve/accuracy/estimate.h"

#include "gsis-solve/accuracy/unseen.h"
#include "libgsis/base/memory.h"

#include <stdlib.h>

/* Of a trial's change of a total, and of the sum of the magnitudes of its faces' changes. The
 * second guards against a change that cancels by chance. */
typedef struct {
    double net, gross;
} Weights;

/* Fitted so that nine in ten of the generated jobs are within their error. */
static const Weights OF_MESH = {1.5, 1}, OF_VELOCITIES = {0.7, 0.3};
static const double OF_FACETS = 0.65;

/* A total that vanishes too does so by symmetry or conservation, not by chance. So that guard is at
 * most this many times the total. */
static const double MOST_GUARD = 2;

static const double LAYER_IN_FORCE = 0.1;

void trials_free(Trials *trials)
{
    for (Cause cause = 0; cause < CAUSE_COUNT; cause++)
        free(trials->faces[cause]);
}

typedef struct {
    double net[TOTAL_COUNT], gross[TOTAL_COUNT];
} Changes;

static Changes changes_on(const Survey *survey, const MeshBoundary *boundary,
                          const FaceSolution *trial)
{
    Changes changes = {{0}, {0}};
    for (Index i = 0; trial && i < boundary->face_count; i++) {
        const Index face = boundary->faces[i];
        const FaceSolution *flows[2] = {survey_face(survey, face),
                                        &trial[face - survey->mesh->interior_face_count]};
        const TotalsRow before =
            survey_totals_row(survey, survey_face_totals(survey, face, flows[0]));
        const TotalsRow after =
            survey_totals_row(survey, survey_face_totals(survey, face, flows[1]));
        for (Total total = 0; total < TOTAL_COUNT; total++) {
            changes.net[total] += after.at[total].value - before.at[total].value;
            changes.gross[total] += fabs(after.at[total].value - before.at[total].value);
        }
    }
    return changes;
}

/* Forces feel an unresolved thermal layer far less than the heat does. */
static void add_wall_layers(const Survey *survey, const MeshBoundary *boundary,
                            const double *layers, double *errors)
{
    double sums[TOTAL_COUNT] = {0};
    for (Index i = 0; i < boundary->face_count; i++) {
        const Index face = boundary->faces[i];
        const TotalsRow row =
            survey_totals_row(survey, survey_face_totals(survey, face, survey_face(survey, face)));
        for (Total total = TOTAL_HEAT; total < TOTAL_COUNT; total++)
            sums[total] += (total <= TOTAL_HEAT_KINETIC ? 1 : LAYER_IN_FORCE) *
                           layers[face - survey->mesh->interior_face_count] * row.at[total].value;
    }
    for (Total total = 0; total < TOTAL_COUNT; total++)
        errors[total] += fabs(sums[total]);
}

Errors estimate_errors(const Survey *survey, const Trials *trials, const FaceSolution *previous)
{
    const int count = survey->mesh->boundary_count;
    const Weights weights[CAUSE_COUNT] = {[CAUSE_MESH] = OF_MESH,
                                          [CAUSE_VELOCITIES] = OF_VELOCITIES,
                                          [CAUSE_ITERATION] = {trials->remainder, 0}};
    double *facets = facet_errors(survey);
    double *layers = layer_errors(survey);
    const double confinement = confinement_error(survey);
    Errors errors = {.columns = TOTAL_COUNT};
    for (Cause cause = 0; cause < CAUSE_COUNT; cause++)
        errors.parts[cause] = NEW(double, (size_t)count *TOTAL_COUNT);
    for (int b = 0; b < count; b++) {
        const MeshBoundary *boundary = &survey->mesh->boundaries[b];
        const TotalsRow row = survey_totals_row(survey, survey_sum(survey, boundary));
        double unseen[CAUSE_COUNT][TOTAL_COUNT] = {{0}};
        for (Total total = 0; total < TOTAL_COUNT; total++) {
            const double size = fabs(row.at[total].value);
            unseen[CAUSE_MESH][total] = OF_FACETS * facets[b] * size;
            unseen[CAUSE_DOMAIN][total] = total == TOTAL_AREA ? 0 : confinement * size;
        }
        add_wall_layers(survey, boundary, layers, unseen[CAUSE_MESH]);
        for (Cause cause = 0; cause < CAUSE_COUNT; cause++) {
            const Changes changes = changes_on(
                survey, boundary, cause == CAUSE_ITERATION ? previous : trials->faces[cause]);
            for (int total = 0; total < TOTAL_COUNT; total++)
                errors.parts[cause][total * count + b] =
                    unseen[cause][total] + weights[cause].net * fabs(changes.net[total]) +
                    fmin(weights[cause].gross * changes.gross[total],
                         MOST_GUARD * fabs(row.at[total].value));
        }
    }
    free(facets);
    free(layers);
    return errors;
}
