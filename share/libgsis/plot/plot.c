/* Writes gnuplot's script. Running it is in run.c. */
#include "libgsis/plot/plot.h"

#include "libgsis/base/memory.h"
#include "libgsis/plot/run.h"
#include "libgsis/table/table.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

enum { PANEL_WIDTH = 560, PANEL_HEIGHT = 380, TITLE_HEIGHT = 30, MOST_PANELS = 60 };
enum {
    FIELD_MARGINS_WIDE = 190,
    FIELD_MARGINS_HIGH = 110,
    FEW_POINTS = 400,
    LONGEST_TIC_LABEL = 40
};

/* From Okabe and Ito's set, which colour-blind readers can tell apart. */
static const char *const colours[] = {"#0072b2", "#d55e00", "#009e73", "#cc79a7",
                                      "#e69f00", "#56b4e9", "#000000"};

struct Plot {
    const PlotRequest *request;
    FILE *script;
};

/*
 * Inside double quotes, with all of ASCII but letters as octal escapes, so that no text can end the
 * string or start a command. A digit is escaped too, since it would lengthen the escape before it.
 */
static void write_escaped(FILE *script, const char *text, bool is_format)
{
    for (const unsigned char *c = (const unsigned char *)text; *c; c++) {
        if (*c >= 128 || isalpha(*c))
            fputc(*c, script);
        else
            fprintf(script, "\\%03o", iscntrl(*c) ? ' ' : *c);
        if (*c == '%' && is_format)
            fputs("\\045", script);
    }
}

static void write_string(FILE *script, const char *text, bool is_format)
{
    fputc('"', script);
    write_escaped(script, text, is_format);
    fputc('"', script);
}

/* Powers in a unit become superscripts. */
static void write_unit(FILE *script, const char *unit)
{
    for (; *unit; unit++) {
        if (unit[0] == '^' && (unit[1] == '2' || unit[1] == '3'))
            fputs(*++unit == '2' ? "\u00b2" : "\u00b3", script);
        else
            write_escaped(script, (char[]){*unit, '\0'}, false);
    }
}

static void set_caption(FILE *script, const char *what, Caption caption)
{
    fprintf(script, "set %s \"", what);
    write_escaped(script, caption.name, false);
    if (caption.unit && *caption.unit) {
        write_escaped(script, " [", false);
        write_unit(script, caption.unit);
        write_escaped(script, "]", false);
    }
    fputs("\"\n", script);
}

const char *plot_label(const PlotRequest *request, int k, const char *fallback)
{
    return k < request->labels.count ? request->labels.items[k] : fallback;
}

Plot *plot_new(const PlotRequest *request, int panel_count, int columns, double aspect)
{
    if (panel_count < 1 || panel_count > MOST_PANELS)
        fail(STATUS_BAD_INPUT, "a picture takes 1 to %d quantities, not %d", MOST_PANELS,
             panel_count);
    Plot *plot = NEW(Plot, 1);
    *plot = (Plot){request, gnuplot_script_new()};
    columns = columns < panel_count ? columns : panel_count;
    const int rows = (panel_count + columns - 1) / columns;
    const double zoom = panel_count == 1 ? 1.35 : 1;
    const double height =
        aspect > 0 ? FIELD_MARGINS_HIGH + aspect * (zoom * PANEL_WIDTH - FIELD_MARGINS_WIDE)
                   : zoom * PANEL_HEIGHT;
    fprintf(plot->script,
            "set encoding utf8\nset terminal %s size %.0f,%.0f noenhanced font 'sans,%d' "
            "background '#ffffff'\nset multiplot layout %d,%d",
            path_ends_in(request->path, ".svg") ? "svg dynamic" : "pngcairo",
            zoom * PANEL_WIDTH * columns, height * rows + (request->title ? TITLE_HEIGHT : 0),
            path_ends_in(request->path, ".svg") ? 13 : 10, rows, columns);
    if (request->title) {
        fputs(" title ", plot->script);
        write_string(plot->script, request->title, false);
    }
    fputs("\nset format '%g'\nset tics nomirror out scale 0.6\n", plot->script);
    return plot;
}

