/* One dataset a quantity. The tables below say where each lies in the structures. */
#include "libgsis/solution/solution.h"

#include "libgsis/base/memory.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    const char *name;
    size_t offset, columns;
} Member;

static const Member cell_members[] = {
    {"rho", offsetof(CellSolution, rho), 1},       {"u", offsetof(CellSolution, u), 3},
    {"T", offsetof(CellSolution, temperature), 1}, {"q", offsetof(CellSolution, q), 3},
    {"stress", offsetof(CellSolution, stress), 6}, {0},
};

/* Of the first kind of mode. Each that the gas has is stored, with its suffix. */
static const Member mode_members[] = {
    {"T", offsetof(CellSolution, modes[0].temperature), 1},
    {"q", offsetof(CellSolution, modes[0].q), 3},
    {0},
};

static const Member face_members[] = {
    {"mass", offsetof(FaceSolution, mass), 1},
    {"momentum", offsetof(FaceSolution, momentum), 3},
    {"energy", offsetof(FaceSolution, energy), 1},
    {"energy_kinetic", offsetof(FaceSolution, energy_kinetic), 1},
    {"T_w", offsetof(FaceSolution, temperature), 1},
    {"rho_w", offsetof(FaceSolution, rho), 1},
    {"wall_velocity", offsetof(FaceSolution, wall_velocity), 3},
    {0},
};

/* A bundle of format 1 may lack these. */
static const Member later_face_members[] = {
    {"impingement", offsetof(FaceSolution, impingement), 1},
    {0},
};

/* An array of structures and the group that holds it. */
typedef struct {
    const char *group;
    const Member *members;
    void *items;
    size_t count, size;
    bool shown;         /* to ParaView */
    const char *suffix; /* of the names, or NULL */
} Records;

static Records cell_records(const Solution *solution)
{
    return (Records){"solution/cells",     cell_members,
                     solution->cells,      (size_t)solution->cell_count,
                     sizeof(CellSolution), .shown = true};
}

static Records mode_records(const Solution *solution, ModeName name)
{
    Records records = cell_records(solution);
    records.members = mode_members;
    records.items = (char *)records.items + name * sizeof *solution->cells->modes;
    records.suffix = MODE_KINDS[name]->suffix;
    return records;
}

static Records face_records(const Solution *solution)
{
    return (Records){"solution/faces",     face_members,
                     solution->faces,      (size_t)solution->face_count,
                     sizeof(FaceSolution), .shown = false};
}

static Records later_face_records(const Solution *solution)
{
    Records records = face_records(solution);
    records.members = later_face_members;
    return records;
}

static void *place_of(Records records, size_t row, const Member *member)
{
    return (char *)records.items + row * records.size + member->offset;
}

static char *dataset_of(Records records, const Member *member)
{
    return string_format("%s/%s%s%s", records.group, member->name, records.suffix ? "_" : "",
                         records.suffix ? records.suffix : "");
}

static void write_records(Bundle *bundle, Records records)
{
    for (const Member *member = records.members; member->name; member++) {
        const size_t columns = member->columns;
        double *values = NEW(double, records.count *columns);
        for (size_t row = 0; row < records.count; row++)
            memcpy(values + row * columns, place_of(records, row, member),
                   columns * sizeof *values);
        char *name = dataset_of(records, member);
        bundle_write_array(bundle, name, ELEMENT_DOUBLE, values, records.count, columns);
        if (records.shown)
            bundle_show_cell_data(bundle, name, strrchr(name, '/') + 1);
        free(name);
        free(values);
    }
}

static void read_records(const Bundle *bundle, Records records)
{
    for (const Member *member = records.members; member->name; member++) {
        const size_t columns = member->columns;
        char *name = dataset_of(records, member);
        double *values = bundle_read_array(bundle, name, ELEMENT_DOUBLE, records.count, columns);
        for (size_t row = 0; row < records.count; row++)
            memcpy(place_of(records, row, member), values + row * columns,
                   columns * sizeof *values);
        free(name);
        free(values);
    }
}

/* The pressure and the number density follow from the rest; they are stored for ParaView alone. */
static void write_derived_fields(Bundle *bundle, const Solution *solution)
{
    const Gas *gas = &solution->setup->gas;
    const size_t count = (size_t)solution->cell_count;
    double *values = NEW(double, count);
    for (size_t i = 0; i < count; i++)
        values[i] = solution->cells[i].rho / gas_mass(gas);
    bundle_write_array(bundle, "solution/cells/n", ELEMENT_DOUBLE, values, count, 1);
    bundle_show_cell_data(bundle, "solution/cells/n", "n");
    for (size_t i = 0; i < count; i++)
        values[i] *= BOLTZMANN * solution->cells[i].temperature;
    bundle_write_array(bundle, "solution/cells/p", ELEMENT_DOUBLE, values, count, 1);
    bundle_show_cell_data(bundle, "solution/cells/p", "p");
    free(values);
}

