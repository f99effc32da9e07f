/* gmsh's MSH files. gmsh reads them, once we have seen that they are whole and within its reach. */
#include "libgsis/base/memory.h"
#include "mesh2gsis/common/gmsh_model.h"
#include "mesh2gsis/import/import.h"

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
        fail(STATUS_BAD_INPUT, "%s is in MSH format %g, and only formats 2 to 4 are read",
             file->name, file->version);
    if (file->binary && file->version == 4)
        fail(STATUS_BAD_INPUT,
             "%s is a binary MSH 4.0 file, which gmsh no longer reads; mesh its geometry again",
             file->name);
    if (file->binary && file->version > 4 && word_size != (long)sizeof(size_t))
        fail(STATUS_BAD_INPUT,
             "%s is a binary MSH 4.1 file with %ld-byte sizes, from another kind of machine; "
             "only its ASCII form can be read here",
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
             "%s: the mesh file has no elements: it is truncated, or was saved before meshing",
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

MshHeader msh_inspect(const char *name, Bytes bytes)
{
    MshFile file = {.name = name,
                    .start = bytes.data + strspn(bytes.data, " \t\r\n"),
                    .end = bytes.data + bytes.size};
    read_header(&file);
    check_count(&file, "$Nodes", "nodes", MAX_MESH_NODES);
    check_count(&file, "$Elements", "elements", MAX_MESH_CELLS);
    check_whole(&file);
    return (MshHeader){file.version, file.binary,
                       .partitioned = leading_number(&file, "$PartitionedEntities", 0) > 1,
                       .has_names = section(&file, "$PhysicalNames") != NULL};
}

/* Where the line ends of a file change from CRLF to LF, gmsh can skip a section in silence. */
static void drop_carriage_returns(Bytes *text)
{
    size_t kept = 0;
    for (size_t k = 0; k < text->size; k++)
        if (text->data[k] != '\r' || text->data[k + 1] != '\n')
            text->data[kept++] = text->data[k];
    text->data[kept] = '\0';
    text->size = kept;
}

/* MSH 2 does not count its partitions, so a first piece is certain only by its name, NAME_1.msh. */
static void check_not_a_piece(const char *name, MshHeader header)
{
    const bool old = header.version < 4;
    const int partition = old || header.partitioned ? model_lone_partition() : 0;
    if (old && partition == 1 && !strstr(name, "_1.msh"))
        warning("%s: every cell is in partition 1, so this may be one piece of a partitioned mesh",
                name);
    else if (partition != 0)
        fail(STATUS_BAD_INPUT,
             "%s is one piece of a partitioned mesh; save the whole mesh as one file (in gmsh, "
             "without -part_split)%s",
             name, old ? "" : ", or join the pieces: gmsh NAME_*.msh -save -o whole.msh");
}

static void warn_of_unsaved_parts(const char *name, MshHeader header)
{
    if (header.version < 3 && header.has_names && !model_has_groups())
        warning("%s names groups, but no element is in one: MSH 2 loses them under -save_all or "
                "Mesh.SaveAll; save it without that, or with -format msh41",
                name);
    if (model_geometry_dimension() == 3 && model_mesh_dimension() == 2)
        warning("%s has a volume with no cells; if the flow is 3D, put the gas in a Physical "
                "Volume, and mesh with -3",
                name);
}

void msh_read(MeshDraft *draft, Source *source)
{
    const MshHeader header = msh_inspect(source->name, source->bytes);
    if (!header.binary)
        drop_carriage_returns(&source->bytes);
    /* gmsh runs a file as a script unless these are its very first bytes. */
    const char *start =
        memmem(source->bytes.data, source->bytes.size, "$MeshFormat", strlen("$MeshFormat"));
    model_start(source->name, NULL);
    if (header.version < 3)
        model_set_option("Mesh.IgnorePeriodicity", 0);
    model_load(start, source->bytes.size - (size_t)(start - source->bytes.data));
    source_close(source);
    check_not_a_piece(source->name, header);
    warn_of_unsaved_parts(source->name, header);
    model_extract(draft, false);
}
