/* CGNS files, through the CGNS library: their nodes and conditions, and the joining of zones. */
#include "mesh2gsis/import/import.h"

#include "libgsis/base/memory.h"
#include "libgsis/base/scratch.h"
#include "libgsis/math/box_tree.h"
#include "mesh2gsis/import/cgns_zone.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* Nodes are one if they are this close, as a share of the least distance within their cells. */
static const double SAME_NODE = 1e-3;

static bool holds(Bytes head, const char *mark)
{
    return memmem(head.data, head.size, mark, strlen(mark)) != NULL;
}

bool is_cgns(Bytes head)
{
    if (bytes_are_hdf5(head))
        return holds(head, "CGNSLibraryVersion") || holds(head, "HDF5 MotherNode");
    return head.size > 32 && holds((Bytes){head.data, 32}, "ADF Database");
}

void cgns_check(const CgnsMesh *mesh, int status)
{
    if (status != CG_OK)
        fail(STATUS_BAD_INPUT, "%s: version %.1f of the CGNS library cannot read it: %s",
             mesh->name, CGNS_DOTVERS, cg_get_error());
}

void cgns_add_element(CgnsMesh *mesh, CgnsElement element)
{
    mesh->elements = with_room(mesh->elements, mesh->element_count, sizeof element);
    mesh->elements[mesh->element_count++] = element;
}

int cgns_condition_count(const CgnsMesh *mesh, const CgnsZone *zone)
{
    int count = 0;
    cgns_check(mesh, cg_nbocos(mesh->file, CGNS_BASE, zone->number, &count));
    return count;
}

CgnsCondition cgns_condition(const CgnsMesh *mesh, const CgnsZone *zone, int number)
{
    char name[CGNS_NAME_SIZE];
    char family[CGNS_NAME_SIZE];
    CGNS_ENUMT(BCType_t) type;
    CGNS_ENUMT(PointSetType_t) set;
    CGNS_ENUMT(DataType_t) normal_type;
    CGNS_ENUMT(GridLocation_t) location;
    cgsize_t count = 0;
    cgsize_t normals = 0;
    int normal[3];
    int data_sets = 0;
    const int file = mesh->file;
    cgns_check(mesh, cg_boco_info(file, CGNS_BASE, zone->number, number, name, &type, &set, &count,
                                  normal, &normals, &normal_type, &data_sets));
    cgns_check(mesh, cg_boco_gridlocation_read(file, CGNS_BASE, zone->number, number, &location));
    cgns_check(mesh, cg_goto(file, CGNS_BASE, "Zone_t", zone->number, "ZoneBC_t", 1, "BC_t", number,
                             "end"));
    const bool has_family = cg_famname_read(family) == CG_OK && strcmp(family, "Unspecified") != 0;
    const bool of_elements = set == CGNS_ENUMV(ElementRange) || set == CGNS_ENUMV(ElementList);
    const CgnsCondition condition = {
        .group = draft_group(mesh->draft, has_family ? family : name),
        .is_range =
            count == 2 && (set == CGNS_ENUMV(PointRange) || set == CGNS_ENUMV(ElementRange)),
        .on_nodes = location == CGNS_ENUMV(Vertex) && !of_elements,
        .count = (size_t)count,
        .points = NEW(cgsize_t, 3 * (size_t)count),
    };
    cgns_check(mesh, cg_boco_read(file, CGNS_BASE, zone->number, number, condition.points, NULL));
    return condition;
}

static void read_nodes(CgnsMesh *mesh, CgnsZone *zone, int indices, size_t file_size)
{
    static const char *const names[] = {"CoordinateX", "CoordinateY", "CoordinateZ"};
    double count = 1;
    for (int d = 0; d < indices; d++)
        count *= zone->size[d] > 1 ? (double)zone->size[d] : NAN;
    if (!(count <= (double)file_size && count + mesh->node_count <= MAX_MESH_NODES))
        fail(STATUS_BAD_INPUT, "%s: zone %d has an impossible size", mesh->name, zone->number);
    zone->first_node = mesh->node_count;
    zone->node_count = (Index)count;
    mesh->node_count += zone->node_count;
    mesh->nodes = reallocate(mesh->nodes, (size_t)mesh->node_count, sizeof *mesh->nodes);
    int coordinates = 0;
    cgns_check(mesh, cg_ncoords(mesh->file, CGNS_BASE, zone->number, &coordinates));
    for (int d = 0; d < 3; d++) {
        double *values = NEW(double, zone->node_count);
        if (d < 2 || coordinates > 2)
            cgns_check(mesh, cg_coord_read(mesh->file, CGNS_BASE, zone->number, names[d],
                                           CGNS_ENUMV(RealDouble), (cgsize_t[]){1, 1, 1},
                                           zone->size, values));
        for (Index n = 0; n < zone->node_count; n++)
            mesh->nodes[zone->first_node + n].at[d] = values[n];
        free(values);
    }
}

