/* An input file, once its format is known. */
#ifndef MESH2GSIS_SOURCE_H
#define MESH2GSIS_SOURCE_H

#include "libgsis/base/options.h"
#include "libgsis/base/text.h"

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

void source_close(Source *source);

#endif
