/* A 3D wall, seen from afar, with each face in the colour of its value. */
#include "gsis-probe/draw/draw.h"

#include "libgsis/base/memory.h"

#include <stdlib.h>

enum { BODY_WIDTH = 500 };

/* How much darker, of 255, a face seen edge on is, and the edges of the body and of its mesh. */
enum { SHADOW_OF_SLOPE = 70, SHADOW_OF_EDGE = 200, SHADOW_OF_MESH = 120 };

/* Faces whose normals have a smaller product than this meet in an edge of the body. */
static const double SMOOTH = 0.7;

typedef struct {
    Vec3 right, up, towards; /* the last points at the viewer */
} Camera;

Vec3 parse_direction(const char *text)
{
    const Vec3 direction = probe_parse_point(text);
    if (!(vec3_norm(direction) > 0 && isfinite(vec3_norm(direction))))
        fail(STATUS_BAD_INPUT, "--view needs a direction, such as -1,-1,1, not \"%s\"", text);
    return vec3_unit(direction);
}

/* From a corner: the one on the gas's side of an open wall, or else upstream and above. */
static Vec3 default_direction(const Probe *probe)
{
    const Survey *survey = probe->survey;
    const FaceList list = survey_faces(survey, probe->boundary);
    Vec3 to_gas = vec3(0, 0, 0);
    double area = 0;
    for (Index i = 0; i < list.count; i++) {
        const MeshFace *face = &survey->mesh->faces[list.faces[i]];
        to_gas = vec3_step(to_gas, -face->area, face->normal);
        area += face->area;
    }
    free(list.faces);
    Vec3 direction = vec3(-1, -1.2, 0.8);
    for (int d = 0; d < 3; d++) {
        const double upstream = -survey->setup->reference.direction.at[d];
        const double side = fabs(to_gas.at[d]) > 0.1 * area ? to_gas.at[d] : upstream;
        direction.at[d] = fabs(side) > 0 ? copysign(direction.at[d], side) : direction.at[d];
    }
    return vec3_unit(direction);
}

/* z is up, unless that is the line of sight. */
static Camera camera_from(Vec3 towards)
{
    const Vec3 up = vec3_unit(vec3_across(vec3(0, fabs(towards.z) > 0.999, 1), towards));
    return (Camera){vec3_cross(up, towards), up, towards};
}

static Vec3 seen_by(const Camera *camera, Vec3 point)
{
    return vec3(vec3_dot(point, camera->right), vec3_dot(point, camera->up),
                vec3_dot(point, camera->towards));
}

static Raster frame_bodies(const Drawing *drawing, const Camera *camera)
{
    Bounds seen = bounds_empty();
    for (const Probe *probe = drawing->probes; probe < drawing->probes + drawing->count; probe++) {
        const Mesh *mesh = probe->survey->mesh;
        const FaceList list = survey_faces(probe->survey, probe->boundary);
        for (Index i = 0; i < list.count; i++) {
            const MeshFace *face = &mesh->faces[list.faces[i]];
            for (int k = 0; k < face->node_count; k++)
                seen = bounds_include(seen, seen_by(camera, mesh->nodes[face->nodes[k]]));
        }
        free(list.faces);
    }
    const Vec3 middle = vec3_scale(0.5, vec3_add(seen.low, seen.high));
    const Vec3 size = vec3_sub(seen.high, seen.low);
    const double width = fmax(size.x, size.y);
    const Vec3 half = vec3_scale(0.53, vec3(width, fmax(size.y, width / 2), 0));
    Raster raster = {.axes = {0, 1, 2},
                     .window = {vec3_sub(middle, half), vec3_add(middle, half)},
                     .width = BODY_WIDTH,
                     .length = 1,
                     .length_unit = "m"};
    raster.window.low.x -= 0.25 * width; /* room for the arrows */
    raster.height = (size_t)(BODY_WIDTH * raster_aspect(&raster));
    return raster;
}

/* For each pixel, the row of the nearest face, or NO_INDEX, and how near that is, in pixels. */
typedef struct {
    const Raster *raster;
    Index *rows;
    double *nearness;
} Canvas;

static double turn(Vec3 a, Vec3 b, Vec3 c)
{
    return vec3_cross(vec3_sub(b, a), vec3_sub(c, a)).z;
}

/* The corners are in pixels. */
static void paint_triangle(const Canvas *canvas, Vec3 a, Vec3 b, Vec3 c, Index row)
{
    const double whole = turn(a, b, c);
    const Vec3Range box = vec3_range((Vec3[]){a, b, c}, 3);
    const size_t width = canvas->raster->width;
    const size_t height = canvas->raster->height;
    for (size_t y = (size_t)fmax(box.low.y, 0); y < height && (double)y <= box.high.y; y++)
        for (size_t x = (size_t)fmax(box.low.x, 0); x < width && (double)x <= box.high.x; x++) {
            const Vec3 at = vec3((double)x + 0.5, (double)y + 0.5, 0);
            const Vec3 shares =
                vec3_scale(1 / whole, vec3(turn(at, b, c), turn(a, at, c), turn(a, b, at)));
            const double nearness = vec3_dot(shares, vec3(a.z, b.z, c.z));
            const size_t pixel = y * width + x;
            if (shares.x >= -1e-9 && shares.y >= -1e-9 && shares.z >= -1e-9 && isfinite(nearness) &&
                (canvas->rows[pixel] == NO_INDEX || nearness > canvas->nearness[pixel])) {
                canvas->rows[pixel] = row;
                canvas->nearness[pixel] = nearness;
            }
        }
}

