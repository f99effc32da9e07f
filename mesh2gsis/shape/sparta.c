/* SPARTA's surface files: lines in 2D or triangles in 3D, with or without a list of points. */
#include "mesh2gsis/common/records.h"
#include "mesh2gsis/shape/read.h"

#include "libgsis/base/memory.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    Records records;
    Index points, facets; /* as announced */
} SpartaFile;

/* Whether the line is a count of these things. */
static bool counts(const char *line, const char *things)
{
    double count = 0;
    const char *rest = number_scan(line + strspn(line, " \t"), &count);
    if (!rest)
        return false;
    rest += strspn(rest, " \t");
    return strncmp(rest, things, strlen(things)) == 0 && strchr(" \t\r\n#", rest[strlen(things)]);
}

/* The first line is a title, whatever it holds. */
bool is_sparta(const char *text)
{
    do {
        text += strcspn(text, "\n");
        text += strspn(text, " \t\r\n");
    } while (*text == '#' || counts(text, "points") || counts(text, "files"));
    return counts(text, "lines") || counts(text, "triangles");
}

/* The next line that holds more than a comment, or NULL. */
static const char *next_entry(Records *records)
{
    for (char *line; (line = records_next(records));) {
        line[strcspn(line, "#")] = '\0';
        if (*line)
            return text_trim(line);
    }
    return NULL;
}

/* An entry of a section, less its own number. */
static const char *next_values(Records *records)
{
    const char *line = next_entry(records);
    if (!line)
        fail(STATUS_BAD_INPUT, "%s is truncated: it has fewer entries than it announces",
             records->name);
    (void)records_number(records, &line);
    return line;
}

static int count_words(const char *text)
{
    int count = 0;
    for (; *(text += strspn(text, " \t")); text += strcspn(text, " \t"))
        count++;
    return count;
}

static Index read_corner(Surface *surface, const SpartaFile *file, const char **line)
{
    if (file->points == 0) {
        Vec3 point = vec3(0, 0, 0);
        for (int d = 0; d < surface->dimension; d++)
            point.at[d] = records_number(&file->records, line);
        return surface_add_point(surface, point);
    }
    const Index number = records_whole(&file->records, line, file->points);
    if (number == 0)
        records_refuse(&file->records, "points are numbered from 1");
    return number - 1;
}

/* The file does not say what its further columns are. One alone is taken for the type. */
static void read_facet(Surface *surface, SpartaFile *file)
{
    const int dimension = surface->dimension;
    const char *line = next_values(&file->records);
    const int extra = count_words(line) - (file->points ? dimension : dimension * dimension);
    if (extra > 1)
        records_refuse(&file->records, "custom columns are not read; keep only the number, the "
                                       "type if there is one, and the points");
    char *type =
        string_format("%d", extra == 1 ? records_whole(&file->records, &line, INT32_MAX) : 1);
    Facet facet = {.part = surface_part(surface, type)};
    free(type);
    for (int k = 0; k < 3; k++)
        facet.nodes[k] = k < dimension ? read_corner(surface, file, &line) : facet.nodes[1];
    surface_add_facet(surface, facet);
}

static void read_line(Surface *surface, SpartaFile *file, const char *line)
{
    Records *records = &file->records;
    if (counts(line, "files")) {
        records_refuse(records, "this is the base of a set of files; write the surface as one");
    } else if (counts(line, "points") && surface->point_count + surface->facet_count == 0) {
        file->points = records_whole(records, &line, MAX_MESH_NODES);
    } else if (!surface->dimension && (counts(line, "lines") || counts(line, "triangles"))) {
        surface->dimension = counts(line, "lines") ? 2 : 3;
        file->facets = records_whole(records, &line, MAX_MESH_CELLS);
    } else if (surface->dimension && strcmp(line, "Points") == 0) {
        for (Index n = 0; n < file->points; n++)
            surface_add_point(surface,
                              records_point(records, next_values(records), surface->dimension));
    } else if (surface->dimension &&
               strcmp(line, surface->dimension == 2 ? "Lines" : "Triangles") == 0) {
        for (Index f = 0; f < file->facets; f++)
            read_facet(surface, file);
    } else {
        records_refuse(records, "a section (Points, Lines or Triangles) should begin here; the one "
                                "before may be longer than the file announces");
    }
}

void sparta_read(Surface *surface, Bytes bytes)
{
    char *text = text_decode(surface->name, bytes);
    SpartaFile file = {.records = {.name = surface->name, .cursor = text}};
    (void)records_next(&file.records);
    for (const char *line; (line = next_entry(&file.records));)
        read_line(surface, &file, line);
    if (surface->point_count < file.points || surface->facet_count < file.facets)
        fail(STATUS_BAD_INPUT, "%s is truncated: a section is missing", surface->name);
    free(text);
}
