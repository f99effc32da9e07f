/* The kinds of input, told apart by their content. */
#ifndef MESH2GSIS_FORMATS_H
#define MESH2GSIS_FORMATS_H

#include "libgsis/mesh/draft.h"
#include "mesh2gsis/common/source.h"

/* Fails on a format that is not read, with its name and any way to convert it. */
Source source_open(const char *path);

/* The format of this content. Only a file called *.geo is taken for a script. */
Format format_of(const char *name, Bytes bytes);

/* Reads a finished mesh. A library that may crash does so in a child process. */
void source_read_mesh(MeshDraft *draft, Source *source);

#endif