/* Returns whether it is structured. */
static bool read_zone(CgnsMesh *mesh, int number, size_t file_size)
{
    CgnsZone zone = {.number = number};
    char name[CGNS_NAME_SIZE];
    CGNS_ENUMT(ZoneType_t) type;
    cgns_check(mesh, cg_zone_type(mesh->file, CGNS_BASE, number, &type));
    cgns_check(mesh, cg_zone_read(mesh->file, CGNS_BASE, number, name, zone.size));
    const bool structured = type == CGNS_ENUMV(Structured);
    read_nodes(mesh, &zone, structured ? mesh->dimension : 1, file_size);
    (structured ? cgns_read_structured : cgns_read_unstructured)(mesh, &zone);
    return structured;
}

static double *least_distances(const CgnsMesh *mesh)
{
    double *least = NEW(double, mesh->node_count);
    for (const CgnsElement *e = mesh->elements; e < mesh->elements + mesh->element_count; e++)
        for (int a = 0; a < e->node_count; a++)
            for (int b = 0; b < e->node_count; b++) {
                const double distance =
                    vec3_norm(vec3_sub(mesh->nodes[e->nodes[a]], mesh->nodes[e->nodes[b]]));
                double *own = &least[e->nodes[a]];
                *own = distance > 0 && (*own == 0 || distance < *own) ? distance : *own;
            }
    return least;
}

/* Zones, and the two ends of a block that closes on itself, each list the nodes that they share. */
static void join_nodes(const CgnsMesh *mesh)
{
    Bounds *boxes = NEW(Bounds, mesh->node_count);
    for (Index n = 0; n < mesh->node_count; n++)
        boxes[n] = (Bounds){mesh->nodes[n], mesh->nodes[n]};
    BoxTree *tree = box_tree_new(boxes, (size_t)mesh->node_count);
    double *least = least_distances(mesh);
    Index *same = NEW(Index, mesh->node_count);
    for (Index n = 0; n < mesh->node_count; n++) {
        const NearestItems near = box_tree_nearest(
            tree, (NearestQuery){mesh->nodes[n], MAX_NEAREST, .limit = SAME_NODE * least[n]});
        same[n] = n;
        for (int k = 0; k < near.count; k++)
            if ((Index)near.items[k] < n && same[near.items[k]] < same[n])
                same[n] = same[near.items[k]];
    }
    for (CgnsElement *e = mesh->elements; e < mesh->elements + mesh->element_count; e++)
        for (int k = 0; k < e->node_count; k++)
            e->nodes[k] = same[e->nodes[k]];
    free(same);
    free(least);
    box_tree_free(tree);
}

static void read_base(CgnsMesh *mesh, size_t file_size)
{
    char name[CGNS_NAME_SIZE];
    int bases = 0;
    int space = 0;
    cgns_check(mesh, cg_nbases(mesh->file, &bases));
    cgns_check(mesh, cg_base_read(mesh->file, CGNS_BASE, name, &mesh->dimension, &space));
    cgns_check(mesh, cg_nzones(mesh->file, CGNS_BASE, &mesh->zone_count));
    if (bases > 1)
        warning("%s has %d bases; only \"%s\" is read", mesh->name, bases, name);
    if (mesh->dimension != 2 && mesh->dimension != 3)
        fail(STATUS_BAD_INPUT, "%s has no 2D or 3D cells", mesh->name);
    bool has_seams = mesh->zone_count > 1;
    for (int zone = 1; zone <= mesh->zone_count; zone++)
        has_seams = read_zone(mesh, zone, file_size) || has_seams;
    for (Index n = 0; n < mesh->node_count; n++)
        draft_add_node(mesh->draft, mesh->nodes[n]);
    if (has_seams)
        join_nodes(mesh);
}

/* HDF5 opens no file that lacks a name, so this copy has one for a moment. */
static int open_copy(Bytes bytes, int *file)
{
    char *path = string_format("%s/gsis-XXXXXX", scratch_folder());
    const int descriptor = mkstemp(path);
    const int error = descriptor < 0 ? errno : write_all(descriptor, bytes.data, bytes.size);
    const int status = error ? CG_ERROR : cg_open(path, CG_MODE_READ, file);
    (void)unlink(path);
    if (error)
        fail(STATUS_SYSTEM, "cannot write a temporary file in %s: %s", scratch_folder(),
             strerror(error));
    (void)close(descriptor);
    free(path);
    return status;
}

void cgns_read(MeshDraft *draft, const char *name, Bytes bytes)
{
    CgnsMesh mesh = {.name = name, .draft = draft};
    struct stat status;
    const bool as_it_is = !path_is_descriptor(name) && stat(name, &status) == 0 &&
                          S_ISREG(status.st_mode) && (size_t)status.st_size == bytes.size;
    cgns_check(&mesh,
               as_it_is ? cg_open(name, CG_MODE_READ, &mesh.file) : open_copy(bytes, &mesh.file));
    read_base(&mesh, bytes.size);
    (void)cg_close(mesh.file);
    for (const CgnsElement *e = mesh.elements; e < mesh.elements + mesh.element_count; e++) {
        if (e->group == NO_INDEX)
            draft_add_cell(draft, shape_with(mesh.dimension, e->node_count), e->nodes);
        else
            draft_add_face(draft, e->group, e->node_count, e->nodes);
    }
    free(mesh.elements);
    free(mesh.nodes);
}
