/* Temporary files that have no name, and so vanish with the process. */
#ifndef GSIS_SCRATCH_H
#define GSIS_SCRATCH_H

#include <stdbool.h>
#include <stddef.h>

/* $TMPDIR if that can be written, else /tmp. */
const char *scratch_folder(void);

/* An empty file, open to read and write. */
int scratch_file(void);
int scratch_file_holding(const void *data, size_t size);

/* A path by which this user's processes can open the descriptor. The caller frees it. */
char *descriptor_path(long process, int descriptor);

/* Whether a path, such as /dev/stdin or /dev/fd/63, stands for a descriptor of some process. */
bool path_is_descriptor(const char *path);

/* Looks at the start of a long input, and says whether the rest is worth waiting for. */
typedef bool InputTest(int descriptor);

/*
 * Opens an input, or standard input for "-", to be read at any offset: a pipe is copied first. One
 * that runs past 16 MB must pass the test, so that an endless stream cannot fill the disk.
 */
int open_seekable(const char *path, InputTest *test);

/* Both return 0 or an errno value. copy_file starts from the first byte of `source`. */
int write_all(int descriptor, const void *data, size_t size);
int copy_file(int target, int source);

/* Makes a closed pipe or a limit on file size a write error, where it would be a silent death. */
void expect_write_errors(void);

/* Fails with "cannot VERB NAME: reason": as bad input if the path is at fault, else as a fault. */
_Noreturn void fail_on_file(const char *verb, const char *name, int error);

#endif
