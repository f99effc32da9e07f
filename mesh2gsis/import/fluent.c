/* Fluent's mesh and case files: numbered sections in brackets, as text or with binary bodies. */
#include "mesh2gsis/import/import.h"

#include "libgsis/base/memory.h"
#include "mesh2gsis/import/face_mesh.h"
#include "mesh2gsis/import/scanner.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

/* A binary section has 2000 added to its number if its reals are single, and 3000 if double. */
enum {
    SECTION_DIMENSION = 2,
    SECTION_NODES = 10,
    SECTION_CELLS = 12,
    SECTION_FACES = 13,
    SECTION_ZONE = 39,
    SECTION_MESHER_ZONE = 45,
    SECTION_CELL_TREE = 58,
    SECTION_FACE_TREE = 59,
    SECTION_INTERFACE_PARENTS = 61,
    SINGLE = 2000,
    DOUBLE = 3000,
};
enum { CONDITION_WALL = 3, FACES_MIXED = 0, FACES_POLYGONAL = 5, HEXADECIMAL = 16 };

/* Zone 0 only announces a count. Items are numbered from 1. */
typedef struct {
    Index zone, first, last, condition, form;
} Header;

typedef struct {
    Index id, first_cell, last_cell;
    bool is_wall, is_solid, is_fluid;
} Zone;

typedef struct {
    Scanner scanner;
    size_t index_size, real_size; /* in the present section; 0 for text */
    int dimension;
    Index announced_faces;
    FaceMesh mesh;
    Zone *zones; /* one for each of the mesh's patches */
} Reader;

bool is_fluent(Bytes head)
{
    const char *at = head.data + strspn(head.data, " \t\r\n");
    if (*at != '(')
        return false;
    at += 1 + strspn(at + 1, " ");
    return isdigit((unsigned char)*at);
}

/* A zone with no name goes by its number. */
static int zone_with_id(Reader *reader, Index id)
{
    enum { MOST_ZONES = 20000 };
    const int count = reader->mesh.patch_count;
    for (int z = 0; z < count; z++)
        if (reader->zones[z].id == id)
            return z;
    if (count == MOST_ZONES)
        scan_refuse(&reader->scanner, "the mesh has more zones than the limit of 20000");
    reader->zones = with_room(reader->zones, (size_t)count, sizeof *reader->zones);
    reader->zones[count] = (Zone){.id = id};
    return face_mesh_add_patch(&reader->mesh, number_text(id).text, PATCH_PLAIN);
}

static Header read_header(Reader *reader)
{
    Scanner *scanner = &reader->scanner;
    Index fields[5] = {0};
    scan_expect(scanner, '(');
    for (size_t k = 0; k < sizeof fields / sizeof *fields && scan_peek(scanner) != ')'; k++)
        fields[k] = scan_index(scanner, 0, HEXADECIMAL);
    scan_past(scanner, ')');
    const Header header = {fields[0], fields[1], fields[2], fields[3], fields[4]};
    if (header.zone != 0 && header.first <= header.last &&
        (header.first < 1 || (size_t)header.last > scanner->bytes.size))
        scan_refuse(scanner, "this section is larger than the file, which is truncated or damaged");
    return header;
}

static bool opens_body(Reader *reader, Header header)
{
    if (header.zone == 0 || header.last < header.first)
        return false;
    scan_expect(&reader->scanner, '(');
    return true;
}

static void read_nodes(Reader *reader)
{
    const Header header = read_header(reader);
    if (!opens_body(reader, header))
        return;
    FaceMesh *mesh = &reader->mesh;
    const int dimension = header.form ? header.form : reader->dimension;
    if (dimension != 2 && dimension != 3)
        scan_refuse(&reader->scanner, "the nodes must have 2 or 3 coordinates");
    if (header.last > mesh->node_count)
        mesh->nodes = reallocate(mesh->nodes, (size_t)header.last, sizeof *mesh->nodes);
    while (mesh->node_count < header.last)
        mesh->nodes[mesh->node_count++] = vec3(NAN, NAN, NAN);
    for (Index n = header.first - 1; n < header.last; n++)
        for (int d = 0; d < 3; d++)
            mesh->nodes[n].at[d] =
                d < dimension ? scan_real(&reader->scanner, reader->real_size) : 0;
    scan_expect(&reader->scanner, ')');
}

static Index next_index(Reader *reader)
{
    return scan_index(&reader->scanner, reader->index_size, HEXADECIMAL);
}

static void read_faces(Reader *reader)
{
    const Header header = read_header(reader);
    if (header.zone == 0)
        reader->announced_faces = header.last;
    if (!opens_body(reader, header))
        return;
    const int zone = zone_with_id(reader, header.zone);
    reader->zones[zone].is_wall = header.condition == CONDITION_WALL;
    const bool counted = header.form == FACES_MIXED || header.form == FACES_POLYGONAL;
    for (Index f = header.first; f <= header.last; f++) {
        Face face = {.patch = zone};
        for (Index left = counted ? next_index(reader) : header.form; left > 0; left--)
            face_add_node(&face, next_index(reader) - 1);
        for (int side = 0; side < 2; side++)
            face.cells[side] = next_index(reader) - 1;
        face_mesh_add_face(&reader->mesh, face);
    }
    scan_expect(&reader->scanner, ')');
}

