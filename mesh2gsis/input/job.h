/* What the command line asks for. */
#ifndef MESH2GSIS_JOB_H
#define MESH2GSIS_JOB_H

#include "mesh2gsis/input/formats.h"

typedef struct {
    const char *input, *output;
    const char *adapt; /* a solution, or NULL */
    bool around, inside, axis;
    double scale, size, far; /* 0 where not given */
    double refine;
    Words parameters;
    int argc;
    char **argv;
} Job;

Job job_parse(int argc, char **argv);

/* Fails on an option that does not fit this kind of input, or on a missing one. */
void job_check_source(const Job *job, const Source *source);

#endif
