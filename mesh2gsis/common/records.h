/* A mesh file of text, read line by line. Each failure names the file and the line. */
#ifndef MESH2GSIS_RECORDS_H
#define MESH2GSIS_RECORDS_H

#include "libgsis/mesh/mesh.h"

typedef struct {
    const char *name;
    char *cursor; /* in decoded text, which is cut up in place */
    long line;
} Records;

/* Trimmed, and perhaps blank. NULL at the end. */
char *records_next(Records *records);

/* Both move `text` past the number. */
double records_number(const Records *records, const char **text);
Index records_whole(const Records *records, const char **text, Index limit);

/* The first `dimension` numbers of the text; the rest of the point is zero. */
Vec3 records_point(const Records *records, const char *text, int dimension);

_Noreturn void records_refuse(const Records *records, const char *reason);

#endif
