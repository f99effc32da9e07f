/* Runs a gmsh script. */
#ifndef MESH2GSIS_GEO_H
#define MESH2GSIS_GEO_H

#include "mesh2gsis/common/source.h"

/* Starts gmsh, and leaves it with the model that the script makes, `refine` times finer. */
void geo_run(const Source *source, Words settings, double refine);

#endif
