/* The datasets of a bundle: vectors, matrices and texts, each in chunks with a checksum. */
#include "libgsis/base/memory.h"
#include "libgsis/bundle/private.h"

#include <stdlib.h>
#include <string.h>

enum { CHUNK_BYTES = 1 << 19 };

typedef struct {
    hid_t id, type;
    int rank;
    hsize_t size[2]; /* rows and columns */
    size_t element_bytes;
} Dataset;

static hid_t native_type(ElementType type)
{
    switch (type) {
    case ELEMENT_UINT8:
        return H5T_NATIVE_UINT8;
    case ELEMENT_INT32:
        return H5T_NATIVE_INT32;
    case ELEMENT_INT64:
        return H5T_NATIVE_INT64;
    default:
        return H5T_NATIVE_DOUBLE;
    }
}

hid_t timeless_properties(hid_t class)
{
    const hid_t properties = H5Pcreate(class);
    (void)H5Pset_obj_track_times(properties, false);
    return properties;
}

static bool has_link(const Bundle *bundle, const char *name)
{
    return bundle_checked(bundle, H5Lexists(bundle->file, name, H5P_DEFAULT), name) > 0;
}

/* HDF5 takes a missing group on the way for an error, so each is asked for in turn. */
bool bundle_holds(const Bundle *bundle, const char *name)
{
    char *path = string_copy(name);
    bool found = true;
    for (char *slash = strchr(path + 1, '/'); slash && found; slash = strchr(slash + 1, '/')) {
        *slash = '\0';
        found = has_link(bundle, path);
        *slash = '/';
    }
    free(path);
    return found && has_link(bundle, name);
}

void bundle_make_groups(Bundle *bundle, const char *name)
{
    char *path = string_copy(name);
    for (char *slash = strchr(path + 1, '/'); slash; slash = strchr(slash + 1, '/')) {
        *slash = '\0';
        if (!has_link(bundle, path)) {
            const hid_t creation = timeless_properties(H5P_GROUP_CREATE);
            const hid_t group = H5Gcreate2(bundle->file, path, H5P_DEFAULT, creation, H5P_DEFAULT);
            (void)H5Gclose(bundle_checked(bundle, group, name));
            (void)H5Pclose(creation);
        }
        *slash = '/';
    }
    free(path);
}

void bundle_write_attribute(Bundle *bundle, const char *object, const char *name, hid_t type,
                            hsize_t count, const void *values)
{
    const hid_t space = count > 0 ? H5Screate_simple(1, &count, NULL) : H5Screate(H5S_SCALAR);
    const hid_t owner = bundle_checked(bundle, H5Oopen(bundle->file, object, H5P_DEFAULT), object);
    const hid_t attribute = H5Acreate2(owner, name, type, space, H5P_DEFAULT, H5P_DEFAULT);
    (void)bundle_checked(bundle, H5Awrite(attribute, type, values), name);
    (void)H5Aclose(attribute);
    (void)H5Oclose(owner);
    (void)H5Sclose(space);
}

/* Chunks are stored whole, so they are made equal, to leave the last one nearly full. */
static hsize_t rows_in_chunk(hsize_t rows, size_t row_bytes)
{
    const hsize_t chunks = rows * row_bytes / CHUNK_BYTES + 1;
    return rows > 0 ? (rows + chunks - 1) / chunks : 1;
}

static void write_dataset(Bundle *bundle, const char *name, hid_t type, const void *values,
                          size_t rows, size_t columns)
{
    bundle_make_groups(bundle, name);
    const int rank = columns == 1 ? 1 : 2;
    const hsize_t size[] = {rows, columns};
    const hsize_t chunk[] = {rows_in_chunk(rows, columns * H5Tget_size(type)),
                             columns > 0 ? columns : 1};
    const hid_t space = H5Screate_simple(rank, size, NULL);
    const hid_t creation = timeless_properties(H5P_DATASET_CREATE);
    (void)H5Pset_chunk(creation, rank, chunk);
    (void)H5Pset_fletcher32(creation);
    const hid_t dataset = bundle_checked(
        bundle, H5Dcreate2(bundle->file, name, type, space, H5P_DEFAULT, creation, H5P_DEFAULT),
        name);
    if (rows > 0 && columns > 0)
        (void)bundle_checked(bundle, H5Dwrite(dataset, type, H5S_ALL, H5S_ALL, H5P_DEFAULT, values),
                             name);
    (void)bundle_checked(bundle, H5Dclose(dataset), name);
    (void)H5Pclose(creation);
    (void)H5Sclose(space);
}

void bundle_write_array(Bundle *bundle, const char *name, ElementType type, const void *values,
                        size_t rows, size_t columns)
{
    write_dataset(bundle, name, native_type(type), values, rows, columns);
}

/* Of fixed length, because HDF5 keeps strings of variable length where no checksum covers them. */
void bundle_write_text(Bundle *bundle, const char *name, const char *text)
{
    const hid_t type = H5Tcopy(H5T_C_S1);
    (void)H5Tset_size(type, strlen(text) + 1);
    (void)H5Tset_cset(type, H5T_CSET_UTF8);
    write_dataset(bundle, name, type, text, 1, 1);
    (void)H5Tclose(type);
}

void bundle_write_number(Bundle *bundle, const char *name, double value)
{
    bundle_write_array(bundle, name, ELEMENT_DOUBLE, &value, 1, 1);
}

