/* gmsh's MSH files. gmsh reads them, once we have seen that they are whole and within its reach. */
#include "libgsis/memory.h"
#include "mesh2gsis/formats.h"
#include "mesh2gsis/gmsh_model.h"

#include <ctype.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    const char *name;
    const char *start, *end;
    double version;
    bool binary;
} MshFile;

/* What follows the line that holds `title`, or NULL. */
static const char *section(const MshFile *file, const char *title)
{
    const size_t length = strlen(title);
    for (const char *at = file->start;
         (at = memmem(at, (size_t)(file->end - at), title, length)) != NULL; at += length) {
        const char *end = at + length + strspn(at + length, " \t\r");
        if ((at == file->start || at[-1] == '\n') && (*end == '\n' || end == file->end))
            return end + (*end == '\n');
    }
    return NULL;
}

_Noreturn static void refuse_truncated(const MshFile *file)
{
    fail(STATUS_BAD_INPUT, "%s: the mesh file is truncated: its last section has no $End line",
         file->name);
}

static void read_header(MshFile *file)
{
    const char *line = section(file, "$MeshFormat");
    if (!line || !section(file, "$EndMeshFormat"))
        refuse_truncated(file);
    char *rest = NULL;
    file->version = strtod(line, &rest);
    file->binary = strtol(rest, &rest, 10) != 0;
    const long word_size = strtol(rest, &rest, 10);
    if (!(file->version >= 2 && file->version < 5))
        fail(STATUS_BAD_INPUT, "%s is in MSH format %g; save it from gmsh with -format msh41",
             file->name, file->version);
    if (file->binary && file->version == 4)
        fail(STATUS_BAD_INPUT,
             "%s is a binary MSH 4.0 file, which gmsh no longer reads; convert it with gmsh 4.0 or "
             "4.1 (gmsh FILE -save -format msh2 -o mesh.msh), or mesh its geometry again",
             file->name);
    if (file->binary && file->version > 4 && word_size != (long)sizeof(size_t))
        fail(STATUS_BAD_INPUT,
             "%s is a binary MSH 4.1 file with %ld-byte sizes, from another kind of machine; "
             "convert "
             "it to ASCII with the gmsh that wrote it: gmsh FILE -save -o mesh.msh",
             file->name, word_size);
}

static void check_whole(const MshFile *file)
{
    const char *end = file->end;
    while (end > file->start && isspace((unsigned char)end[-1]))
        end--;
    const char *line = end;
    while (line > file->start && line[-1] != '\n')
        line--;
    if (strncmp(line, "$End", strlen("$End")) != 0)
        refuse_truncated(file);
    line += strlen("$End");
    char *title = string_format("$%.*s", (int)(end - line), line);
    const bool opened = section(file, title) != NULL;
    free(title);
    if (!opened)
        refuse_truncated(file);
    if (!section(file, "$EndElements"))
        fail(STATUS_BAD_INPUT,
             "%s: the mesh file has no elements: it is truncated, or was saved "
             "before meshing",
             file->name);
}

/* The number at this place, from 0, of the start of a section; 0 if there is none. */
static double leading_number(const MshFile *file, const char *title, size_t place)
{
    const char *at = section(file, title);
    if (!at)
        return 0;
    if (file->binary && file->version > 4) {
        uint64_t count = 0;
        if ((size_t)(file->end - at) >= (place + 1) * sizeof count)
            memcpy(&count, at + place * sizeof count, sizeof count);
        return (double)count;
    }
    double count = 0;
    for (size_t k = 0; k <= place; k++) {
        char *rest = NULL;
        count = strtod(at, &rest);
        at = rest;
    }
    return count;
}

/* gmsh takes memory for what a section announces before it reads any of it. */
static void check_count(const MshFile *file, const char *title, const char *what, int limit)
{
    const double count = leading_number(file, title, file->version >= 4);
    if (count > limit)
        fail(STATUS_BAD_INPUT, "%s announces %.15g %s, and the limit is %d", file->name, count,
             what, limit);
    if (!(count >= 0 && count <= (double)(file->end - file->start)))
        fail(STATUS_BAD_INPUT, "%s is damaged: it announces %.15g %s, which it cannot hold",
             file->name, count, what);
}

long msh_inspect(const char *name, Bytes bytes)
{
    MshFile file = {name, bytes.data + strspn(bytes.data, " \t\r\n"), bytes.data + bytes.size, 0,
                    0};
    read_header(&file);
    check_count(&file, "$Nodes", "nodes", MAX_MESH_NODES);
    check_count(&file, "$Elements", "elements", MAX_MESH_CELLS);
    check_whole(&file);
    const double partitions = leading_number(&file, "$PartitionedEntities", 0);
    return partitions > 0 && partitions < INT32_MAX ? (long)partitions : 0;
}

void msh_read(MeshDraft *draft, Source *source)
{
    const long partitions = msh_inspect(source->name, source->bytes);
    /* gmsh runs a file as a script unless these are its very first bytes. */
    const char *start =
        memmem(source->bytes.data, source->bytes.size, "$MeshFormat", strlen("$MeshFormat"));
    model_start(source->name, NULL);
    model_load(start, source->bytes.size - (size_t)(start - source->bytes.data));
    source_close(source);
    if (partitions > 1 && model_partitions_present() == 1)
        fail(STATUS_BAD_INPUT,
             "%s is one piece of a mesh in %ld partitions; save the whole mesh as one file "
             "(without -part_split), or join the pieces: gmsh NAME_*.msh -save -o whole.msh",
             source->name, partitions);
    model_extract(draft, false);
}
