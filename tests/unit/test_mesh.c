/* The mesh builder: exact geometry, identities on distorted cells, indifference to numbering. */
#include "libgsis/base/memory.h"
#include "libgsis/mesh/draft.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stdlib.h>

#include <cmocka.h>

#define assert_near(a, b) assert_true(fabs((a) - (b)) <= 1e-12)
#define assert_same_point(a, b) assert_near(vec3_norm(vec3_sub(a, b)), 0)

enum { SIDE = 4, ROW = SIDE + 1, GRID_NODES = ROW * ROW * ROW };

static double uniform(unsigned short *seed)
{
    return erand48(seed) - 0.5;
}

static Mesh *single_cell(CellShape shape, const double (*points)[3], double mirror)
{
    MeshDraft *draft = draft_new("cell");
    Index nodes[MAX_CELL_NODES];
    for (int k = 0; k < shape_node_count(shape); k++)
        nodes[k] = draft_add_node(draft, vec3(mirror * points[k][0], points[k][1], points[k][2]));
    draft_add_cell(draft, shape, nodes);
    return draft_finish(draft);
}

static void cells_have_their_exact_volume_and_centroid(void **state)
{
    (void)state;
    static const struct {
        CellShape shape;
        double points[MAX_CELL_NODES][3], volume, centre[3];
    } cells[] = {
        {SHAPE_TRIANGLE, {{0, 0}, {3, 0}, {0, 6}}, 9, {1, 2}},
        {SHAPE_QUADRILATERAL, {{0, 0}, {2, 0}, {1, 1}, {0, 1}}, 1.5, {7.0 / 9, 4.0 / 9}},
        {SHAPE_QUADRILATERAL, {{0, 0}, {3, 0}, {1, 1}, {0, 3}}, 3, {5.0 / 6, 5.0 / 6}},
        {SHAPE_TETRAHEDRON, {{0}, {1, 0, 0}, {0, 2, 0}, {0, 0, 3}}, 1, {0.25, 0.5, 0.75}},
        {SHAPE_PYRAMID, {{0}, {1, 0, 0}, {1, 1, 0}, {0, 1, 0}, {0, 0, 3}}, 1, {0.375, 0.375, 0.75}},
        {SHAPE_PRISM, {{0}, {3, 0, 0}, {0, 3, 0}, {0, 0, 2}, {3, 0, 2}, {0, 3, 2}}, 9, {1, 1, 1}},
        /* A pyramid of volume 8/3 less its top, of volume 1/3. */
        {SHAPE_HEXAHEDRON,
         {{0}, {2, 0, 0}, {2, 2, 0}, {0, 2, 0}, {0, 0, 1}, {1, 0, 1}, {1, 1, 1}, {0, 1, 1}},
         7.0 / 3,
         {45.0 / 56, 45.0 / 56, 11.0 / 28}},
    };
    for (size_t k = 0; k < sizeof cells / sizeof *cells; k++)
        for (int mirror = -1; mirror <= 1; mirror += 2) {
            Mesh *mesh = single_cell(cells[k].shape, cells[k].points, mirror);
            const double *centre = cells[k].centre;
            assert_near(mesh->cells[0].volume, cells[k].volume);
            assert_same_point(mesh->cells[0].centre,
                              vec3(mirror * centre[0], centre[1], centre[2]));
            mesh_free(mesh);
        }
}

static void a_warped_face_gives_the_volume_under_its_saddle(void **state)
{
    (void)state;
    static const double points[][3] = {{0},       {1, 0, 0}, {1, 1, 0},   {0, 1, 0},
                                       {0, 0, 1}, {1, 0, 1}, {1, 1, 1.8}, {0, 1, 1}};
    Mesh *mesh = single_cell(SHAPE_HEXAHEDRON, points, 1);
    assert_near(mesh->cells[0].volume, 1.2);
    mesh_free(mesh);
}

/* Columns are hexahedra or prisms; a hexahedron may be six pyramids around a new node. */
static void add_box(MeshDraft *draft, const Index *n, const Vec3 *middle, bool prisms)
{
    static const int faces[6][4] = {{0, 1, 2, 3}, {4, 5, 6, 7}, {0, 1, 5, 4},
                                    {1, 2, 6, 5}, {2, 3, 7, 6}, {3, 0, 4, 7}};
    if (prisms) {
        draft_add_cell(draft, SHAPE_PRISM, (Index[]){n[0], n[1], n[2], n[4], n[5], n[6]});
        draft_add_cell(draft, SHAPE_PRISM, (Index[]){n[0], n[3], n[2], n[4], n[7], n[6]});
    } else if (middle) {
        const Index apex = draft_add_node(draft, *middle);
        for (const int(*f)[4] = faces; f < faces + 6; f++)
            draft_add_cell(draft, SHAPE_PYRAMID,
                           (Index[]){n[(*f)[0]], n[(*f)[1]], n[(*f)[2]], n[(*f)[3]], apex});
    } else {
        draft_add_cell(draft, SHAPE_HEXAHEDRON, n);
    }
}