void plot_finish(Plot *plot)
{
    fputs("unset multiplot\n", plot->script);
    gnuplot_run(plot->script, plot->request->path);
    free(plot);
}

static bool can_show(double value, bool logarithmic)
{
    return isfinite(value) && (!logarithmic || value > 0);
}

/* Writes the points that can be shown, and widens `seen` to hold them. */
static void write_points(FILE *script, const Curve *curve, const bool log[2], Bounds *seen)
{
    for (size_t i = 0; i < curve->count; i++) {
        if (!can_show(curve->x[i], log[0]) || !can_show(curve->y[i], log[1])) {
            fputc('\n', script);
            continue;
        }
        const double error = curve->error && isfinite(curve->error[i]) ? curve->error[i] : 0;
        fprintf(script, "%.12g %.12g %.6g\n", curve->x[i], curve->y[i], error);
        const double bar = log[1] ? 0 : error;
        *seen = bounds_include(*seen, vec3(curve->x[i], curve->y[i] - bar, 0));
        *seen = bounds_include(*seen, vec3(curve->x[i], curve->y[i] + bar, 0));
    }
}

/* gnuplot cannot choose a range for no values, and makes a mountain of round-off. */
static void set_range(FILE *script, char axis, double low, double high, bool logarithmic)
{
    fprintf(script, "%s logscale %c\n", logarithmic ? "set" : "unset", axis);
    const double size = fmax(fabs(low), fabs(high));
    const double margin = size > 0 ? 0.05 * size : 1;
    if (low > high)
        fprintf(script, "set %crange [1:10]\n", axis);
    else if (high - low <= 1e-5 * size)
        fprintf(script, "set %crange [%.12g:%.12g]\n", axis, low - margin, high + margin);
    else if (axis == 'y' && !logarithmic)
        fprintf(script, "set yrange [%.12g:%.12g]\n", low - (high - low) / 20,
                high + (high - low) / 20);
    else
        fprintf(script, "set %crange [*:*]\n", axis);
}

/* gnuplot would cut a long one in the middle of a character. */
static void write_tic_label(FILE *script, const char *name)
{
    size_t length = strnlen(name, LONGEST_TIC_LABEL);
    while (length > 0 && (name[length] & 0xc0) == 0x80)
        length--;
    char *label = string_format("%.*s%s", (int)length, name, name[length] ? "\u2026" : "");
    write_string(script, label, true);
    free(label);
}

static void set_categories(FILE *script, Axes axes)
{
    fprintf(script, "unset logscale x\nset xrange [-0.5:%zu-0.5]\nset xtics (",
            axes.category_count);
    for (size_t i = 0; i < axes.category_count; i++) {
        write_tic_label(script, axes.categories[i] ? axes.categories[i] : "");
        fprintf(script, " %zu%s", i, i + 1 < axes.category_count ? ", " : "");
    }
    fputs(")\n", script);
}

static void write_style(FILE *script, const Curve *curve, int k)
{
    static const int symbols[] = {7, 6, 5, 4, 9, 8};
    const char *style = curve->error ? "1:2:3 with yerrorbars" : "1:2 with points";
    if (curve->mark == MARK_LINE && curve->count > 1)
        style = "1:2 with lines linewidth 2";
    fprintf(script, "$curve%d using %s linecolor '%s'", k, style,
            curve->mark == MARK_CROSSES ? "#000000"
                                        : colours[(size_t)k % (sizeof colours / sizeof *colours)]);
    if (curve->mark == MARK_CROSSES)
        fputs(" pointtype 2 pointsize 0.8", script);
    else if (curve->mark == MARK_POINTS || curve->count <= 1)
        fprintf(script, " pointtype %d pointsize %g", symbols[k % 6],
                curve->count > FEW_POINTS ? 0.3 : (curve->count > 20 ? 0.55 : 1));
    fputs(" title ", script);
    write_string(script, curve->label ? curve->label : "", false);
}

