/* SU2's native mesh format: sections headed KEY= VALUE, with elements by their VTK codes. */
#include "libgsis/base/memory.h"
#include "mesh2gsis/common/records.h"
#include "mesh2gsis/import/import.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { SU2_LINE = 3 };

typedef struct {
    MeshDraft *draft;
    Records records;
    int dimension;
    Index node_count, cell_count;
    Index markers_left;
    bool has_markers;
} Reader;

/* Skips blank lines and comments. NULL at the end. */
static char *next_line(Reader *reader)
{
    char *line = records_next(&reader->records);
    while (line && (!*line || *line == '%'))
        line = records_next(&reader->records);
    return line;
}

static char *needed_line(Reader *reader)
{
    char *line = next_line(reader);
    if (!line)
        records_refuse(&reader->records, "the SU2 file is truncated: it ends within a section");
    return line;
}

/* What follows KEY= on the line, or NULL if it has another key. */
static char *value_of(char *line, const char *key)
{
    if (strncasecmp(line, key, strlen(key)) != 0)
        return NULL;
    char *sign = line + strlen(key) + strspn(line + strlen(key), " \t");
    return *sign == '=' ? sign + 1 : NULL;
}

/* Returns the VTK code. */
static int read_element(Reader *reader, int dimension, Index *nodes, int *node_count)
{
    const char *text = needed_line(reader);
    const int code = records_whole(&reader->records, &text, INT32_MAX);
    *node_count = dimension == 1 && code == SU2_LINE ? 2 : shape_node_count(code);
    if (*node_count == 0 || (code != SU2_LINE && shape_dimension(code) != dimension))
        fail(STATUS_BAD_INPUT, "%s:%ld: %d is not the type of a linear %dD element",
             reader->records.name, reader->records.line, code, dimension);
    for (int k = 0; k < *node_count; k++)
        nodes[k] = records_whole(&reader->records, &text, MAX_MESH_NODES);
    return code;
}

static void read_cells(Reader *reader, const char *value)
{
    if (reader->cell_count > 0)
        records_refuse(&reader->records, "NELEM is given twice");
    reader->cell_count = records_whole(&reader->records, &value, MAX_MESH_CELLS);
    for (Index c = 0; c < reader->cell_count; c++) {
        Index nodes[MAX_CELL_NODES];
        int count = 0;
        const int shape = read_element(reader, reader->dimension, nodes, &count);
        draft_add_cell(reader->draft, shape, nodes);
    }
}

static void read_nodes(Reader *reader, const char *value)
{
    if (reader->node_count > 0)
        records_refuse(&reader->records, "NPOIN is given twice");
    reader->node_count = records_whole(&reader->records, &value, MAX_MESH_NODES);
    for (Index n = 0; n < reader->node_count; n++) {
        const char *text = needed_line(reader);
        Vec3 position = vec3(0, 0, 0);
        for (int k = 0; k < reader->dimension; k++)
            position.at[k] = records_number(&reader->records, &text);
        draft_add_node(reader->draft, position);
    }
}

static void read_marker(Reader *reader, char *tag)
{
    const char *name = text_unquote(text_trim(tag));
    if (strcmp(name, "SEND_RECEIVE") == 0)
        records_refuse(&reader->records,
                       "this is one piece of a partitioned SU2 mesh; give the whole mesh");
    const int group = draft_group(reader->draft, name);
    const char *value = value_of(needed_line(reader), "MARKER_ELEMS");
    if (!value)
        records_refuse(&reader->records, "MARKER_ELEMS= must follow MARKER_TAG=");
    for (Index left = records_whole(&reader->records, &value, MAX_MESH_CELLS); left > 0; left--) {
        Index nodes[MAX_CELL_NODES];
        int count = 0;
        read_element(reader, reader->dimension - 1, nodes, &count);
        draft_add_face(reader->draft, group, count, nodes);
    }
    reader->markers_left--;
}

static void read_dimension(Reader *reader, const char *value)
{
    if (reader->dimension)
        records_refuse(&reader->records,
                       "a second zone begins; save the gas's zone as a file of its own");
    reader->dimension = records_whole(&reader->records, &value, INT32_MAX);
    if (reader->dimension != 2 && reader->dimension != 3)
        records_refuse(&reader->records, "NDIME must be 2 or 3");
}

static bool is_complete(const Reader *reader)
{
    return reader->cell_count > 0 && reader->node_count > 0 && reader->has_markers &&
           reader->markers_left <= 0;
}

/* False where the mesh ends and SU2's own additions, such as deformation boxes, begin. */
static bool read_section(Reader *reader, char *line)
{
    char *value = strchr(line, '=');
    if (!value)
        records_refuse(
            &reader->records,
            "expected a line such as NELEM= 96; the section above is longer than it says");
    const char *count = ++value;
    if (value_of(line, "NDIME")) {
        read_dimension(reader, value);
    } else if (!reader->dimension) {
        return true;
    } else if (value_of(line, "NELEM")) {
        read_cells(reader, value);
    } else if (value_of(line, "NPOIN")) {
        read_nodes(reader, value);
    } else if (value_of(line, "NMARK")) {
        reader->has_markers = true;
        reader->markers_left = records_whole(&reader->records, &count, MAX_MESH_CELLS);
    } else if (value_of(line, "MARKER_TAG")) {
        read_marker(reader, value);
    } else {
        return !is_complete(reader) || value_of(line, "IZONE");
    }
    return true;
}

void su2_read(MeshDraft *draft, const char *name, Bytes bytes)
{
    char *text = text_decode(name, bytes);
    Reader reader = {.draft = draft, .records = {.name = name, .cursor = text}};
    char *line = next_line(&reader);
    while (line && read_section(&reader, line))
        line = next_line(&reader);
    if (!is_complete(&reader))
        records_refuse(&reader.records,
                       "the SU2 file is truncated: it needs NDIME, NELEM, NPOIN, NMARK and that "
                       "many markers");
    free(text);
}
