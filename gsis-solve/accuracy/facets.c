#include "gsis-solve/accuracy/unseen.h"

#include "libgsis/base/memory.h"
#include "libgsis/math/scalar.h"

#include <stdlib.h>

/* Faces that meet at more than this angle, 50 degrees, meet at a true edge. */
static const double SHARP = 0.87;

/* An edge of a solid face, or in 2D an end. */
typedef struct {
    Index nodes[2], face;
} Rim;

static int by_nodes(const void *left, const void *right)
{
    const Rim *a = left;
    const Rim *b = right;
    const int first = a->nodes[0] != b->nodes[0] ? 0 : 1;
    return (a->nodes[first] > b->nodes[first]) - (a->nodes[first] < b->nodes[first]);
}

static size_t list_rims(const Survey *survey, Rim *rims)
{
    const Mesh *mesh = survey->mesh;
    size_t count = 0;
    for (Index f = mesh->interior_face_count; f < mesh->face_count; f++) {
        const MeshFace *face = &mesh->faces[f];
        for (int k = 0; k < face->node_count && survey_condition(survey, f)->kind->solid; k++) {
            const Index a = face->nodes[k];
            const Index b = mesh->dimension == 2 ? a : face->nodes[(k + 1) % face->node_count];
            rims[count++] = (Rim){{a < b ? a : b, a < b ? b : a}, f};
        }
    }
    qsort(rims, count, sizeof *rims, by_nodes);
    return count;
}

/* Of a face, from its angles to its neighbours. Both are positive where the wall curves round the
 * gas. */
typedef struct {
    double gap; /* its mean distance from the true wall */
    double curvature;
} Bend;

/* The factors are exact for equal faces on a circle, a cylinder or a sphere. */
static void add_bend(const MeshFace *face, const MeshFace *other, Bend *bend)
{
    const Vec3 way = vec3_sub(other->centre, face->centre);
    const Vec3 turn = vec3_sub(other->normal, face->normal);
    if (vec3_norm(turn) > SHARP || vec3_norm(way) == 0)
        return;
    bend->gap += vec3_dot(turn, way) / (face->node_count == 3 ? 8 : 24);
    bend->curvature +=
        vec3_dot(turn, way) / vec3_dot(way, way) * (face->node_count == 3 ? 2.0 / 3 : 0.5);
}

static Bend *bends_of(const Survey *survey)
{
    const Mesh *mesh = survey->mesh;
    Bend *bends = NEW(Bend, survey->solution->face_count);
    Rim *rims = NEW(Rim, (size_t)survey->solution->face_count * MAX_FACE_NODES);
    const size_t count = list_rims(survey, rims);
    for (size_t i = 1; i < count; i++) {
        const Index faces[2] = {rims[i - 1].face, rims[i].face};
        for (int k = 0; k < 2 && by_nodes(&rims[i - 1], &rims[i]) == 0; k++)
            add_bend(&mesh->faces[faces[k]], &mesh->faces[faces[1 - k]],
                     &bends[faces[k] - mesh->interior_face_count]);
    }
    free(rims);
    return bends;
}

/*
 * A load goes with the square of a body's size, and the flow in a pipe with the fourth power of its
 * bore. Twice the gap over the radius, and the lost share of the volume, add up to both.
 */
double *facet_errors(const Survey *survey)
{
    const Mesh *mesh = survey->mesh;
    Bend *bends = bends_of(survey);
    double volume = 0;
    for (Index c = 0; c < mesh->cell_count; c++)
        volume += survey_volume(survey, c);
    double lost = 0, shrunk = 0, walls = 0;
    for (Index f = mesh->interior_face_count; f < mesh->face_count; f++) {
        const Bend *bend = &bends[f - mesh->interior_face_count];
        lost += survey_area(survey, f) * bend->gap;
        shrunk += survey_area(survey, f) * 2 * fabs(bend->gap * bend->curvature);
        walls += survey_condition(survey, f)->kind->solid ? survey_area(survey, f) : 0;
    }
    double *errors = NEW(double, mesh->boundary_count);
    for (int b = 0; b < mesh->boundary_count && walls > 0; b++) {
        double own = 0, area = 0;
        for (Index i = 0; i < mesh->boundaries[b].face_count; i++) {
            const Index f = mesh->boundaries[b].faces[i];
            const Bend *bend = &bends[f - mesh->interior_face_count];
            own += survey_area(survey, f) * 2 * fabs(bend->gap * bend->curvature);
            area += survey_area(survey, f);
        }
        errors[b] = fabs(lost) / volume + larger(area > 0 ? own / area : 0, shrunk / walls);
    }
    free(bends);
    return errors;
}
