/* Tables as curves: a panel a quantity, and in it a curve a bundle. */
#include "gsis-probe/draw/draw.h"

#include "libgsis/base/memory.h"
#include "libgsis/solution/round_off.h"

#include <stdlib.h>
#include <string.h>

static const char *default_abscissa(const Table *table)
{
    static const char *const names[] = {"s", "boundary", "vx", "iteration"};
    for (size_t k = 0; k < sizeof names / sizeof *names; k++)
        if (table_find(table, names[k]))
            return names[k];
    return "x";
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
    const double length =
        probe->reduced && probe->survey ? probe->survey->setup->reference.length : 1;
    return step * length > 1.5 * vec3_norm(span) / (probe->points - 1);
}

static size_t count_rows(const Drawing *drawing)
{
    size_t rows = 0;
    for (int k = 0; k < drawing->count; k++)
        rows += drawing->tables[k]->rows;
    return rows;
}

static double place_among(const Axes *axes, const char *name)
{
    for (size_t k = 0; k < axes->category_count; k++)
        if (strcmp(axes->categories[k], name) == 0)
            return (double)k;
    return NAN;
}

/* `room` takes four numbers for each row. A bundle that lacks the column has an empty curve. */
static Curve make_curve(const Drawing *drawing, int k, const Axes *axes, const char *column,
                        double *room)
{
    const Table *table = drawing->tables[k];
    const Column *x = table_require(table, axes->x.name);
    const Column *y = table_find(table, column);
    if (!y)
        warning("%s has no column %s, and so no curve in that panel", table->source, column);
    double *xs = room;
    double *ys = room + 2 * table->rows;
    size_t count = 0;
    for (size_t row = 0; y && row < table->rows; row++) {
        if (is_gap(drawing->view, &drawing->probes[k], table, row))
            xs[count++] = NAN;
        xs[count] = axes->categories ? place_among(axes, x->texts[row]) : x->numbers[row];
        ys[count++] = axes->log_y ? fabs(y->numbers[row]) : y->numbers[row];
    }
    const bool joined = drawing->view == VIEW_HISTORY || (table_find(table, "s") && !x->texts);
    return (Curve){
        drawing_label(drawing, k), joined ? MARK_LINE : MARK_POINTS, count, xs, ys, NULL};
}

static void draw_panel(Plot *plot, const Drawing *drawing, Axes axes, const Column *y)
{
    /* A column such as Q_out.wall is a quantity, and the name of a boundary. */
    char *quantity = string_format("%.*s", (int)strcspn(y->name, "."), y->name);
    axes.y = (Caption){quantity, y->unit, false};
    axes.title = strchr(y->name, '.') ? strchr(y->name, '.') + 1 : NULL;
    axes.log_y = name_is_listed(y->name, " change mass_balance energy_balance momentum_balance ");
    axes.equal_scales = drawing->view == VIEW_GRID && is_abscissa(y);
    if (drawing->probes->survey && drawing->view != VIEW_GRID)
        axes.round_off = survey_round_off(drawing->probes->survey, drawing->tables[0], y);
    double *room = NEW(double, 4 * count_rows(drawing));
    Curve *curves = NEW(Curve, drawing->count);
    size_t rows = 0;
    for (int k = 0; k < drawing->count; rows += drawing->tables[k++]->rows)
        curves[k] = make_curve(drawing, k, &axes, y->name, room + 4 * rows);
    plot_curves(plot, axes, curves, drawing->count);
    free(curves);
    free(room);
    free(quantity);
}

/* Every name that any bundle has in the column. The caller frees the list. */
static char **list_categories(const Drawing *drawing, Axes *axes)
{
    char **names = NEW(char *, count_rows(drawing));
    axes->categories = names;
    for (int k = 0; k < drawing->count; k++) {
        const Column *x = table_require(drawing->tables[k], axes->x.name);
        for (size_t row = 0; row < drawing->tables[k]->rows; row++)
            if (isnan(place_among(axes, x->texts[row])))
                names[axes->category_count++] = x->texts[row];
    }
    return names;
}

void draw_curves(const Drawing *drawing, const Table *chosen)
{
    const int first = chosen->column_count > 1 && is_abscissa(chosen->columns[0]);
    const Table *table = drawing->tables[0];
    const Column *x = first ? chosen->columns[0] : table_require(table, default_abscissa(table));
    Axes axes = {.x = {x->name, x->unit, false}};
    char **categories = x->texts ? list_categories(drawing, &axes) : NULL;
    Plot *plot = plot_new(drawing->request, chosen->column_count - first, 2, 0);
    for (int k = first; k < chosen->column_count; k++)
        draw_panel(plot, drawing, axes, drawn_column(chosen, k));
    plot_finish(plot);
    free(categories);
}
