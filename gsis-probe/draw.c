/* The picture of each kind of table: a panel a quantity, and in it a curve a bundle. */
#include "gsis-probe/probe.h"

#include "libgsis/base/memory.h"
#include "libgsis/solution/sampler.h"

#include <stdlib.h>
#include <string.h>

enum { MOST_DEFAULT_FLOWS = 5 };

static bool is_abscissa(const Column *column)
{
    return name_is_listed(column->name, " s x y z theta_deg iteration seconds boundary vx vy ");
}

static char *default_history_columns(const Table *table)
{
    char *list = string_copy("change,mass_balance,energy_balance");
    int flows = 0;
    for (int k = 0; k < table->column_count && flows < MOST_DEFAULT_FLOWS; k++) {
        if (strncmp(table->columns[k]->name, "Q_out.", strlen("Q_out.")) != 0)
            continue;
        char *longer = string_format("%s,%s", list, table->columns[k]->name);
        free(list);
        list = longer;
        flows++;
    }
    return list;
}

static char *default_columns(View view, const Probe *probe, const Table *table)
{
    switch (view) {
    case VIEW_NAMES:
        return string_copy(table_find(table, "Q_out") ? "mass_out,Q_out,Fx,Fy" : "faces,area");
    case VIEW_GRID:
        return string_copy("vy");
    case VIEW_SURFACE:
        return string_copy(probe->survey->setup->reference.speed > 0 ? "Cp,Cf,Ch,T_w"
                                                                     : "p,tau,q,T_w");
    case VIEW_HISTORY:
        return default_history_columns(table);
    case VIEW_LINE:
        return string_copy("rho,T,ux,uy");
    default:
        return string_copy("rho,T,p,Ma");
    }
}

static const char *default_abscissa(const Table *table)
{
    static const char *const names[] = {"boundary", "vx", "iteration", "s"};
    for (size_t k = 0; k < sizeof names / sizeof *names; k++)
        if (table_find(table, names[k]))
            return names[k];
    return "x";
}

static Caption caption_of(const Column *column)
{
    return (Caption){column->name, column->unit};
}

/* Whether the gas ends between two rows of a line, or a boundary jumps to another of its pieces. */
static bool is_gap(View view, const Probe *probe, const Table *table, size_t row)
{
    const Column *arc = table_find(table, "s");
    if (!arc || row == 0)
        return false;
    const double step = arc->numbers[row] - arc->numbers[row - 1];
    if (view == VIEW_SURFACE) {
        const VectorColumns at = table_positions(table);
        return vec3_norm(vec3_sub(table_vector(at, row), table_vector(at, row - 1))) > 1.001 * step;
    }
    const Vec3 span =
        vec3_sub(probe_parse_point(probe->arguments[1]), probe_parse_point(probe->arguments[0]));
    const double length = probe->reduced ? probe->survey->setup->reference.length : 1;
    return step * length > 1.5 * vec3_norm(span) / (probe->points - 1);
}

static double place_among(const Axes *axes, const char *name)
{
    for (size_t k = 0; k < axes->category_count; k++)
        if (strcmp(axes->categories[k], name) == 0)
            return (double)k;
    return NAN;
}

/* `room` takes four numbers for each row. */
static Curve make_curve(View view, const Probe *probe, const Table *table, const Axes *axes,
                        double *room)
{
    const Column *x = table_require(table, axes->x.name);
    const Column *y = table_require(table, axes->y.name);
    double *xs = room;
    double *ys = room + 2 * table->rows;
    size_t count = 0;
    for (size_t row = 0; row < table->rows; row++) {
        if (is_gap(view, probe, table, row))
            xs[count++] = NAN;
        xs[count] = axes->categories ? place_among(axes, x->texts[row]) : x->numbers[row];
        ys[count++] = axes->log_y ? fabs(y->numbers[row]) : y->numbers[row];
    }
    const bool joined = view == VIEW_HISTORY || table_find(table, "s");
    return (Curve){NULL, joined ? MARK_LINE : MARK_POINTS, count, xs, ys, NULL};
}

static void draw_panel(Plot *plot, const PlotRequest *request, View view, const Probe *probes,
                       Table *const *tables, int count, const Axes *axes)
{
    size_t rows = 0;
    for (int k = 0; k < count; k++)
        rows += tables[k]->rows;
    double *room = NEW(double, 4 * rows);
    Curve *curves = NEW(Curve, count);
    rows = 0;
    for (int k = 0; k < count; k++) {
        curves[k] = make_curve(view, &probes[k], tables[k], axes, room + 4 * rows);
        curves[k].label = plot_label(request, k, count > 1 ? tables[k]->source : NULL);
        rows += tables[k]->rows;
    }
    plot_curves(plot, *axes, curves, count);
    free(curves);
    free(room);
}

