#include "gsis-probe/probe.h"

#include "libgsis/base/memory.h"
#include "libgsis/base/output.h"
#include "libgsis/base/text.h"
#include "libgsis/solution/accuracy.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { DEFAULT_POINTS = 101, MOST_POINTS = 1000000, ANY_PART = -1 };

static Table *totals(const Probe *probe)
{
    return survey_totals(probe->survey);
}

static Table *accuracy(const Probe *probe)
{
    if (probe->reduced)
        fail(STATUS_BAD_INPUT, "the table \"accuracy\" is in SI units, and takes no --reduced");
    if (probe->survey->solution->errors.columns == 0)
        warning(
            "%s has no estimate of its errors; to add one, run vgrid, then gsis-solve --from it",
            probe->survey->name);
    return survey_accuracy_table(probe->survey, probe->causes);
}

static Table *surface(const Probe *probe)
{
    const FaceList list = survey_faces(probe->survey, probe->boundary);
    Table *table = survey_surface(probe->survey, list);
    free(list.faces);
    return table;
}

static Table *cells(const Probe *probe)
{
    return survey_cells(probe->survey);
}

static Table *stored_table(const Probe *probe)
{
    return table_read(probe->bundle);
}

typedef struct {
    const char *name, *arguments;
    Table *(*make)(const Probe *probe);
    int argument_count;
    int needs; /* a BundlePart */
    View view;
} Kind;

static const Kind kinds[] = {
    {"info", "", probe_info, 0, ANY_PART, VIEW_NONE},
    {"boundaries", "", probe_boundaries, 0, PART_MESH, VIEW_NAMES},
    {"velocities", "", probe_velocities, 0, PART_VELOCITIES, VIEW_GRID},
    {"totals", "", totals, 0, PART_SOLUTION, VIEW_NAMES},
    {"accuracy", "", accuracy, 0, PART_SOLUTION, VIEW_NONE},
    {"surface", "NAME", surface, 1, PART_SOLUTION, VIEW_SURFACE},
    {"walls", "", probe_walls, 0, PART_SOLUTION, VIEW_SURFACE},
    {"line", "X,Y[,Z] X,Y[,Z]", probe_line, 2, PART_SOLUTION, VIEW_LINE},
    {"cells", "", cells, 0, PART_SOLUTION, VIEW_FIELD},
    {"history", "", probe_history, 0, PART_SOLUTION, VIEW_HISTORY},
    {"conductance", "INLET OUTLET", probe_conductance, 2, PART_SOLUTION, VIEW_NONE},
    {"table", "", stored_table, 0, PART_TABLE, VIEW_NONE},
};

enum { KIND_COUNT = sizeof kinds / sizeof *kinds };

static const char epilogue[] =
    "WHAT is one of:\n"
    "  info                      sizes, convergence, reference scales and commands\n"
    "  boundaries                the faces and area of each boundary\n"
    "  velocities                the velocity grid and its weights\n"
    "  totals                    mass flow, heat flow and force on each boundary\n"
    "  accuracy                  each of those totals with its estimated error\n"
    "  surface NAME              pressure, shear and heat flux on each face of a boundary\n"
    "  walls                     the same on all walls together\n"
    "  line X,Y[,Z] X,Y[,Z]      the gas along a line, given in metres\n"
    "  cells                     the gas in every cell\n"
    "  history                   the change and the heat flows of each iteration\n"
    "  conductance INLET OUTLET  mass flow, conductance and transmission probability\n"
    "  table                     the table that a table bundle holds\n"
    "\n"
    "Several bundles give one table with a column \"source\", and one picture with a curve each.";

typedef enum { FORMAT_CSV, FORMAT_HDF5, FORMAT_VTU } Format;

typedef struct {
    const char *output, *format, *columns, *area, *units;
    int points;
    bool reduced, causes;
    PlotRequest plot;
    Drawing drawing;
} Request;

static const Kind *find_kind(Words operands)
{
    const char *names[KIND_COUNT];
    for (int k = 0; k < KIND_COUNT; k++) {
        names[k] = kinds[k].name;
        if (operands.count == 0 || strcmp(operands.items[0], names[k]) != 0)
            continue;
        if (operands.count <= kinds[k].argument_count)
            fail(STATUS_BAD_INPUT, "%s needs %s", names[k], kinds[k].arguments);
        return &kinds[k];
    }
    if (operands.count == 0)
        fail(STATUS_BAD_INPUT, "say which table to make: %s", text_list(names, KIND_COUNT));
    const char *closest = text_closest(operands.items[0], names, KIND_COUNT);
    if (closest)
        fail(STATUS_BAD_INPUT, "no table is called \"%s\"; did you mean %s?", operands.items[0],
             closest);
    fail(STATUS_BAD_INPUT, "no table is called \"%s\"; the first word must be %s",
         operands.items[0], text_list(names, KIND_COUNT));
}

