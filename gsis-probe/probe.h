/* The kinds of table that gsis-probe makes, and the forms that it gives them. */
#ifndef GSIS_PROBE_H
#define GSIS_PROBE_H

#include "libgsis/plot/plot.h"
#include "libgsis/solution/survey.h"

/* One bundle, and what the command line asks of it. */
typedef struct {
    Bundle *bundle;
    Survey *survey; /* NULL if the bundle has no mesh */
    const char *const *arguments;
    const char *boundary; /* of a surface; NULL for all walls */
    int points;
    double area; /* of a channel's entrance; 0 for the inlet's own */
    bool reduced, causes;
} Probe;

typedef enum {
    VIEW_NONE,
    VIEW_NAMES, /* a value for each boundary */
    VIEW_GRID,  /* the points of a velocity grid */
    VIEW_SURFACE,
    VIEW_LINE,
    VIEW_HISTORY,
    VIEW_FIELD,
} View;

Table *probe_info(const Probe *probe);
Table *probe_boundaries(const Probe *probe);
Table *probe_velocities(const Probe *probe);
Table *probe_history(const Probe *probe);
Table *probe_conductance(const Probe *probe);
Table *probe_walls(const Probe *probe);
Table *probe_line(const Probe *probe);

/* The point X,Y[,Z]; fails on anything else. */
Vec3 probe_parse_point(const char *text);

/* The picture of the same table of several bundles. */
typedef struct {
    const PlotRequest *request;
    const char *columns, *direction; /* as the user gave them, or NULL */
    bool streamlines, mesh;

    View view;
    int count;
    const Probe *probes;
    Table *const *tables;
} Drawing;

/* Fails on options that do not suit the view. It needs no bundle yet. */
void probe_check_drawing(const Drawing *drawing);
void probe_draw(const Drawing *drawing);

/* Writes the cells, or the faces of a surface, with the table's rows as their data. */
void probe_save_vtu(const char *path, const Probe *probe, View view, const Table *table);

#endif
