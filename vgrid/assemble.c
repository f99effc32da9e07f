#include "vgrid/assemble.h"

#include "libgsis/memory.h"

#include <stdlib.h>

typedef struct {
    double cosine, sine, weight;
} Angle;

static VelocityGrid *grid_with_room(VelocitySpace space, double count, int angles)
{
    if (count > MAX_VELOCITIES)
        fail(STATUS_BAD_INPUT,
             "the grid would have %.0f velocities, over the limit of %d; lower points or refine in "
             "[velocities]",
             count, MAX_VELOCITIES);
    VelocityGrid *grid = NEW(VelocityGrid, 1);
    grid->space = space;
    grid->angles = space == VELOCITIES_CYLINDRICAL ? angles : 0;
    grid->velocity = NEW(Vec3, count);
    grid->weight = NEW(double, count);
    return grid;
}

static void add_velocity(VelocityGrid *grid, Vec3 velocity, double weight)
{
    grid->velocity[grid->count] = velocity;
    grid->weight[grid->count++] = weight;
}

/* A whole turn, in falling order from pi. Quadrants and octants are exact mirror images. */
static Angle *whole_turn(int count, bool grazing)
{
    const int quarter = count / 4;
    LineRule rule =
        grazing ? line_rule_legendre(quarter, M_PI_2) : line_rule_uniform(quarter, 0, M_PI_2);
    Angle *turn = NEW(Angle, count);
    for (int k = 0; k < quarter; k++) {
        const int opposite = quarter - 1 - k;
        const double c = sin(rule.node[opposite]);
        const double s = sin(rule.node[k]);
        const double weight = rule.weight[k < opposite ? k : opposite];
        turn[k] = (Angle){-c, s, weight};
        turn[2 * quarter - 1 - k] = (Angle){c, s, weight};
        turn[2 * quarter + k] = (Angle){c, -s, weight};
        turn[4 * quarter - 1 - k] = (Angle){-c, -s, weight};
    }
    line_rule_free(&rule);
    return turn;
}

/* `weight` is that of the ring for one radian. A cylindrical ring is the upper half, doubled. */
static void add_ring(VelocityGrid *grid, const Angle *turn, Directions directions, double axial,
                     double radius, double weight)
{
    const bool half = grid->space == VELOCITIES_CYLINDRICAL;
    const int pole = half ? 0 : directions.pole;
    for (int j = 0; j < directions.angles; j++) {
        Vec3 velocity = {0};
        velocity.at[pole] = axial;
        velocity.at[(pole + 1) % 3] = radius * turn[j].cosine;
        velocity.at[(pole + 2) % 3] = radius * turn[j].sine;
        add_velocity(grid, velocity, weight * turn[j].weight * (half ? 2 : 1));
    }
}

/* Along mirrored axes only the distance from zero counts, so trimming keeps every symmetry. */
static bool is_reached(const Demand *demand, Vec3 velocity)
{
    const bool *mirrored = demand->mirrored;
    for (int k = 0; k < demand->state_count; k++) {
        const GasState *state = &demand->states[k];
        double along = 0;
        double own = 0;
        double mean = 0;
        for (int d = 0; d < 3; d++) {
            const double v = velocity.at[d];
            const double u = state->velocity.at[d];
            along += mirrored[d] ? 0 : (v - u) * (v - u);
            own += mirrored[d] ? v * v : 0;
            mean += mirrored[d] ? u * u : 0;
        }
        const double across = fmax(0, sqrt(own) - sqrt(mean));
        if (sqrt(along + across * across) <= state->spread + state_reach(demand, state))
            return true;
    }
    return false;
}

typedef struct {
    const Demand *demand;
    Trim trim;
    int line_count;
    Vec3 middle, half_width;
} Trimmer;

static Trimmer trimmer_for(const Demand *demand, const LineRule *lines, Trim trim)
{
    Trimmer trimmer = {demand, trim, .line_count = velocity_line_count(demand->space)};
    for (int d = 0; d < trimmer.line_count; d++) {
        const int last = lines[d].count - 1;
        const double high = lines[d].node[last] + 0.5 * lines[d].weight[last];
        const bool radial = d == 1 && demand->space == VELOCITIES_CYLINDRICAL;
        const double low = radial ? -high : lines[d].node[0] - 0.5 * lines[d].weight[0];
        trimmer.middle.at[d] = 0.5 * (low + high);
        trimmer.half_width.at[d] = 0.5 * (high - low);
    }
    return trimmer;
}

