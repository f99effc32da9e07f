/* The frame of gnuplot's script: the picture's size and its panels. Running it is in run.c. */
#include "libgsis/plot/script.h"

#include "libgsis/base/memory.h"
#include "libgsis/plot/run.h"
#include "libgsis/table/table.h"

#include <stdlib.h>

enum { PANEL_WIDTH = 560, PANEL_HEIGHT = 380, TITLE_HEIGHT = 30 };
enum { FIELD_MARGINS_WIDE = 200, FIELD_MARGINS_HIGH = 110 };

/* A PNG has this many pixels to a point of the layout, which is enough for print. */
static const double PNG_SCALE = 1.5;

/* Values that differ by less than this share of their size are drawn as equal. */
static const double FLAT = 1e-6;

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
    const double zoom = panel_count == 1 ? 1.2 : 1;
    const double panel =
        aspect > 0 ? FIELD_MARGINS_HIGH + aspect * (zoom * PANEL_WIDTH - FIELD_MARGINS_WIDE)
                   : zoom * PANEL_HEIGHT;
    const double width = zoom * PANEL_WIDTH * columns;
    const double height = panel * rows + (request->title ? TITLE_HEIGHT : 0);
    fputs("set encoding utf8\n", plot->script);
    if (path_ends_in(request->path, ".svg"))
        fprintf(plot->script, "set terminal svg dynamic size %.0f,%.0f font 'sans,14'", width,
                height);
    else
        fprintf(plot->script,
                "set terminal pngcairo size %.0f,%.0f font 'sans,10' fontscale %g linewidth %g "
                "pointscale %g",
                PNG_SCALE * width, PNG_SCALE * height, PNG_SCALE, PNG_SCALE, PNG_SCALE);
    fprintf(plot->script, " enhanced background '#ffffff'\nset multiplot layout %d,%d", rows,
            columns);
    if (request->title) {
        fputs(" title ", plot->script);
        script_string(plot->script, request->title, false);
        fputs(" noenhanced", plot->script);
    }
    fputs("\nset format '%.8h'\nset tics nomirror out scale 0.6\n", plot->script);
    return plot;
}

void plot_finish(Plot *plot)
{
    fputs("unset multiplot\n", plot->script);
    gnuplot_run(plot->script, plot->request->path);
    free(plot);
}

bool script_set_flat_range(FILE *script, const char *axis, double low, double high)
{
    const double size = fmax(fabs(low), fabs(high));
    const double margin = size > 0 ? size / 20 : 1;
    if (low > high)
        fprintf(script, "set %srange [1:10]\n", axis);
    else if (high - low <= FLAT * size)
        fprintf(script, "set %srange [%.12g:%.12g]\n", axis, low - margin, high + margin);
    return low > high || high - low <= FLAT * size;
}
