/* What the files of the bundle module share. Nothing else includes HDF5. */
#ifndef GSIS_BUNDLE_PRIVATE_H
#define GSIS_BUNDLE_PRIVATE_H

#include "libgsis/base/output.h"
#include "libgsis/bundle/bundle.h"

#include <hdf5.h>

/* The file under a bundle, and the errno value of the first read or write that failed. */
typedef struct {
    int descriptor;
    int error;
} BundleStore;

struct Bundle {
    char *name, *history;
    BundleStore store;
    Output *output; /* NULL if it is being read */
    hid_t file;
};

/* File access properties that make HDF5 use `store`, which must outlive the file. */
hid_t bundle_store_access(BundleStore *store);

/* Passes on the result of an HDF5 call on the object `name`, or fails with the cause. */
hid_t bundle_checked(const Bundle *bundle, hid_t result, const char *name);

/* Creation properties of this class that record no times, so that the bytes are reproducible. */
hid_t timeless_properties(hid_t class);

/* Makes the groups on the way to `name`: all that ends at a slash. */
void bundle_make_groups(Bundle *bundle, const char *name);

/* An attribute that is a scalar if `count` is 0. */
void bundle_write_attribute(Bundle *bundle, const char *object, const char *name, hid_t type,
                            hsize_t count, const void *values);

/* Reads every dataset, so that each checksum is tested. */
void bundle_verify(const Bundle *bundle);

/* Shows in `target` the cell data that `source` shows of this group. */
void bundle_copy_cell_data(Bundle *target, const Bundle *source, const char *group);

#endif
