/* The /VTKHDF group that ParaView reads. It is made of links, so nothing is stored twice. */
#include "libgsis/base/memory.h"
#include "libgsis/bundle/private.h"

#include <stdint.h>
#include <stdlib.h>
#include <string.h>

enum { LINK_SIZE = 1024 };

static const char CELL_DATA[] = "VTKHDF/CellData";

static void link_to(Bundle *bundle, const char *name, const char *group, const char *label)
{
    char *target = string_format("/%s", name + (name[0] == '/'));
    char *link = string_format("%s/%s", group, label);
    bundle_make_groups(bundle, link);
    (void)bundle_checked(
        bundle, H5Lcreate_soft(target, bundle->file, link, H5P_DEFAULT, H5P_DEFAULT), link);
    free(link);
    free(target);
}

static void write_count(Bundle *bundle, const char *name, const char *counted)
{
    const int64_t count = (int64_t)bundle_rows(bundle, counted);
    bundle_write_array(bundle, name, ELEMENT_INT64, &count, 1, 1);
}

void bundle_show_mesh(Bundle *bundle)
{
    link_to(bundle, "mesh/nodes", "VTKHDF", "Points");
    link_to(bundle, "mesh/cells/shapes", "VTKHDF", "Types");
    link_to(bundle, "mesh/cells/offsets", "VTKHDF", "Offsets");
    link_to(bundle, "mesh/cells/nodes", "VTKHDF", "Connectivity");
    write_count(bundle, "VTKHDF/NumberOfPoints", "mesh/nodes");
    write_count(bundle, "VTKHDF/NumberOfCells", "mesh/cells/shapes");
    write_count(bundle, "VTKHDF/NumberOfConnectivityIds", "mesh/cells/nodes");

    const int64_t version[] = {1, 0};
    bundle_write_attribute(bundle, "VTKHDF", "Version", H5T_NATIVE_INT64, 2, version);
    const char kind[] = "UnstructuredGrid";
    const hid_t text = H5Tcopy(H5T_C_S1);
    (void)H5Tset_size(text, strlen(kind));
    (void)H5Tset_strpad(text, H5T_STR_NULLPAD);
    bundle_write_attribute(bundle, "VTKHDF", "Type", text, 0, kind);
    (void)H5Tclose(text);
}

void bundle_show_cell_data(Bundle *bundle, const char *name, const char *label)
{
    link_to(bundle, name, CELL_DATA, label);
}

typedef struct {
    Bundle *target;
    char *prefix;
} LinkCopy;

static herr_t copy_link(hid_t group, const char *label, const H5L_info_t *link, void *context)
{
    const LinkCopy *copy = context;
    char name[LINK_SIZE] = {0};
    if (link->type == H5L_TYPE_SOFT &&
        H5Lget_val(group, label, name, sizeof name - 1, H5P_DEFAULT) >= 0 &&
        strncmp(name, copy->prefix, strlen(copy->prefix)) == 0)
        bundle_show_cell_data(copy->target, name, label);
    return 0;
}

void bundle_copy_cell_data(Bundle *target, const Bundle *source, const char *group)
{
    if (!bundle_holds(source, CELL_DATA))
        return;
    LinkCopy copy = {target, string_format("/%s/", group)};
    const herr_t result = H5Literate_by_name(source->file, CELL_DATA, H5_INDEX_NAME, H5_ITER_INC,
                                             NULL, copy_link, &copy, H5P_DEFAULT);
    free(copy.prefix);
    (void)bundle_checked(source, result, CELL_DATA);
}
