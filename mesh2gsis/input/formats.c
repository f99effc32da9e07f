#include "mesh2gsis/input/formats.h"

#include "libgsis/base/memory.h"
#include "libgsis/base/scratch.h"
#include "mesh2gsis/common/contain.h"
#include "mesh2gsis/import/foreign.h"
#include "mesh2gsis/import/import.h"
#include "mesh2gsis/shape/read.h"

#include <ctype.h>
#include <errno.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>
#include <unistd.h>

enum { HEAD_SIZE = 4096 };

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

static bool is_unv(const char *text)
{
    text += strspn(text, " \t\r\n");
    if (!starts_with(text, "-1"))
        return false;
    text += 2 + strspn(text + 2, " \t\r");
    return *text == '\n' && isdigit((unsigned char)text[strspn(text, " \t\r\n")]);
}

/* Its first line has an S in column 73, and then the line's number. */
static bool is_iges(const char *text)
{
    enum { COLUMNS = 72, WIDTH = 80 };
    return strcspn(text, "\r\n") == WIDTH && text[COLUMNS] == 'S' && text[WIDTH - 1] == '1';
}

/* The format of a shape with this content, or FORMAT_BUNDLE if it is none. */
static Format shape_format(Bytes bytes)
{
    const char *text = bytes.data + strspn(bytes.data, " \t\r\n");
    if (starts_with(text, "ISO-10303-21"))
        return FORMAT_STEP;
    if (starts_with(text, "DBRep_DrawableShape") || starts_with(text, "CASCADE Topology"))
        return FORMAT_BREP;
    if (is_iges(bytes.data))
        return FORMAT_IGES;
    if (is_sparta(bytes.data))
        return FORMAT_SPARTA;
    if (is_stl(bytes))
        return FORMAT_STL;
    return is_obj(text) ? FORMAT_OBJ : FORMAT_BUNDLE;
}

/* The same for the meshes of other flow solvers. */
static Format solver_format(Bytes head)
{
    if (is_fluent(head))
        return FORMAT_FLUENT;
    if (is_cgns(head))
        return FORMAT_CGNS;
    return is_openfoam_file(head) ? FORMAT_OPENFOAM : FORMAT_BUNDLE;
}

Format format_of(const char *name, Bytes bytes)
{
    const Bytes head = {bytes.data, bytes.size < HEAD_SIZE ? bytes.size : HEAD_SIZE};
    const char *text = bytes.data + strspn(bytes.data, " \t\r\n");
    if (text == bytes.data + bytes.size)
        fail(STATUS_BAD_INPUT, "%s is empty", name);
    if (is_msh(text))
        return FORMAT_MSH;
    if (is_su2(text))
        return FORMAT_SU2;
    if (is_unv(text))
        return FORMAT_UNV;
    const char *extension = strrchr(name, '.');
    if (extension && strcasecmp(extension, ".geo") == 0)
        return FORMAT_GEO;
    if (solver_format(head) != FORMAT_BUNDLE)
        return solver_format(head);
    if (shape_format(bytes) != FORMAT_BUNDLE)
        return shape_format(bytes);
    /* Their readers can say what is wrong with a damaged one. */
    if (extension && strcasecmp(extension, ".stl") == 0)
        return FORMAT_STL;
    if (extension && strcasecmp(extension, ".obj") == 0)
        return FORMAT_OBJ;
    refuse_foreign(name, head);
    fail(STATUS_BAD_INPUT,
         "%s is not a bundle, a mesh in " MESH_FORMATS " format, or a shape in STL, OBJ, STEP, "
         "IGES or SPARTA's format. A gmsh script is run only from a file that is named *.geo",
         name);
}

/* Text with a byte-order mark, or whose lines end in CR alone. */
static bool needs_decoding(Bytes bytes)
{
    return starts_with(bytes.data, "\xef\xbb\xbf") || starts_with(bytes.data, "\xff\xfe") ||
           starts_with(bytes.data, "\xfe\xff") ||
           (strlen(bytes.data) == bytes.size && !strchr(bytes.data, '\n') &&
            strchr(bytes.data, '\r'));
}

static Bytes read_head(int descriptor, char *head)
{
    const ssize_t size = pread(descriptor, head, HEAD_SIZE - 1, 0);
    return (Bytes){head, size > 0 ? (size_t)size : 0};
}

static bool is_recoded(Bytes head)
{
    return starts_with(head.data, "\x1f\x8b") || needs_decoding(head);
}

static bool may_be_a_mesh(int descriptor)
{
    char buffer[HEAD_SIZE] = {0};
    const Bytes head = read_head(descriptor, buffer);
    return file_is_hdf5(descriptor) || is_recoded(head) || is_msh(buffer) || is_su2(buffer) ||
           is_unv(buffer) || solver_format(head) != FORMAT_BUNDLE ||
           shape_format(head) != FORMAT_BUNDLE || may_be_binary_stl(head);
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
    if (strcmp(path, "-") != 0 && path_is_openfoam_case(path))
        return (Source){.path = path, .name = path, .format = FORMAT_OPENFOAM, .descriptor = -1};
    source.descriptor = open_seekable(path, may_be_a_mesh);
    char buffer[HEAD_SIZE] = {0};
    const Bytes head = read_head(source.descriptor, buffer);
    if (file_is_hdf5(source.descriptor) && !is_cgns(head)) {
        if (!memmem(head.data, head.size, "gsis_format", strlen("gsis_format")))
            refuse_foreign(source.name, head);
        return source;
    }
    source.recoded = is_recoded(head);
    source.bytes = read_content(&source);
    if (needs_decoding(source.bytes)) {
        char *text = text_decode(source.name, source.bytes);
        free(source.bytes.data);
        source.bytes = (Bytes){text, strlen(text)};
    }
    source.format = format_of(source.name, source.bytes);
    return source;
}

void source_read_mesh(MeshDraft *draft, Source *source)
{
    switch (source->format) {
    case FORMAT_SU2:
        su2_read(draft, source->name, source->bytes);
        break;
    case FORMAT_UNV:
        unv_read(draft, source->name, source->bytes);
        break;
    case FORMAT_OPENFOAM:
        openfoam_read(draft, source->path);
        break;
    case FORMAT_FLUENT:
        fluent_read(draft, source->name, source->bytes);
        break;
    case FORMAT_CGNS:
        contain_library("the CGNS library", source->name);
        cgns_read(draft, source->name, source->bytes);
        contain_end();
        break;
    default:
        contain_begin(source->name);
        msh_read(draft, source);
        contain_end();
    }
}