static bool is_kept(const Trimmer *trimmer, Vec3 velocity)
{
    double square = 0;
    for (int d = 0; d < trimmer->line_count; d++)
        square += pow((velocity.at[d] - trimmer->middle.at[d]) / trimmer->half_width.at[d], 2);
    /* The margin keeps a point on the ellipsoid from being told from its image by round-off. */
    if (trimmer->trim == TRIM_NOTHING || (trimmer->trim == TRIM_CORNERS && square <= 1 + 1e-12))
        return true;
    return is_reached(trimmer->demand, velocity);
}

VelocityGrid *assemble_product(const Demand *demand, const LineRule *lines, int angles, Trim trim)
{
    const bool rings = demand->space == VELOCITIES_CYLINDRICAL;
    const bool spatial = demand->space == VELOCITIES_SPATIAL;
    const int depth = spatial ? lines[2].count : 1;
    VelocityGrid *grid = grid_with_room(
        demand->space, (double)lines[0].count * lines[1].count * (rings ? angles : depth), angles);
    const Trimmer trimmer = trimmer_for(demand, lines, trim);
    Angle *turn = rings ? whole_turn(2 * angles, false) : NULL;
    for (int i = 0; i < lines[0].count; i++)
        for (int j = 0; j < lines[1].count; j++)
            for (int k = 0; k < depth; k++) {
                const Vec3 v =
                    vec3(lines[0].node[i], lines[1].node[j], spatial ? lines[2].node[k] : 0);
                const double weight = lines[0].weight[i] * lines[1].weight[j];
                if (!is_kept(&trimmer, v))
                    continue;
                if (rings)
                    add_ring(grid, turn, (Directions){.angles = angles}, v.x, v.y, weight * v.y);
                else
                    add_velocity(grid, v, weight * (spatial ? lines[2].weight[k] : 1));
            }
    free(turn);
    return grid;
}

/* Gauss points on each hemisphere: in the cosine, or in the angle to crowd them at the poles. */
static Angle *pole_to_pole(int count, bool grazing)
{
    const int half = count / 2;
    LineRule rule = line_rule_legendre(half, grazing ? M_PI_2 : 1);
    Angle *latitudes = NEW(Angle, count);
    for (int k = 0; k < half; k++) {
        const double c = grazing ? sin(rule.node[k]) : rule.node[k];
        const double s = sqrt((1 - c) * (1 + c));
        const double weight = rule.weight[k] * (grazing ? s : 1);
        latitudes[half - 1 - k] = (Angle){-c, s, weight};
        latitudes[half + k] = (Angle){c, s, weight};
    }
    line_rule_free(&rule);
    return latitudes;
}

VelocityGrid *assemble_polar(const Demand *demand, const LineRule *speeds, Directions directions)
{
    const bool planar = demand->space == VELOCITIES_PLANAR;
    const bool half = demand->space == VELOCITIES_CYLINDRICAL;
    const int count = planar ? 1 : directions.latitudes;
    VelocityGrid *grid = grid_with_room(
        demand->space, (double)speeds->count * count * directions.angles, directions.angles);
    Angle *turn = whole_turn(directions.angles * (half ? 2 : 1), planar && directions.grazing);
    Angle *latitudes = planar ? NULL : pole_to_pole(count, directions.grazing);
    if (planar)
        directions.pole = 2;
    for (int j = 0; j < count; j++)
        for (int k = 0; k < speeds->count; k++) {
            const double v = speeds->node[k];
            if (planar)
                add_ring(grid, turn, directions, 0, v, v * speeds->weight[k]);
            else
                add_ring(grid, turn, directions, v * latitudes[j].cosine, v * latitudes[j].sine,
                         v * v * speeds->weight[k] * latitudes[j].weight);
        }
    free(turn);
    free(latitudes);
    return grid;
}