static void paint_faces(const Canvas *canvas, const Camera *camera, const Mesh *mesh, FaceList list)
{
    const Bounds window = canvas->raster->window;
    const double pixel = (window.high.x - window.low.x) / (double)canvas->raster->width;
    for (Index i = 0; i < list.count; i++) {
        const MeshFace *face = &mesh->faces[list.faces[i]];
        Vec3 at[MAX_FACE_NODES];
        for (int k = 0; k < face->node_count; k++) {
            const Vec3 seen = seen_by(camera, mesh->nodes[face->nodes[k]]);
            at[k] = vec3_scale(1 / pixel, vec3_sub(seen, window.low));
            /* Of the two sides of a thin wall, the one whose gas is nearer must show. */
            at[k].z += vec3_dot(face->normal, camera->towards) < 0 ? 0.5 : 0;
        }
        for (int k = 2; k < face->node_count; k++)
            paint_triangle(canvas, at[0], at[k - 1], at[k], i);
    }
}

static int shadow_between(const Canvas *canvas, VectorColumns normals, size_t a, size_t b,
                          bool with_mesh)
{
    enum { LEAP = 8 }; /* in pixels, from a part of the body to one behind it */
    const Index *rows = canvas->rows;
    if (rows[a] == rows[b])
        return 0;
    if (rows[a] == NO_INDEX || rows[b] == NO_INDEX ||
        fabs(canvas->nearness[a] - canvas->nearness[b]) > LEAP ||
        vec3_dot(table_vector(normals, (size_t)rows[a]), table_vector(normals, (size_t)rows[b])) <
            SMOOTH)
        return SHADOW_OF_EDGE;
    return with_mesh ? SHADOW_OF_MESH : 0;
}

static unsigned char *cast_shadows(const Canvas *canvas, const Camera *camera, const Table *table,
                                   bool with_mesh)
{
    const size_t width = canvas->raster->width;
    const size_t pixels = width * canvas->raster->height;
    const VectorColumns normals = table_find_vector(table, "n", "");
    unsigned char *shadow = NEW(unsigned char, pixels);
    for (size_t pixel = 0; pixel + width < pixels; pixel++) {
        double dark = fmax(shadow_between(canvas, normals, pixel, pixel + 1, with_mesh),
                           shadow_between(canvas, normals, pixel, pixel + width, with_mesh));
        if (canvas->rows[pixel] != NO_INDEX) {
            const Vec3 normal = table_vector(normals, (size_t)canvas->rows[pixel]);
            dark = fmax(dark, SHADOW_OF_SLOPE * (1 - fabs(vec3_dot(normal, camera->towards))));
        }
        shadow[pixel] = (unsigned char)dark;
    }
    return shadow;
}

static Scene view_body(const Drawing *drawing, int k, const Table *chosen, const Camera *camera,
                       const Raster *raster)
{
    const Probe *probe = &drawing->probes[k];
    const size_t pixels = raster->width * raster->height;
    const Canvas canvas = {raster, NEW(Index, pixels), NEW(double, pixels)};
    for (size_t pixel = 0; pixel < pixels; pixel++)
        canvas.rows[pixel] = NO_INDEX;
    const FaceList list = survey_faces(probe->survey, probe->boundary);
    paint_faces(&canvas, camera, probe->survey->mesh, list);
    const Scene scene = {.pixels = table_new(probe->survey->name, pixels),
                         .shadow =
                             cast_shadows(&canvas, camera, drawing->tables[k], drawing->mesh)};
    for (int c = 0; c < chosen->column_count; c++) {
        const Column *faces = table_require(drawing->tables[k], chosen->columns[c]->name);
        double *values = table_add(scene.pixels, faces->name, faces->unit)->numbers;
        for (size_t pixel = 0; pixel < pixels; pixel++)
            if (canvas.rows[pixel] != NO_INDEX)
                values[pixel] = faces->numbers[canvas.rows[pixel]];
    }
    free(list.faces);
    free(canvas.nearness);
    free(canvas.rows);
    return scene;
}

void draw_body(const Drawing *drawing, const Table *chosen)
{
    const Camera camera = camera_from(drawing->direction ? parse_direction(drawing->direction)
                                                         : default_direction(drawing->probes));
    const Raster raster = frame_bodies(drawing, &camera);
    Scene *scenes = NEW(Scene, drawing->count);
    for (int k = 0; k < drawing->count; k++)
        scenes[k] = view_body(drawing, k, chosen, &camera, &raster);
    const Vec3 arms[] = {seen_by(&camera, vec3(1, 0, 0)), seen_by(&camera, vec3(0, 1, 0)),
                         seen_by(&camera, vec3(0, 0, 1))};
    draw_scenes(drawing, chosen, raster, scenes, arms);
}
