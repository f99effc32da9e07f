/* Wavefront OBJ files: their points, their faces and the names of those. */
#include "mesh2gsis/common/records.h"
#include "mesh2gsis/shape/read.h"

#include "libgsis/base/memory.h"

#include <stdlib.h>
#include <string.h>

/* Cutting a face into triangles takes the square of its corners. */
enum { MAX_CORNERS = 10000 };

/* What follows the keyword, or NULL if the line has another. */
static const char *after(const char *line, const char *keyword)
{
    const size_t length = strlen(keyword);
    if (strncmp(line, keyword, length) != 0 || !strchr(" \t", line[length]))
        return NULL;
    return line + length + strspn(line + length, " \t");
}

static const char *next_line(const char *text)
{
    text += strcspn(text, "\n");
    return text + strspn(text, " \t\r\n");
}

bool is_obj(const char *text)
{
    text += strspn(text, " \t\r\n");
    while (*text == '#' || after(text, "mtllib") || after(text, "usemtl") || *text == 'o' ||
           *text == 'g' || *text == 's') {
        if (!*text)
            return false;
        text = next_line(text);
    }
    double x = 0;
    return after(text, "v") && number_scan(after(text, "v"), &x);
}

/* The first of groups, objects and materials that tells some faces from others. */
static const char *naming_keyword(const char *text)
{
    static const char *const KEYWORDS[] = {"g", "o", "usemtl"};
    for (size_t k = 0; k < sizeof KEYWORDS / sizeof *KEYWORDS; k++) {
        const char *name = "";
        const char *first = NULL;
        for (const char *line = text; *line; line = next_line(line)) {
            name = after(line, KEYWORDS[k]) ? after(line, KEYWORDS[k]) : name;
            if (!after(line, "f"))
                continue;
            first = first ? first : name;
            const size_t length = strcspn(name, "\n");
            if (length != strcspn(first, "\n") || strncmp(name, first, length) != 0)
                return KEYWORDS[k];
        }
    }
    return KEYWORDS[0];
}

static void read_face(Surface *surface, const Records *records, const char *text, int part)
{
    Index nodes[MAX_CORNERS];
    int count = 0;
    while (*text && *text != '#') {
        char *end = NULL;
        const long number = strtol(text, &end, 10);
        if (end == text || !strchr(" \t/", *end) || count == MAX_CORNERS)
            records_refuse(records, "a face lists the numbers of 3 to 10,000 points");
        if (number == 0 || number > surface->point_count || number < -surface->point_count)
            fail(STATUS_BAD_INPUT, "%s:%ld: the face uses point %ld, but only %d come before it",
                 records->name, records->line, number, surface->point_count);
        nodes[count++] = (Index)(number > 0 ? number - 1 : surface->point_count + number);
        text = end + strcspn(end, " \t");
        text += strspn(text, " \t");
    }
    if (count < 3)
        records_refuse(records, "this face has fewer than three points");
    surface_add_polygon(surface, nodes, count, part);
}

void obj_read(Surface *surface, Bytes bytes)
{
    surface->dimension = 3;
    char *text = text_decode(surface->name, bytes);
    for (char *joint = text; (joint = strstr(joint, "\\\n"));)
        joint[0] = joint[1] = ' ';
    const char *keyword = naming_keyword(text);
    Records records = {.name = surface->name, .cursor = text};
    int part = surface_part(surface, "");
    for (const char *line; (line = records_next(&records));) {
        if (after(line, "v"))
            surface_add_point(surface, records_point(&records, after(line, "v"), 3));
        else if (after(line, "f"))
            read_face(surface, &records, after(line, "f"), part);
        else if (after(line, keyword))
            part = surface_part(surface, after(line, keyword));
        else if (after(line, "surf"))
            records_refuse(&records, "free-form surfaces are not read; export polygons, or STEP");
    }
    free(text);
}
