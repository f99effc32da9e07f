/* Makes the mesh of a shape or of a gmsh script. It starts gmsh, so a process calls it once. */
#ifndef MESH2GSIS_GENERATE_H
#define MESH2GSIS_GENERATE_H

#include "mesh2gsis/common/sizes.h"
#include "mesh2gsis/input/job.h"

/* In metres. `sizes` is too, and is spoilt; if not NULL it replaces all that the job asks for. */
Mesh *generate(Job job, const Source *source, SizeField *sizes);

/* Finishes a draft whose unit is `scale` metres, or one metre if that is 0. */
Mesh *finish_in_metres(MeshDraft *draft, double scale);

#endif
