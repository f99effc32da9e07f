#include "gsis-compare/compare.h"

#include "libgsis/base/memory.h"
#include "libgsis/base/output.h"
#include "libgsis/base/text.h"

#include <stdlib.h>
#include <string.h>

static const char epilogue[] =
    "Either input is a text table, a SPARTA dump, a table bundle or a solution.\n"
    "Cp:2% allows 2% of the reference's largest |Cp|, and Cp:0.01 allows 0.01; both add three\n"
    "standard errors where the reference has Cp_err.\n"
    "\n"
    "  gsis-probe surface wall flow.hdf | gsis-compare dsmc.csv --by theta_deg --check Cp:2%\n"
    "  gsis-compare wall.dump flow.hdf --map 'p=f_mean[2]' --check p:2% --plot wall.svg\n"
    "\n"
    "The exit status is 0 if every check passes, 1 if one fails, and 2 for bad input.";

typedef enum { FORMAT_TEXT, FORMAT_TAP, FORMAT_CSV, FORMAT_HDF5 } Format;

typedef struct {
    const char *path, *format;
    bool tap;
} Report;

static Check parse_check(const char *text)
{
    const char *colon = strrchr(text, ':');
    Check check = {0};
    const char *end = colon ? number_scan(colon + 1, &check.tolerance) : NULL;
    if (!end || colon == text || check.tolerance < 0 || (*end && strcmp(end, "%") != 0))
        fail(STATUS_BAD_INPUT,
             "--check needs COLUMN:TOLERANCE, such as Cp:2%% or Cp:0.01, not \"%s\"", text);
    check.column = string_format("%.*s", (int)(colon - text), text);
    check.text = colon + 1;
    check.relative = *end == '%';
    check.tolerance /= check.relative ? 100 : 1;
    return check;
}

static Format choose_format(const Report *report)
{
    static const char *const names[] = {"text", "tap", "csv", "hdf5"};
    for (Format format = FORMAT_TEXT; report->format && format <= FORMAT_HDF5; format++)
        if (strcmp(report->format, names[format]) == 0)
            return format;
    if (report->format)
        fail(STATUS_BAD_INPUT, "--format takes text, tap, csv or hdf5, not \"%s\"", report->format);
    if (path_names_hdf5(report->path))
        return FORMAT_HDF5;
    if (path_ends_in(report->path, ".csv"))
        return FORMAT_CSV;
    return path_ends_in(report->path, ".tap") ? FORMAT_TAP : FORMAT_TEXT;
}

static void check_report(const Report *report, Words inputs)
{
    for (int k = 0; k < inputs.count; k++)
        output_spare_input(report->path, inputs.items[k]);
    if (choose_format(report) == FORMAT_HDF5)
        bundle_check_output(report->path);
    else
        output_check(report->path);
}

static void save_differences(const Report *report, const Comparison *comparison, char **argv)
{
    Table *table = table_of_differences(comparison);
    if (choose_format(report) == FORMAT_CSV) {
        table_save_csv(report->path, table);
    } else {
        Bundle *bundle = bundle_create(report->path);
        if (comparison->reference.bundle)
            bundle_copy_history(bundle, comparison->reference.bundle);
        if (comparison->result.bundle)
            bundle_copy_history(bundle, comparison->result.bundle);
        table_commit(bundle, table, argv);
    }
    table_free(table);
}

/* The verdict gives way to the differences: to standard output if that is free. */
static bool write_report(const Report *report, const Comparison *comparison, char **argv)
{
    const Format format = choose_format(report);
    const bool tap = report->tap || format == FORMAT_TAP;
    const bool tabular = format == FORMAT_CSV || format == FORMAT_HDF5;
    if (tabular)
        save_differences(report, comparison, argv);
    if (tabular && !output_is_file(report->path))
        return write_verdicts(stderr, comparison, tap);
    Output *output = output_open(tabular ? NULL : report->path);
    const bool passed = write_verdicts(output_stream(output), comparison, tap);
    output_commit(output);
    return passed;
}

