#include "mesh2gsis/shape/skin.h"

#include "libgsis/base/memory.h"

#include <stdlib.h>

/* How far a facet may stray from the shape, in cell sizes: as far as it does on a ball of 200. */
static const double STRAY = 0.05;

/* In radians, between a facet's normal and the shape's. It leaves a thin rod nine sides or more. */
static const double TILT = 20 * M_PI / 180;

/* A detail with less area than this, in squares of the cell size, may be smoothed away. */
static const double DETAIL = 0.005;

/* A facet whose normal would swing further than this cosine allows is being turned over. */
static const double OVERTURNED = 0.3;

static bool is_gone(const Facet *facet)
{
    return facet->nodes[0] == NO_INDEX;
}

static void attach(Skin *skin, Index f)
{
    for (int k = 0; k < 3; k++) {
        Vertex *vertex = &skin->vertices[skin->surface->facets[f].nodes[k]];
        vertex->facets = with_room(vertex->facets, (size_t)vertex->count, sizeof f);
        vertex->facets[vertex->count++] = f;
    }
}

static void detach(Skin *skin, Index f)
{
    for (int k = 0; k < 3; k++) {
        Vertex *vertex = &skin->vertices[skin->surface->facets[f].nodes[k]];
        int place = 0;
        while (vertex->facets[place] != f)
            place++;
        vertex->facets[place] = vertex->facets[--vertex->count];
    }
}

static void carry(Skin *skin, Index f, Index sample)
{
    skin->samples[sample].next = skin->first_sample[f];
    skin->first_sample[f] = sample;
}

Edge skin_edge(const Skin *skin, Index a, Index b)
{
    const Facet *facets = skin->surface->facets;
    const Vec3 *points = skin->surface->points;
    const Vertex *ends[2] = {&skin->vertices[a], &skin->vertices[b]};
    const Vertex *fewer = ends[ends[1]->count < ends[0]->count];
    Edge edge = {0};
    for (int k = 0; k < fewer->count; k++) {
        const Facet *facet = &facets[fewer->facets[k]];
        if (facet_corner(facet, a) < 0 || facet_corner(facet, b) < 0 || edge.count++ >= 2)
            continue;
        edge.facets[edge.count - 1] = fewer->facets[k];
        edge.tips[edge.count - 1] =
            facet->nodes[3 - facet_corner(facet, a) - facet_corner(facet, b)];
    }
    edge.seam = edge.count != 2 || facets[edge.facets[0]].part != facets[edge.facets[1]].part;
    edge.crease = edge.count > 2 || (edge.count == 2 && ends[0]->sharp && ends[1]->sharp &&
                                     opening_angle(points[a], points[b], points[edge.tips[0]],
                                                   points[edge.tips[1]]) < M_PI - CREASE_ANGLE);
    return edge;
}

static void mark_sharp_points(Skin *skin)
{
    const Surface *surface = skin->surface;
    bool *sharp = NEW(bool, surface->point_count);
    for (Index f = 0; f < surface->facet_count; f++)
        for (int k = 0; k < 3; k++) {
            const Index a = surface->facets[f].nodes[k];
            const Index b = surface->facets[f].nodes[(k + 1) % 3];
            if (skin_edge(skin, a, b).crease)
                sharp[a] = sharp[b] = true;
        }
    for (Index n = 0; n < surface->point_count; n++)
        skin->vertices[n].sharp = sharp[n];
    free(sharp);
}

Skin skin_new(Surface *surface, const SizeField *sizes, double fineness)
{
    const Index count = surface->facet_count + surface->point_count;
    Skin skin = {surface,
                 NEW(Vertex, surface->point_count),
                 NEW(Sample, count),
                 NEW(Index, surface->facet_count),
                 cos(TILT / fineness),
                 .moves = NEW(Move, count)};
    for (Index f = 0; f < surface->facet_count; f++) {
        const Facet *facet = &surface->facets[f];
        const Vec3 area = facet_area(surface, facet);
        attach(&skin, f);
        skin.samples[f] = (Sample){facet_centre(surface, facet), direction_of(area),
                                   vec3_norm(area), facet->part, .next = NO_INDEX};
        skin.first_sample[f] = f;
    }
    for (Index n = 0; n < surface->point_count; n++) {
        skin.vertices[n].size = sizes_at(sizes, surface->points[n]);
        skin.vertices[n].sharp = true;
        skin.samples[surface->facet_count + n].point = surface->points[n];
        carry(&skin, skin.vertices[n].facets[0], surface->facet_count + n);
    }
    mark_sharp_points(&skin);
    return skin;
}

