/* Opening, making and closing bundles, and their parts. */
#include "libgsis/base/memory.h"
#include "libgsis/base/scratch.h"
#include "libgsis/base/text.h"
#include "libgsis/bundle/private.h"

#include <errno.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { MAX_ALIASES = 16, HEAD_SIZE = 512 };

static const char VERSION_ATTRIBUTE[] = "gsis_format";

static const struct {
    const char *group, *maker;
} PARTS[] = {
    [PART_MESH] = {"mesh", "mesh2gsis"},
    [PART_VELOCITIES] = {"velocities", "vgrid"},
    [PART_SOLUTION] = {"solution", "gsis-solve"},
    [PART_TABLE] = {"table", "gsis-probe"},
};

static struct {
    const char *path, *name;
} aliases[MAX_ALIASES];
static int alias_count;

void bundle_alias(const char *path, const char *name)
{
    if (alias_count == MAX_ALIASES)
        return;
    aliases[alias_count].path = path;
    aliases[alias_count++].name = name;
}

static const char *name_of(const char *path)
{
    for (int k = 0; k < alias_count; k++)
        if (strcmp(aliases[k].path, path) == 0)
            return aliases[k].name;
    return text_source_name(path);
}

const char *bundle_name(const Bundle *bundle)
{
    return bundle->name;
}

void bundle_fail_damaged(const Bundle *bundle, const char *name)
{
    fail(STATUS_BAD_INPUT, "%s: the bundle is damaged in \"%s\"; make it again", bundle->name,
         name);
}

static void check_store(const Bundle *bundle)
{
    if (bundle->store.error && bundle->output)
        output_fail(bundle->output, bundle->store.error);
    if (bundle->store.error)
        fail_on_file("read", bundle->name, bundle->store.error);
}

hid_t bundle_checked(const Bundle *bundle, hid_t result, const char *name)
{
    check_store(bundle);
    if (result >= 0)
        return result;
    if (errno == ENOMEM)
        fail(STATUS_SYSTEM, "%s: out of memory at \"%s\"", bundle->name, name);
    if (bundle->output)
        fail(STATUS_SYSTEM, "%s: HDF5 cannot write \"%s\"", bundle->name, name);
    bundle_fail_damaged(bundle, name);
}

bool file_is_hdf5(int descriptor)
{
    char head[sizeof HDF5_SIGNATURE - 1];
    return pread(descriptor, head, sizeof head, 0) == sizeof head &&
           memcmp(head, HDF5_SIGNATURE, sizeof head) == 0;
}

_Noreturn static void refuse_other_file(const Bundle *bundle)
{
    char head[HEAD_SIZE] = {0};
    const ssize_t size = pread(bundle->store.descriptor, head, sizeof head - 1, 0);
    if (size <= 0)
        fail(STATUS_BAD_INPUT, "%s is empty, where a bundle was expected", bundle->name);
    if (strncmp(head, HDF5_SIGNATURE, (size_t)size) == 0)
        fail(STATUS_BAD_INPUT, "%s: the bundle is truncated; make it again", bundle->name);
    const char *extension = strrchr(bundle->name, '.');
    if (strstr(head, "$MeshFormat") || strstr(head, "NDIME") ||
        (extension && strcmp(extension, ".geo") == 0))
        fail(STATUS_BAD_INPUT, "%s is a mesh file, not a bundle; pass it through mesh2gsis first",
             bundle->name);
    if (strcasestr(head, "[gas]") || strcasestr(head, "[reference]"))
        fail(STATUS_BAD_INPUT,
             "%s is a case file, not a bundle; bundles come from mesh2gsis, vgrid and gsis-solve",
             bundle->name);
    fail(STATUS_BAD_INPUT,
         "%s is not a bundle, or a damaged one; bundles come from mesh2gsis, vgrid and gsis-solve",
         bundle->name);
}

static void check_version(const Bundle *bundle)
{
    if (!bundle_checked(bundle, H5Aexists(bundle->file, VERSION_ATTRIBUTE), "/"))
        fail(STATUS_BAD_INPUT,
             "%s is an HDF5 file, but not a bundle from mesh2gsis, vgrid or gsis-solve",
             bundle->name);
    const hid_t attribute = H5Aopen(bundle->file, VERSION_ATTRIBUTE, H5P_DEFAULT);
    const hid_t space = H5Aget_space(attribute);
    int version = 0;
    if (H5Sget_simple_extent_npoints(space) != 1 ||
        H5Aread(attribute, H5T_NATIVE_INT, &version) < 0)
        bundle_fail_damaged(bundle, VERSION_ATTRIBUTE);
    (void)H5Sclose(space);
    (void)H5Aclose(attribute);
    if (version != FORMAT_VERSION)
        fail(STATUS_BAD_INPUT,
             "%s is a bundle of format %d, and this version reads format %d; use a newer one",
             bundle->name, version, FORMAT_VERSION);
}

