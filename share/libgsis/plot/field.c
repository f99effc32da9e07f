/* A panel of colours, with lines or shadows over them. */
#include "libgsis/plot/script.h"

#include "libgsis/base/memory.h"

#include <stdlib.h>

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

ColourScale without_round_off(ColourScale scale, double round_off)
{
    return fmax(-scale.low, scale.high) > round_off ? scale : (ColourScale){0, 0, scale.diverging};
}

void segments_add(Segments *segments, Vec3 from, Vec3 to)
{
    segments->ends = with_room(segments->ends, segments->count, sizeof *segments->ends);
    segments->ends[segments->count][0] = from;
    segments->ends[segments->count++][1] = to;
}

static void set_colours(FILE *script, const Field *field, bool wants_log)
{
    ColourScale scale = field->scale;
    if (scale.diverging) {
        scale.high = fmax(-scale.low, scale.high);
        scale.low = -scale.high;
    }
    /* A narrow range would leave the bar without labels. */
    const bool logarithmic = wants_log && scale.low > 0 && scale.high > 20 * scale.low;
    if (wants_log && !logarithmic && !scale.diverging)
        progress("%s keeps linear colours: it is not positive over a range of 20 times",
                 field->caption.name);
    fprintf(script, "%s logscale cb\nset format cb '%s'\n", logarithmic ? "set" : "unset",
            logarithmic ? "10^{%T}" : "%.8h");
    if (!script_set_flat_range(script, "cb", scale.low, scale.high))
        fprintf(script, "set cbrange [%.12g:%.12g]\n", scale.low, scale.high);
    fprintf(script, "set palette defined (%s)\n",
            scale.diverging ? "0 '#1c4f9c', 1 '#f2f2f2', 2 '#b3201c'"
                            : "0 '#2c1060', 1 '#35549b', 2 '#1f958b', 3 '#6fcb58', 4 '#f7e432'");
}

/* A segment that starts where the last one ended goes on with its line. */
static void write_segments(FILE *script, const char *name, const Segments *segments, double length)
{
    fprintf(script, "$%s << END\n", name);
    for (size_t i = 0; i < segments->count; i++) {
        const Vec3 *ends = segments->ends[i];
        if (i == 0 || vec3_norm(vec3_sub(ends[0], segments->ends[i - 1][1])) > 0)
            fprintf(script, "\n%.9g %.9g\n", ends[0].x / length, ends[0].y / length);
        fprintf(script, "%.9g %.9g\n", ends[1].x / length, ends[1].y / length);
    }
    fputs("END\n", script);
}

/* Three arms in the lower left corner show the directions and the size. */
static void set_triad(FILE *script, const Raster *raster, const Vec3 *arms)
{
    const double width = (raster->window.high.x - raster->window.low.x) / raster->length;
    const double decade = pow(10, floor(log10(width / 9)));
    const double digit = width / 9 / decade;
    const double arm = decade * (digit >= 5 ? 5 : (digit >= 2 ? 2 : 1));
    const double height = width * raster_aspect(raster);
    fputs("unset border\nunset xtics\nunset ytics\nunset arrow\n", script);
    for (int d = 0; d < 3; d++) {
        const double x = arm * arms[d].x / width;
        const double y = arm * arms[d].y / height;
        const double stretch = 1 + 0.035 / fmax(hypot(x, y), 1e-3);
        fprintf(script,
                "set arrow from graph 0.06,0.15 to graph %g,%g filled size graph 0.02,20 front\n"
                "set label '{/:Italic %c}' at graph %g,%g center front\n",
                0.06 + x, 0.15 + y, "xyz"[d], 0.06 + stretch * x, 0.15 + stretch * y);
    }
    char *note = string_format("the arrows are %g %s long", arm, raster->length_unit);
    script_set_text(script, "xlabel", note);
    free(note);
}

static void set_frame(FILE *script, const Raster *raster, const Field *field)
{
    const Vec3 low = vec3_scale(1 / raster->length, raster->window.low);
    const Vec3 high = vec3_scale(1 / raster->length, raster->window.high);
    fprintf(script,
            "set xrange [%.12g:%.12g]\nset yrange [%.12g:%.12g]\nset size ratio %g\n"
            "set lmargin 10\nset rmargin 9\n",
            low.x, high.x, low.y, high.y, raster_aspect(raster));
    char *plane = raster->is_cut ? string_format("%c = %.4g %s", "xyz"[raster->axes[2]], low.z,
                                                 raster->length_unit)
                                 : string_copy("");
    char *title = string_format("%s%s%s", field->title ? field->title : "",
                                field->title && *plane ? ", " : "", plane);
    script_set_text(script, "title", title);
    free(title);
    free(plane);
    fputs("unset label\nset label 1 at graph 1.02,1 left offset 0,1\n", script);
    script_set_caption(script, "label 1", field->caption);
    if (field->arms) {
        set_triad(script, raster, field->arms);
        return;
    }
    for (int d = 0; d < 2; d++)
        script_set_caption(
            script, d == 0 ? "xlabel" : "ylabel",
            (Caption){(char[]){"xyz"[raster->axes[d]], 0}, raster->length_unit, false});
}

static void write_image(FILE *script, const Raster *raster, const char *format)
{
    const Vec3 low = vec3_scale(1 / raster->length, raster->window.low);
    const Vec3 high = vec3_scale(1 / raster->length, raster->window.high);
    const double dx = (high.x - low.x) / (double)raster->width;
    const double dy = (high.y - low.y) / (double)raster->height;
    fprintf(script,
            "'-' binary array=(%zu,%zu) format='%s' dx=%.12e dy=%.12e origin=(%.12e,%.12e) ",
            raster->width, raster->height, format, dx, dy, low.x + dx / 2, low.y + dy / 2);
}

void plot_field(Plot *plot, const Raster *raster, const Field *field)
{
    static const struct {
        const char *name, *style;
    } layers[LAYER_COUNT] = {
        [LAYER_MESH] = {"mesh", "linecolor '#60000000' linewidth 0.3"},
        [LAYER_STREAMLINES] = {"streamlines", "linecolor '#ffffff' linewidth 0.7"},
        [LAYER_OUTLINE] = {"outline", "linecolor '#000000' linewidth 1"},
    };
    FILE *script = plot->script;
    set_frame(script, raster, field);
    set_colours(script, field, plot->request->log != NULL);
    for (int k = 0; field->layers && k < LAYER_COUNT; k++)
        write_segments(script, layers[k].name, &field->layers[k], raster->length);
    fputs("set clip two\nplot ", script);
    write_image(script, raster, "%float64");
    fputs("with image notitle", script);
    if (field->shadow) {
        fputs(", ", script);
        write_image(script, raster, "%uchar%uchar%uchar%uchar");
        fputs("with rgbalpha notitle", script);
    }
    for (int k = 0; field->layers && k < LAYER_COUNT; k++)
        if (field->layers[k].count > 0)
            fprintf(script, ", $%s with lines %s notitle", layers[k].name, layers[k].style);
    fputc('\n', script);
    const size_t pixels = raster->width * raster->height;
    const bool is_zero = fmax(-field->scale.low, field->scale.high) == 0;
    for (size_t i = 0; i < pixels; i++) {
        const double value = is_zero ? 0 * field->values[i] : field->values[i];
        fwrite(&value, sizeof value, 1, script);
    }
    for (size_t i = 0; field->shadow && i < pixels; i++)
        fwrite((unsigned char[]){0, 0, 0, field->shadow[i]}, 1, 4, script);
    fputc('\n', script);
}
