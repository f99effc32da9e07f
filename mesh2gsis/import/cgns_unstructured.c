/* An unstructured CGNS zone: sections of elements, and conditions on their faces or nodes. */
#include "mesh2gsis/import/cgns_zone.h"

#include "libgsis/base/memory.h"
#include "mesh2gsis/common/labels.h"

#include <stdlib.h>
#include <string.h>

/* The elements that are faces. Each is in the group of its section. */
typedef struct {
    Labels numbers;
    CgnsElement *items;
} Faces;

typedef struct {
    const char *prefix;
    int dimension, corners; /* the corners come first among the nodes */
} Family;

static Family family_of(const CgnsMesh *mesh, cgsize_t type)
{
    static const Family families[] = {{"NODE", 0, 1},  {"BAR", 1, 2},   {"TRI", 2, 3},
                                      {"QUAD", 2, 4},  {"TETRA", 3, 4}, {"PYRA", 3, 5},
                                      {"PENTA", 3, 6}, {"HEXA", 3, 8}};
    const char *name = cg_ElementTypeName((CGNS_ENUMT(ElementType_t))type);
    for (size_t k = 0; k < sizeof families / sizeof *families; k++)
        if (strncmp(name, families[k].prefix, strlen(families[k].prefix)) == 0)
            return families[k];
    fail(STATUS_BAD_INPUT,
         "%s has elements of type %s; general polyhedra are not read, only triangles, "
         "quadrilaterals, tetrahedra, hexahedra, prisms and pyramids listed by their nodes",
         mesh->name, name);
}

static CgnsElement element_at(const CgnsMesh *mesh, const CgnsZone *zone, const cgsize_t *nodes,
                              int corners)
{
    CgnsElement element = {NO_INDEX, corners, {0}};
    for (int k = 0; k < corners; k++) {
        if (nodes[k] < 1 || nodes[k] > zone->node_count)
            fail(STATUS_BAD_INPUT, "%s: an element uses node %ld, but zone %d has only %d",
                 mesh->name, (long)nodes[k], zone->number, zone->node_count);
        element.nodes[k] = zone->first_node + (Index)nodes[k] - 1;
    }
    return element;
}

typedef struct {
    char name[CGNS_NAME_SIZE];
    CGNS_ENUMT(ElementType_t) type;
    cgsize_t first, last, size;
    cgsize_t *data; /* in a mixed section, each element starts with its type */
} Section;

static Section read_section(const CgnsMesh *mesh, const CgnsZone *zone, int number)
{
    Section section = {0};
    int boundary = 0;
    int has_parents = 0;
    const int file = mesh->file;
    cgns_check(mesh,
               cg_section_read(file, CGNS_BASE, zone->number, number, section.name, &section.type,
                               &section.first, &section.last, &boundary, &has_parents));
    cgns_check(mesh, cg_ElementDataSize(file, CGNS_BASE, zone->number, number, &section.size));
    if (section.first < 1 || section.last < section.first - 1 ||
        section.last - section.first >= section.size + 1)
        fail(STATUS_BAD_INPUT, "%s: the section \"%s\" is damaged", mesh->name, section.name);
    section.data = NEW(cgsize_t, section.size);
    if (section.type != CGNS_ENUMV(MIXED)) {
        (void)family_of(mesh, section.type);
        cgns_check(mesh,
                   cg_elements_read(file, CGNS_BASE, zone->number, number, section.data, NULL));
        return section;
    }
    cgsize_t *offsets = NEW(cgsize_t, section.last - section.first + 2);
    cgns_check(mesh, cg_poly_elements_read(file, CGNS_BASE, zone->number, number, section.data,
                                           offsets, NULL));
    free(offsets);
    return section;
}

static void add_section(CgnsMesh *mesh, const CgnsZone *zone, const Section *section, Faces *faces)
{
    const int group = draft_group(mesh->draft, section->name);
    const bool mixed = section->type == CGNS_ENUMV(MIXED);
    for (cgsize_t number = section->first, at = 0; at < section->size; number++) {
        const cgsize_t type = mixed ? section->data[at++] : (cgsize_t)section->type;
        const Family family = family_of(mesh, type);
        int nodes = 0;
        cgns_check(mesh, cg_npe((CGNS_ENUMT(ElementType_t))type, &nodes));
        if (nodes > section->size - at)
            fail(STATUS_BAD_INPUT, "%s: the section \"%s\" is cut short", mesh->name,
                 section->name);
        CgnsElement element = element_at(mesh, zone, section->data + at, family.corners);
        at += nodes;
        if (family.dimension == mesh->dimension)
            cgns_add_element(mesh, element);
        if (family.dimension != mesh->dimension - 1)
            continue;
        element.group = group;
        faces->items = with_room(faces->items, (size_t)faces->numbers.count, sizeof element);
        faces->items[faces->numbers.count] = element;
        labels_add(&faces->numbers, (size_t)number);
    }
}

static int compare_points(const void *left, const void *right)
{
    const cgsize_t a = *(const cgsize_t *)left;
    const cgsize_t b = *(const cgsize_t *)right;
    return (a > b) - (a < b);
}

static bool covers(const CgnsCondition *condition, cgsize_t point)
{
    if (condition->is_range)
        return point >= condition->points[0] && point <= condition->points[1];
    return bsearch(&point, condition->points, condition->count, sizeof point, compare_points);
}

static void add_condition(CgnsMesh *mesh, const CgnsZone *zone, int number, const Faces *faces)
{
    const CgnsCondition condition = cgns_condition(mesh, zone, number);
    const size_t before = mesh->element_count;
    qsort(condition.points, condition.count, sizeof *condition.points, compare_points);
    for (Index f = 0; f < faces->numbers.count; f++) {
        CgnsElement face = faces->items[f];
        bool inside =
            condition.on_nodes || covers(&condition, (cgsize_t)faces->numbers.items[f].label);
        for (int k = 0; k < face.node_count && condition.on_nodes; k++)
            inside = inside && covers(&condition, face.nodes[k] - zone->first_node + 1);
        face.group = condition.group;
        if (inside)
            cgns_add_element(mesh, face);
    }
    if (mesh->element_count == before)
        warning("%s: boundary condition %d of zone %d covers none of the faces that the file lists",
                mesh->name, number, zone->number);
    free(condition.points);
}

void cgns_read_unstructured(CgnsMesh *mesh, const CgnsZone *zone)
{
    Faces faces = {0};
    int sections = 0;
    cgns_check(mesh, cg_nsections(mesh->file, CGNS_BASE, zone->number, &sections));
    for (int number = 1; number <= sections; number++) {
        const Section section = read_section(mesh, zone, number);
        add_section(mesh, zone, &section, &faces);
        free(section.data);
    }
    const int conditions = cgns_condition_count(mesh, zone);
    for (int number = 1; number <= conditions; number++)
        add_condition(mesh, zone, number, &faces);
    /* Where there are conditions or other zones, a section may be a seam within the gas. */
    for (Index f = 0; f < faces.numbers.count && conditions == 0 && mesh->zone_count == 1; f++)
        cgns_add_element(mesh, faces.items[f]);
    free(faces.items);
    free(faces.numbers.items);
}
