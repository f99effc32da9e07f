/* Readers of the meshes of other flow solvers. */
#ifndef MESH2GSIS_IMPORT_H
#define MESH2GSIS_IMPORT_H

#include "libgsis/base/text.h"
#include "libgsis/mesh/draft.h"

/* Whether this is a folder, or the empty file NAME.foam by which ParaView opens a case. */
bool path_is_openfoam_case(const char *path);
bool is_openfoam_file(Bytes head);

/* `path` is a case, its polyMesh folder, or a file in either. */
void openfoam_read(MeshDraft *draft, const char *path);

bool is_fluent(Bytes head);
void fluent_read(MeshDraft *draft, const char *name, Bytes bytes);

bool is_cgns(Bytes head);

/* The library may crash on a damaged file. */
void cgns_read(MeshDraft *draft, const char *name, Bytes bytes);

#endif
