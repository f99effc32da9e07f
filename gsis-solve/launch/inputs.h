/* The operands of a command, as files that every rank can open. */
#ifndef GSIS_LAUNCH_INPUTS_H
#define GSIS_LAUNCH_INPUTS_H

#include "libgsis/base/options.h"

typedef struct {
    char *path;
    const char *name; /* in messages */
} Input;

typedef struct {
    Input setup, from; /* from.path is NULL without --from */
    int bundle_count;
    Input *bundles;
} Inputs;

/* Sorts the operands by content, copies pipes to files, and reads standard input if need be. */
Inputs inputs_gather(Words operands, const char *from, bool files_only);
void inputs_free(Inputs *inputs);

/* The path by which to open a bundle. From now on, messages call it by the input's name. */
const char *input_bundle_path(const Input *input);

#endif
