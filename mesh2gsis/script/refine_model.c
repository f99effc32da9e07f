/*
 * gmsh does not tell which curves are transfinite, nor by what law, so both are read from a first
 * mesh of the curves. Its own Mesh.FlexibleTransfinite keeps the ratio of neighbouring cells, and
 * so makes the first of them smaller by orders of magnitude.
 */
#include "mesh2gsis/script/refine.h"

#include "libgsis/base/memory.h"
#include "mesh2gsis/common/gmsh_model.h"

#include <gmshc.h>
#include <stdlib.h>

/* Lengths that differ by less than this share are equal but for gmsh's rounding. */
static const double EVEN = 1e-4;

typedef struct {
    int curve, cells;
    const char *law;
    double coefficient;
} Spacing;

/* The cells from the middle of a curve to x, with 1 at its end, if their size is 1 + (bump-1) x^2.
 */
static double bump_cells(double bump, double x)
{
    const double root = sqrt(fabs(bump - 1));
    if (root == 0)
        return x;
    return (bump > 1 ? atan(root * x) : atanh(root * x)) / root;
}

/* The Bump under which the first of so many cells takes this share of the curve. */
static double bump_for(double share, int cells)
{
    enum { HALVINGS = 50 };
    double low = 1e-8;
    double high = 1e8;
    for (int k = 0; k < HALVINGS; k++) {
        const double bump = sqrt(low * high);
        const double first = (1 - bump_cells(bump, 1 - 2 * share) / bump_cells(bump, 1)) / 2;
        *(first * cells > 1 ? &low : &high) = bump;
    }
    return low;
}

/* `ends` has both of each cell, in the order of the curve. */
static Spacing finer_spacing(int curve, const Vec3 *ends, int cells, double factor)
{
    double length = 0;
    for (int k = 0; k < cells; k++)
        length += vec3_norm(vec3_sub(ends[2 * k + 1], ends[2 * k]));
    const double first = vec3_norm(vec3_sub(ends[1], ends[0]));
    const double last = vec3_norm(vec3_sub(ends[2 * cells - 1], ends[2 * cells - 2]));
    Spacing spacing = {curve, (int)fmin(MAX_MESH_CELLS, fmax(1, round(cells * factor))),
                       "Progression", 1};
    if (fabs(last - first) > 10 * EVEN * first) {
        spacing.coefficient = pow(last / first, cells / (cells - 1.0) / spacing.cells);
    } else if (fabs(first * cells - length) > EVEN * length) {
        spacing.law = "Bump";
        spacing.coefficient = bump_for(first / length, cells);
    }
    return spacing;
}

/* Its cells are 0 if the curve has none. */
static Spacing measure_curve(int curve, double factor)
{
    size_t count = 0;
    Vec3 *ends = model_corners(2, curve, &count);
    const Spacing spacing =
        count > 0 ? finer_spacing(curve, ends, (int)(count / 2), factor) : (Spacing){0};
    gmshFree(ends);
    return spacing;
}

typedef struct {
    Tags curves; /* in rising order */
    bool *sized;
} Questions;

static int compare_tags(const void *left, const void *right)
{
    return (*(const int *)left > *(const int *)right) - (*(const int *)left < *(const int *)right);
}

/* gmsh asks for no size on a transfinite curve. */
static double note_question(void *context, int dimension, int entity, Vec3 point)
{
    (void)point;
    const Questions *questions = context;
    const Tags curves = questions->curves;
    const int *found = bsearch(&entity, curves.items, curves.count, sizeof entity, compare_tags);
    if (dimension == 1 && found)
        questions->sized[found - curves.items] = true;
    return INFINITY;
}

void refine_model(double factor)
{
    const Tags curves = model_entities(1);
    Questions questions = {curves, NEW(bool, curves.count)};
    model_ask_sizes(note_question, &questions);
    model_mesh(1);
    model_ask_sizes(NULL, NULL);
    int error = 0;
    for (size_t k = 0; k < curves.count && !error; k++) {
        const Spacing spacing =
            questions.sized[k] ? (Spacing){0} : measure_curve(curves.items[k], factor);
        if (spacing.cells > 0)
            gmshModelMeshSetTransfiniteCurve(spacing.curve, spacing.cells + 1, spacing.law,
                                             spacing.coefficient, &error);
    }
    if (!error)
        gmshModelMeshClear(NULL, 0, &error);
    model_check(error);
    model_set_option("Mesh.FlexibleTransfinite", 0);
    model_set_option("Mesh.MeshSizeFactor", model_option("Mesh.MeshSizeFactor") / factor);
    free(questions.sized);
    gmshFree(curves.items);
}