static void open_sources(Comparison *comparison, Words operands)
{
    const char *result = operands.count == 2 ? operands.items[1] : "-";
    if (strcmp(operands.items[0], "-") == 0 && strcmp(result, "-") == 0)
        fail(STATUS_BAD_INPUT, "only one of the two inputs can be standard input");
    const char **expected = NEW(const char *, comparison->check_count + 2);
    for (int k = 0; k < comparison->check_count; k++)
        expected[k] = comparison->checks[k].column;
    expected[comparison->check_count] = comparison->by;
    Hints hints = {expected, comparison->by, NULL, NULL, comparison->cgs};
    if (hints.key && means_position(hints.key))
        hints.key = NULL;
    Source *sources[] = {&comparison->reference, &comparison->result};
    for (int side = 0; side < 2; side++) {
        hints.names = comparison->names[side];
        hints.names_option = side == 0 ? "--columns" : "--result-columns";
        *sources[side] = source_read(side == 0 ? operands.items[0] : result, &hints);
        if (hints.names && (sources[side]->bundle || sources[side]->is_dump))
            fail(STATUS_BAD_INPUT, "%s is for a text table; rename the columns of %s with --map",
                 hints.names_option, sources[side]->name);
    }
    if (comparison->cgs && !comparison->reference.is_dump && !comparison->result.is_dump)
        fail(STATUS_BAD_INPUT, "--cgs is for a SPARTA dump, and neither input is one");
    free(expected);
}

static void read_checks(Comparison *comparison, Words checks)
{
    if (checks.count == 0)
        fail(STATUS_BAD_INPUT, "say what to compare, such as --check Cp:2%%");
    comparison->checks = NEW(Check, checks.count);
    comparison->check_count = checks.count;
    for (int k = 0; k < checks.count; k++)
        comparison->checks[k] = parse_check(checks.items[k]);
}

static void comparison_free(Comparison *comparison)
{
    for (int k = 0; k < comparison->check_count; k++) {
        free(comparison->checks[k].column);
        free(comparison->checks[k].actual);
    }
    free(comparison->checks);
    free(comparison->covered);
    free(comparison->key);
    source_free(&comparison->reference);
    source_free(&comparison->result);
    words_free(&comparison->maps);
    words_free(&comparison->ranges);
}

int main(int argc, char **argv)
{
    Comparison comparison = {0};
    Report report = {0};
    PlotRequest plot = {0};
    Words checks = {0};
    const Option options[] = {
        {0, "check", "COLUMN:TOLERANCE", "what must agree; repeatable", .list = &checks},
        {0, "by", "COLUMN|position", "how rows are matched", .text = &comparison.by},
        {0, "range", "[COLUMN=]LOW:HIGH", "keep only these keys; repeatable",
         .list = &comparison.ranges},
        {0, "map", "NAME=FORMULA", "make a column from others; repeatable",
         .list = &comparison.maps},
        {0, "columns", "NAME,...", "name the reference's columns; - skips one",
         .text = &comparison.names[0]},
        {0, "result-columns", "NAME,...", "the same for the result", .text = &comparison.names[1]},
        {0, "cgs", NULL, "a dump has its lengths in centimetres", .flag = &comparison.cgs},
        {0, "boundary", "NAME", "the surface of a solution (all its walls)",
         .text = &comparison.boundary},
        {0, "mirror", "y|y,z", "the result is one side of the plane y = 0",
         .text = &comparison.mirror},
        {0, "reduced", NULL, "the tables are in L, rho0, T0, p0, c0 and Q0",
         .flag = &comparison.reduced},
        {'o', "output", "FILE", "the verdict, or differences if .csv or .hdf",
         .text = &report.path},
        {0, "format", "text|tap|csv|hdf5", "by default, as the output's name ends",
         .text = &report.format},
        {0, "tap", NULL, "give the verdict as TAP", .flag = &report.tap},
        PLOT_OPTIONS(plot),
        {0},
    };
    const Program program = {"gsis-compare",
                             "REFERENCE [RESULT] --check COLUMN:TOLERANCE... [OPTION]...",
                             "Check a result against reference data.", options, epilogue};
    Words operands = options_parse(&program, argc, argv);
    if (operands.count < 1 || operands.count > 2)
        fail(STATUS_BAD_INPUT,
             "give a reference and at most one result, not %d files; each check "
             "needs its own --check",
             operands.count);
    read_checks(&comparison, checks);
    comparison_check(&comparison);
    check_report(&report, operands);
    plot_check(&plot, report.path);

    open_sources(&comparison, operands);
    comparison_match(&comparison);
    if (plot.path)
        comparison_draw(&comparison, &plot);
    const bool passed = write_report(&report, &comparison, argv);

    comparison_free(&comparison);
    words_free(&plot.labels);
    words_free(&checks);
    words_free(&operands);
    return passed ? STATUS_DONE : STATUS_OUT_OF_TOLERANCE;
}
