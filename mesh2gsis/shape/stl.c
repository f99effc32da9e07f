/* STL files, as text or binary. Their normals are not trusted, and so not read. */
#include "mesh2gsis/common/records.h"
#include "mesh2gsis/shape/read.h"

#include "libgsis/base/error.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { TITLE_BYTES = 80, HEAD_BYTES = 84, FACET_BYTES = 50, NORMAL_BYTES = 12 };

static uint32_t little_endian(const char *data)
{
    const unsigned char *byte = (const unsigned char *)data;
    return byte[0] | (uint32_t)byte[1] << 8U | (uint32_t)byte[2] << 16U | (uint32_t)byte[3] << 24U;
}

static size_t announced_bytes(Bytes bytes)
{
    return HEAD_BYTES + FACET_BYTES * (size_t)little_endian(bytes.data + TITLE_BYTES);
}

static bool starts_with_word(const char *line, const char *word)
{
    return strncasecmp(line, word, strlen(word)) == 0 && strchr(" \t\r\n", line[strlen(word)]);
}

bool is_stl(Bytes bytes)
{
    return (bytes.size > HEAD_BYTES && announced_bytes(bytes) == bytes.size) ||
           starts_with_word(bytes.data + strspn(bytes.data, " \t\r\n"), "solid");
}

bool may_be_binary_stl(Bytes head)
{
    return head.size > HEAD_BYTES && head.data[HEAD_BYTES - 1] == 0 &&
           announced_bytes(head) > head.size;
}

static void read_binary(Surface *surface, Bytes bytes)
{
    const size_t whole = announced_bytes(bytes);
    if (whole > bytes.size || bytes.size - whole >= FACET_BYTES)
        fail(STATUS_BAD_INPUT, "%s is truncated or damaged: it announces %u facets, and holds %zu",
             surface->name, little_endian(bytes.data + TITLE_BYTES),
             (bytes.size - HEAD_BYTES) / FACET_BYTES);
    Facet facet = {.part = surface_part(surface, "")};
    for (size_t start = HEAD_BYTES; start < whole; start += FACET_BYTES) {
        const char *next = bytes.data + start + NORMAL_BYTES;
        for (int k = 0; k < 3; k++) {
            Vec3 point;
            for (int d = 0; d < 3; d++, next += sizeof(float)) {
                const uint32_t bits = little_endian(next);
                float value = 0;
                memcpy(&value, &bits, sizeof value);
                point.at[d] = value;
            }
            facet.nodes[k] = surface_add_point(surface, point);
        }
        surface_add_facet(surface, facet);
    }
}

static void read_text(Surface *surface, Records *records)
{
    Facet facet = {0};
    int corners = 0;
    bool open = false;
    for (char *line; (line = records_next(records));) {
        if (starts_with_word(line, "solid")) {
            facet.part = surface_part(surface, text_unquote(text_trim(line + strlen("solid"))));
            open = true;
        } else if (starts_with_word(line, "endsolid") || strncasecmp(line, "end solid", 9) == 0) {
            open = false;
        } else if (starts_with_word(line, "vertex")) {
            if (!open || corners == 3)
                records_refuse(records, "a facet has three vertices, and belongs to a \"solid\"");
            const Vec3 point = records_point(records, line + strlen("vertex"), 3);
            facet.nodes[corners++] = surface_add_point(surface, point);
        } else if (starts_with_word(line, "endfacet")) {
            if (corners != 3)
                records_refuse(records, "this facet has fewer than three vertices");
            surface_add_facet(surface, facet);
            corners = 0;
        }
    }
    if (open)
        fail(STATUS_BAD_INPUT, "%s is truncated: it does not end in \"endsolid\"", surface->name);
}

void stl_read(Surface *surface, Bytes bytes)
{
    surface->dimension = 3;
    /* Binary files too may begin with "solid", but their count of facets has a zero byte. */
    if (bytes.size >= HEAD_BYTES && memchr(bytes.data, 0, HEAD_BYTES)) {
        read_binary(surface, bytes);
        return;
    }
    char *text = text_decode(surface->name, bytes);
    read_text(surface, &(Records){.name = surface->name, .cursor = text});
    free(text);
}
