/* What the files that write gnuplot's script share. */
#ifndef GSIS_PLOT_SCRIPT_H
#define GSIS_PLOT_SCRIPT_H

#include "libgsis/plot/plot.h"

#include <stdio.h>

struct Plot {
    const PlotRequest *request;
    FILE *script;
};

/* In quotes. It is shown as it is only where the script adds "noenhanced". */
void script_string(FILE *script, const char *text, bool is_format);

/* `what` is a label such as "xlabel". The text may be NULL. */
void script_set_text(FILE *script, const char *what, const char *text);

/* A column of our tables is shown by its symbol, and any other by its name. */
void script_set_caption(FILE *script, const char *what, Caption caption);

/* Sets the range of the axis "x", "y" or "cb" if the values are alike, and says whether they are.
 */
bool script_set_flat_range(FILE *script, const char *axis, double low, double high);

#endif
