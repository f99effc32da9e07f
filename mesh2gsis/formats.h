/* The kinds of input, told apart by their content, and a reader for each. */
#ifndef MESH2GSIS_FORMATS_H
#define MESH2GSIS_FORMATS_H

#include "libgsis/base/options.h"
#include "libgsis/base/text.h"
#include "libgsis/mesh/draft.h"

typedef enum {
    FORMAT_BUNDLE,
    FORMAT_GEO,
    FORMAT_MSH,
    FORMAT_SU2,
    FORMAT_UNV,
    FORMAT_OPENFOAM,
    FORMAT_FLUENT,
    FORMAT_CGNS,
    FORMAT_STL, /* from here on they hold a shape, and no cells */
    FORMAT_OBJ,
    FORMAT_SPARTA,
    FORMAT_STEP,
    FORMAT_IGES,
    FORMAT_BREP,
} Format;

static inline bool format_is_shape(Format format)
{
    return format >= FORMAT_STL;
}

typedef struct {
    const char *path, *name;
    Format format;
    int descriptor;
    Bytes bytes;  /* the content, but for a bundle or a folder */
    bool recoded; /* that differs from the file, which was compressed or had to be decoded */
} Source;

/* Fails on a format that is not read, with its name and any way to convert it. */
Source source_open(const char *path);
void source_close(Source *source);

/* The format of this content. Only a file called *.geo is taken for a script. */
Format format_of(const char *name, Bytes bytes);

/* Reads a finished mesh. A library that may crash does so in a child process. */
void source_read_mesh(MeshDraft *draft, Source *source);

void su2_read(MeshDraft *draft, const char *name, Bytes bytes);
void unv_read(MeshDraft *draft, const char *name, Bytes bytes);
void msh_read(MeshDraft *draft, Source *source);

/* Starts gmsh, and leaves it with the model that the script makes, `refine` times finer. */
void geo_run(const Source *source, Words settings, double refine);

typedef struct {
    double version;
    bool binary;
    bool partitioned; /* it says that its mesh has several partitions */
    bool has_names;   /* of physical groups */
} MshHeader;

/* Refuses what gmsh would misread or choke on. */
MshHeader msh_inspect(const char *name, Bytes bytes);

#endif
