/* gmsh's current model, through its C API. Each call fails, naming the input, if gmsh does. */
#ifndef MESH2GSIS_GMSH_MODEL_H
#define MESH2GSIS_GMSH_MODEL_H

#include "libgsis/mesh_draft.h"

/* `script`, if not NULL, is a path that scripts find in the variable gsis_script. */
void model_start(const char *name, const char *script);

/* Hands gmsh a file of this content. It has no name, so no NAME.opt beside it can be run. */
void model_load(const char *content, size_t size);

/* Meshes the geometry, unless a script has done so. */
void model_generate(void);

/* How many partitions own cells of the model. */
long model_partitions_present(void);

/* `grouped_only` takes just the cells of physical groups if there are any, as gmsh saves them. */
void model_extract(MeshDraft *draft, bool grouped_only);

/* For the files of this module: fails if the last call set `error`, or logged one. */
void model_check(int error);
const char *model_name(void);

typedef struct {
    int *items;
    size_t count;
} Tags;

/* The entities of a dimension. The caller frees the items with gmshFree. */
Tags model_entities(int dimension);

/* The highest dimension that has elements, or -1. */
int model_mesh_dimension(void);

#endif
