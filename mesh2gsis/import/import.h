/* Readers of finished meshes. */
#ifndef MESH2GSIS_IMPORT_H
#define MESH2GSIS_IMPORT_H

#include "libgsis/base/text.h"
#include "libgsis/mesh/draft.h"
#include "mesh2gsis/common/source.h"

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

void su2_read(MeshDraft *draft, const char *name, Bytes bytes);
void unv_read(MeshDraft *draft, const char *name, Bytes bytes);
void msh_read(MeshDraft *draft, Source *source);

typedef struct {
    double version;
    bool binary;
    bool partitioned; /* it says that its mesh has several partitions */
    bool has_names;   /* of physical groups */
} MshHeader;

/* Refuses what gmsh would misread or choke on. */
MshHeader msh_inspect(const char *name, Bytes bytes);

#endif