static Format choose_format(const Request *request)
{
    static const char *const names[] = {"csv", "hdf5", "vtu"};
    if (!request->format && path_names_hdf5(request->output))
        return FORMAT_HDF5;
    if (!request->format)
        return path_ends_in(request->output, ".vtu") ? FORMAT_VTU : FORMAT_CSV;
    for (Format format = FORMAT_CSV; format <= FORMAT_VTU; format++)
        if (strcmp(request->format, names[format]) == 0)
            return format;
    fail(STATUS_BAD_INPUT, "--format takes csv, hdf5 or vtu, not \"%s\"", request->format);
}

/* All that can be refused before a bundle arrives, which in a pipe may take hours. */
static Probe check_request(const Request *request, const Kind *kind, Words operands, int count)
{
    Probe probe = {.arguments = operands.items + 1,
                   .points = request->points ? request->points : DEFAULT_POINTS,
                   .reduced = request->reduced,
                   .causes = request->causes};
    probe.boundary = kind->make == surface ? probe.arguments[0] : NULL;
    if (kind->make == surface && operands.count == 2 && path_names_hdf5(operands.items[1]) &&
        access(operands.items[1], F_OK) == 0)
        fail(STATUS_BAD_INPUT, "surface needs a boundary's name before %s", operands.items[1]);
    if (request->points && kind->view != VIEW_LINE)
        fail(STATUS_BAD_INPUT, "--points is for the table \"line\"");
    if (request->units && (request->reduced || kind->make == accuracy))
        fail(STATUS_BAD_INPUT, "--units goes with neither --reduced nor the table \"accuracy\"");
    if (request->units)
        survey_convert(NULL, request->units);
    if (request->causes && kind->make != accuracy)
        fail(STATUS_BAD_INPUT, "--causes is for the table \"accuracy\"");
    if (request->points > MOST_POINTS)
        fail(STATUS_BAD_INPUT, "--points is limited to %d", MOST_POINTS);
    for (int k = 0; kind->view == VIEW_LINE && k < 2; k++)
        (void)probe_parse_point(probe.arguments[k]);
    if (request->area && kind->make != probe_conductance)
        fail(STATUS_BAD_INPUT, "--area is for the table \"conductance\"");
    if (request->area && (!number_parse(request->area, &probe.area) || probe.area <= 0))
        fail(STATUS_BAD_INPUT, "--area needs a positive number, not \"%s\"", request->area);
    if (request->plot.path && kind->view == VIEW_NONE)
        fail(STATUS_BAD_INPUT, "the table \"%s\" has no picture", kind->name);
    if (request->plot.labels.count > count)
        fail(STATUS_BAD_INPUT, "there are more labels than bundles");
    plot_check(&request->plot, request->output);
    for (int k = 1 + kind->argument_count; k < operands.count; k++)
        output_spare_input(request->output, operands.items[k]);

    const Format format = choose_format(request);
    if (format == FORMAT_VTU &&
        ((kind->view != VIEW_FIELD && kind->view != VIEW_SURFACE) || count > 1))
        fail(STATUS_BAD_INPUT, "a .vtu file takes the cells or a surface of one bundle");
    if (format == FORMAT_HDF5)
        bundle_check_output(request->output);
    else
        output_check(request->output);
    return probe;
}

static Table *make_table(const Kind *kind, Probe *probe, const char *path)
{
    Bundle *bundle = probe->bundle = bundle_open(path);
    if (kind->needs != ANY_PART)
        bundle_require(bundle, (BundlePart)kind->needs);
    if (probe->reduced && !bundle_has(bundle, PART_SOLUTION))
        fail(STATUS_BAD_INPUT,
             "--reduced needs the reference scales of a solution, and %s has none",
             bundle_name(bundle));
    if (bundle_has(bundle, PART_MESH) || bundle_has(bundle, PART_SOLUTION))
        probe->survey = survey_read(bundle);
    if (kind->needs == PART_SOLUTION && kind->view != VIEW_HISTORY)
        survey_warn_unconverged(probe->survey);
    Table *table = kind->make(probe);
    if (probe->reduced)
        survey_reduce(probe->survey, table);
    return table;
}