void skin_index(Skin *skin)
{
    Surface *surface = skin->surface;
    Index count = 0;
    for (Index n = 0; n < surface->point_count; n++)
        skin->vertices[n].count = 0;
    for (Index f = 0; f < surface->facet_count; f++)
        if (!is_gone(&surface->facets[f])) {
            surface->facets[count] = surface->facets[f];
            skin->first_sample[count] = skin->first_sample[f];
            attach(skin, count++);
        }
    surface->facet_count = count;
    box_tree_free(skin->tree);
    skin->tree = surface_facet_tree(surface);
}

void skin_finish(Skin *skin)
{
    skin_index(skin);
    for (Index n = 0; n < skin->surface->point_count; n++)
        free(skin->vertices[n].facets);
    surface_tidy(skin->surface);
    box_tree_free(skin->tree);
    free(skin->near.items);
    free(skin->moves);
    free(skin->first_sample);
    free(skin->samples);
    free(skin->vertices);
}

bool skin_patch(const Skin *skin, Index point, Change *change)
{
    const Vertex *vertex = &skin->vertices[point];
    if (vertex->count == 0 || vertex->count > MAX_PATCH)
        return false;
    change->count = vertex->count;
    change->moved = NO_INDEX;
    change->size = vertex->size;
    change->area_change = INFINITY;
    for (int k = 0; k < vertex->count; k++) {
        change->slots[k] = vertex->facets[k];
        change->facets[k] = skin->surface->facets[vertex->facets[k]];
    }
    return true;
}

double skin_quality(const Skin *skin, const Change *change)
{
    double least = 1;
    for (int k = 0; k < change->count; k++) {
        const Triangle old =
            facet_triangle(skin->surface, &skin->surface->facets[change->slots[k]]);
        least = fmin(least, triangle_quality(&old));
    }
    return least;
}

/* The facets that a change would leave. */
typedef struct {
    int count;
    Index slots[MAX_PATCH];
    const Facet *facets[MAX_PATCH];
    Triangle triangles[MAX_PATCH];
    Vec3 normals[MAX_PATCH];
} Outcome;

/* False if a facet is too poor or is turned over, or if the area changes too much. */
static bool foresee(const Skin *skin, const Change *change, Outcome *outcome)
{
    const Surface *surface = skin->surface;
    double gain = 0;
    outcome->count = 0;
    for (int k = 0; k < change->count; k++) {
        const Facet *facet = &change->facets[k];
        const Vec3 before = facet_area(surface, &surface->facets[change->slots[k]]);
        gain -= vec3_norm(before);
        if (is_gone(facet))
            continue;
        Triangle triangle = facet_triangle(surface, facet);
        if (facet_corner(facet, change->moved) >= 0)
            triangle.at[facet_corner(facet, change->moved)] = change->position;
        const Vec3 normal = direction_of(triangle_area(&triangle));
        gain += vec3_norm(triangle_area(&triangle));
        if (triangle_quality(&triangle) <= change->least_quality ||
            vec3_dot(normal, before) < OVERTURNED * vec3_norm(before))
            return false;
        const int place = outcome->count++;
        outcome->slots[place] = change->slots[k];
        outcome->facets[place] = facet;
        outcome->triangles[place] = triangle;
        outcome->normals[place] = normal;
    }
    return outcome->count > 0 && fabs(gain) <= change->area_change;
}