/* The first of several chosen columns is the abscissa, if it is a coordinate. */
static void draw_curves(const PlotRequest *request, View view, const Probe *probes,
                        Table *const *tables, int count, const Table *chosen)
{
    const int first = chosen->column_count > 1 && is_abscissa(chosen->columns[0]);
    const Column *x =
        first ? chosen->columns[0] : table_require(tables[0], default_abscissa(tables[0]));
    Plot *plot = plot_new(request, chosen->column_count - first, 2, 0);
    for (int k = first; k < chosen->column_count; k++) {
        const Column *y = chosen->columns[k];
        if (y->texts)
            fail(STATUS_BAD_INPUT, "cannot draw the column \"%s\", which is text", y->name);
        const Axes axes = {.x = caption_of(x),
                           .y = caption_of(y),
                           .log_y = name_is_listed(
                               y->name, " change mass_balance energy_balance momentum_balance "),
                           .equal_scales = view == VIEW_GRID && is_abscissa(y),
                           .categories = x->texts,
                           .category_count = x->texts ? chosen->rows : 0};
        draw_panel(plot, request, view, probes, tables, count, &axes);
    }
    plot_finish(plot);
}

static Table *sample_pixels(const Probe *probe, const Raster *raster, const char *columns)
{
    Table *all = table_new("the picture of a field", raster->width * raster->height);
    Sampler *sampler = sampler_new(probe->survey);
    for (size_t pixel = 0; pixel < all->rows; pixel++)
        sampler_put_row(sampler, all, pixel, raster_point(raster, pixel));
    sampler_free(sampler);
    if (isinf(colour_scale(table_require(all, "rho")->numbers, all->rows).low))
        fail(STATUS_BAD_INPUT, "the picture's window holds none of the gas of %s",
             probe->survey->name);
    if (probe->reduced)
        survey_reduce(probe->survey, all);
    Table *chosen = table_select(all, columns);
    table_free(all);
    return chosen;
}

/* One quantity of every bundle, on a common scale. */
static void draw_field_row(Plot *plot, const PlotRequest *request, const Probe *probes,
                           Table *const *pixels, int count, const Raster *raster, int column)
{
    ColourScale scale = colour_scale(NULL, 0);
    for (int k = 0; k < count; k++) {
        const ColourScale own = colour_scale(pixels[k]->columns[column]->numbers, pixels[k]->rows);
        scale.low = fmin(scale.low, own.low);
        scale.high = fmax(scale.high, own.high);
    }
    for (int k = 0; k < count; k++) {
        const Column *values = pixels[k]->columns[column];
        const char *label = plot_label(request, k, count > 1 ? probes[k].survey->name : NULL);
        char *title = string_format("%s%s%s", label ? label : "", label ? ": " : "", values->name);
        plot_field(plot, (Caption){title, values->unit}, raster, values->numbers, scale);
        free(title);
    }
}

static void draw_fields(const PlotRequest *request, const Probe *probes, int count,
                        const char *columns)
{
    Raster raster = raster_new(request, survey_extent(probes->survey));
    if (probes->reduced) {
        raster.length = probes->survey->setup->reference.length;
        raster.length_unit = "L";
    }
    Table **pixels = NEW(Table *, count);
    pixels[0] = sample_pixels(probes, &raster, columns);
    for (int k = 1; k < count; k++)
        pixels[k] = sample_pixels(&probes[k], &raster, columns);
    int fields = 0;
    for (int c = 0; c < pixels[0]->column_count; c++)
        fields += !is_abscissa(pixels[0]->columns[c]);
    Plot *plot = plot_new(request, fields * count, count > 1 ? count : 2, raster_aspect(&raster));
    for (int c = 0; c < pixels[0]->column_count; c++)
        if (!is_abscissa(pixels[0]->columns[c]))
            draw_field_row(plot, request, probes, pixels, count, &raster, c);
    plot_finish(plot);
    for (int k = 0; k < count; k++)
        table_free(pixels[k]);
    free(pixels);
}

void probe_draw(const PlotRequest *request, View view, const Probe *probes, Table *const *tables,
                int count, const char *columns)
{
    char *list = columns ? string_copy(columns) : default_columns(view, probes, tables[0]);
    if (view == VIEW_FIELD) {
        draw_fields(request, probes, count, list);
    } else {
        Table *chosen = table_select(tables[0], list);
        draw_curves(request, view, probes, tables, count, chosen);
        table_free(chosen);
    }
    free(list);
}