typedef struct {
    const char *name;
    double **values;
    size_t columns;
    bool optional; /* a bundle of format 1 may lack it */
} Series;

enum { SERIES_COUNT = 7 };

static Series history_series(History *history, int boundary_count, int k)
{
    const Series series[SERIES_COUNT] = {
        {"solution/history/change", &history->change, 1, false},
        {"solution/history/mass_balance", &history->mass_balance, 1, false},
        {"solution/history/energy_balance", &history->energy_balance, 1, false},
        {"solution/history/seconds", &history->seconds, 1, false},
        {"solution/history/Q_out", &history->heat_out, (size_t)boundary_count, false},
        {"solution/history/Q_out_kinetic", &history->heat_out_kinetic, (size_t)boundary_count,
         false},
        {"solution/history/momentum_balance", &history->momentum_balance, 1, true},
    };
    return series[k];
}

static void write_history(Bundle *bundle, History history, int boundary_count)
{
    const size_t rows = (size_t)history.length;
    if (rows == 0)
        return;
    bundle_write_array(bundle, "solution/history/iteration", ELEMENT_INT32, history.iteration, rows,
                       1);
    for (int k = 0; k < SERIES_COUNT; k++) {
        const Series series = history_series(&history, boundary_count, k);
        bundle_write_array(bundle, series.name, ELEMENT_DOUBLE, *series.values, rows,
                           series.columns);
    }
}

static int checked_count(const Bundle *bundle, const char *name, double value)
{
    if (!(value >= 0 && value <= INT_MAX))
        fail(STATUS_BAD_INPUT, "%s is damaged: %s cannot be %g", bundle_name(bundle), name, value);
    return (int)value;
}

static int read_count(const Bundle *bundle, const char *name)
{
    return checked_count(bundle, name, bundle_read_number(bundle, name));
}

static int count_rows(const Bundle *bundle, const char *name)
{
    return checked_count(bundle, name, (double)bundle_rows(bundle, name));
}

static double *unknown_values(size_t count)
{
    double *values = NEW(double, count);
    for (size_t i = 0; i < count; i++)
        values[i] = NAN;
    return values;
}

static History read_history(const Bundle *bundle, int boundary_count)
{
    History history = {0};
    if (!bundle_holds(bundle, "solution/history/iteration"))
        return history;
    history.length = count_rows(bundle, "solution/history/iteration");
    const size_t rows = (size_t)history.length;
    history.iteration =
        bundle_read_array(bundle, "solution/history/iteration", ELEMENT_INT32, rows, 1);
    for (int k = 0; k < SERIES_COUNT; k++) {
        const Series series = history_series(&history, boundary_count, k);
        *series.values =
            series.optional && !bundle_holds(bundle, series.name)
                ? unknown_values(rows * series.columns)
                : bundle_read_array(bundle, series.name, ELEMENT_DOUBLE, rows, series.columns);
    }
    return history;
}

const char *const CAUSE_NAMES[CAUSE_COUNT] = {"mesh", "velocities", "iteration", "domain"};

static void write_parts(Bundle *bundle, const char *group, double *const *parts, int columns,
                        int boundary_count)
{
    for (Cause cause = 0; cause < CAUSE_COUNT; cause++) {
        char *name = string_format("solution/%s/%s", group, CAUSE_NAMES[cause]);
        if (parts[cause])
            bundle_write_array(bundle, name, ELEMENT_DOUBLE, parts[cause], (size_t)columns,
                               (size_t)boundary_count);
        free(name);
    }
}

static void write_errors(Bundle *bundle, const Errors *errors, int boundary_count)
{
    write_parts(bundle, "errors", errors->parts, errors->columns, boundary_count);
    write_parts(bundle, "measured", errors->measured, errors->columns, boundary_count);
}

static Errors read_errors(const Bundle *bundle, int boundary_count)
{
    Errors errors = {0};
    if (!bundle_holds(bundle, "solution/errors/mesh"))
        return errors;
    errors.columns = count_rows(bundle, "solution/errors/mesh");
    const size_t rows = (size_t)errors.columns;
    for (Cause cause = 0; cause < CAUSE_COUNT; cause++) {
        char *name = string_format("solution/errors/%s", CAUSE_NAMES[cause]);
        char *measured = string_format("solution/measured/%s", CAUSE_NAMES[cause]);
        errors.parts[cause] =
            bundle_read_array(bundle, name, ELEMENT_DOUBLE, rows, (size_t)boundary_count);
        if (bundle_holds(bundle, measured))
            errors.measured[cause] =
                bundle_read_array(bundle, measured, ELEMENT_DOUBLE, rows, (size_t)boundary_count);
        free(measured);
        free(name);
    }
    return errors;
}

void errors_free(Errors *errors)
{
    for (Cause cause = 0; cause < CAUSE_COUNT; cause++) {
        free(errors->parts[cause]);
        free(errors->measured[cause]);
    }
}

