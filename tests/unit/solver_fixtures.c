#include "tests/unit/solver_fixtures.h"

#include "libgsis/base/memory.h"
#include "libgsis/mesh/draft.h"

void assert_near(double actual, double expected, double tolerance)
{
    if (!(fabs(actual - expected) <= tolerance))
        fail_msg("%.17g is not within %g of %.17g", actual, tolerance, expected);
}

void assert_flux_near(Flux actual, Flux expected, double tolerance)
{
    for (int k = 0; k < STATE_SIZE; k++)
        assert_near(actual.at[k], expected.at[k], tolerance);
}

double fixture_random(double low, double high)
{
    static unsigned short seed[3] = {1, 2, 3};
    return low + (high - low) * erand48(seed);
}

Case *fixture_case(const char *gas, const char *reference, const char *rest, int dimension)
{
    char *text = string_format("[gas]\nname = %s\n[reference]\nlength = 1\ntemperature = 300\n"
                               "knudsen = 0.1\n%s\n%s\n",
                               gas, reference, rest);
    Case *setup = case_parse("test.ini", text, 0, NULL);
    case_fit_dimension(setup, dimension);
    free(text);
    return setup;
}

static int power(int base, int dimension)
{
    return base * base * (dimension == 3 ? base : 1);
}

Quadrature fixture_quadrature(int dimension, int points, double extent)
{
    const int count = power(points, dimension);
    const double spacing = 2 * extent / points;
    VelocityGrid grid = {dimension == 2 ? VELOCITIES_PLANAR : VELOCITIES_SPATIAL, .count = count,
                         .velocity = NEW(Vec3, count), .weight = NEW(double, count)};
    for (int k = 0; k < count; k++) {
        grid.weight[k] = pow(spacing, dimension);
        for (int d = 0, rest = k; d < dimension; d++, rest /= points)
            grid.velocity[k].at[d] = (rest % points + 0.5 - 0.5 * points) * spacing;
    }
    const Quadrature quadrature = quadrature_make(&grid, 1);
    free(grid.velocity);
    free(grid.weight);
    return quadrature;
}

/* One box in three is cut into two triangles, or one column in three into prisms. */
static void add_box(MeshDraft *draft, int dimension, Index corner, Index row, bool cut)
{
    const Index a = corner, b = a + 1, c = b + row, d = a + row, up = row * row;
    if (!cut) {
        draft_add_cell(draft, dimension == 2 ? SHAPE_QUADRILATERAL : SHAPE_HEXAHEDRON,
                       (Index[]){a, b, c, d, a + up, b + up, c + up, d + up});
        return;
    }
    const CellShape shape = dimension == 2 ? SHAPE_TRIANGLE : SHAPE_PRISM;
    draft_add_cell(draft, shape, (Index[]){a, b, c, a + up, b + up, c + up});
    draft_add_cell(draft, shape, (Index[]){a, c, d, a + up, c + up, d + up});
}

Mesh *fixture_mesh(int dimension, int cells, double shake)
{
    const Index row = cells + 1;
    MeshDraft *draft = draft_new("test mesh");
    for (Index n = 0; n < power(row, dimension); n++) {
        Vec3 at = {0};
        for (int d = 0, rest = n; d < dimension; d++, rest /= row) {
            const int i = rest % row;
            at.at[d] = (i + (i > 0 && i < cells ? fixture_random(-shake, shake) : 0)) / cells;
        }
        draft_add_node(draft, at);
    }
    for (Index box = 0; box < power(cells, dimension); box++) {
        const Index i = box % cells, j = box / cells % cells, k = box / cells / cells;
        add_box(draft, dimension, i + row * (j + row * k), row, (i + 2 * j) % 3 == 0);
    }
    Mesh *mesh = draft_finish(draft);
    free(mesh->boundaries[0].name);
    mesh->boundaries[0].name = string_copy("all");
    return mesh;
}
