/*
 * I-DEAS universal files, as Salome writes them: numbered datasets, each between two lines of -1.
 * gmsh reads them too, but merges their groups into one.
 */
#include "libgsis/base/memory.h"
#include "mesh2gsis/common/labels.h"
#include "mesh2gsis/common/records.h"
#include "mesh2gsis/import/import.h"

#include <stdlib.h>
#include <string.h>

enum { MAX_ELEMENT_NODES = 20, MEMBER_IS_ELEMENT = 8 };

typedef struct {
    int dimension, node_count, corner_count;
    int corners[MAX_CELL_NODES]; /* their places among the nodes */
} Layout;

static const Layout LAYOUTS[] = {
    {1, 2, 2, {0, 1}},
    {1, 3, 2, {0, 2}},
    {2, 3, 3, {0, 1, 2}},
    {2, 6, 3, {0, 2, 4}},
    {2, 4, 4, {0, 1, 2, 3}},
    {2, 8, 4, {0, 2, 4, 6}},
    {3, 4, 4, {0, 1, 2, 3}},
    {3, 10, 4, {0, 2, 4, 9}},
    {3, 6, 6, {0, 1, 2, 3, 4, 5}},
    {3, 15, 6, {0, 2, 4, 9, 11, 13}},
    {3, 8, 8, {0, 1, 2, 3, 4, 5, 6, 7}},
    {3, 20, 8, {0, 2, 4, 6, 12, 14, 16, 18}},
};

typedef struct {
    const Layout *layout;
    Index corners[MAX_CELL_NODES];
} Element;

typedef struct {
    MeshDraft *draft;
    Records records;
    Labels node_labels, element_labels;
    Element *elements;
    int dimension; /* the highest so far */
} Reader;

static const char *needed_line(Reader *reader)
{
    const char *line = records_next(&reader->records);
    if (!line)
        records_refuse(&reader->records, "the UNV file is truncated: it ends within a dataset");
    return line;
}

/* The first line of the dataset's next entry, or NULL at its end. */
static const char *next_entry(Reader *reader)
{
    const char *line = needed_line(reader);
    return strcmp(line, "-1") == 0 ? NULL : line;
}

/* From this line, and from as many after it as they fill. */
static void read_wholes(Reader *reader, const char *line, int count, Index *values)
{
    for (int k = 0; k < count; k++) {
        if (!*line)
            line = needed_line(reader);
        values[k] = records_whole(&reader->records, &line, INT32_MAX);
    }
}

static void sort_labels(const Reader *reader, Labels *labels)
{
    if (!labels_sort(labels))
        records_refuse(&reader->records, "the dataset that ends here gives one number twice");
}

static Index find_label(const Reader *reader, const Labels *labels, Index label, const char *what)
{
    const Index index = labels_find(labels, (size_t)label);
    if (index == NO_INDEX)
        fail(STATUS_BAD_INPUT, "%s:%ld: the file has no %s %d above this line",
             reader->records.name, reader->records.line, what, label);
    return index;
}

/* Salome writes metres here whatever was drawn, so it is --scale that sets the unit. */
static void read_units(Reader *reader)
{
    (void)needed_line(reader);
    const char *factors = needed_line(reader);
    const double per_metre = records_number(&reader->records, &factors);
    if (per_metre > 0 && per_metre != 1)
        warning("%s gives its unit of length as %g m, which takes effect only as --scale %g",
                reader->records.name, 1 / per_metre, 1 / per_metre);
    while (next_entry(reader))
        continue;
}

static void read_nodes(Reader *reader)
{
    for (const char *line; (line = next_entry(reader)) != NULL;) {
        labels_add(&reader->node_labels, (size_t)records_whole(&reader->records, &line, INT32_MAX));
        line = needed_line(reader);
        Vec3 position;
        for (int k = 0; k < 3; k++)
            position.at[k] = records_number(&reader->records, &line);
        draft_add_node(reader->draft, position);
    }
    sort_labels(reader, &reader->node_labels);
}

/* Rods and beams have types below 40, plates and shells below 100, and solids below 120. */
static const Layout *layout_of(const Reader *reader, int type, int node_count)
{
    const int dimension = 1 + (type >= 40) + (type >= 100);
    for (size_t k = 0; type < 120 && k < sizeof LAYOUTS / sizeof *LAYOUTS; k++)
        if (LAYOUTS[k].dimension == dimension && LAYOUTS[k].node_count == node_count)
            return &LAYOUTS[k];
    fail(STATUS_BAD_INPUT,
         "%s:%ld: elements of type %d with %d nodes are not read; export linear elements",
         reader->records.name, reader->records.line, type, node_count);
}

