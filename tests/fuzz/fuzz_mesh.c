/* Any bytes as a mesh or a shape: the format's detection, our own readers, and the builder. */
#include "libgsis/base/memory.h"
#include "mesh2gsis/import/import.h"
#include "mesh2gsis/input/formats.h"
#include "mesh2gsis/shape/read.h"

#include <setjmp.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static jmp_buf refusal;
static MeshDraft *draft;
static Surface surface;

static void leave_parser(Status status)
{
    if (status == STATUS_BAD_INPUT)
        longjmp(refusal, 1);
    abort();
}

/* The cells of a mesh that was accepted are closed. */
static void check_mesh(const Mesh *mesh)
{
    for (Index c = 0; c < mesh->cell_count; c++) {
        Vec3 sum = vec3(0, 0, 0);
        double area = 0;
        for (int k = 0; k < mesh->cells[c].face_count; k++) {
            const MeshFace *face = &mesh->faces[mesh->cells[c].faces[k]];
            sum = vec3_step(sum, face->owner == c ? face->area : -face->area, face->normal);
            area += face->area;
        }
        if (!(mesh->cells[c].volume > 0 && vec3_norm(sum) <= 1e-3 * area))
            abort();
    }
}

static void parse_shape(Format format, Bytes bytes)
{
    if (format == FORMAT_STL)
        stl_read(&surface, bytes);
    else if (format == FORMAT_OBJ)
        obj_read(&surface, bytes);
    else if (format == FORMAT_SPARTA)
        sparta_read(&surface, bytes);
    else
        (void)cad_unit(&(Source){.format = format, .bytes = bytes});
}

static void parse(Bytes bytes)
{
    const Format format = format_of("fuzz", bytes);
    if (format_is_shape(format)) {
        parse_shape(format, bytes);
        return;
    }
    if (format == FORMAT_MSH) {
        msh_inspect("fuzz", bytes);
        return;
    }
    if (format == FORMAT_CGNS || format == FORMAT_OPENFOAM)
        return;
    source_read_mesh(draft, &(Source){.name = "fuzz", .format = format, .bytes = bytes});
    Mesh *mesh = draft_finish(draft);
    draft = NULL;
    check_mesh(mesh);
    mesh_free(mesh);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    char *content = NEW(char, size + 1);
    memcpy(content, data, size);
    set_fail_handler(leave_parser);
    draft = draft_new("fuzz");
    surface.name = "fuzz";
    if (!setjmp(refusal))
        parse((Bytes){content, size});
    if (draft)
        draft_free(draft);
    surface_free(&surface);
    free(content);
    return 0;
}
