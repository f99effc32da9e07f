#include "gsis-solve/io/record.h"

#include "gsis-solve/io/state.h"
#include "libgsis/base/memory.h"

#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>

Record record_begin(const Request *request, const Run *run, Sources *sources, double started)
{
    Record record = {request, run, sources, .started = started};
    record.solution = (Solution){
        .setup = run->setup,
        .mesh_fingerprint = sources->fingerprint,
        .cell_count = sources->cell_count,
        .face_count = sources->face_count,
        .boundary_count = sources->boundary_count,
        .cells = NEW(CellSolution, sources->cell_count),
        .faces = NEW(FaceSolution, sources->face_count),
        .mesh_parts = run->layout.parts,
        .velocity_groups = run->layout.groups,
    };
    record.areas = NEW(double, sources->face_count);
    record.previous = NEW(FaceSolution, sources->face_count);
    if (sources->resuming) {
        Solution *earlier = sources->earlier;
        record.solution.history = earlier->history;
        earlier->history = (History){0};
        record.solution.iterations = record.solution.resumed_at = earlier->iterations;
        record.started -= earlier->seconds;
        record.earlier_kinetic = earlier->seconds_kinetic;
        record.earlier_synthetic = earlier->seconds_synthetic;
    }
    if (sources->earlier)
        solution_free(sources->earlier);
    sources->earlier = NULL;
    return record;
}

void record_free(Record *record)
{
    const Solution *solution = &record->solution;
    const History *history = &solution->history;
    void *arrays[] = {solution->cells,           solution->faces,          record->areas,
                      history->iteration,        history->change,          history->mass_balance,
                      history->energy_balance,   history->seconds,         history->heat_out,
                      history->heat_out_kinetic, history->momentum_balance};
    for (size_t i = 0; i < sizeof arrays / sizeof *arrays; i++)
        free(arrays[i]);
    free(record->previous);
    errors_free(&record->solution.errors);
}

/* Grows a history column of `rows` rows by one, and returns the new row. */
static double *new_row(double **column, int rows, int width)
{
    *column = reallocate(*column, (size_t)(rows + 1) * (size_t)width, sizeof(double));
    return *column + (size_t)rows * (size_t)width;
}

static void extend_history(Record *record, const Report *report)
{
    Solution *solution = &record->solution;
    History *history = &solution->history;
    const int row = history->length++;
    history->iteration = reallocate(history->iteration, (size_t)history->length, sizeof(int));
    history->iteration[row] = solution->iterations;
    *new_row(&history->change, row, 1) = report->change;
    *new_row(&history->mass_balance, row, 1) = report->balance.mass;
    *new_row(&history->energy_balance, row, 1) = report->balance.energy;
    *new_row(&history->momentum_balance, row, 1) = report->balance.momentum;
    *new_row(&history->seconds, row, 1) = solution->seconds;
    double *heat = new_row(&history->heat_out, row, solution->boundary_count);
    double *kinetic = new_row(&history->heat_out_kinetic, row, solution->boundary_count);
    for (int b = 0; b < solution->boundary_count; b++) {
        const MeshBoundary *boundary = &record->sources->boundaries[b];
        heat[b] = kinetic[b] = 0;
        for (Index i = 0; i < boundary->face_count; i++) {
            const FaceSolution *face = &solution->faces[boundary->faces[i]];
            heat[b] += record->areas[boundary->faces[i]] * face_heat_flux(face, face->energy);
            kinetic[b] +=
                record->areas[boundary->faces[i]] * face_heat_flux(face, face->energy_kinetic);
        }
    }
}

void record_iteration(Record *record, const Iteration *iteration, const Report *report)
{
    enum { ALWAYS_SHOWN = 200, THEN_EVERY = 100 };
    Solution *solution = &record->solution;
    solution->iterations++;
    solution->converged = report->verdict == VERDICT_CONVERGED;
    solution->seconds = seconds_now() - record->started;
    memcpy(record->previous, solution->faces, (size_t)solution->face_count * sizeof(FaceSolution));
    state_gather_faces(record->run, &iteration->result, solution->faces, record->areas);
    if (!is_root())
        return;
    extend_history(record, report);
    const bool first = solution->iterations == solution->resumed_at + 1;
    if (first)
        progress("iteration   change   error    mass  energy momentum   inner  seconds");
    if (first || solution->iterations <= ALWAYS_SHOWN || solution->iterations % THEN_EVERY == 0 ||
        solution->converged)
        progress("%9d %8.2e %7.1e %7.1e %7.1e %8.1e %3d/%-3d %8.*f", solution->iterations,
                 report->change, report->error, report->balance.mass, report->balance.energy,
                 report->balance.momentum, report->inner.steps, report->inner.products,
                 solution->seconds < 1e4 ? 2 : 0, solution->seconds);
}

void record_state(Record *record, const Iteration *iteration)
{
    Solution *solution = &record->solution;
    struct rusage usage;
    state_gather_cells(record->run, &iteration->result, solution->cells);
    state_gather_faces(record->run, &iteration->result, solution->faces, record->areas);
    getrusage(RUSAGE_SELF, &usage);
    solution->peak_memory = all_sum(1024.0 * (double)usage.ru_maxrss);
    solution->seconds = seconds_now() - record->started;
    solution->seconds_kinetic = record->earlier_kinetic + iteration->seconds_kinetic;
    solution->seconds_synthetic = record->earlier_synthetic + iteration->seconds_synthetic;
}
