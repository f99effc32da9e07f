/* VTK's XML format for unstructured grids, with the arrays in base64. No user's text goes in. */
#include "gsis-probe/probe.h"

#include "libgsis/base/memory.h"
#include "libgsis/base/output.h"

#include <stdlib.h>
#include <string.h>

enum { VTK_LINE = 3 };

/* The cells or faces to write, with only the nodes that they use. */
typedef struct {
    size_t point_count, cell_count, corner_count;
    Vec3 *points;
    int64_t *corners, *ends;
    uint8_t *types;
    Index *place; /* of each node of the mesh among the points, plus one */
} Piece;

static void piece_add(Piece *piece, const Mesh *mesh, int type, const Index *nodes, int count)
{
    for (int k = 0; k < count; k++) {
        if (!piece->place[nodes[k]]) {
            piece->points[piece->point_count++] = mesh->nodes[nodes[k]];
            piece->place[nodes[k]] = (Index)piece->point_count;
        }
        piece->corners[piece->corner_count++] = piece->place[nodes[k]] - 1;
    }
    piece->types[piece->cell_count] = (uint8_t)type;
    piece->ends[piece->cell_count++] = (int64_t)piece->corner_count;
}

static Piece piece_new(const Probe *probe, View view, size_t count)
{
    static const int face_types[] = {0, 0, VTK_LINE, SHAPE_TRIANGLE, SHAPE_QUADRILATERAL};
    const Mesh *mesh = probe->survey->mesh;
    Piece piece = {.points = NEW(Vec3, mesh->node_count),
                   .corners = NEW(int64_t, MAX_CELL_NODES * count),
                   .ends = NEW(int64_t, count),
                   .types = NEW(uint8_t, count),
                   .place = NEW(Index, mesh->node_count)};
    if (view == VIEW_FIELD) {
        for (const MeshCell *cell = mesh->cells; cell < mesh->cells + count; cell++)
            piece_add(&piece, mesh, (int)cell->shape, cell->nodes, cell->node_count);
        return piece;
    }
    const FaceList list = survey_faces(probe->survey, probe->boundary);
    for (Index i = 0; i < list.count; i++) {
        const MeshFace *face = &mesh->faces[list.faces[i]];
        piece_add(&piece, mesh, face_types[face->node_count], face->nodes, face->node_count);
    }
    free(list.faces);
    return piece;
}

static void write_base64(FILE *file, const void *data, size_t size)
{
    static const char digits[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    const unsigned char *bytes = data;
    for (size_t i = 0; i < size; i += 3) {
        unsigned group = 0;
        for (size_t k = 0; k < 3; k++)
            group = group << 8 | (i + k < size ? bytes[i + k] : 0U);
        for (size_t k = 0; k < 4; k++)
            fputc_unlocked(i + k <= size ? digits[group >> (18 - 6 * k) & 63] : '=', file);
    }
}

static void write_array(FILE *file, const char *name, const char *type, int components,
                        const void *data, uint64_t size)
{
    fprintf(file, "<DataArray Name=\"%s\" type=\"%s\" NumberOfComponents=\"%d\" format=\"binary\">",
            name, type, components);
    char *block = NEW(char, sizeof size + size);
    memcpy(block, &size, sizeof size);
    memcpy(block + sizeof size, data, size);
    write_base64(file, block, sizeof size + size);
    free(block);
    fputs("</DataArray>\n", file);
}

static void write_vector(FILE *file, const Table *table, const char *name, const char *prefix)
{
    const VectorColumns columns = table_find_vector(table, prefix, "");
    if (!columns.at[0] || !columns.at[1] || !columns.at[2])
        return;
    Vec3 *values = NEW(Vec3, table->rows);
    for (size_t row = 0; row < table->rows; row++)
        values[row] = table_vector(columns, row);
    write_array(file, name, "Float64", 3, values, table->rows * sizeof *values);
    free(values);
}

/* The force of the gas on a unit of area, with the whole pressure. */
static void write_load(FILE *file, const Table *table)
{
    const Column *pressure = table_find(table, "p");
    const VectorColumns normal = table_find_vector(table, "n", "");
    const VectorColumns shear = table_find_vector(table, "tau_", "");
    for (int d = 0; d < 3; d++)
        if (!pressure || !normal.at[d] || !shear.at[d])
            return;
    Vec3 *values = NEW(Vec3, table->rows);
    for (size_t row = 0; row < table->rows; row++)
        values[row] =
            vec3_step(table_vector(shear, row), pressure->numbers[row], table_vector(normal, row));
    write_array(file, "load", "Float64", 3, values, table->rows * sizeof *values);
    free(values);
}

static void write_cell_data(FILE *file, const Table *table)
{
    fputs("<CellData>\n", file);
    for (int k = 0; k < table->column_count; k++)
        write_array(file, table->columns[k]->name, "Float64", 1, table->columns[k]->numbers,
                    table->rows * sizeof(double));
    write_vector(file, table, "u", "u");
    write_vector(file, table, "q", "q");
    write_vector(file, table, "normal", "n");
    write_vector(file, table, "shear", "tau_");
    write_load(file, table);
    fputs("</CellData>\n", file);
}

void probe_save_vtu(const char *path, const Probe *probe, View view, const Table *table)
{
    const Piece piece = piece_new(probe, view, table->rows);
    for (size_t i = 0; probe->reduced && i < piece.point_count; i++)
        piece.points[i] = vec3_scale(1 / probe->survey->setup->reference.length, piece.points[i]);

    Output *output = output_open(path);
    FILE *file = output_stream(output);
    fprintf(file,
            "<?xml version=\"1.0\"?>\n<VTKFile type=\"UnstructuredGrid\" version=\"1.0\" "
            "byte_order=\"%s\" header_type=\"UInt64\">\n<UnstructuredGrid>\n"
            "<Piece NumberOfPoints=\"%zu\" NumberOfCells=\"%zu\">\n<Points>\n",
            __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__ ? "LittleEndian" : "BigEndian",
            piece.point_count, piece.cell_count);
    write_array(file, "points", "Float64", 3, piece.points, piece.point_count * sizeof(Vec3));
    fputs("</Points>\n<Cells>\n", file);
    write_array(file, "connectivity", "Int64", 1, piece.corners,
                piece.corner_count * sizeof(int64_t));
    write_array(file, "offsets", "Int64", 1, piece.ends, piece.cell_count * sizeof(int64_t));
    write_array(file, "types", "UInt8", 1, piece.types, piece.cell_count);
    fputs("</Cells>\n", file);
    write_cell_data(file, table);
    fputs("</Piece>\n</UnstructuredGrid>\n</VTKFile>\n", file);
    output_commit(output);

    free(piece.points);
    free(piece.corners);
    free(piece.ends);
    free(piece.types);
    free(piece.place);
}
