/* The result over the reference: curves with error bars, or fields side by side. */
#include "gsis-compare/compare.h"

#include "gsis-compare/cloud.h"
#include "libgsis/base/memory.h"
#include "libgsis/solution/round_off.h"

#include <stdlib.h>
#include <string.h>

static const char *label_of(const Comparison *comparison, const PlotRequest *request, int side)
{
    const char *name = side == 0 ? comparison->reference.name : comparison->result.name;
    if (strcmp(name, "standard input") == 0 || strncmp(name, "/dev/", strlen("/dev/")) == 0)
        name = side == 0 ? "reference" : "result";
    return plot_label(request, side, strrchr(name, '/') ? strrchr(name, '/') + 1 : name);
}

static double spread_of(const Column *column, size_t rows)
{
    const ColourScale range = colour_scale(column ? column->numbers : NULL, column ? rows : 0);
    return range.high - range.low;
}

/* For points in space: the distance along them if they have one, else their widest coordinate. */
static const Column *abscissa(const Comparison *comparison)
{
    const Table *table = comparison->reference.table;
    if (comparison->key)
        return table->columns[0];
    if (table_find(table, "s") && !table_find(table, "s")->texts)
        return table_find(table, "s");
    const VectorColumns position = table_positions(table);
    const Column *widest = position.at[0];
    for (int d = 1; d < 3; d++)
        if (spread_of(position.at[d], table->rows) > 1.01 * spread_of(widest, table->rows))
            widest = position.at[d];
    return widest;
}

static Caption abscissa_caption(const Comparison *comparison, const Column *x)
{
    const Column *other = table_find_loosely(comparison->result.table, x->name);
    if (x->unit || (other && other->unit))
        return (Caption){x->name, x->unit ? x->unit : other->unit, false};
    return (Caption){x->name, survey_unit_of(x->name, comparison->reduced), false};
}

static double round_off(const Comparison *comparison, const Check *check)
{
    const Source *solution =
        comparison->result.survey ? &comparison->result : &comparison->reference;
    const Column *column = table_find_loosely(solution->table, check->column);
    return solution->survey && column ? survey_round_off(solution->survey, solution->table, column)
                                      : 0;
}

static void draw_check(Plot *plot, const Comparison *comparison, const PlotRequest *request,
                       const Check *check)
{
    const size_t rows = comparison->reference.table->rows;
    const Column *x = abscissa(comparison);
    const Verdict verdict = check_judge(comparison, check);
    double *places = NEW(double, rows);
    double *failures = NEW(double, rows);
    for (size_t row = 0; row < rows; row++) {
        places[row] = x->texts ? (double)row : x->numbers[row];
        failures[row] = check_fails_at(comparison, check, &verdict, row) ? check->actual[row] : NAN;
    }
    Curve curves[] = {
        {label_of(comparison, request, 0), MARK_POINTS, rows, places, check->expected,
         check->error},
        {label_of(comparison, request, 1), MARK_POINTS, rows, places, check->actual, NULL},
        {"out of tolerance", MARK_CROSSES, rows, places, failures, NULL},
    };
    if (comparison->key && !x->texts) {
        const Table *result = comparison->result.table;
        curves[1] = (Curve){curves[1].label,
                            MARK_LINE,
                            result->rows,
                            result->columns[0]->numbers,
                            table_require(result, check->column)->numbers,
                            NULL};
    }
    const Axes axes = {.x = abscissa_caption(comparison, x),
                       .y = {check->column, check->unit, false},
                       .round_off = round_off(comparison, check),
                       .categories = x->texts,
                       .category_count = x->texts ? rows : 0};
    plot_curves(plot, axes, curves, verdict.failed > 0 ? 3 : 2);
    free(failures);
    free(places);
}

/* `rows` has the reference's row at each pixel, or SIZE_MAX. */
static void draw_fields_of(Plot *plot, const Comparison *comparison, const PlotRequest *request,
                           const Check *check, const Raster *raster, const size_t *rows)
{
    const size_t count = raster->width * raster->height;
    double *pixels = NEW(double, 3 * count);
    for (size_t i = 0; i < count; i++) {
        pixels[i] = rows[i] == SIZE_MAX ? NAN : check->expected[rows[i]];
        pixels[count + i] = rows[i] == SIZE_MAX ? NAN : check->actual[rows[i]];
        pixels[2 * count + i] = pixels[count + i] - pixels[i];
    }
    const double floor = round_off(comparison, check);
    const ColourScale of_values = without_round_off(colour_scale(pixels, 2 * count), floor);
    ColourScale of_difference =
        without_round_off(colour_scale(pixels + 2 * count, count),
                          fmax(floor, ROUND_OFF * fmax(-of_values.low, of_values.high)));
    of_difference.diverging = true;
    for (int side = 0; side < 3; side++) {
        const Field field = {.caption = {check->column, check->unit, side == 2},
                             .values = pixels + (size_t)side * count,
                             .scale = side < 2 ? of_values : of_difference,
                             .title =
                                 side < 2 ? label_of(comparison, request, side) : "difference"};
        plot_field(plot, raster, &field);
    }
    free(pixels);
}

static void draw_fields(const Comparison *comparison, const PlotRequest *request)
{
    Cloud *cloud = cloud_new(comparison->reference.table);
    Raster raster = raster_new(request, cloud_extent(cloud));
    raster.length_unit = comparison->reduced ? "L" : "m";
    size_t *rows = NEW(size_t, raster.width * raster.height);
    for (size_t i = 0; i < raster.width * raster.height; i++)
        if (!cloud_find(cloud, (Place){.point = raster_point(&raster, i)}, &rows[i]))
            rows[i] = SIZE_MAX;
    cloud_free(cloud);
    Plot *plot = plot_new(request, 3 * comparison->check_count, 3, raster_aspect(&raster));
    for (int k = 0; k < comparison->check_count; k++)
        draw_fields_of(plot, comparison, request, &comparison->checks[k], &raster, rows);
    plot_finish(plot);
    free(rows);
}

/* Cells have a volume; other points make a field if the user gives a window. */
static bool is_field(const Comparison *comparison, const PlotRequest *request)
{
    const Table *table = comparison->reference.table;
    const VectorColumns position = table_positions(table);
    return !comparison->key && (table_find(table, "volume") || request->window || request->plane) &&
           spread_of(position.at[0], table->rows) > 0 && spread_of(position.at[1], table->rows) > 0;
}

void comparison_draw(const Comparison *comparison, const PlotRequest *request)
{
    if (is_field(comparison, request)) {
        draw_fields(comparison, request);
        return;
    }
    Plot *plot =
        plot_new(request, comparison->check_count, comparison->check_count == 3 ? 3 : 2, 0);
    for (int k = 0; k < comparison->check_count; k++)
        draw_check(plot, comparison, request, &comparison->checks[k]);
    plot_finish(plot);
}