void solution_write(Bundle *bundle, const Solution *solution)
{
    bundle_write_text(bundle, "solution/case", solution->setup->text);
    bundle_write_array(bundle, "solution/mesh_fingerprint", ELEMENT_INT64,
                       &solution->mesh_fingerprint, 1, 1);
    bundle_write_number(bundle, "solution/boundary_count", solution->boundary_count);
    bundle_write_number(bundle, "solution/iterations", solution->iterations);
    bundle_write_number(bundle, "solution/resumed_at", solution->resumed_at);
    bundle_write_number(bundle, "solution/converged", solution->converged);
    bundle_write_number(bundle, "solution/seconds", solution->seconds);
    bundle_write_number(bundle, "solution/seconds_kinetic", solution->seconds_kinetic);
    bundle_write_number(bundle, "solution/seconds_synthetic", solution->seconds_synthetic);
    bundle_write_number(bundle, "solution/mesh_parts", solution->mesh_parts);
    bundle_write_number(bundle, "solution/velocity_groups", solution->velocity_groups);
    bundle_write_number(bundle, "solution/peak_memory", solution->peak_memory);
    write_records(bundle, cell_records(solution));
    for (ModeName name = 0; name < MAX_MODES; name++)
        if (gas_find_mode(&solution->setup->gas, name) >= 0)
            write_records(bundle, mode_records(solution, name));
    write_derived_fields(bundle, solution);
    write_records(bundle, face_records(solution));
    write_records(bundle, later_face_records(solution));
    write_history(bundle, solution->history, solution->boundary_count);
    if (solution->errors.columns > 0)
        write_errors(bundle, &solution->errors, solution->boundary_count);
}

static Case *read_case(const Bundle *bundle)
{
    char *text = bundle_read_text(bundle, "solution/case");
    char *name = string_format("the case in %s", bundle_name(bundle));
    Case *setup = case_parse(name, text, 0, NULL);
    case_fit_dimension(setup, read_count(bundle, "mesh/dimension"));
    free(name);
    free(text);
    return setup;
}

static void read_run(const Bundle *bundle, Solution *solution)
{
    uint64_t *fingerprint =
        bundle_read_array(bundle, "solution/mesh_fingerprint", ELEMENT_INT64, 1, 1);
    solution->mesh_fingerprint = *fingerprint;
    free(fingerprint);
    solution->boundary_count = read_count(bundle, "solution/boundary_count");
    solution->iterations = read_count(bundle, "solution/iterations");
    solution->resumed_at = read_count(bundle, "solution/resumed_at");
    solution->converged = read_count(bundle, "solution/converged") != 0;
    solution->seconds = bundle_read_number(bundle, "solution/seconds");
    solution->seconds_kinetic = bundle_read_number(bundle, "solution/seconds_kinetic");
    solution->seconds_synthetic = bundle_read_number(bundle, "solution/seconds_synthetic");
    solution->mesh_parts = read_count(bundle, "solution/mesh_parts");
    solution->velocity_groups = read_count(bundle, "solution/velocity_groups");
    solution->peak_memory = bundle_read_number(bundle, "solution/peak_memory");
    solution->history = read_history(bundle, solution->boundary_count);
    solution->errors = read_errors(bundle, solution->boundary_count);
}

Solution *solution_read(const Bundle *bundle)
{
    bundle_require(bundle, PART_SOLUTION);
    Solution *solution = NEW(Solution, 1);
    solution->setup = read_case(bundle);
    read_run(bundle, solution);

    solution->cell_count = count_rows(bundle, "solution/cells/rho");
    solution->cells = NEW(CellSolution, solution->cell_count);
    read_records(bundle, cell_records(solution));
    for (ModeName name = 0; name < MAX_MODES; name++) {
        for (Index i = 0; i < solution->cell_count; i++)
            solution->cells[i].modes[name].temperature = solution->cells[i].temperature;
        if (gas_find_mode(&solution->setup->gas, name) >= 0)
            read_records(bundle, mode_records(solution, name));
    }

    solution->face_count = count_rows(bundle, "solution/faces/mass");
    solution->faces = NEW(FaceSolution, solution->face_count);
    read_records(bundle, face_records(solution));
    for (Index i = 0; i < solution->face_count; i++)
        solution->faces[i].impingement = NAN;
    if (bundle_holds(bundle, "solution/faces/impingement"))
        read_records(bundle, later_face_records(solution));
    return solution;
}

void solution_free(Solution *solution)
{
    if (!solution)
        return;
    case_free(solution->setup);
    free(solution->cells);
    free(solution->faces);
    errors_free(&solution->errors);
    free(solution->history.iteration);
    for (int k = 0; k < SERIES_COUNT; k++)
        free(*history_series(&solution->history, 0, k).values);
    free(solution);
}
