/*
 * An HDF5 file driver over an open descriptor. HDF5's own drivers cannot open a file that has no
 * name, and a failed write leaves the library unable to close. This one keeps the error for us.
 */
#include "libgsis/bundle/private.h"

#include <errno.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

typedef struct {
    H5FD_t base;
    BundleStore *store;
    haddr_t allocated, size;
} StoreFile;

typedef struct {
    BundleStore *store;
} StoreSettings;

static H5FD_t *store_open(const char *name, unsigned flags, hid_t access, haddr_t limit)
{
    (void)name, (void)flags, (void)limit;
    const StoreSettings *settings = H5Pget_driver_info(access);
    struct stat status;
    if (!settings || fstat(settings->store->descriptor, &status) != 0)
        return NULL;
    StoreFile *file = calloc(1, sizeof *file);
    if (file) {
        file->store = settings->store;
        file->size = (haddr_t)status.st_size;
    }
    return (H5FD_t *)file;
}

static herr_t store_close(H5FD_t *file)
{
    free(file);
    return 0;
}

static haddr_t store_allocated(const H5FD_t *file, H5FD_mem_t kind)
{
    (void)kind;
    return ((const StoreFile *)file)->allocated;
}

static herr_t store_allocate(H5FD_t *file, H5FD_mem_t kind, haddr_t end)
{
    (void)kind;
    ((StoreFile *)file)->allocated = end;
    return 0;
}

static haddr_t store_size(const H5FD_t *file, H5FD_mem_t kind)
{
    (void)kind;
    return ((const StoreFile *)file)->size;
}

static herr_t store_read(H5FD_t *base, H5FD_mem_t kind, hid_t transfer, haddr_t at, size_t size,
                         void *data)
{
    (void)kind, (void)transfer;
    BundleStore *store = ((StoreFile *)base)->store;
    for (size_t done = 0; done < size;) {
        char *next = (char *)data + done;
        const ssize_t count = pread(store->descriptor, next, size - done, (off_t)(at + done));
        if (count < 0) {
            store->error = errno;
            return -1;
        }
        if (count == 0) {
            memset(next, 0, size - done);
            break;
        }
        done += (size_t)count;
    }
    return 0;
}

static herr_t store_write(H5FD_t *base, H5FD_mem_t kind, hid_t transfer, haddr_t at, size_t size,
                          const void *data)
{
    (void)kind, (void)transfer;
    StoreFile *file = (StoreFile *)base;
    for (size_t done = 0; done < size && !file->store->error;) {
        const ssize_t count = pwrite(file->store->descriptor, (const char *)data + done,
                                     size - done, (off_t)(at + done));
        if (count < 0)
            file->store->error = errno;
        else
            done += (size_t)count;
    }
    if (at + size > file->size)
        file->size = at + size;
    return 0;
}

static herr_t store_truncate(H5FD_t *base, hid_t transfer, hbool_t closing)
{
    (void)transfer, (void)closing;
    StoreFile *file = (StoreFile *)base;
    if (!file->store->error && ftruncate(file->store->descriptor, (off_t)file->allocated) != 0)
        file->store->error = errno;
    file->size = file->allocated;
    return 0;
}

/* It asks for no aggregation of small blocks, which would leave gaps that no checksum covers. */
static const H5FD_class_t STORE_DRIVER = {
#if H5_VERSION_GE(1, 14, 0)
    .version = H5FD_CLASS_VERSION,
    .value = H5_VFD_RESERVED + 1,
#endif
    .name = "gsis",
    .maxaddr = INT64_MAX,
    .fc_degree = H5F_CLOSE_STRONG,
    .fapl_size = sizeof(StoreSettings),
    .open = store_open,
    .close = store_close,
    .get_eoa = store_allocated,
    .set_eoa = store_allocate,
    .get_eof = store_size,
    .read = store_read,
    .write = store_write,
    .truncate = store_truncate,
    .fl_map = H5FD_FLMAP_DICHOTOMY,
};

hid_t bundle_store_access(BundleStore *store)
{
    static hid_t driver = H5I_INVALID_HID;
    if (driver < 0 || H5Iis_valid(driver) <= 0) {
        /* A program that fails leaves its files open, and HDF5 must not finish them at exit. */
        (void)H5dont_atexit();
        (void)H5Eset_auto2(H5E_DEFAULT, NULL, NULL);
        (void)H5PLset_loading_state(0);
        driver = H5FDregister(&STORE_DRIVER);
    }
    const hid_t access = H5Pcreate(H5P_FILE_ACCESS);
    const StoreSettings settings = {store};
    (void)H5Pset_driver(access, driver, &settings);
    /* The oldest format in which all metadata has checksums. */
    (void)H5Pset_libver_bounds(access, H5F_LIBVER_V110, H5F_LIBVER_V110);
    return access;
}
