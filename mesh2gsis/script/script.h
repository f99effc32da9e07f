/* The words of a gmsh script. */
#ifndef MESH2GSIS_SCRIPT_H
#define MESH2GSIS_SCRIPT_H

#include <stdbool.h>

bool is_name_letter(char c);

/* The next place where this name stands outside comments, or NULL. */
const char *script_find(const char *script, const char *name);

/* What follows the comment that starts this text, or else the text itself. */
const char *skip_comment(const char *text);

#endif
