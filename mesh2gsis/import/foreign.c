#include "mesh2gsis/import/foreign.h"

#include "libgsis/base/memory.h"
#include "libgsis/table/table.h"

#include <stdlib.h>
#include <string.h>

/* Saved as MSH by gmsh, such a file would lose the numbers of its sides. */
#define BY_SCRIPT                                                                                  \
    "give a .geo script that reads it and names its numbered sides, such as: Merge \"FILE\"; "     \
    "Physical Surface(\"wall\") = {1, 2}; (in 2D, Physical Curve)"
#define BY_GMSH "convert it with: gmsh FILE -save -o mesh.msh"
#define NOT_READ "that format is not read, so the mesh is needed in " MESH_FORMATS " format"

typedef struct {
    const char *marks[3];   /* any of which is near the start of the file */
    const char *extensions; /* each followed by a space */
    const char *what, *advice;
} Foreign;

// clang-format off
static const Foreign FOREIGN[] = {
    {{"ENS_MAA", "INFOS_GENERALES"}, ".med .rmed ", "a MED mesh", NOT_READ},
    {{"# vtk DataFile"}, ".vtk ", "a VTK file", "for one boundary all round, " BY_GMSH},
    {{"<VTKFile"}, ".vtu .pvtu ", "a VTK XML file", NOT_READ},
    {{"MeshVersionFormatted"}, ".mesh ", "a Medit mesh", BY_SCRIPT},
    {{"BEGIN BULK"}, ".bdf .nas ", "a Nastran mesh", BY_SCRIPT},
    {{NULL}, ".ply .ply2 .off .3mf .glb .gltf ", "a surface mesh of a kind that is not read",
        "export it as STL or OBJ, and give that with --around or --inside"},
    {{NULL}, ".step .stp .iges .igs .brep ", "named as a CAD model, but does not begin as one",
        "export it again, as STEP text"},
    {{"GAMBIT NEUTRAL"}, ".neu ", "a Gambit neutral mesh", NOT_READ},
    {{"*Heading"}, ".inp ", "an Abaqus mesh", NOT_READ},
    {{"CDF\001", "CDF\002"}, ".exo .e .g ", "an Exodus mesh", NOT_READ},
    {{"$NOD"}, "", "a mesh in gmsh's format 1", BY_GMSH},
    {{"[reference]"}, ".ini ", "a case file",
        "mesh2gsis takes the mesh, and vgrid and gsis-solve then take the case"},
    {{NULL}, ".p3d .xyz ", "a Plot3D grid", NOT_READ},
};
// clang-format on

static bool has_mark(Bytes head, const Foreign *format)
{
    for (size_t k = 0; k < sizeof format->marks / sizeof *format->marks && format->marks[k]; k++)
        if (memmem(head.data, head.size, format->marks[k], strlen(format->marks[k])))
            return true;
    return false;
}

static bool has_extension(const char *name, const Foreign *format)
{
    const char *extension = strrchr(name, '.');
    if (!extension)
        return false;
    char *listed = string_format("%s ", extension);
    const bool found = strcasestr(format->extensions, listed) != NULL;
    free(listed);
    return found;
}

void refuse_foreign(const char *name, Bytes head)
{
    if (path_ends_in(name, ".msh.h5") || path_ends_in(name, ".cas.h5"))
        fail(STATUS_BAD_INPUT,
             "%s is in Fluent's HDF5 format, which is not read; its legacy .msh and .cas files are",
             name);
    const Foreign *end = FOREIGN + sizeof FOREIGN / sizeof *FOREIGN;
    const Foreign *format = FOREIGN;
    while (format < end && !has_mark(head, format))
        format++;
    if (format == end)
        for (format = FOREIGN; format < end && !has_extension(name, format);)
            format++;
    if (format < end)
        fail(STATUS_BAD_INPUT, "%s is %s; %s", name, format->what, format->advice);
}
