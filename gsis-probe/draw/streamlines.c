/* Streamlines through the pixels of a field. Each ends where it nears another. */
#include "gsis-probe/draw/draw.h"

#include "libgsis/base/memory.h"

#include <stdlib.h>

/* In pixels. */
enum { SEED_SPACING = 24, LEAST_SPACING = 8, SHORTEST = 30, ARROW = 5, MOST_STEPS = 4000 };

/* Places are in pixels, with the middle of the first at 0. */
typedef struct {
    const Raster *raster;
    const double *velocity[2];
    Vec3 pixel;     /* its size */
    size_t columns; /* of squares of LEAST_SPACING */
    int *line_in;   /* for each such square, the number of the line that crosses it, or 0 */
    int *step_in;   /* and the step at which it did */
    int line;
} Tracer;

/* False outside the gas, and where it is at rest. */
static bool direction_at(const Tracer *tracer, Vec3 at, Vec3 *direction)
{
    const size_t width = tracer->raster->width;
    if (!(at.x >= 0 && at.y >= 0 && at.x < (double)width - 1 &&
          at.y < (double)tracer->raster->height - 1))
        return false;
    const size_t corner = (size_t)at.y * width + (size_t)at.x;
    const double right = at.x - floor(at.x);
    const double up = at.y - floor(at.y);
    Vec3 velocity = vec3(0, 0, 0);
    for (int d = 0; d < 2; d++) {
        const double *u = tracer->velocity[d] + corner;
        velocity.at[d] = ((1 - up) * ((1 - right) * u[0] + right * u[1]) +
                          up * ((1 - right) * u[width] + right * u[width + 1])) /
                         tracer->pixel.at[d];
    }
    if (!(vec3_norm(velocity) > 0))
        return false;
    *direction = vec3_unit(velocity);
    return true;
}

static size_t square_of(const Tracer *tracer, Vec3 at)
{
    return (size_t)(at.y / LEAST_SPACING) * tracer->columns + (size_t)(at.x / LEAST_SPACING);
}

/* Steps of a pixel by the midpoint rule, from path[0] in the sense of `sign`. Returns how many. */
static int follow(Tracer *tracer, Vec3 *path, int sign)
{
    int steps = 0;
    for (Vec3 at = path[0], direction; steps < MOST_STEPS; path[sign * ++steps] = at) {
        if (!direction_at(tracer, at, &direction) ||
            !direction_at(tracer, vec3_step(at, 0.5 * sign, direction), &direction))
            break;
        at = vec3_step(at, sign, direction);
        if (!direction_at(tracer, at, &direction))
            break;
        const size_t square = square_of(tracer, at);
        const bool closes = abs(tracer->step_in[square] - sign * steps) > 3 * LEAST_SPACING;
        if (tracer->line_in[square] && (tracer->line_in[square] != tracer->line || closes))
            break;
        if (!tracer->line_in[square])
            tracer->step_in[square] = sign * steps;
        tracer->line_in[square] = tracer->line;
    }
    return steps;
}

static void add_segment(Segments *lines, const Tracer *tracer, Vec3 from, Vec3 to)
{
    const Vec3 low = tracer->raster->window.low;
    const Vec3 size = tracer->pixel;
    segments_add(lines, vec3(low.x + (from.x + 0.5) * size.x, low.y + (from.y + 0.5) * size.y, 0),
                 vec3(low.x + (to.x + 0.5) * size.x, low.y + (to.y + 0.5) * size.y, 0));
}

/* With an arrow's head halfway. */
static void add_path(Segments *lines, const Tracer *tracer, const Vec3 *path, int steps)
{
    for (int k = 0; k + 2 <= steps; k += 2)
        add_segment(lines, tracer, path[k], path[k + 2]);
    const Vec3 tip = path[steps / 2];
    const Vec3 back = vec3_sub(path[steps / 2 - ARROW], tip);
    const Vec3 aside = vec3(-back.y, back.x, 0);
    add_segment(lines, tracer, vec3_step(vec3_add(tip, back), 0.5, aside), tip);
    add_segment(lines, tracer, tip, vec3_step(vec3_add(tip, back), -0.5, aside));
}

void add_streamlines(Segments *lines, const Raster *raster, const Table *pixels)
{
    const VectorColumns velocity = table_find_vector(pixels, "u", "");
    const Vec3 size = vec3_sub(raster->window.high, raster->window.low);
    const size_t columns = raster->width / LEAST_SPACING + 1;
    const size_t squares = columns * (raster->height / LEAST_SPACING + 1);
    Tracer tracer = {
        raster,
        {velocity.at[raster->axes[0]]->numbers, velocity.at[raster->axes[1]]->numbers},
        vec3(size.x / (double)raster->width, size.y / (double)raster->height, 0),
        columns,
        NEW(int, squares),
        NEW(int, squares),
        0,
    };
    Vec3 *room = NEW(Vec3, 2 * MOST_STEPS + 1);
    Vec3 *seed = room + MOST_STEPS;
    for (size_t x = SEED_SPACING / 2; x < raster->width; x += SEED_SPACING)
        for (size_t y = SEED_SPACING / 2; y < raster->height; y += SEED_SPACING) {
            *seed = vec3((double)x, (double)y, 0);
            if (tracer.line_in[square_of(&tracer, *seed)])
                continue;
            tracer.line++;
            const int ahead = follow(&tracer, seed, 1);
            const int behind = follow(&tracer, seed, -1);
            if (ahead + behind >= SHORTEST)
                add_path(lines, &tracer, seed - behind, behind + ahead);
        }
    free(room);
    free(tracer.step_in);
    free(tracer.line_in);
}