/* The unit cube, its inner nodes moved at random. `step`, prime to the counts, shuffles it. */
static Mesh *distorted_cube(unsigned short seed, int step)
{
    unsigned short random[3] = {seed};
    Vec3 points[GRID_NODES];
    for (int n = 0; n < GRID_NODES; n++) {
        const int at[] = {n % ROW, n / ROW % ROW, n / (ROW * ROW)};
        for (int k = 0; k < 3; k++)
            points[n].at[k] = (at[k] + (at[k] % SIDE ? 0.3 * uniform(random) : 0)) / SIDE;
    }
    MeshDraft *draft = draft_new("cube");
    Index node[GRID_NODES];
    for (int n = 0; n < GRID_NODES; n++)
        node[n * step % GRID_NODES] = draft_add_node(draft, points[n * step % GRID_NODES]);
    for (int turn = 0; turn < SIDE * SIDE * SIDE; turn++) {
        const int c = turn * step % (SIDE * SIDE * SIDE);
        const int at[] = {c % SIDE, c / SIDE % SIDE, c / (SIDE * SIDE)};
        const Index *low = &node[at[0] + ROW * (at[1] + ROW * at[2])];
        const Index *high = low + ROW * ROW;
        const Index n[] = {low[0],  low[1],  low[ROW + 1],  low[ROW],
                           high[0], high[1], high[ROW + 1], high[ROW]};
        const Vec3 middle = vec3_scale(1.0 / SIDE, vec3(at[0] + 0.5, at[1] + 0.5, at[2] + 0.5));
        add_box(draft, n, c % 3 == 0 ? &middle : NULL, at[0] == 1);
        if (at[0] == 0)
            draft_add_face(draft, draft_group(draft, "left"), 4, (Index[]){n[0], n[7], n[3], n[4]});
    }
    Index left[ROW * ROW];
    Index right[ROW * ROW];
    for (int k = 0; k < ROW * ROW; k++) {
        left[k] = node[k * ROW];
        right[k] = node[k * ROW + SIDE];
    }
    draft_add_periodic(draft, ROW * ROW, left, right);
    return draft_finish(draft);
}

static void check_cell_is_closed(const Mesh *mesh, Index c)
{
    const MeshCell *cell = &mesh->cells[c];
    Vec3 sum = vec3(0, 0, 0);
    for (int k = 0; k < cell->face_count; k++) {
        const MeshFace *face = &mesh->faces[cell->faces[k]];
        assert_true(face->owner == c || face->neighbour == c);
        const Vec3 outward = vec3_scale(face->owner == c ? 1 : -1, face->normal);
        assert_true(vec3_dot(outward, vec3_sub(face->centre, cell->centre)) > 0);
        sum = vec3_step(sum, face->area, outward);
    }
    assert_near(vec3_norm(sum), 0);
}

static void distorted_mixed_cells_are_closed_and_fill_the_domain(void **state)
{
    (void)state;
    for (unsigned short seed = 1; seed <= 5; seed++) {
        Mesh *mesh = distorted_cube(seed, 1);
        double volume = 0;
        Vec3 moment = vec3(0, 0, 0);
        for (Index c = 0; c < mesh->cell_count; c++) {
            check_cell_is_closed(mesh, c);
            volume += mesh->cells[c].volume;
            moment = vec3_step(moment, mesh->cells[c].volume, mesh->cells[c].centre);
        }
        assert_near(volume, 1);
        assert_same_point(moment, vec3(0.5, 0.5, 0.5));
        double area = 0;
        for (Index f = 0; f < mesh->face_count; f++) {
            assert_int_equal(mesh->faces[f].neighbour == NO_INDEX, f >= mesh->interior_face_count);
            area += f >= mesh->interior_face_count ? mesh->faces[f].area : 0;
        }
        assert_near(area, 6);
        mesh_free(mesh);
    }
}

