/* From a mesh in metres to the solver's whole domain. */
#include "gsis-solve/domain/domain.h"
#include "gsis-solve/domain/periodic.h"
#include "gsis-solve/domain/room.h"
#include "gsis-solve/domain/stencil.h"
#include "gsis-solve/domain/warming.h"
#include "libgsis/base/memory.h"

#include <stdlib.h>

typedef struct {
    const Mesh *mesh;
    const int *conditions;
    const Index *images;
    const Vec3 *warming;
    double unit; /* of length */
    bool axisymmetric;
} Source;

static int16_t place_in_cell(const MeshCell *cell, Index face)
{
    int16_t side = 0;
    while (cell->faces[side] != face)
        side++;
    return side;
}

/* The factor from a planar measure at this point to the solver's. */
static double radial_weight(const Source *source, Vec3 point)
{
    return source->axisymmetric ? larger(point.y, 0) / source->unit : 1;
}

/*
 * From a cell's centre to where a linear field has its mean over the face. About an axis that lies
 * beyond the middle, and on a long, slanting face the gap far exceeds the cell's width. A face that
 * runs across the axis keeps its middle: there the gap is harmless, and the shift unstable.
 */
static Vec3 arm_to(const Source *source, const MeshFace *face, Index cell)
{
    const Mesh *mesh = source->mesh;
    Vec3 arm = vec3_sub(face->centre, mesh->cells[cell].centre);
    if (source->axisymmetric && face->centre.y > 0) {
        const Vec3 along = vec3_sub(mesh->nodes[face->nodes[1]], mesh->nodes[face->nodes[0]]);
        const double axial = square(along.x) / vec3_dot(along, along);
        arm = vec3_step(arm, axial * clamp(along.y / (12 * face->centre.y), -1.0 / 6, 1.0 / 6),
                        along);
    }
    return vec3_scale(1 / source->unit, arm);
}

static Side make_side(const Source *source, Index cell, Index number)
{
    const Mesh *mesh = source->mesh;
    const MeshFace *face = &mesh->faces[number];
    const bool owner = face->owner == cell;
    Side side = {
        .normal = vec3_scale(owner ? 1 : -1, face->normal),
        .area = face->area * radial_weight(source, face->centre) /
                (mesh->dimension == 2 ? source->unit : square(source->unit)),
        .arm = arm_to(source, face, cell),
        .neighbour = owner ? face->neighbour : face->owner,
        .origin = NO_INDEX,
    };
    Index shared = number;
    if (number >= mesh->interior_face_count) {
        side.origin = number - mesh->interior_face_count;
        side.condition = source->conditions[side.origin];
        shared = source->images[side.origin];
        if (shared == NO_INDEX) {
            side.warming = vec3_scale(source->unit, source->warming[side.origin]);
            return side;
        }
        side.periodic = true;
        side.neighbour = mesh->faces[shared].owner;
    }
    side.twin = place_in_cell(&mesh->cells[side.neighbour], shared);
    side.reach = vec3_sub(side.arm, arm_to(source, &mesh->faces[shared], side.neighbour));
    return side;
}

Domain domain_from_mesh(const Mesh *mesh, const Case *setup, const int *conditions, double unit)
{
    Index *images = periodic_images(mesh, setup, conditions);
    Vec3 *warming = boundary_warming(mesh, setup, conditions);
    const Source source = {mesh,    conditions, images,
                           warming, unit,       setup->geometry == GEOMETRY_AXISYMMETRIC};
    Domain domain = {.cell_count = mesh->cell_count};
    for (Index c = 0; c < mesh->cell_count; c++)
        if (mesh->cells[c].face_count > domain.stride)
            domain.stride = mesh->cells[c].face_count;
    domain.cells = NEW(Cell, domain.cell_count);
    domain.sides = NEW(Side, side_number(&domain, domain.cell_count, 0));
    const double unit_volume = pow(source.unit, mesh->dimension);
    for (Index c = 0; c < mesh->cell_count; c++) {
        const MeshCell *cell = &mesh->cells[c];
        domain.cells[c] = (Cell){
            .centre = vec3_scale(1 / source.unit, cell->centre),
            .volume = cell->volume / unit_volume * radial_weight(&source, cell->centre),
            .section = cell->volume / unit_volume,
            .origin = c,
            .side_count = cell->face_count,
        };
        for (int s = 0; s < cell->face_count; s++)
            *side_of(&domain, c, s) = make_side(&source, c, cell->faces[s]);
    }
    free(images);
    free(warming);
    room_measure(&domain, mesh, setup, unit);
    stencils_build(&domain, mesh);
    return domain;
}