Bundle *bundle_peek(const char *path)
{
    if (strcmp(path, "-") == 0 && isatty(STDIN_FILENO))
        fail(STATUS_BAD_INPUT, "no bundle to read: name one, or pipe one in; see %s --help",
             program_name());
    Bundle *bundle = NEW(Bundle, 1);
    bundle->name = string_copy(name_of(path));
    bundle->store.descriptor = open_seekable(path, file_is_hdf5);
    if (!file_is_hdf5(bundle->store.descriptor))
        refuse_other_file(bundle);
    const hid_t access = bundle_store_access(&bundle->store);
    errno = 0;
    bundle->file = H5Fopen("bundle", H5F_ACC_RDONLY, access);
    (void)H5Pclose(access);
    check_store(bundle);
    if (bundle->file < 0)
        fail(STATUS_BAD_INPUT, "%s: the bundle is truncated or damaged; make it again",
             bundle->name);
    check_version(bundle);
    bundle->history = bundle_read_text(bundle, "history");
    return bundle;
}

Bundle *bundle_open(const char *path)
{
    Bundle *bundle = bundle_peek(path);
    bundle_verify(bundle);
    return bundle;
}

bool bundle_has(const Bundle *bundle, BundlePart part)
{
    return bundle_holds(bundle, PARTS[part].group);
}

void bundle_require(const Bundle *bundle, BundlePart part)
{
    if (!bundle_has(bundle, part))
        fail(STATUS_BAD_INPUT, "%s holds no %s; %s comes first, and makes that part", bundle->name,
             PARTS[part].group, PARTS[part].maker);
}

void bundle_close(Bundle *bundle)
{
    if (!bundle)
        return;
    if (bundle->file >= 0)
        (void)H5Fclose(bundle->file);
    if (bundle->output)
        output_discard(bundle->output);
    else if (bundle->store.descriptor >= 0)
        (void)close(bundle->store.descriptor);
    free(bundle->name);
    free(bundle->history);
    free(bundle);
}

void bundle_check_output(const char *path)
{
    if (output_is_terminal(path))
        fail(STATUS_BAD_INPUT, "a bundle is binary and is not written to a terminal; "
                               "give -o FILE, or pipe it to the next program");
    output_check(path);
}

Bundle *bundle_create(const char *path)
{
    bundle_check_output(path);
    Bundle *bundle = NEW(Bundle, 1);
    bundle->name = string_copy(path && strcmp(path, "-") != 0 ? path : "standard output");
    bundle->history = string_copy("");
    bundle->output = output_open(path);
    bundle->store.descriptor = output_descriptor(bundle->output);
    const hid_t access = bundle_store_access(&bundle->store);
    const hid_t creation = timeless_properties(H5P_FILE_CREATE);
    bundle->file =
        bundle_checked(bundle, H5Fcreate("bundle", H5F_ACC_TRUNC, creation, access), "/");
    (void)H5Pclose(creation);
    (void)H5Pclose(access);
    const int32_t version = FORMAT_VERSION;
    bundle_write_attribute(bundle, "/", VERSION_ATTRIBUTE, H5T_NATIVE_INT32, 0, &version);
    return bundle;
}

void bundle_copy_part(Bundle *target, const Bundle *source, BundlePart part)
{
    bundle_require(source, part);
    const char *group = PARTS[part].group;
    const herr_t result =
        H5Ocopy(source->file, group, target->file, group, H5P_DEFAULT, H5P_DEFAULT);
    check_store(target);
    (void)bundle_checked(source, result, group);
    if (part == PART_MESH)
        bundle_show_mesh(target);
    bundle_copy_cell_data(target, source, group);
    bundle_copy_history(target, source);
}

void bundle_commit(Bundle *bundle)
{
    bundle_write_text(bundle, "history", bundle->history);
    (void)bundle_checked(bundle, H5Fclose(bundle->file), "/");
    bundle->file = H5I_INVALID_HID;
    output_commit(bundle->output);
    bundle->output = NULL;
    bundle->store.descriptor = -1;
    bundle_close(bundle);
}
