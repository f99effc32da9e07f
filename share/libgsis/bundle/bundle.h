/* A bundle: one HDF5 file of named parts, with a format version and the commands that made it. */
#ifndef GSIS_BUNDLE_H
#define GSIS_BUNDLE_H

#include <stdbool.h>
#include <stddef.h>

enum { FORMAT_VERSION = 1 };

typedef struct Bundle Bundle;

typedef enum { PART_MESH, PART_VELOCITIES, PART_SOLUTION, PART_TABLE } BundlePart;

typedef enum { ELEMENT_UINT8, ELEMENT_INT32, ELEMENT_INT64, ELEMENT_DOUBLE } ElementType;

/* Opens a file, or standard input for "-". Fails on anything but a whole bundle. */
Bundle *bundle_open(const char *path);

/* The same without reading it through: only the datasets that are read later are checked. */
Bundle *bundle_peek(const char *path);

/* Makes messages call `path`, the copy of a piped input, by another name. Keeps both pointers. */
void bundle_alias(const char *path, const char *name);

/* Whether an open file starts as HDF5 does. */
bool file_is_hdf5(int descriptor);

/* The name to use in messages: the path, or "standard input". */
const char *bundle_name(const Bundle *bundle);
bool bundle_has(const Bundle *bundle, BundlePart part);

/* Fails with the name of the program that makes the missing part. */
void bundle_require(const Bundle *bundle, BundlePart part);
void bundle_close(Bundle *bundle);

/* Fails now if `path` (NULL or "-": standard output) could not take a bundle later. */
void bundle_check_output(const char *path);

/* Starts a bundle for `path` (NULL or "-": standard output). Nothing shows until bundle_commit. */
Bundle *bundle_create(const char *path);

/* Copies a part, and those commands of the source's history that the target lacks. */
void bundle_copy_part(Bundle *target, const Bundle *source, BundlePart part);

/* Appends a command line to the history, less its -o: the bytes do not depend on their place. */
void bundle_record_command(Bundle *bundle, int argc, char *const *argv);

/* The commands that made the bundle, quoted for the shell, one a line. */
const char *bundle_history(const Bundle *bundle);

/* Adds those commands of the source's history that the target lacks. */
void bundle_copy_history(Bundle *target, const Bundle *source);

/* Fails, saying that the bundle is damaged in the dataset or part called `name`. */
_Noreturn void bundle_fail_damaged(const Bundle *bundle, const char *name);

/* Puts the whole bundle in place, atomically where that is a file, and frees it. */
void bundle_commit(Bundle *bundle);

/* Datasets are named by path, such as "solution/cells/rho". One column is stored as a vector. */
bool bundle_holds(const Bundle *bundle, const char *name);
void bundle_write_array(Bundle *bundle, const char *name, ElementType type, const void *values,
                        size_t rows, size_t columns);
void bundle_write_text(Bundle *bundle, const char *name, const char *text);
void bundle_write_number(Bundle *bundle, const char *name, double value);

/* The readers fail on a missing, damaged or misshapen dataset. The caller frees the result. */
size_t bundle_rows(const Bundle *bundle, const char *name);
void *bundle_read_array(const Bundle *bundle, const char *name, ElementType type, size_t rows,
                        size_t columns);
char *bundle_read_text(const Bundle *bundle, const char *name);
double bundle_read_number(const Bundle *bundle, const char *name);

/* Shows the mesh part to ParaView. mesh_write and bundle_copy_part do so themselves. */
void bundle_show_mesh(Bundle *bundle);

/* Shows a dataset with a row for each cell to ParaView, as cell data called `label`. */
void bundle_show_cell_data(Bundle *bundle, const char *name, const char *label);

#endif
