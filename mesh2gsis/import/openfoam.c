/* OpenFOAM's polyMesh folder: the files points, faces, owner, neighbour and boundary. */
#include "mesh2gsis/import/import.h"

#include "libgsis/base/memory.h"
#include "libgsis/table/table.h"
#include "mesh2gsis/import/face_mesh.h"
#include "mesh2gsis/import/scanner.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

typedef struct {
    char *path;
    Scanner scanner;
    size_t label_size, scalar_size; /* 0 in a text file */
    bool is_compact;                /* faces as offsets into one list of nodes */
} FoamFile;

typedef struct {
    Index count;
    Index *items;
} LabelList;

static bool is_folder(const char *path)
{
    struct stat status;
    return stat(path, &status) == 0 && S_ISDIR(status.st_mode);
}

bool path_is_openfoam_case(const char *path)
{
    return is_folder(path) || (path_ends_in(path, ".foam") && access(path, F_OK) == 0);
}

bool is_openfoam_file(Bytes head)
{
    Scanner scanner = {"", head, head.data, true};
    return scan_peek(&scanner) == 'F' && strcmp(scan_word(&scanner).text, "FoamFile") == 0;
}

/* With or without .gz; NULL if it is not there. */
static char *find_file(const char *folder, const char *name)
{
    for (int packed = 0; packed < 2; packed++) {
        char *path = string_format("%s/%s%s", folder, name, packed ? ".gz" : "");
        struct stat status;
        if (stat(path, &status) == 0 && S_ISREG(status.st_mode))
            return path;
        free(path);
    }
    return NULL;
}

static char *find_mesh_folder(const char *path)
{
    static const char *const places[] = {"", "/polyMesh", "/constant/polyMesh"};
    const char *slash = strrchr(path, '/');
    const char *base = is_folder(path) || slash ? path : ".";
    int length = (int)(is_folder(path) || !slash ? strlen(base) : (size_t)(slash - path));
    while (length > 1 && base[length - 1] == '/')
        length--;
    for (size_t k = 0; k < sizeof places / sizeof *places; k++) {
        char *folder = string_format("%.*s%s", length, base, places[k]);
        char *points = find_file(folder, "points");
        const bool found = points != NULL;
        free(points);
        if (found)
            return folder;
        free(folder);
    }
    fail(STATUS_BAD_INPUT,
         "%s is %s, and no OpenFOAM mesh is there: the file constant/polyMesh/points is missing",
         path, is_folder(path) ? "a directory" : "a file of OpenFOAM's");
}

static void read_header(FoamFile *file)
{
    Scanner *scanner = &file->scanner;
    if (strcmp(scan_word(scanner).text, "FoamFile") != 0 || !scan_take(scanner, '{'))
        scan_refuse(scanner, "an OpenFOAM file starts with FoamFile { ... }");
    bool binary = false;
    Word arch = {""};
    while (!scan_take(scanner, '}')) {
        const Word key = scan_word(scanner);
        const Word value = scan_word(scanner);
        scan_past(scanner, ';');
        if (strcmp(key.text, "format") == 0)
            binary = strcmp(value.text, "binary") == 0;
        if (strcmp(key.text, "class") == 0)
            file->is_compact = strcmp(value.text, "faceCompactList") == 0;
        if (strcmp(key.text, "arch") == 0)
            arch = value;
    }
    if (!binary)
        return;
    if (strstr(arch.text, "MSB"))
        scan_refuse(scanner, "the file is binary and big-endian, which is not read");
    file->label_size = strstr(arch.text, "label=64") ? 8 : 4;
    file->scalar_size = strstr(arch.text, "scalar=32") ? 4 : 8;
}

static FoamFile open_file(const char *folder, const char *name)
{
    FoamFile file = {.path = find_file(folder, name)};
    if (!file.path)
        fail(STATUS_BAD_INPUT, "%s: the OpenFOAM mesh lacks its file \"%s\"", folder, name);
    const Bytes bytes = bytes_read(file.path, SIZE_MAX / 4);
    file.scanner = (Scanner){file.path, bytes, bytes.data, true};
    read_header(&file);
    return file;
}

static void close_file(FoamFile *file)
{
    free(file->scanner.bytes.data);
    free(file->path);
}

/* The length that starts a list, each of whose items takes a byte at least. */
static Index read_length(Scanner *scanner)
{
    const Index count = scan_index(scanner, 0, 10);
    if (count < 0 || ((size_t)count > scan_bytes_left(scanner) && scan_peek(scanner) != '{'))
        scan_refuse(scanner, "this list is longer than the rest of the file, which is truncated");
    return count;
}

/* 3(4 5 6), or 3{4} for three that are equal, or a bare 0. */
static LabelList read_labels(FoamFile *file, Index most)
{
    Scanner *scanner = &file->scanner;
    LabelList list = {read_length(scanner), NULL};
    if (list.count > most)
        scan_refuse(scanner, "this list is longer than the mesh's other files allow");
    list.items = NEW(Index, list.count);
    if (scan_take(scanner, '{')) {
        const Index value = scan_index(scanner, 0, 10);
        for (Index k = 0; k < list.count; k++)
            list.items[k] = value;
        scan_expect(scanner, '}');
    } else if (list.count > 0 || scan_peek(scanner) == '(') {
        scan_expect(scanner, '(');
        for (Index k = 0; k < list.count; k++)
            list.items[k] = scan_index(scanner, file->label_size, 10);
        scan_expect(scanner, ')');
    }
    return list;
}