static Table *join_tables(const Request *request, Table *const *tables, int count)
{
    size_t rows = 0;
    for (int k = 0; k < count; k++)
        rows += tables[k]->rows;
    Table *joined = table_new(tables[0]->source, rows);
    Column *source = table_add(joined, "source", "");
    rows = 0;
    for (int k = 0; k < count; k++) {
        for (size_t row = 0; row < tables[k]->rows; row++)
            table_set_text(joined, source, rows + row,
                           plot_label(&request->plot, k, tables[k]->source));
        for (int c = 0; c < tables[k]->column_count; c++)
            table_paste(joined, rows, tables[k]->columns[c], tables[k]->rows);
        rows += tables[k]->rows;
    }
    return joined;
}

static void save(const Request *request, const Kind *kind, const Probe *probes, int count,
                 const Table *table, char **argv)
{
    const Format format = choose_format(request);
    if (format == FORMAT_VTU) {
        probe_save_vtu(request->output, probes, kind->view, table);
    } else if (format == FORMAT_HDF5) {
        Bundle *bundle = bundle_create(request->output);
        for (int k = 0; k < count; k++)
            bundle_copy_history(bundle, probes[k].bundle);
        table_commit(bundle, table, argv);
    } else if (request->format || !output_is_terminal(request->output)) {
        table_save_csv(request->output, table);
    } else if (!request->plot.path) {
        table_show(request->output, table);
    }
}

static void run(const Request *request, Words operands, char **argv)
{
    const Kind *kind = find_kind(operands);
    const int first_path = 1 + kind->argument_count;
    const int count = operands.count > first_path ? operands.count - first_path : 1;
    const Probe blank = check_request(request, kind, operands, count);
    Drawing drawing = request->drawing;
    drawing.request = &request->plot;
    drawing.columns = request->columns;
    drawing.view = kind->view;
    drawing.count = count;
    probe_check_drawing(&drawing);

    Probe *probes = NEW(Probe, count);
    Table **tables = NEW(Table *, count);
    for (int k = 0; k < count; k++) {
        probes[k] = blank;
        tables[k] = make_table(kind, &probes[k],
                               operands.count > first_path ? operands.items[first_path + k] : "-");
        if (request->units)
            survey_convert(tables[k], request->units);
    }
    Table **chosen = NEW(Table *, count);
    for (int k = 0; k < count; k++)
        chosen[k] = request->columns ? table_select(tables[k], request->columns) : tables[k];
    Table *joined = count > 1 ? join_tables(request, chosen, count) : NULL;
    drawing.probes = probes;
    drawing.tables = tables;
    if (request->plot.path)
        probe_draw(&drawing);
    save(request, kind, probes, count, joined ? joined : chosen[0], argv);

    table_free(joined);
    for (int k = 0; k < count; k++) {
        if (chosen[k] != tables[k])
            table_free(chosen[k]);
        table_free(tables[k]);
        survey_free(probes[k].survey);
        bundle_close(probes[k].bundle);
    }
    free(chosen);
    free(tables);
    free(probes);
}

int main(int argc, char **argv)
{
    Request request = {0};
    const Option options[] = {
        {'o', "output", "FILE", "write here, not to standard output", .text = &request.output},
        {0, "format", "csv|hdf5|vtu", "by default, as the output's name ends, else csv",
         .text = &request.format},
        {0, "columns", "A,B", "only these columns, in this order", .text = &request.columns},
        {0, "reduced", NULL, "divide by L, rho0, T0, p0, c0 and Q0", .flag = &request.reduced},
        {0, "units", "A,B", "give quantities in these units, such as mbar,l/s",
         .text = &request.units},
        {0, "points", "N", "points on a line, ends included (101)", .count = &request.points},
        {0, "area", "AREA", "a channel's entrance, if it is not the inlet", .text = &request.area},
        {0, "causes", NULL, "split each error of \"accuracy\" by its causes",
         .flag = &request.causes},
        PLOT_OPTIONS(request.plot),
        {0, "streamlines", NULL, "draw them over a field", .flag = &request.drawing.streamlines},
        {0, "mesh", NULL, "draw it over a field or a body", .flag = &request.drawing.mesh},
        {0, "view", "X,Y,Z", "the direction from which a 3D wall is seen",
         .text = &request.drawing.direction},
        {0},
    };
    const Program program = {"gsis-probe", "WHAT [ARGUMENT]... [BUNDLE]... [OPTION]...",
                             "Make a table or a picture from a bundle.", options, epilogue};
    Words operands = options_parse(&program, argc, argv);
    run(&request, operands, argv);
    words_free(&request.plot.labels);
    words_free(&operands);
    return STATUS_DONE;
}
