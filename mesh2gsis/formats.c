#include "mesh2gsis/formats.h"

#include "libgsis/memory.h"
#include "libgsis/scratch.h"

#include <errno.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>
#include <unistd.h>

enum { HEAD_SIZE = 4096 };

#define BY_GMSH "convert it with: gmsh FILE -save -o mesh.msh"
#define BY_FULL_GMSH                                                                               \
    "convert it with the gmsh from gmsh.info, which is built to read it: gmsh FILE -save -o "      \
    "mesh.msh"
#define BY_EXPORT                                                                                  \
    "export it from its mesher as SU2 or gmsh MSH, or try: meshio convert FILE mesh.msh"

typedef struct {
    const char *mark;       /* near the start of the file, or NULL */
    const char *extensions; /* each followed by a space */
    const char *what, *advice;
} Foreign;

static const Foreign FOREIGN[] = {
    {"ADF Database", ".cgns ", "a CGNS mesh", BY_FULL_GMSH},
    {"CGNSLibraryVersion", "", "a CGNS mesh", BY_FULL_GMSH},
    {"ENS_MAA", ".med .rmed ", "a MED mesh", BY_FULL_GMSH},
    {"INFOS_GENERALES", "", "a MED mesh", BY_FULL_GMSH},
    {"    -1\n", ".unv ", "an I-DEAS universal (UNV) mesh, whose groups gmsh would merge and lose",
     "export it as MED, and " BY_FULL_GMSH},
    {"    -1\r\n", "", "an I-DEAS universal (UNV) mesh, whose groups gmsh would merge and lose",
     "export it as MED, and " BY_FULL_GMSH},
    {"# vtk DataFile", ".vtk ", "a VTK file", BY_GMSH ", and name its boundaries there"},
    {"<VTKFile", ".vtu .pvtu ", "a VTK XML file", BY_EXPORT},
    {"MeshVersionFormatted", ".mesh ", "a Medit mesh", BY_GMSH},
    {"BEGIN BULK", ".bdf .nas ", "a Nastran mesh", BY_GMSH},
    {"facet normal", ".stl .obj .ply .off ", "a surface mesh (STL or the like) with no volume",
     "Merge it in a .geo script that makes the gas's volume, and give that script"},
    {"ISO-10303", ".step .stp .iges .igs .brep ", "a CAD model (STEP or the like), not a mesh",
     "Merge it in a .geo script that names the boundaries, and give that script"},
    {"FoamFile", ".foam ", "an OpenFOAM file", BY_EXPORT},
    {"GAMBIT NEUTRAL", ".neu ", "a Gambit neutral mesh", BY_EXPORT},
    {"*Heading", ".inp ", "an Abaqus mesh", BY_EXPORT},
    {"(0 \"", ".cas ", "an Ansys Fluent mesh", BY_EXPORT},
    {"(2 2)", "", "an Ansys Fluent mesh", BY_EXPORT},
    {"(2 3)", "", "an Ansys Fluent mesh", BY_EXPORT},
    {"CDF\001", ".exo .e .g ", "an Exodus mesh", BY_EXPORT},
    {"CDF\002", "", "an Exodus mesh", BY_EXPORT},
    {"$NOD", "", "a mesh in gmsh's format 1", BY_GMSH},
    {"[reference]", ".ini ", "a case file",
     "mesh2gsis takes the mesh, and vgrid and gsis-solve then take the case"},
    {NULL, ".p3d .xyz ", "a Plot3D grid", BY_GMSH ", and name its boundaries there"},
};

static bool head_holds(Bytes bytes, const char *mark)
{
    return mark && memmem(bytes.data, bytes.size < HEAD_SIZE ? bytes.size : HEAD_SIZE, mark,
                          strlen(mark)) != NULL;
}

static bool has_extension(const char *name, const char *extensions)
{
    const char *extension = strrchr(name, '.');
    if (!extension)
        return false;
    char *listed = string_format("%s ", extension);
    const bool found = strcasestr(extensions, listed) != NULL;
    free(listed);
    return found;
}

