/* gmsh may crash on a damaged file, and a script may end the process with any status. */
#ifndef MESH2GSIS_CONTAIN_H
#define MESH2GSIS_CONTAIN_H

/*
 * The program goes on in a child process. The parent waits and ends as the child does, but reports
 * a failure on the input `name` if the child ends before contain_end without a message of ours.
 */
void contain_begin(const char *name);
void contain_end(void);

#endif
