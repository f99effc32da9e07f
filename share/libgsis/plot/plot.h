/* Pictures of curves and of 2D fields, drawn by gnuplot as SVG or PNG. */
#ifndef GSIS_PLOT_H
#define GSIS_PLOT_H

#include "libgsis/base/options.h"
#include "libgsis/math/box_tree.h"

/* What the user asked for. Both programs that draw take the same options. */
typedef struct {
    const char *path, *title, *log, *window;
    Words labels;
} PlotRequest;

// clang-format off
#define PLOT_OPTIONS(request)                                                                      \
    {0, "plot", "FILE", "also draw a picture, FILE.svg or FILE.png", .text = &(request).path},     \
    {0, "title", "TEXT", "the picture's title", .text = &(request).title},                         \
    {0, "label", "TEXT", "the name of each input in turn; repeatable", .list = &(request).labels}, \
    {0, "log", "x|y|xy", "logarithmic axes", .text = &(request).log},                              \
    {0, "window", "X0:X1,Y0:Y1[,Z]", "the part of a field to draw", .text = &(request).window}
// clang-format on

/* Fails now on what would stop the picture later. `output` is the program's other file, or NULL. */
void plot_check(const PlotRequest *request, const char *output);

/* The label of input k: the user's, or else `fallback`. */
const char *plot_label(const PlotRequest *request, int k, const char *fallback);

typedef struct Plot Plot;

/* Panels fill the rows from the top left. `aspect` is that of a field, or 0 for curves. */
Plot *plot_new(const PlotRequest *request, int panel_count, int columns, double aspect);

/* Runs gnuplot, puts the picture in place and frees the plot. */
void plot_finish(Plot *plot);

/* The unit may be NULL or empty. */
typedef struct {
    const char *name, *unit;
} Caption;

typedef struct {
    Caption x, y;
    bool log_y, equal_scales;
    char *const *categories; /* if set, the names of x = 0, 1, ... */
    size_t category_count;
} Axes;

typedef enum { MARK_LINE, MARK_POINTS, MARK_CROSSES } Mark;

/* A line breaks at a NaN. `error` and `label` may be NULL. */
typedef struct {
    const char *label;
    Mark mark;
    size_t count;
    const double *x, *y, *error;
} Curve;

void plot_curves(Plot *plot, Axes axes, const Curve *curves, int count);

/* Pixels in a plane of constant z, row by row from the lowest y. */
typedef struct {
    Bounds window;
    size_t width, height;
    double length; /* the axes show x / length */
    const char *length_unit;
} Raster;

/* Covers the user's window, or else `extent`; in 3D at z = 0 if that cuts it. */
Raster raster_new(const PlotRequest *request, Bounds extent);
Vec3 raster_point(const Raster *raster, size_t pixel);
double raster_aspect(const Raster *raster);

typedef struct {
    double low, high;
    bool diverging; /* white at zero */
} ColourScale;

/* The range of the values that are not NaN. */
ColourScale colour_scale(const double *values, size_t count);

/* A pixel whose value is NaN stays blank. */
void plot_field(Plot *plot, Caption caption, const Raster *raster, const double *values,
                ColourScale scale);

#endif
