/* The formats that mesh2gsis knows but does not read, and the ways to convert some of them. */
#ifndef MESH2GSIS_FOREIGN_H
#define MESH2GSIS_FOREIGN_H

#include "libgsis/base/text.h"

#define MESH_FORMATS "gmsh MSH, SU2, UNV, OpenFOAM, Fluent or CGNS"

/* Fails if the start of the file, or else the extension of its name, shows such a format. */
void refuse_foreign(const char *name, Bytes head);

#endif
