/* A panel of curves. */
#include "libgsis/plot/script.h"

#include "libgsis/base/memory.h"

#include <stdlib.h>
#include <string.h>

enum { FEW_POINTS = 400, LONGEST_TIC_LABEL = 40, ROOM_FOR_TIC_LABELS = 48 };

/* From Okabe and Ito's set, which colour-blind readers can tell apart. */
static const char *const colours[] = {"#0072b2", "#d55e00", "#009e73", "#cc79a7",
                                      "#e69f00", "#56b4e9", "#000000"};

static bool can_show(double value, bool logarithmic)
{
    return isfinite(value) && (!logarithmic || value > 0);
}

static bool is_round_off(const Curve *curves, int count, double round_off)
{
    for (int k = 0; k < count; k++)
        for (size_t i = 0; i < curves[k].count; i++)
            if (fabs(curves[k].y[i]) > round_off)
                return false;
    return true;
}

typedef struct {
    bool log[2], is_zero;
    Bounds seen;
    size_t hidden; /* points that a logarithmic axis cannot show */
} Panel;

static void write_points(FILE *script, const Curve *curve, Panel *panel)
{
    for (size_t i = 0; i < curve->count; i++) {
        const double x = curve->x[i];
        const double y = panel->is_zero ? 0 * fabs(curve->y[i]) : curve->y[i];
        if (!can_show(x, panel->log[0]) || !can_show(y, panel->log[1])) {
            panel->hidden += isfinite(x) && isfinite(y);
            fputc('\n', script);
            continue;
        }
        const double error = curve->error && isfinite(curve->error[i]) ? curve->error[i] : 0;
        fprintf(script, "%.12g %.12g %.6g\n", x, y, error);
        const double bar = panel->log[1] ? 0 : error;
        panel->seen = bounds_include(panel->seen, vec3(x, y - bar, 0));
        panel->seen = bounds_include(panel->seen, vec3(x, y + bar, 0));
    }
}

static void set_range(FILE *script, const char *axis, double low, double high, bool logarithmic)
{
    fprintf(script, "%s logscale %s\nset format %s '%s'\n", logarithmic ? "set" : "unset", axis,
            axis, logarithmic && high > 1000 * low ? "10^{%T}" : "%.8h");
    if (script_set_flat_range(script, axis, low, high))
        return;
    if (*axis == 'y' && !logarithmic)
        fprintf(script, "set yrange [%.12g:%.12g]\n", low - (high - low) / 20,
                high + (high - low) / 20);
    else
        fprintf(script, "set %srange [*:*]\n", axis);
}

/* gnuplot would cut a long one in the middle of a character. */
static void write_tic_label(FILE *script, const char *name)
{
    size_t length = strnlen(name, LONGEST_TIC_LABEL);
    while (length > 0 && (name[length] & 0xc0) == 0x80)
        length--;
    char *label = string_format("%.*s%s", (int)length, name, name[length] ? "\u2026" : "");
    script_string(script, label, true);
    free(label);
}

static void set_categories(FILE *script, Axes axes)
{
    size_t longest = 0;
    for (size_t i = 0; i < axes.category_count; i++)
        if (axes.categories[i] && strlen(axes.categories[i]) > longest)
            longest = strlen(axes.categories[i]);
    const bool crowded = (longest + 1) * axes.category_count > ROOM_FOR_TIC_LABELS;
    fprintf(script, "unset logscale x\nset xrange [-0.5:%zu-0.5]\nset xtics noenhanced %s (",
            axes.category_count, crowded ? "rotate by 90 right" : "norotate");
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
    script_string(script, curve->label ? curve->label : "", false);
    fputs(" noenhanced", script);
}

void plot_curves(Plot *plot, Axes axes, const Curve *curves, int count)
{
    FILE *script = plot->script;
    const char *asked = plot->request->log ? plot->request->log : "";
    Panel panel = {{strchr(asked, 'x') && !axes.categories, axes.log_y || strchr(asked, 'y')},
                   is_round_off(curves, count, axes.round_off),
                   bounds_empty(),
                   0};
    for (int k = 0; k < count; k++) {
        fprintf(script, "$curve%d << END\n", k);
        write_points(script, &curves[k], &panel);
        fputs("END\n", script);
    }
    const Bounds seen = panel.seen;
    if (seen.low.x > seen.high.x)
        warning("the panel of %s is empty: it has no %s", axes.y.name,
                panel.hidden > 0 ? "positive values for a logarithmic axis" : "values");
    else if (panel.hidden > 0 && *asked)
        warning("a logarithmic axis cannot show %zu of the points of %s", panel.hidden,
                axes.y.name);
    script_set_text(script, "title", axes.title);
    script_set_caption(script, "xlabel", axes.x);
    script_set_caption(script, "ylabel", axes.y);
    if (axes.categories)
        set_categories(script, axes);
    else
        set_range(script, "x", seen.low.x, seen.high.x, panel.log[0]);
    set_range(script, "y", seen.low.y, seen.high.y, panel.log[1]);
    fprintf(script,
            "set size %s\nset grid linecolor '#dddddd' linetype 1\nset bars 0.5\n"
            "set key noenhanced above Left reverse samplen 2\nset ylabel offset -1\nset lmargin "
            "14\nset rmargin 4\nplot ",
            axes.equal_scales ? "ratio -1" : "noratio");
    for (int k = 0; k < count; k++) {
        write_style(script, &curves[k], k);
        fputs(k + 1 < count ? ", " : "\n", script);
    }
}