void plot_curves(Plot *plot, Axes axes, const Curve *curves, int count)
{
    FILE *script = plot->script;
    const char *asked = plot->request->log ? plot->request->log : "";
    const bool log[2] = {strchr(asked, 'x') && !axes.categories, axes.log_y || strchr(asked, 'y')};
    Bounds seen = bounds_empty();
    for (int k = 0; k < count; k++) {
        fprintf(script, "$curve%d << END\n", k);
        write_points(script, &curves[k], log, &seen);
        fputs("END\n", script);
    }
    set_caption(script, "xlabel", axes.x);
    set_caption(script, "ylabel", axes.y);
    if (axes.categories)
        set_categories(script, axes);
    else
        set_range(script, 'x', seen.low.x, seen.high.x, log[0]);
    set_range(script, 'y', seen.low.y, seen.high.y, log[1]);
    fprintf(script,
            "set size %s\nset grid linecolor '#dddddd' linetype 1\nset bars 0.5\n"
            "set key above Left reverse samplen 2\nset lmargin 13\nset rmargin 4\nplot ",
            axes.equal_scales ? "ratio -1" : "noratio");
    for (int k = 0; k < count; k++) {
        write_style(script, &curves[k], k);
        fputs(k + 1 < count ? ", " : "\n", script);
    }
}

ColourScale colour_scale(const double *values, size_t count)
{
    ColourScale scale = {INFINITY, -INFINITY, false};
    for (size_t i = 0; i < count; i++)
        if (isfinite(values[i])) {
            scale.low = fmin(scale.low, values[i]);
            scale.high = fmax(scale.high, values[i]);
        }
    return scale;
}

static void set_colours(FILE *script, ColourScale scale, bool logarithmic)
{
    if (scale.diverging) {
        scale.high = fmax(-scale.low, scale.high);
        scale.low = -scale.high;
    }
    /* A narrow range would leave the bar without labels. */
    logarithmic = logarithmic && scale.low > 0 && scale.high > 20 * scale.low;
    fprintf(script, "%s logscale cb\n", logarithmic ? "set" : "unset");
    const double size = fmax(fabs(scale.low), fabs(scale.high));
    if (!(scale.low <= scale.high) || size == 0)
        fputs("set cbrange [-1:1]\n", script);
    else if (scale.high - scale.low <= 1e-5 * size)
        fprintf(script, "set cbrange [%.12g:%.12g]\n", scale.low - size / 20,
                scale.high + size / 20);
    else
        fprintf(script, "set cbrange [%.12g:%.12g]\n", scale.low, scale.high);
    fprintf(script, "set palette defined (%s)\n",
            scale.diverging ? "0 '#1c4f9c', 1 '#f2f2f2', 2 '#b3201c'"
                            : "0 '#2c1060', 1 '#35549b', 2 '#1f958b', 3 '#6fcb58', 4 '#f7e432'");
}

void plot_field(Plot *plot, Caption caption, const Raster *raster, const double *values,
                ColourScale scale)
{
    FILE *script = plot->script;
    set_caption(script, "title", caption);
    set_caption(script, "xlabel", (Caption){"x", raster->length_unit});
    set_caption(script, "ylabel", (Caption){"y", raster->length_unit});
    set_colours(script, scale, plot->request->log != NULL);
    const Vec3 low = vec3_scale(1 / raster->length, raster->window.low);
    const Vec3 high = vec3_scale(1 / raster->length, raster->window.high);
    const double dx = (high.x - low.x) / (double)raster->width;
    const double dy = (high.y - low.y) / (double)raster->height;
    fprintf(script,
            "set xrange [%.12g:%.12g]\nset yrange [%.12g:%.12g]\nset size ratio %g\n"
            "set lmargin 9\nset rmargin 8\n"
            "plot '-' binary array=(%zu,%zu) format='%%float64' dx=%.12e dy=%.12e "
            "origin=(%.12e,%.12e) with image notitle\n",
            low.x, high.x, low.y, high.y, raster_aspect(raster), raster->width, raster->height, dx,
            dy, low.x + dx / 2, low.y + dy / 2);
    fwrite(values, sizeof *values, raster->width * raster->height, script);
    fputc('\n', script);
}
