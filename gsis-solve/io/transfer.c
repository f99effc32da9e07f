#include "gsis-solve/io/transfer.h"

#include "libgsis/base/memory.h"
#include "libgsis/solution/sampler.h"

#include <stdlib.h>

/* With fewer of the cells inside the other mesh, it is of another flow, or in another unit. */
static const double LEAST_OVERLAP = 0.1;

/* The two sides of a sheet differ by so much of their size. */
static const double OFF_FACE = 0.1;

static Vec3 place_of_face(const Mesh *mesh, Index number)
{
    const MeshFace *face = &mesh->faces[mesh->interior_face_count + number];
    return vec3_step(face->centre, -OFF_FACE * pow(face->area, 1.0 / (mesh->dimension - 1)),
                     face->normal);
}

static Vec3 place_of_cell(const Mesh *mesh, Index number)
{
    return mesh->cells[number].centre;
}

static BoxTree *tree_of(const Mesh *mesh, Index count, Vec3 place(const Mesh *, Index))
{
    Bounds *boxes = NEW(Bounds, count);
    for (Index i = 0; i < count; i++)
        boxes[i] = bounds_include(bounds_empty(), place(mesh, i));
    return box_tree_new(boxes, (size_t)count);
}

static size_t nearest(const BoxTree *tree, Vec3 point)
{
    return box_tree_nearest(tree, (NearestQuery){point, 1, .limit = HUGE_VAL}).items[0];
}

static CellSolution *cells_on(const Survey *from, const Mesh *to)
{
    CellSolution *cells = NEW(CellSolution, to->cell_count);
    Sampler *sampler = sampler_new(from);
    BoxTree *tree = tree_of(from->mesh, from->mesh->cell_count, place_of_cell);
    Index outside = 0;
    for (Index c = 0; c < to->cell_count; c++)
        if (!sampler_state(sampler, to->cells[c].centre, &cells[c])) {
            cells[c] = from->solution->cells[nearest(tree, to->cells[c].centre)];
            outside++;
        }
    if (to->cell_count - outside < LEAST_OVERLAP * to->cell_count)
        fail(STATUS_BAD_INPUT,
             "%s: this state is from another mesh, which holds only %d of the %d cells, so the run "
             "cannot start from it; check that both have the same --scale",
             from->name, to->cell_count - outside, to->cell_count);
    box_tree_free(tree);
    sampler_free(sampler);
    return cells;
}

void transfer_solution(const Survey *from, const Mesh *to)
{
    Solution *solution = from->solution;
    if (from->mesh->dimension != to->dimension)
        fail(STATUS_BAD_INPUT, "%s: this state is %dD, and the mesh is %dD", from->name,
             from->mesh->dimension, to->dimension);
    CellSolution *cells = cells_on(from, to);
    const Index count = to->face_count - to->interior_face_count;
    FaceSolution *faces = NEW(FaceSolution, count);
    BoxTree *tree = tree_of(from->mesh, solution->face_count, place_of_face);
    for (Index f = 0; f < count; f++)
        faces[f] = solution->faces[nearest(tree, place_of_face(to, f))];
    box_tree_free(tree);
    free(solution->cells);
    free(solution->faces);
    solution->cells = cells;
    solution->faces = faces;
    solution->cell_count = to->cell_count;
    solution->face_count = count;
}
