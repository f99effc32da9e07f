#include "vgrid/assemble.h"

#include "libgsis/base/memory.h"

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

/* The angles of a ring about an axis. */
typedef struct {
    int pole, count;
    Angle *angles;
} Turn;

/* A whole turn, in falling order from pi, whose quadrants are exact mirror images. */
static void set_images(Angle *turn, int quarter, int k, Angle first)
{
    turn[k] = (Angle){-first.cosine, first.sine, first.weight};
    turn[2 * quarter - 1 - k] = first;
    turn[2 * quarter + k] = (Angle){first.cosine, -first.sine, first.weight};
    turn[4 * quarter - 1 - k] = (Angle){-first.cosine, -first.sine, first.weight};
}

/* Its octants are mirror images too. A cylindrical grid has only the upper half. */
static Turn plain_turn(const Demand *demand, int count, bool grazing)
{
    const int quarter = count / (demand->space == VELOCITIES_CYLINDRICAL ? 2 : 4);
    LineRule rule =
        grazing ? line_rule_legendre(quarter, M_PI_2) : line_rule_uniform(quarter, 0, M_PI_2);
    const Turn turn = {demand->outline.frame.pole, count, NEW(Angle, 4 * quarter)};
    for (int k = 0; k < quarter; k++) {
        const int opposite = quarter - 1 - k;
        set_images(turn.angles, quarter, k,
                   (Angle){sin(rule.node[opposite]), sin(rule.node[k]),
                           rule.weight[k < opposite ? k : opposite]});
    }
    line_rule_free(&rule);
    return turn;
}

static Turn graded_turn(const Demand *demand, const LineRule *quadrant)
{
    const int quarter = quadrant->count;
    const Turn turn = {demand->outline.frame.pole, 4 * quarter, NEW(Angle, 4 * quarter)};
    for (int k = 0; k < quarter; k++)
        set_images(turn.angles, quarter, k,
                   (Angle){cos(quadrant->node[k]), sin(quadrant->node[k]), quadrant->weight[k]});
    return turn;
}

/* `weight` is that of the ring for one radian. A cylindrical ring is the upper half, doubled. */
static void add_ring(VelocityGrid *grid, const Turn *turn, double axial, double radius,
                     double weight)
{
    const bool half = grid->space == VELOCITIES_CYLINDRICAL;
    for (int j = 0; j < turn->count; j++) {
        Vec3 velocity = {0};
        velocity.at[turn->pole] = axial;
        velocity.at[(turn->pole + 1) % 3] = radius * turn->angles[j].cosine;
        velocity.at[(turn->pole + 2) % 3] = radius * turn->angles[j].sine;
        add_velocity(grid, velocity, weight * turn->angles[j].weight * (half ? 2 : 1));
    }
}

/* Along mirrored axes only the distance from zero counts, so trimming keeps every symmetry. */
static bool is_reached(const Demand *demand, Vec3 velocity)
{
    const bool *mirrored = demand->mirrored;
    for (int k = 0; k < demand->state_count; k++) {
        const GridState *state = &demand->states[k];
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
    int line_count, first_axis;
    Vec3 middle, half_width;
} Trimmer;

static Trimmer trimmer_for(const Demand *demand, const LineRule *lines, Trim trim, bool rings)
{
    Trimmer trimmer = {demand, trim, rings ? 2 : velocity_line_count(demand->space),
                       .first_axis = rings ? demand->outline.frame.pole : 0};
    for (int d = 0; d < trimmer.line_count; d++) {
        const int last = lines[d].count - 1;
        const double high = lines[d].node[last] + 0.5 * lines[d].weight[last];
        const bool radial = d == 1 && rings;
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
    Vec3 in_frame = {0};
    for (int d = 0; d < 3; d++)
        in_frame.at[(trimmer->first_axis + d) % 3] = velocity.at[d];
    return is_reached(trimmer->demand, in_frame);
}

VelocityGrid *assemble_product(const Demand *demand, const LineRule *lines, int angles, Trim trim)
{
    const bool rings = angles > 0;
    const bool spatial = demand->space == VELOCITIES_SPATIAL && !rings;
    const int depth = spatial ? lines[2].count : 1;
    VelocityGrid *grid = grid_with_room(
        demand->space, (double)lines[0].count * lines[1].count * (rings ? angles : depth), angles);
    const Trimmer trimmer = trimmer_for(demand, lines, trim, rings);
    const Turn turn = rings ? plain_turn(demand, angles, false) : (Turn){0};
    for (int i = 0; i < lines[0].count; i++)
        for (int j = 0; j < lines[1].count; j++)
            for (int k = 0; k < depth; k++) {
                const Vec3 v =
                    vec3(lines[0].node[i], lines[1].node[j], spatial ? lines[2].node[k] : 0);
                const double weight = lines[0].weight[i] * lines[1].weight[j];
                if (!is_kept(&trimmer, v))
                    continue;
                if (rings)
                    add_ring(grid, &turn, v.x, v.y, weight * v.y);
                else
                    add_velocity(grid, v, weight * (spatial ? lines[2].weight[k] : 1));
            }
    free(turn.angles);
    return grid;
}

/* Every speed in the directions of one circle of latitude. */
static void add_cone(VelocityGrid *grid, const LineRule *speeds, const Turn *turn, Angle latitude)
{
    for (int k = 0; k < speeds->count; k++) {
        const double v = speeds->node[k];
        const double shell = grid->space == VELOCITIES_PLANAR ? v : v * v;
        add_ring(grid, turn, v * latitude.cosine, v * latitude.sine,
                 shell * speeds->weight[k] * latitude.weight);
    }
}

/* Latitudes are Gauss points in the cosine, on each hemisphere. */
VelocityGrid *assemble_polar(const Demand *demand, const LineRule *speeds, Directions directions)
{
    const bool planar = demand->space == VELOCITIES_PLANAR;
    const int count = planar ? 1 : directions.latitudes;
    VelocityGrid *grid = grid_with_room(
        demand->space, (double)speeds->count * count * directions.angles, directions.angles);
    const Turn turn = plain_turn(demand, directions.angles, directions.grazing);
    LineRule cosines = planar ? line_rule_uniform(1, -0.5, 0.5) : line_rule_legendre(count / 2, 1);
    for (int j = cosines.count - count; j < cosines.count; j++) {
        const int k = j < 0 ? -1 - j : j;
        const double c = j < 0 ? -cosines.node[k] : cosines.node[k];
        add_cone(grid, speeds, &turn, (Angle){c, sqrt((1 - c) * (1 + c)), cosines.weight[k]});
    }
    line_rule_free(&cosines);
    free(turn.angles);
    return grid;
}

VelocityGrid *assemble_graded(const Demand *demand, const LineRule *speeds, const Graded *graded,
                              int angles)
{
    const bool rings = demand->space == VELOCITIES_CYLINDRICAL;
    VelocityGrid *grid = grid_with_room(
        demand->space, (double)speeds->count * graded->directions * (rings ? angles : 1), angles);
    for (int j = demand->space == VELOCITIES_PLANAR ? 0 : -graded->count; j < graded->count; j++) {
        const Circle *circle = &graded->circles[j < 0 ? -1 - j : j];
        const Turn turn =
            rings ? plain_turn(demand, angles, false) : graded_turn(demand, &circle->quadrant);
        add_cone(grid, speeds, &turn,
                 (Angle){j < 0 ? -circle->cosine : circle->cosine, circle->sine, circle->weight});
        free(turn.angles);
    }
    return grid;
}