/* The shapes that it may list follow from the faces. */
static void read_cells(Reader *reader)
{
    const Header header = read_header(reader);
    if (header.zone == 0)
        return;
    const int zone = zone_with_id(reader, header.zone);
    reader->zones[zone].first_cell = header.first;
    reader->zones[zone].last_cell = header.last;
}

/* Unlike the headers, this gives the zone's number in decimal. */
static void read_zone(Reader *reader)
{
    Scanner *scanner = &reader->scanner;
    scan_expect(scanner, '(');
    const int z = zone_with_id(reader, scan_index(scanner, 0, 10));
    const Word type = scan_word(scanner);
    const Word name = scan_word(scanner);
    scan_past(scanner, ')');
    reader->zones[z].is_wall = strcmp(type.text, "wall") == 0;
    reader->zones[z].is_solid = strcmp(type.text, "solid") == 0;
    reader->zones[z].is_fluid = strcmp(type.text, "fluid") == 0;
    if (*name.text) {
        free(reader->mesh.patches[z].name);
        reader->mesh.patches[z].name = string_copy(name.text);
    }
    if (strcmp(type.text, "interface") == 0)
        warning("%s: the interface \"%s\" becomes a boundary; the gas cannot pass it",
                scanner->name, name.text);
}

static void pass_rest_of_section(Reader *reader)
{
    static const char mark[] = "End of Binary Section";
    Scanner *scanner = &reader->scanner;
    if (reader->index_size && scan_peek(scanner) != ')') {
        const char *end = memmem(scanner->at, scan_bytes_left(scanner), mark, strlen(mark));
        scanner->at = end ? end : scanner->at + scan_bytes_left(scanner);
    }
    scan_past(scanner, ')');
}

static void read_section(Reader *reader)
{
    Scanner *scanner = &reader->scanner;
    const Index number = scan_index(scanner, 0, 10);
    reader->index_size = number >= SINGLE ? sizeof(int32_t) : 0;
    reader->real_size = number >= DOUBLE ? sizeof(double) : reader->index_size;
    switch (number >= SINGLE ? number % 1000 : number) {
    case SECTION_DIMENSION:
        reader->dimension = scan_index(scanner, 0, 10);
        break;
    case SECTION_NODES:
        read_nodes(reader);
        break;
    case SECTION_CELLS:
        read_cells(reader);
        break;
    case SECTION_FACES:
        read_faces(reader);
        break;
    case SECTION_ZONE:
    case SECTION_MESHER_ZONE:
        read_zone(reader);
        break;
    case SECTION_CELL_TREE:
    case SECTION_FACE_TREE:
    case SECTION_INTERFACE_PARENTS:
        scan_refuse(scanner, "the mesh has hanging nodes or non-conformal interfaces, whose cells "
                             "are general polyhedra; those are not read");
    default:
        break;
    }
    pass_rest_of_section(reader);
}

/* A mesher may call all its cells solid, and then they are all taken for the gas. */
static void drop_solids(Reader *reader)
{
    const FaceMesh *mesh = &reader->mesh;
    const Index cell_count = face_mesh_check(mesh);
    bool has_fluid = false;
    for (int z = 0; z < mesh->patch_count; z++)
        has_fluid = has_fluid || reader->zones[z].is_fluid;
    bool *solid = NEW(bool, cell_count);
    for (int z = 0; z < mesh->patch_count && has_fluid; z++) {
        const Zone *zone = &reader->zones[z];
        if (!zone->is_solid || zone->first_cell < 1)
            continue;
        progress("%s: the solid zone \"%s\" is left out", mesh->name, mesh->patches[z].name);
        for (Index c = zone->first_cell; c <= zone->last_cell && c <= cell_count; c++)
            solid[c - 1] = true;
    }
    for (Face *face = mesh->faces; face < mesh->faces + mesh->face_count; face++)
        for (int side = 0; side < 2; side++)
            if (face->cells[side] != NO_INDEX && solid[face->cells[side]])
                face->cells[side] = NO_INDEX;
    free(solid);
}

void fluent_read(MeshDraft *draft, const char *name, Bytes bytes)
{
    Reader reader = {.scanner = {name, bytes, bytes.data, false}, .mesh.name = name};
    while (scan_peek(&reader.scanner)) {
        /* Some meshers close a section twice. */
        if (scan_take(&reader.scanner, ')'))
            continue;
        scan_expect(&reader.scanner, '(');
        read_section(&reader);
    }
    if (reader.mesh.face_count < reader.announced_faces)
        fail(STATUS_BAD_INPUT, "%s is truncated: it announces %d faces, and has %d", name,
             reader.announced_faces, reader.mesh.face_count);
    drop_solids(&reader);
    for (Index f = 0; f < reader.mesh.face_count; f++) {
        Face *face = &reader.mesh.faces[f];
        if (face->cells[0] != NO_INDEX && face->cells[1] != NO_INDEX &&
            !reader.zones[face->patch].is_wall)
            face->patch = NO_INDEX;
    }
    free(reader.zones);
    face_mesh_deliver(&reader.mesh, draft);
}
