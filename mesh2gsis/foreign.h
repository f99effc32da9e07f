/* The formats that mesh2gsis knows but does not read, each with a way to convert it. */
#ifndef MESH2GSIS_FOREIGN_H
#define MESH2GSIS_FOREIGN_H

#include "libgsis/base/text.h"

/* Without its -o, meshio takes .msh for Fluent's format. */
#define MESHIO_COMMAND "meshio convert FILE mesh.msh -o gmsh22 --ascii"

/* Fails if the start of the file, or else the extension of its name, shows such a format. */
void refuse_foreign(const char *name, Bytes head);

#endif
