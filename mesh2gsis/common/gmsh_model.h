/* gmsh's current model, through its C API. Each call fails, naming the input, if gmsh does. */
#ifndef MESH2GSIS_GMSH_MODEL_H
#define MESH2GSIS_GMSH_MODEL_H

#include "libgsis/mesh/draft.h"
#include "mesh2gsis/common/sizes.h"

/* `script`, if not NULL, is a path that scripts find in the variable gsis_script. */
void model_start(const char *name, const char *script);

/* Hands gmsh a file of this content. It has no name, so no NAME.opt beside it can be run. */
void model_load(const char *content, size_t size);

/* The same by name: gmsh then runs PATH.opt too, if there is one. */
void model_load_file(const char *path);

double model_option(const char *name);
void model_set_option(const char *name, double value);

/* Meshes the geometry, unless a script has done so. */
void model_generate(void);

/* Meshes the entities up to a dimension. */
void model_mesh(int dimension);

/* Has gmsh ask for a bound on the size wherever it needs one; NULL ends that. */
typedef double SizeAnswer(void *context, int dimension, int entity, Vec3 point);
void model_ask_sizes(SizeAnswer *answer, void *context);

/* Forgets the sizes that a script has set, and takes them from the field if it is not NULL. */
void model_follow_sizes(const SizeField *sizes);

/* Drops the mesh, and the transfinite and extruded structure that a script has asked for. */
void model_unmesh(void);

/* Leaves an empty model. */
void model_clear(void);

/* The name of a physical group, or its number if it has none. The caller frees it. */
char *model_group_name(int dimension, int physical);

/* The number of the partition that owns the model's cells, if one alone does; otherwise 0. */
int model_lone_partition(void);
bool model_has_groups(void);

/* `as_saved` takes what gmsh would save: the cells of physical groups, by Mesh.ScalingFactor. */
void model_extract(MeshDraft *draft, bool as_saved);

/* For the files of this module: fails if the last call set `error`, or logged one. */
void model_check(int error);
const char *model_name(void);

typedef struct {
    int *items;
    size_t count;
} Tags;

/* The entities of a dimension. The caller frees the items with gmshFree. */
Tags model_entities(int dimension);

/* Those of each line, triangle or quadrilateral of an entity, or of all for -1. Free as above. */
Vec3 *model_corners(int corners, int entity, size_t *count);

/* The highest dimension that has elements, or -1. */
int model_mesh_dimension(void);

/* The highest dimension that has entities, meshed or not. */
int model_geometry_dimension(void);

#endif
