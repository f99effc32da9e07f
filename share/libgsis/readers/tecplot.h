/* A zone of a Tecplot file, between its text and its rows. */
#ifndef GSIS_TECPLOT_H
#define GSIS_TECPLOT_H

#include "libgsis/readers/readers.h"

typedef enum { PACKING_UNSAID, PACKING_POINT, PACKING_BLOCK } Packing;

/* A size that the file does not give is 0. */
typedef struct {
    size_t line;
    int width; /* the number of variables */
    Packing packing;
    bool is_centred[MAX_TABLE_COLUMNS];
    size_t size[3];         /* I, J and K of an ordered zone */
    size_t nodes, elements; /* of an unstructured one */
    int corners;            /* of each element; 0 in an ordered zone */

    double *values; /* all its numbers, those of the elements' corners included */
    size_t count;
    bool starts_with_row;
    size_t uneven_line; /* the first that does not hold one value of each variable, or 0 */
} Zone;

typedef struct {
    double *values; /* [row][variable] */
    size_t count;
} Rows;

/* Adds a row for each node or, if any variable is cell-centred, for each cell. */
void zone_unpack(const char *source, const Zone *zone, Rows *rows);

#endif