/* Returns if the format is not known. */
static void refuse_foreign(const char *name, Bytes bytes)
{
    const Foreign *end = FOREIGN + sizeof FOREIGN / sizeof *FOREIGN;
    const Foreign *format = FOREIGN;
    while (format < end && !head_holds(bytes, format->mark))
        format++;
    if (format == end)
        for (format = FOREIGN; format < end && !has_extension(name, format->extensions);)
            format++;
    if (format < end)
        fail(STATUS_BAD_INPUT, "%s is %s; %s", name, format->what, format->advice);
}

static bool starts_with(const char *text, const char *start)
{
    return strncasecmp(text, start, strlen(start)) == 0;
}

static bool is_msh(const char *text)
{
    text += strspn(text, " \t\r\n");
    return starts_with(text, "$MeshFormat") || starts_with(text, "$Comments");
}

static bool is_su2(const char *text)
{
    for (text += strspn(text, " \t\r\n"); *text == '%'; text += strspn(text, " \t\r\n"))
        text += strcspn(text, "\n");
    return starts_with(text, "NDIME") || starts_with(text, "NZONE") || starts_with(text, "IZONE");
}

Format format_of(const char *name, Bytes bytes)
{
    const char *text = bytes.data + strspn(bytes.data, " \t\r\n");
    if (text == bytes.data + bytes.size)
        fail(STATUS_BAD_INPUT, "%s is empty", name);
    if (is_msh(text))
        return FORMAT_MSH;
    if (is_su2(text))
        return FORMAT_SU2;
    if (has_extension(name, ".geo "))
        return FORMAT_GEO;
    refuse_foreign(name, bytes);
    fail(STATUS_BAD_INPUT,
         "%s is not a gmsh mesh, an SU2 mesh or a bundle; a gmsh script is run only from a file "
         "that is named *.geo",
         name);
}

static bool has_byte_order_mark(Bytes bytes)
{
    return starts_with(bytes.data, "\xef\xbb\xbf") || starts_with(bytes.data, "\xff\xfe") ||
           starts_with(bytes.data, "\xfe\xff");
}

static Bytes read_head(int descriptor, char *head)
{
    const ssize_t size = pread(descriptor, head, HEAD_SIZE - 1, 0);
    return (Bytes){head, size > 0 ? (size_t)size : 0};
}

static bool is_recoded(Bytes head)
{
    return starts_with(head.data, "\x1f\x8b") || has_byte_order_mark(head);
}

static bool may_be_a_mesh(int descriptor)
{
    char buffer[HEAD_SIZE] = {0};
    const Bytes head = read_head(descriptor, buffer);
    return file_is_hdf5(descriptor) || is_recoded(head) || is_msh(buffer) || is_su2(buffer);
}

/* Reads by the user's own name where that can be done twice, for the sake of the messages. */
static Bytes read_content(const Source *source)
{
    const size_t limit = SIZE_MAX / 4;
    struct stat status;
    if (strcmp(source->path, "-") != 0 && stat(source->path, &status) == 0 &&
        S_ISREG(status.st_mode))
        return bytes_read(source->path, limit);
    if (lseek(source->descriptor, 0, SEEK_SET) < 0 || dup2(source->descriptor, STDIN_FILENO) < 0)
        fail_on_file("read", source->name, errno);
    return bytes_read("-", limit);
}

Source source_open(const char *path)
{
    Source source = {.path = path, .name = text_source_name(path), .format = FORMAT_BUNDLE};
    source.descriptor = open_seekable(path, may_be_a_mesh);
    char buffer[HEAD_SIZE] = {0};
    const Bytes head = read_head(source.descriptor, buffer);
    if (file_is_hdf5(source.descriptor)) {
        if (!head_holds(head, "gsis_format"))
            refuse_foreign(source.name, head);
        return source;
    }
    source.recoded = is_recoded(head);
    source.bytes = read_content(&source);
    if (has_byte_order_mark(source.bytes)) {
        char *text = text_decode(source.name, source.bytes);
        free(source.bytes.data);
        source.bytes = (Bytes){text, strlen(text)};
    }
    source.format = format_of(source.name, source.bytes);
    return source;
}

void source_close(Source *source)
{
    if (source->descriptor >= 0)
        (void)close(source->descriptor);
    free(source->bytes.data);
    source->descriptor = -1;
    source->bytes = (Bytes){0};
}