static void periodic_faces_are_linked_to_their_images(void **state)
{
    (void)state;
    Mesh *mesh = distorted_cube(1, 7);
    assert_int_equal(mesh_find_boundary(mesh, "left")->face_count, SIDE * SIDE);
    assert_int_equal(mesh->link_count, SIDE * SIDE);
    for (Index k = 0; k < mesh->link_count; k++) {
        const MeshFace *face = &mesh->faces[mesh->links[k].face];
        const MeshFace *image = &mesh->faces[mesh->links[k].image];
        assert_same_point(face->normal, vec3(-1, 0, 0));
        assert_same_point(image->normal, vec3(1, 0, 0));
        assert_near(face->centre.x + 1, image->centre.x);
        assert_true(hypot(face->centre.y - image->centre.y, face->centre.z - image->centre.z) <
                    0.3 / SIDE);
    }
    mesh_free(mesh);
}

static void the_order_of_the_input_changes_no_cell(void **state)
{
    (void)state;
    Mesh *plain = distorted_cube(3, 1);
    Mesh *shuffled = distorted_cube(3, 37);
    assert_int_equal(plain->cell_count, shuffled->cell_count);
    assert_int_equal(plain->interior_face_count, shuffled->interior_face_count);
    for (Index c = 0; c < plain->cell_count; c++) {
        int twins = 0;
        for (Index d = 0; d < shuffled->cell_count; d++)
            twins +=
                vec3_norm(vec3_sub(plain->cells[c].centre, shuffled->cells[d].centre)) < 1e-13 &&
                fabs(plain->cells[c].volume - shuffled->cells[d].volume) < 1e-15;
        assert_int_equal(twins, 1);
    }
    mesh_free(shuffled);
    mesh_free(plain);
}

enum { WIDTH = 6, LENGTH = 100 };

/* Unit squares along the two directions, added in a scattered order. */
static Mesh *strip(Vec3 origin, Vec3 along, Vec3 across)
{
    MeshDraft *draft = draft_new("strip");
    for (int j = 0; j <= WIDTH; j++)
        for (int i = 0; i <= LENGTH; i++)
            draft_add_node(draft, vec3_step(vec3_step(origin, i, along), j, across));
    for (int turn = 0; turn < WIDTH * LENGTH; turn++) {
        const int c = (turn * 277 + 250) % (WIDTH * LENGTH);
        const Index n = c + c / LENGTH;
        draft_add_cell(draft, SHAPE_QUADRILATERAL,
                       (Index[]){n, n + 1, n + LENGTH + 2, n + LENGTH + 1});
    }
    return draft_finish(draft);
}

static void neighbours_are_numbered_close_together(void **state)
{
    (void)state;
    Mesh *mesh = strip(vec3(0, 0, 0), vec3(1, 0, 0), vec3(0, 1, 0));
    for (Index f = 0; f < mesh->interior_face_count; f++)
        assert_in_range(mesh->faces[f].neighbour - mesh->faces[f].owner, 1, 2 * WIDTH);
    mesh_free(mesh);
}

static void a_mesh_in_any_plane_keeps_its_sizes(void **state)
{
    (void)state;
    unsigned short seed[3] = {7};
    for (int trial = 0; trial < 5; trial++) {
        const Vec3 a = vec3(uniform(seed), uniform(seed), uniform(seed));
        const Vec3 b = vec3_cross(a, vec3(uniform(seed), uniform(seed), uniform(seed)));
        Mesh *mesh = strip(b, vec3_scale(1 / vec3_norm(a), a), vec3_scale(1 / vec3_norm(b), b));
        for (Index c = 0; c < mesh->cell_count; c++) {
            assert_near(mesh->cells[c].volume, 1);
            assert_true(mesh->cells[c].centre.z == 0);
            check_cell_is_closed(mesh, c);
        }
        mesh_free(mesh);
    }
}

static void the_xz_plane_becomes_the_xy_plane(void **state)
{
    (void)state;
    Mesh *mesh = strip(vec3(1, 5, 2), vec3(1, 0, 0), vec3(0, 0, 1));
    Vec3 low;
    Vec3 high;
    mesh_bounds(mesh, &low, &high);
    assert_same_point(low, vec3(1, 2, 0));
    assert_same_point(high, vec3(1 + LENGTH, 2 + WIDTH, 0));
    mesh_free(mesh);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(cells_have_their_exact_volume_and_centroid),
        cmocka_unit_test(a_warped_face_gives_the_volume_under_its_saddle),
        cmocka_unit_test(distorted_mixed_cells_are_closed_and_fill_the_domain),
        cmocka_unit_test(periodic_faces_are_linked_to_their_images),
        cmocka_unit_test(the_order_of_the_input_changes_no_cell),
        cmocka_unit_test(neighbours_are_numbered_close_together),
        cmocka_unit_test(a_mesh_in_any_plane_keeps_its_sizes),
        cmocka_unit_test(the_xz_plane_becomes_the_xy_plane),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