static void read_element(Reader *reader, const char *line)
{
    enum { LABEL, TYPE, NODE_COUNT = 5, FIELDS };
    Index head[FIELDS];
    read_wholes(reader, line, FIELDS, head);
    const Layout *layout = layout_of(reader, head[TYPE], head[NODE_COUNT]);
    if (layout->dimension == 1)
        (void)needed_line(reader); /* a beam's cross-section */
    Index nodes[MAX_ELEMENT_NODES] = {0};
    read_wholes(reader, "", layout->node_count, nodes);

    Element element = {.layout = layout};
    for (int k = 0; k < layout->corner_count; k++)
        element.corners[k] =
            find_label(reader, &reader->node_labels, nodes[layout->corners[k]], "node");
    const size_t count = (size_t)reader->element_labels.count;
    reader->elements = with_room(reader->elements, count, sizeof element);
    reader->elements[count] = element;
    labels_add(&reader->element_labels, (size_t)head[LABEL]);
    if (layout->dimension > reader->dimension)
        reader->dimension = layout->dimension;
}

static void read_elements(Reader *reader)
{
    for (const char *line; (line = next_entry(reader)) != NULL;)
        read_element(reader, line);
    sort_labels(reader, &reader->element_labels);
}

/*
 * gmsh writes no points and no pyramids, but lists both in groups. It numbers the points first, and
 * for those this gives NULL.
 */
static const Element *find_member(const Reader *reader, Index label)
{
    const Labels *labels = &reader->element_labels;
    if (labels->count > 0 && (size_t)label < labels->items[0].label)
        return NULL;
    if (reader->dimension == 3 && labels_find(labels, (size_t)label) == NO_INDEX)
        fail(STATUS_BAD_INPUT,
             "%s:%ld: element %d is missing, as pyramids are from a UNV file; if the mesh has "
             "pyramids, save it as MSH",
             reader->records.name, reader->records.line, label);
    return &reader->elements[find_label(reader, labels, label, "element")];
}

/* Only faces count: a group of nodes or of cells stays empty, and makes no boundary. */
static void read_group(Reader *reader, const char *line)
{
    enum { NUMBER, MEMBER_COUNT = 7, FIELDS };
    enum { KIND, LABEL, MEMBER_FIELDS = 4, MEMBERS_A_LINE = 2 };
    Index head[FIELDS];
    read_wholes(reader, line, FIELDS, head);
    const char *name = needed_line(reader);
    const int group = draft_group(reader->draft, *name ? name : number_text(head[NUMBER]).text);
    for (Index left = head[MEMBER_COUNT]; left > 0; left -= MEMBERS_A_LINE) {
        const int count = MEMBER_FIELDS * (left < MEMBERS_A_LINE ? left : MEMBERS_A_LINE);
        Index fields[MEMBERS_A_LINE * MEMBER_FIELDS];
        read_wholes(reader, "", count, fields);
        for (const Index *member = fields; member < fields + count; member += MEMBER_FIELDS) {
            const Element *element =
                member[KIND] == MEMBER_IS_ELEMENT ? find_member(reader, member[LABEL]) : NULL;
            if (element && element->layout->dimension == reader->dimension - 1)
                draft_add_face(reader->draft, group, element->layout->corner_count,
                               element->corners);
        }
    }
}

static void read_dataset(Reader *reader)
{
    const char *line = needed_line(reader);
    switch (records_whole(&reader->records, &line, INT32_MAX)) {
    case 164:
        read_units(reader);
        break;
    case 781:
    case 2411:
        read_nodes(reader);
        break;
    case 2412:
        read_elements(reader);
        break;
    case 2435:
    case 2452:
    case 2467:
    case 2477:
        while ((line = next_entry(reader)) != NULL)
            read_group(reader, line);
        break;
    case 752:
    case 2417:
    case 2429:
    case 2430:
    case 2432:
        records_refuse(&reader->records, "these groups are in an old form, and would be lost; "
                                         "export the mesh again, with groups as dataset 2467");
    default:
        while (next_entry(reader))
            continue;
    }
}

void unv_read(MeshDraft *draft, const char *name, Bytes bytes)
{
    char *text = text_decode(name, bytes);
    Reader reader = {.draft = draft, .records = {.name = name, .cursor = text}};
    for (const char *line; (line = records_next(&reader.records)) != NULL;) {
        if (strcmp(line, "-1") == 0)
            read_dataset(&reader);
        else if (*line)
            records_refuse(&reader.records, "expected the -1 that opens a dataset");
    }
    if (reader.dimension < 2)
        fail(STATUS_BAD_INPUT, "%s: the UNV file has no 2D or 3D cells in a dataset 2412", name);
    for (Index e = 0; e < reader.element_labels.count; e++) {
        const Element *element = &reader.elements[e];
        if (element->layout->dimension == reader.dimension)
            draft_add_cell(draft, shape_with(reader.dimension, element->layout->corner_count),
                           element->corners);
    }
    free(reader.elements);
    free(reader.element_labels.items);
    free(reader.node_labels.items);
    free(text);
}
