/* From the numbers of a Tecplot zone, packed by point or by block, to rows. */
#include "libgsis/readers/tecplot.h"

#include "libgsis/base/memory.h"

enum { MOST_CORNERS = 8 };

typedef struct {
    size_t size[3]; /* each at least 1 */
    size_t nodes, cells;
    size_t data; /* how many values come before the elements' corners */
    bool has_centred;
} Counts;

static void put(Rows *rows, double value)
{
    rows->values = with_room(rows->values, rows->count, sizeof value);
    rows->values[rows->count++] = value;
}

static size_t cells_along(size_t nodes)
{
    return nodes > 1 ? nodes - 1 : 1;
}

static Counts count_zone(const char *source, const Zone *zone)
{
    Counts counts = {.nodes = 1, .cells = 1};
    for (int d = 0; d < 3; d++) {
        counts.size[d] = zone->size[d] > 0 ? zone->size[d] : 1;
        if ((double)counts.nodes * (double)counts.size[d] > 1e12)
            fail(STATUS_BAD_INPUT, "%s:%zu: this Tecplot zone announces over 1e12 points", source,
                 zone->line);
        counts.nodes *= counts.size[d];
        counts.cells *= cells_along(counts.size[d]);
    }
    if (zone->corners > 0) {
        counts.nodes = zone->nodes > 0 ? zone->nodes : zone->size[0];
        counts.cells = zone->elements > 0 ? zone->elements : zone->size[1];
    }
    for (int k = 0; k < zone->width; k++) {
        counts.data += zone->is_centred[k] ? counts.cells : counts.nodes;
        counts.has_centred = counts.has_centred || zone->is_centred[k];
    }
    return counts;
}

static int ordered_corners(const Counts *counts, size_t cell, size_t *nodes)
{
    int count = 1;
    nodes[0] = 0;
    size_t stride = 1;
    for (int d = 0; d < 3; d++) {
        const size_t along = cells_along(counts->size[d]);
        for (int k = 0; k < count; k++)
            nodes[k] += stride * (cell % along);
        for (int k = 0, old = count; k < old && counts->size[d] > 1; k++)
            nodes[count++] = nodes[k] + stride;
        cell /= along;
        stride *= counts->size[d];
    }
    return count;
}

/* A triangle among quadrilaterals repeats a corner, which counts once. */
static int listed_corners(const char *source, const Zone *zone, const Counts *counts, size_t cell,
                          size_t *nodes)
{
    const double *listed = zone->values + counts->data + cell * (size_t)zone->corners;
    int count = 0;
    for (int k = 0; k < zone->corners; k++) {
        if (!(listed[k] >= 1 && listed[k] <= (double)counts->nodes))
            fail(STATUS_BAD_INPUT, "%s:%zu: element %zu of this zone uses node %g, of %zu", source,
                 zone->line, cell + 1, listed[k], counts->nodes);
        nodes[count] = (size_t)listed[k] - 1;
        int first = 0;
        while (nodes[first] != nodes[count])
            first++;
        count += first == count;
    }
    return count;
}

/* A variable of the nodes, such as x, becomes its mean over the cell's corners. */
static void put_cells(const char *source, const Zone *zone, const Counts *counts, Rows *rows)
{
    for (size_t cell = 0; cell < counts->cells; cell++) {
        size_t nodes[MOST_CORNERS];
        const int count = zone->corners > 0 ? listed_corners(source, zone, counts, cell, nodes)
                                            : ordered_corners(counts, cell, nodes);
        const double *block = zone->values;
        for (int k = 0; k < zone->width; k++) {
            double sum = 0;
            for (int corner = 0; corner < count && !zone->is_centred[k]; corner++)
                sum += block[nodes[corner]];
            put(rows, zone->is_centred[k] ? block[cell] : sum / count);
            block += zone->is_centred[k] ? counts->cells : counts->nodes;
        }
    }
}

/* Lines that are rows need no count, and many a program gives a wrong one. */
static void put_lines(const char *source, const Zone *zone, const Counts *counts, Rows *rows)
{
    if (zone->uneven_line)
        fail(STATUS_BAD_INPUT, "%s:%zu: this row does not have a value for each of %d variables",
             source, zone->uneven_line, zone->width);
    if (zone->size[0] > 0 && zone->count != counts->data)
        warning("%s:%zu: this Tecplot zone announces %zu points, and has %zu", source, zone->line,
                counts->nodes, zone->count / (size_t)zone->width);
    for (size_t i = 0; i < zone->count; i++)
        put(rows, zone->values[i]);
}

void zone_unpack(const char *source, const Zone *zone, Rows *rows)
{
    const Counts counts = count_zone(source, zone);
    const size_t announced = counts.data + counts.cells * (size_t)zone->corners;
    const bool sized = zone->size[0] > 0 || zone->nodes > 0;
    /* Old versions of Tecplot assume points, and new ones blocks. */
    const bool by_block = zone->packing == PACKING_BLOCK || counts.has_centred ||
                          (zone->packing == PACKING_UNSAID && sized && !zone->starts_with_row);
    if (!by_block && zone->corners == 0 && zone->count != announced) {
        put_lines(source, zone, &counts, rows);
        return;
    }
    if (!sized && by_block)
        fail(STATUS_BAD_INPUT, "%s:%zu: a Tecplot zone in blocks needs its size, as in I=20",
             source, zone->line);
    if (zone->count != announced)
        fail(STATUS_BAD_INPUT, "%s:%zu: this Tecplot zone announces %zu numbers, and has %zu",
             source, zone->line, announced, zone->count);
    if (counts.has_centred) {
        put_cells(source, zone, &counts, rows);
        return;
    }
    const size_t width = (size_t)zone->width;
    for (size_t i = 0; i < counts.data; i++)
        put(rows, zone->values[by_block ? i % width * counts.nodes + i / width : i]);
}