static void read_points(FaceMesh *mesh)
{
    FoamFile file = open_file(mesh->name, "points");
    Scanner *scanner = &file.scanner;
    mesh->node_count = read_length(scanner);
    scan_expect(scanner, '(');
    mesh->nodes = NEW(Vec3, mesh->node_count);
    for (Index n = 0; n < mesh->node_count; n++) {
        if (!file.scalar_size)
            scan_expect(scanner, '(');
        for (int d = 0; d < 3; d++)
            mesh->nodes[n].at[d] = scan_real(scanner, file.scalar_size);
        if (!file.scalar_size)
            scan_expect(scanner, ')');
    }
    scan_expect(scanner, ')');
    close_file(&file);
}

static void add_face(FaceMesh *mesh, const Index *nodes, Index count)
{
    Face face = {.cells = {NO_INDEX, NO_INDEX}, .patch = NO_INDEX};
    for (Index k = 0; k < count; k++)
        face_add_node(&face, nodes[k]);
    face_mesh_add_face(mesh, face);
}

static void read_compact_faces(FoamFile *file, FaceMesh *mesh, Index most)
{
    const LabelList starts = read_labels(file, most);
    const LabelList nodes = read_labels(file, most);
    for (Index f = 1; f < starts.count; f++) {
        const Index first = starts.items[f - 1];
        if (first < 0 || starts.items[f] < first || starts.items[f] > nodes.count)
            fail(STATUS_BAD_INPUT, "%s is damaged: face %d lies outside the list of nodes",
                 file->path, f - 1);
        add_face(mesh, nodes.items + first, starts.items[f] - first);
    }
    free(nodes.items);
    free(starts.items);
}

static void read_faces(FaceMesh *mesh)
{
    enum { MOST_FACE_NODES = 10000 };
    FoamFile file = open_file(mesh->name, "faces");
    const size_t size = file.scanner.bytes.size;
    if (file.is_compact) {
        read_compact_faces(&file, mesh, size < MAX_MESH_NODES ? (Index)size : MAX_MESH_NODES);
    } else {
        const Index count = read_length(&file.scanner);
        scan_expect(&file.scanner, '(');
        for (Index f = 0; f < count; f++) {
            const LabelList nodes = read_labels(&file, MOST_FACE_NODES);
            add_face(mesh, nodes.items, nodes.count);
            free(nodes.items);
        }
        scan_expect(&file.scanner, ')');
    }
    close_file(&file);
}

/* Side 0 is the owner. Only the faces that come first have a neighbour. */
static void read_cells(FaceMesh *mesh, int side)
{
    FoamFile file = open_file(mesh->name, side == 0 ? "owner" : "neighbour");
    const LabelList cells = read_labels(&file, mesh->face_count);
    for (Index f = 0; f < cells.count && f < mesh->face_count; f++)
        mesh->faces[f].cells[side] = cells.items[f];
    for (Index f = 0; f < mesh->face_count && side == 0; f++)
        if (mesh->faces[f].cells[0] == NO_INDEX)
            fail(STATUS_BAD_INPUT, "%s gives no cell for face %d, of %d", file.path, f,
                 mesh->face_count);
    free(cells.items);
    close_file(&file);
}

static void read_patch(Scanner *scanner, FaceMesh *mesh)
{
    const Word name = scan_word(scanner);
    Word type = {""};
    Index first = NO_INDEX;
    Index count = NO_INDEX;
    scan_expect(scanner, '{');
    while (!scan_take(scanner, '}')) {
        const Word key = scan_word(scanner);
        if (strcmp(key.text, "type") == 0)
            type = scan_word(scanner);
        if (strcmp(key.text, "startFace") == 0)
            first = scan_index(scanner, 0, 10);
        if (strcmp(key.text, "nFaces") == 0)
            count = scan_index(scanner, 0, 10);
        scan_past(scanner, scan_take(scanner, '{') ? '}' : ';');
    }
    if (first < 0 || count < 0 || first + count > mesh->face_count)
        scan_refuse(scanner, "this patch's startFace and nFaces do not fit the file \"faces\"");
    if (strncmp(type.text, "processor", strlen("processor")) == 0)
        scan_refuse(scanner, "this is one processor's piece of a mesh; give the case's own folder");
    const PatchKind kind = strcmp(type.text, "wedge") == 0 ? PATCH_WEDGE : PATCH_PLAIN;
    const int patch =
        face_mesh_add_patch(mesh, name.text, strcmp(type.text, "empty") == 0 ? PATCH_EMPTY : kind);
    for (Face *face = mesh->faces + first; count-- > 0; face++) {
        if (face->cells[1] != NO_INDEX || face->patch != NO_INDEX)
            scan_refuse(scanner, "this patch has faces between cells, or of another patch");
        face->patch = patch;
    }
}

static void read_boundary(FaceMesh *mesh)
{
    FoamFile file = open_file(mesh->name, "boundary");
    if (scan_peek(&file.scanner) != '(')
        (void)read_length(&file.scanner);
    scan_expect(&file.scanner, '(');
    while (!scan_take(&file.scanner, ')'))
        read_patch(&file.scanner, mesh);
    close_file(&file);
}

void openfoam_read(MeshDraft *draft, const char *path)
{
    if (strcmp(path, "-") == 0)
        fail(STATUS_BAD_INPUT, "an OpenFOAM mesh is several files; name its folder, not a pipe");
    char *folder = find_mesh_folder(path);
    FaceMesh mesh = {.name = folder};
    read_points(&mesh);
    read_faces(&mesh);
    read_cells(&mesh, 0);
    read_cells(&mesh, 1);
    read_boundary(&mesh);
    (void)face_mesh_check(&mesh);
    face_mesh_flatten(&mesh);
    face_mesh_deliver(&mesh, draft);
    free(folder);
}
