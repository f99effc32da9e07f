/* gmsh may crash on a damaged file, and a script may end the process with any status. */
#ifndef MESH2GSIS_CONTAIN_H
#define MESH2GSIS_CONTAIN_H

#include <stdbool.h>
#include <stddef.h>

/*
 * The program goes on in a child process. The parent waits and ends as the child does, but reports
 * a failure on the input `name` if the child ends before contain_end without a message of ours.
 */
void contain_begin(const char *name);

/* The same for a library other than gmsh. */
void contain_library(const char *library, const char *name);
void contain_end(void);

/* Gives gmsh so many seconds of CPU time to cover the faces of a CAD model; 0 lifts the limit. */
void contain_limit(double seconds);

/* Leads a standard stream to nowhere. */
void contain_silence(int descriptor);

/*
 * Does some work in silence, in a process of its own, which leaves no trace but in the `size` bytes
 * of `data`. False, with those unchanged, if the work failed.
 */
bool contain_trial(void (*work)(void *data), void *data, size_t size);

#endif