/* The nearest new facet that can stand for a sample within `limit`, or else the nearest of all. */
static Move rehouse(const Skin *skin, const Outcome *outcome, Index s, double limit)
{
    const Sample *sample = &skin->samples[s];
    Move best = {s, NO_INDEX, limit, true};
    for (int lost = 0; lost < 2 && best.facet == NO_INDEX; lost++)
        for (int k = 0; k < outcome->count; k++) {
            const Triangle *triangle = &outcome->triangles[k];
            const double cosine = vec3_dot(outcome->normals[k], sample->normal);
            const bool alike =
                sample->area == 0 ||
                (sample->part == outcome->facets[k]->part &&
                 (outcome->facets[k]->sheet ? fabs(cosine) : cosine) >= skin->least_cosine);
            const double height =
                vec3_dot(vec3_sub(sample->point, triangle->at[0]), outcome->normals[k]);
            if (alike == lost || fabs(height) > best.distance)
                continue;
            const double distance = triangle_distance(triangle, sample->point);
            if (distance <= best.distance)
                best = (Move){s, outcome->slots[k], distance, lost};
        }
    return best;
}

/* Lists the moves of the samples, and returns their count; -1 if the change strays too far. */
static Index plan_moves(Skin *skin, const Change *change, const Outcome *outcome)
{
    Index count = 0;
    double lost_before = 0;
    double lost = 0;
    for (int k = 0; k < change->count; k++)
        for (Index s = skin->first_sample[change->slots[k]]; s != NO_INDEX;
             s = skin->samples[s].next) {
            const Sample *sample = &skin->samples[s];
            const Move move =
                rehouse(skin, outcome, s, fmax(STRAY * change->size, sample->distance));
            if (move.facet == NO_INDEX)
                return -1;
            lost_before += sample->lost ? sample->area : 0;
            lost += move.lost ? sample->area : 0;
            skin->moves[count++] = move;
        }
    return lost <= fmax(lost_before, DETAIL * change->size * change->size) ? count : -1;
}

static bool is_replaced(const Change *change, Index f)
{
    int k = 0;
    while (k < change->count && change->slots[k] != f)
        k++;
    return k < change->count;
}

static bool would_clash(Skin *skin, const Change *change, const Outcome *outcome)
{
    const Surface *surface = skin->surface;
    const double margin = 1e-2 * surface->tolerance;
    for (int k = 0; k < outcome->count; k++) {
        const Triangle *triangle = &outcome->triangles[k];
        for (int j = 0; j < k; j++)
            if (triangles_clash(triangle, &outcome->triangles[j], margin))
                return true;
        box_tree_overlaps(skin->tree, triangle_bounds(triangle), margin, &skin->near);
        for (size_t j = 0; j < skin->near.count; j++) {
            const Index f = (Index)skin->near.items[j];
            if (is_gone(&surface->facets[f]) || is_replaced(change, f))
                continue;
            const Triangle other = facet_triangle(surface, &surface->facets[f]);
            if (triangles_clash(triangle, &other, margin))
                return true;
        }
    }
    return false;
}

bool skin_change(Skin *skin, const Change *change)
{
    Outcome outcome;
    if (!foresee(skin, change, &outcome))
        return false;
    const Index moves = plan_moves(skin, change, &outcome);
    if (moves < 0 || would_clash(skin, change, &outcome))
        return false;
    if (change->moved != NO_INDEX)
        skin->surface->points[change->moved] = change->position;
    for (int k = 0; k < change->count; k++) {
        detach(skin, change->slots[k]);
        skin->surface->facets[change->slots[k]] = change->facets[k];
        skin->first_sample[change->slots[k]] = NO_INDEX;
    }
    for (int k = 0; k < outcome.count; k++) {
        attach(skin, outcome.slots[k]);
        box_tree_move(skin->tree, (size_t)outcome.slots[k], triangle_bounds(&outcome.triangles[k]));
    }
    for (const Move *move = skin->moves; move < skin->moves + moves; move++) {
        skin->samples[move->sample].distance = move->distance;
        skin->samples[move->sample].lost = move->lost;
        carry(skin, move->facet, move->sample);
    }
    return true;
}
