/* Pictures of curves and of 2D fields, drawn by gnuplot as SVG or PNG. */
#ifndef GSIS_PLOT_H
#define GSIS_PLOT_H

#include "libgsis/base/options.h"
#include "libgsis/math/box_tree.h"

/* What the user asked for. Both programs that draw take the same options. */
typedef struct {
    const char *path, *title, *log, *window, *plane;
    Words labels;
} PlotRequest;

// clang-format off
#define PLOT_OPTIONS(request)                                                                      \
    {0, "plot", "FILE", "also draw a picture, FILE.svg or FILE.png", .text = &(request).path},     \
    {0, "title", "TEXT", "the picture's title", .text = &(request).title},                         \
    {0, "label", "TEXT", "the name of each input in turn; repeatable", .list = &(request).labels}, \
    {0, "log", "x|y|xy", "logarithmic axes", .text = &(request).log},                              \
    {0, "window", "X0:X1,Y0:Y1[,Z]", "the part of a field to draw", .text = &(request).window},    \
    {0, "plane", "x=X|y=Y|z=Z", "the plane in which a 3D field is cut", .text = &(request).plane}
// clang-format on

/* Fails now on what would stop the picture later. `output` is the program's other file, or NULL. */
void plot_check(const PlotRequest *request, const char *output);

/* The label of input k: the user's, or else `fallback`. */
const char *plot_label(const PlotRequest *request, int k, const char *fallback);

typedef struct Plot Plot;

enum { MOST_PANELS = 60 };

/* Panels fill the rows from the top left. `aspect` is that of a field, or 0 for curves. */
Plot *plot_new(const PlotRequest *request, int panel_count, int columns, double aspect);

/* Runs gnuplot, puts the picture in place and frees the plot. */
void plot_finish(Plot *plot);

/* A column's name. The unit may be NULL or empty. */
typedef struct {
    const char *name, *unit;
    bool is_difference;
} Caption;

typedef struct {
    Caption x, y;
    const char *title; /* or NULL */
    double round_off;  /* if no y is larger, all are drawn as 0 */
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

/* Pixels in a coordinate plane, row by row from the bottom. */
typedef struct {
    int axes[3];   /* the coordinates that run to the right, upwards, and through the plane */
    Bounds window; /* in that order */
    size_t width, height;
    double length; /* the axes show x / length */
    const char *length_unit;
    bool is_cut; /* through a volume, so that the picture names the plane */
} Raster;

/* Covers the user's window, or else `extent`. The plane is by default at 0 if that cuts it. */
Raster raster_new(const PlotRequest *request, Bounds extent);

/* The middle of a pixel in space, and a vector of space in the order of the raster's axes. */
Vec3 raster_point(const Raster *raster, size_t pixel);
Vec3 raster_project(const Raster *raster, Vec3 vector);
double raster_aspect(const Raster *raster);

typedef struct {
    double low, high;
    bool diverging; /* white at zero */
} ColourScale;

/* The range of the values that are not NaN. */
ColourScale colour_scale(const double *values, size_t count);

/* From 0 to 0 if it reaches no further than this. */
ColourScale without_round_off(ColourScale scale, double round_off);

/* Lines in the raster's plane. It starts zeroed, and its owner frees the ends. */
typedef struct {
    size_t count;
    Vec3 (*ends)[2];
} Segments;

void segments_add(Segments *segments, Vec3 from, Vec3 to);

typedef enum { LAYER_MESH, LAYER_STREAMLINES, LAYER_OUTLINE, LAYER_COUNT } Layer;

/* A pixel whose value is NaN stays blank. A scale from 0 to 0 makes the others 0. */
typedef struct {
    Caption caption;
    const double *values;
    ColourScale scale;

    /* These may be NULL. */
    const char *title;
    const Segments *layers;      /* one for each Layer */
    const unsigned char *shadow; /* how much each pixel is darkened, of 255 */
    const Vec3 *arms;            /* in the view of a body, x, y and z as they are seen */
} Field;

void plot_field(Plot *plot, const Raster *raster, const Field *field);

#endif
