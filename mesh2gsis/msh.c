/* gmsh's MSH files. gmsh reads them, once we have seen that they are whole and within its reach. */
#include "libgsis/memory.h"
#include "mesh2gsis/formats.h"
#include "mesh2gsis/gmsh_model.h"

#include <byteswap.h>
#include <ctype.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    const char *name;
    const char *start, *end;
    double version;
    bool binary, swapped; /* the second: in the other byte order */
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
    rest += strspn(rest, " \t\r\n");
    const uint32_t swapped_one = 1U << 24U;
    file->swapped = file->end - rest >= 4 && memcmp(rest, &swapped_one, 4) == 0;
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
        return (double)(file->swapped ? bswap_64(count) : count);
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

/* The partition of an MSH 2 element: number, type, tag count, group, entity, count, partition. */
static long partition_of(const char *line)
{
    long fields[7];
    for (int k = 0; k < 7; k++) {
        char *rest = NULL;
        fields[k] = strtol(line, &rest, 10);
        line = rest;
    }
    return fields[2] >= 4 && fields[5] >= 1 ? fields[6] : 0;
}

/* MSH 2 does not count its partitions, so a first piece shows only by its name, NAME_1.msh. */
static bool is_old_piece(const MshFile *file)
{
    const char *line = section(file, "$Elements");
    if (file->version >= 3 || file->binary || !line)
        return false;
    long partition = 0;
    while ((line = strchr(line, '\n')) != NULL && isdigit((unsigned char)*++line)) {
        const long here = partition_of(line);
        if (here < 1 || (partition && here != partition))
            return false;
        partition = here;
    }
    return partition > 1 || (partition == 1 && strstr(file->name, "_1.msh"));
}

_Noreturn static void refuse_piece(const char *name, const char *alternative)
{
    fail(STATUS_BAD_INPUT,
         "%s is one piece of a partitioned mesh; save the whole mesh as one file (in gmsh, "
         "without -part_split)%s",
         name, alternative);
}

MshHeader msh_inspect(const char *name, Bytes bytes)
{
    MshFile file = {.name = name,
                    .start = bytes.data + strspn(bytes.data, " \t\r\n"),
                    .end = bytes.data + bytes.size};
    read_header(&file);
    check_count(&file, "$Nodes", "nodes", MAX_MESH_NODES);
    check_count(&file, "$Elements", "elements", MAX_MESH_CELLS);
    check_whole(&file);
    if (is_old_piece(&file))
        refuse_piece(name, "");
    const double partitions = leading_number(&file, "$PartitionedEntities", 0);
    return (MshHeader){file.version,
                       partitions > 0 && partitions < INT32_MAX ? (long)partitions : 0};
}

void msh_read(MeshDraft *draft, Source *source)
{
    const MshHeader header = msh_inspect(source->name, source->bytes);
    /* gmsh runs a file as a script unless these are its very first bytes. */
    const char *start =
        memmem(source->bytes.data, source->bytes.size, "$MeshFormat", strlen("$MeshFormat"));
    model_start(source->name, NULL);
    if (header.version < 3)
        model_set_option("Mesh.IgnorePeriodicity", 0);
    model_load(start, source->bytes.size - (size_t)(start - source->bytes.data));
    source_close(source);
    if (header.partitions > 1 && model_partitions_present() == 1)
        refuse_piece(source->name, ", or join the pieces: gmsh NAME_*.msh -save -o whole.msh");
    model_extract(draft, false);
}
