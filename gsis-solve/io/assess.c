#include "gsis-solve/io/assess.h"

#include "gsis-solve/accuracy/trials.h"
#include "gsis-solve/io/state.h"
#include "gsis-solve/io/totals.h"
#include "libgsis/base/memory.h"

#include <stdlib.h>

static FaceSolution *gathered(const Record *record, const Flow *flow)
{
    FaceSolution *faces = NEW(FaceSolution, record->solution.face_count);
    state_gather_faces(record->run, flow, faces, record->areas);
    return faces;
}

static Quadrature coarser_quadrature(const Record *record)
{
    Quadrature coarser = {0};
    if (is_root() && record->sources->grid->coarser)
        coarser =
            quadrature_make(record->sources->grid->coarser, record->run->model.units.thermal_speed);
    quadrature_share(&coarser);
    return coarser;
}

Trials assess_by_trials(const Record *record, Run *run, Iteration *iteration, const Report *last)
{
    const int taken = record->solution.iterations - record->solution.resumed_at;
    Trials trials = {.remainder = iteration_remainder(iteration, last)};
    if (last->verdict != VERDICT_CONVERGED) {
        trials.remainder = larger(trials.remainder, taken);
        return trials;
    }
    Flow answer = flow_make(&run->partition.piece);
    flow_copy(&run->partition.piece, &answer, &iteration->result);
    trial_of_mesh(run, iteration, &answer, taken);
    trials.faces[CAUSE_MESH] = gathered(record, &iteration->result);
    if (trial_of_velocities(run, iteration, coarser_quadrature(record), &answer, taken))
        trials.faces[CAUSE_VELOCITIES] = gathered(record, &iteration->result);
    flow_free(&answer);
    return trials;
}

void assess_errors(Record *record, const Trials *trials)
{
    const Sources *sources = record->sources;
    Solution *solution = &record->solution;
    Survey survey = {"the solution", mesh_read(sources->mesh_source), solution, solution->setup,
                     NULL};
    survey.conditions = case_assign_faces(survey.setup, survey.mesh);
    const bool stepped = solution->iterations - solution->resumed_at > 1;
    solution->errors = estimate_errors(&survey, trials, stepped ? record->previous : NULL);
    if (sources->forerunner && solution->converged)
        forerunner_sharpen(sources->forerunner, &survey, sources->grid->count, &solution->errors);
    bound_by_balance(&survey, &solution->errors);
    if (solution->converged)
        show_totals(&survey);
    mesh_free(survey.mesh);
    free(survey.conditions);
}