/* A dataset that claims more than the file holds is refused before memory is taken for it. */
static Dataset open_dataset(const Bundle *bundle, const char *name)
{
    const hid_t id = bundle_checked(bundle, H5Dopen2(bundle->file, name, H5P_DEFAULT), name);
    Dataset dataset = {.id = id, .type = H5Dget_type(id), .size = {1, 1}};
    const hid_t space = bundle_checked(bundle, H5Dget_space(id), name);
    dataset.rank = H5Sget_simple_extent_ndims(space);
    if (dataset.rank < 0 || dataset.rank > 2)
        bundle_fail_damaged(bundle, name);
    (void)H5Sget_simple_extent_dims(space, dataset.size, NULL);
    (void)H5Sclose(space);
    dataset.element_bytes = H5Tget_size(dataset.type);
    const double bytes =
        (double)dataset.size[0] * (double)dataset.size[1] * (double)dataset.element_bytes;
    const double best_compression = 1100; /* of deflate, which h5repack may have applied */
    if (bytes > best_compression * (double)H5Dget_storage_size(id))
        bundle_fail_damaged(bundle, name);
    return dataset;
}

static void close_dataset(Dataset dataset)
{
    (void)H5Tclose(dataset.type);
    (void)H5Dclose(dataset.id);
}

size_t bundle_rows(const Bundle *bundle, const char *name)
{
    const Dataset dataset = open_dataset(bundle, name);
    close_dataset(dataset);
    return dataset.size[0];
}

void *bundle_read_array(const Bundle *bundle, const char *name, ElementType type, size_t rows,
                        size_t columns)
{
    const Dataset dataset = open_dataset(bundle, name);
    if (dataset.size[0] != rows || dataset.size[1] != columns)
        bundle_fail_damaged(bundle, name);
    const hid_t native = native_type(type);
    void *values = allocate(rows * columns, H5Tget_size(native));
    (void)bundle_checked(bundle, H5Dread(dataset.id, native, H5S_ALL, H5S_ALL, H5P_DEFAULT, values),
                         name);
    close_dataset(dataset);
    return values;
}

char *bundle_read_text(const Bundle *bundle, const char *name)
{
    const Dataset dataset = open_dataset(bundle, name);
    if (dataset.size[0] != 1 || dataset.size[1] != 1 || H5Tget_class(dataset.type) != H5T_STRING ||
        H5Tis_variable_str(dataset.type) != 0)
        bundle_fail_damaged(bundle, name);
    char *text = NEW(char, dataset.element_bytes + 1);
    (void)bundle_checked(
        bundle, H5Dread(dataset.id, dataset.type, H5S_ALL, H5S_ALL, H5P_DEFAULT, text), name);
    close_dataset(dataset);
    return text;
}

double bundle_read_number(const Bundle *bundle, const char *name)
{
    double *stored = bundle_read_array(bundle, name, ELEMENT_DOUBLE, 1, 1);
    const double value = *stored;
    free(stored);
    return value;
}

/* Reading one element of a chunk tests the checksum of all of it. */
static bool chunks_are_sound(hid_t dataset, hid_t creation)
{
    hsize_t size[H5S_MAX_RANK];
    hsize_t chunk[H5S_MAX_RANK];
    hsize_t at[H5S_MAX_RANK] = {0};
    const hid_t space = H5Dget_space(dataset);
    const hid_t type = H5Dget_type(dataset);
    const hid_t scalar = H5Screate(H5S_SCALAR);
    void *element = allocate(1, H5Tget_size(type));
    bool sound = H5Sget_simple_extent_dims(space, size, NULL) > 0 &&
                 H5Pget_chunk(creation, H5S_MAX_RANK, chunk) > 0 && chunk[0] > 0;
    const bool stored = H5Sget_simple_extent_npoints(space) > 0;
    for (; sound && stored && at[0] < size[0]; at[0] += chunk[0]) {
        hsize_t bytes = 0;
        sound = H5Dget_chunk_storage_size(dataset, at, &bytes) >= 0 && bytes > 0 &&
                H5Sselect_elements(space, H5S_SELECT_SET, 1, at) >= 0 &&
                H5Dread(dataset, type, scalar, space, H5P_DEFAULT, element) >= 0;
    }
    free(element);
    (void)H5Sclose(scalar);
    (void)H5Tclose(type);
    (void)H5Sclose(space);
    return sound;
}

static bool object_is_sound(hid_t object)
{
    if (H5Iget_type(object) != H5I_DATASET)
        return true;
    const hid_t creation = H5Dget_create_plist(object);
    const bool sound = H5Pget_layout(creation) != H5D_CHUNKED || chunks_are_sound(object, creation);
    (void)H5Pclose(creation);
    return sound;
}

static herr_t verify_link(hid_t root, const char *name, const H5L_info_t *link, void *damaged)
{
    if (link->type == H5L_TYPE_SOFT)
        return 0;
    const hid_t object =
        link->type == H5L_TYPE_HARD ? H5Oopen(root, name, H5P_DEFAULT) : H5I_INVALID_HID;
    const bool sound = object >= 0 && object_is_sound(object);
    (void)H5Oclose(object);
    if (!sound)
        *(char **)damaged = string_copy(name);
    return sound ? 0 : -1;
}

void bundle_verify(const Bundle *bundle)
{
    char *damaged = NULL;
    const herr_t result =
        H5Lvisit(bundle->file, H5_INDEX_NAME, H5_ITER_NATIVE, verify_link, &damaged);
    (void)bundle_checked(bundle, result, damaged ? damaged : "/");
}
