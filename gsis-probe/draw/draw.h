/* The kinds of picture. `chosen` is the first bundle's table, cut down to the columns to draw. */
#ifndef GSIS_PROBE_DRAW_H
#define GSIS_PROBE_DRAW_H

#include "gsis-probe/probe.h"

/* The first of several chosen columns is the abscissa, if it is one that can be. */
void draw_curves(const Drawing *drawing, const Table *chosen);
void draw_fields(const Drawing *drawing, const Table *chosen);
void draw_body(const Drawing *drawing, const Table *chosen);

bool is_abscissa(const Column *column);

/* Fails if it is text. */
const Column *drawn_column(const Table *chosen, int k);

/* The name of bundle k in a picture; NULL if it needs none. */
const char *drawing_label(const Drawing *drawing, int k);

/* What one bundle shows in every panel of colours. */
typedef struct {
    Table *pixels; /* a row for each */
    Segments layers[LAYER_COUNT];
    unsigned char *shadow; /* or NULL */
} Scene;

/* Draws a row of panels for each column, on a common scale, and frees the scenes. */
void draw_scenes(const Drawing *drawing, const Table *chosen, Raster raster, Scene *scenes,
                 const Vec3 *arms);

/* The lines in which the raster's plane cuts the faces from `first` up to `end`. */
Segments cut_faces(const Survey *survey, const Raster *raster, Index first, Index end);

/* For each pixel, whether closed lines enclose it, or if `mirrored` its image above y = 0. */
bool *pixels_within(const Segments *outline, const Raster *raster, bool mirrored);

/* Lines along the velocity in the raster's plane, about evenly spaced. */
void add_streamlines(Segments *lines, const Raster *raster, const Table *pixels);

/* The unit vector of --view. */
Vec3 parse_direction(const char *text);

#endif
