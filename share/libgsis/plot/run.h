/* gnuplot as a filter: it reads a script and writes a picture, and never learns a file's name. */
#ifndef GSIS_PLOT_RUN_H
#define GSIS_PLOT_RUN_H

#include <stdio.h>

FILE *gnuplot_script_new(void);

/* Closes the script. */
void gnuplot_run(FILE *script, const char *path);

#endif
