#include "vgrid/graded.h"

#include "libgsis/base/memory.h"

#include <stdlib.h>

/* Three Gauss points integrate 1 / angle to 0.4% over a panel that spans a factor of five. */
enum { PANEL_POINTS = 3, STEPS_PER_POINT = 6 };

/* The stress and the heat flux of a gas near equilibrium are of this degree in the direction. */
enum { EXACT_DEGREE = 4, MAX_HARMONICS = 6 };

/* The factor by which the least spacing is raised until the set is within its budget. */
static const double COARSENING = 1.15;

typedef struct {
    const Demand *demand;
    Coarsest coarsest;
    double finest;
    double latitude; /* of the circle in hand, from the pole */
} Grader;

typedef double Spacing(const Grader *grader, double angle);

/* In the mesh's coordinates. */
static Vec3 direction_at(const Frame *frame, double latitude, double longitude)
{
    Vec3 own = {0};
    own.at[frame->pole] = cos(latitude);
    own.at[(frame->pole + 1) % 3] = sin(latitude) * cos(longitude);
    own.at[(frame->pole + 2) % 3] = sin(latitude) * sin(longitude);
    return frame_out_of(frame, own);
}

static double longitude_of(const Frame *frame, Vec3 direction)
{
    return atan2(vec3_dot(direction, frame->axis[(frame->pole + 2) % 3]),
                 vec3_dot(direction, frame->axis[(frame->pole + 1) % 3]));
}

/* A circle comes nearest to a bundle on the meridian of its middle, or on that of its thin axis. */
static double latitude_spacing(const Grader *grader, double latitude)
{
    const Outline *outline = &grader->demand->outline;
    const Frame *frame = &outline->frame;
    double spacing = INFINITY;
    for (int s = 0; s < outline->sights.count; s++) {
        const Sight *sight = &outline->sights.items[s];
        for (int k = 0; k < 4; k++) {
            const double longitude =
                longitude_of(frame, k < 2 ? sight->direction : sight->across[0]) + k * M_PI;
            spacing =
                fmin(spacing, sight_spacing(sight, direction_at(frame, latitude, longitude),
                                            direction_at(frame, latitude + M_PI_2, longitude)));
        }
    }
    return fmin(fmax(spacing, grader->finest), grader->coarsest.latitude);
}

/* Small circles need fewer points, but still enough to tell the sides of a duct apart. */
static double even_longitudes(const Grader *grader)
{
    return 2 * grader->coarsest.longitude / (1 + sin(grader->latitude));
}

/* The least that any mirror image of the direction needs. */
static double longitude_spacing(const Grader *grader, double longitude)
{
    const Outline *outline = &grader->demand->outline;
    const Frame *frame = &outline->frame;
    double spacing = INFINITY;
    for (int k = 0; k < 2 * frame->planes; k++) {
        const double image = (k - k % 2) * M_PI / frame->planes + (k % 2 ? -longitude : longitude);
        const Vec3 direction = direction_at(frame, grader->latitude, image);
        const Vec3 along = direction_at(frame, M_PI_2, image + M_PI_2);
        for (int s = 0; s < outline->sights.count; s++)
            spacing = fmin(spacing, sight_spacing(&outline->sights.items[s], direction, along));
    }
    return fmin(fmax(spacing, grader->finest) / sin(grader->latitude), even_longitudes(grader));
}

/* The angles at which the count of points that the spacing asks for has risen by equal steps. */
typedef struct {
    int count;
    double *angle;
    double steps; /* to the end, of which the last is a part */
    bool even;
} Ladder;

static Ladder climb(const Grader *grader, Spacing *spacing, double end, double coarsest)
{
    Ladder ladder = {.even = true};
    for (double angle = 0;;) {
        ladder.angle = with_room(ladder.angle, (size_t)ladder.count, sizeof angle);
        ladder.angle[ladder.count++] = angle;
        if (angle >= end)
            break;
        const double own = spacing(grader, angle);
        ladder.even = ladder.even && own >= coarsest;
        ladder.steps += fmin(1, (end - angle) * STEPS_PER_POINT / own);
        angle += own / STEPS_PER_POINT;
    }
    return ladder;
}

static double angle_after(const Ladder *ladder, double steps)
{
    const int k = (int)fmin(steps, ladder->count - 2);
    return ladder->angle[k] + (steps - k) * (ladder->angle[k + 1] - ladder->angle[k]);
}

static int points_on(const Grader *grader, const Ladder *ladder)
{
    return (int)ceil(grader->coarsest.refine * ceil(ladder->steps / STEPS_PER_POINT - 0.01));
}

/* Panels of Gauss points, each as long as the spacing allows for them. */
static LineRule panels_on(const Ladder *ladder, int count)
{
    LineRule rule = line_rule_new(count);
    const int panels = (int)fmax(1, floor((double)count / PANEL_POINTS));
    for (int p = 0; p < panels; p++) {
        const int first = p * count / panels;
        const int last = (p + 1) * count / panels;
        const double low = angle_after(ladder, ladder->steps * first / count);
        const double high = angle_after(ladder, ladder->steps * last / count);
        LineRule gauss = line_rule_legendre(last - first, high - low);
        for (int k = 0; k < gauss.count; k++) {
            rule.node[first + k] = low + gauss.node[k];
            rule.weight[first + k] = gauss.weight[k];
        }
        line_rule_free(&gauss);
    }
    return rule;
}

/* The rule between two neighbouring planes of the frame, and its images up to a quarter turn. */
static LineRule quadrant_rule(const Grader *grader)
{
    const int planes = grader->demand->outline.frame.planes;
    const double width = M_PI / planes;
    const Ladder ladder = climb(grader, longitude_spacing, width, even_longitudes(grader));
    const int count = points_on(grader, &ladder);
    LineRule sector = ladder.even ? line_rule_uniform(count, 0, width) : panels_on(&ladder, count);
    LineRule rule = line_rule_new(count * planes / 2);
    for (int k = 0; k < rule.count; k++) {
        const int image = k / count;
        const int own = image % 2 ? count - 1 - k % count : k % count;
        rule.node[k] = image * width + (image % 2 ? width - sector.node[own] : sector.node[own]);
        rule.weight[k] = sector.weight[own];
    }
    line_rule_free(&sector);
    free(ladder.angle);
    return rule;
}

static Graded lay_out(Grader grader)
{
    const VelocitySpace space = grader.demand->space;
    if (space == VELOCITIES_PLANAR) {
        grader.latitude = M_PI_2;
        Circle *equator = NEW(Circle, 1);
        *equator = (Circle){0, 1, 1, quadrant_rule(&grader)};
        return (Graded){1, equator, 4 * equator->quadrant.count};
    }
    const Ladder ladder = climb(&grader, latitude_spacing, M_PI_2, 0);
    LineRule latitudes = panels_on(&ladder, points_on(&grader, &ladder));
    Graded graded = {latitudes.count, NEW(Circle, latitudes.count), 0};
    for (int j = 0; j < graded.count; j++) {
        Circle *circle = &graded.circles[graded.count - 1 - j];
        const double angle = grader.latitude = latitudes.node[j];
        *circle = (Circle){cos(angle), sin(angle), .weight = sin(angle) * latitudes.weight[j]};
        if (space == VELOCITIES_SPATIAL)
            circle->quadrant = quadrant_rule(&grader);
        graded.directions += space == VELOCITIES_SPATIAL ? 8 * circle->quadrant.count : 2;
    }
    line_rule_free(&latitudes);
    free(ladder.angle);
    return graded;
}

/* A function on the set's points, and its true mean over all directions. */
typedef struct {
    double *value;
    double mean;
} Harmonic;

typedef struct {
    int count;
    double **weight; /* where each point's own factor of its weight is kept */
    double *share;   /* of all directions */
    int harmonic_count;
    Harmonic harmonics[MAX_HARMONICS]; /* orthonormal over the points */
} Fit;

static double inner_product(const Fit *fit, const double *a, const double *b)
{
    double sum = 0;
    for (int k = 0; k < fit->count; k++)
        sum += fit->share[k] * a[k] * (b ? b[k] : 1);
    return sum;
}

/* cos^power(latitude) sin^order(latitude) cos(order longitude), by Gram and Schmidt's process. */
static void add_harmonic(Fit *fit, const Graded *graded, int power, int order)
{
    Harmonic own = {NEW(double, fit->count), order == 0 ? 1.0 / (power + 1) : 0};
    for (int j = 0, k = 0; j < graded->count; j++) {
        const Circle *circle = &graded->circles[j];
        for (int i = 0; i == 0 || i < circle->quadrant.count; i++)
            own.value[k++] = pow(circle->cosine, power) * pow(circle->sine, order) *
                             (order > 0 ? cos(order * circle->quadrant.node[i]) : 1);
    }
    for (int h = 0; h < fit->harmonic_count; h++) {
        const Harmonic *earlier = &fit->harmonics[h];
        const double overlap = inner_product(fit, own.value, earlier->value);
        for (int k = 0; k < fit->count; k++)
            own.value[k] -= overlap * earlier->value[k];
        own.mean -= overlap * earlier->mean;
    }
    const double norm = sqrt(inner_product(fit, own.value, own.value));
    if (norm < 1e-3) { /* too few points to tell it from the others */
        free(own.value);
        return;
    }
    for (int k = 0; k < fit->count; k++)
        own.value[k] /= norm;
    own.mean /= norm;
    fit->harmonics[fit->harmonic_count++] = own;
}

static Fit list_points(Graded *graded)
{
    Fit fit = {.weight = NEW(double *, graded->directions),
               .share = NEW(double, graded->directions)};
    for (int j = 0; j < graded->count; j++) {
        Circle *circle = &graded->circles[j];
        if (circle->quadrant.count == 0) {
            fit.weight[fit.count] = &circle->weight;
            fit.share[fit.count++] = circle->weight;
        }
        for (int i = 0; i < circle->quadrant.count; i++) {
            fit.weight[fit.count] = &circle->quadrant.weight[i];
            fit.share[fit.count++] = circle->weight * circle->quadrant.weight[i] / M_PI_2;
        }
    }
    return fit;
}

/* The least change of the weights that makes the low moments exact; symmetry does the odd ones. */
static void make_moments_exact(Graded *graded, const Demand *demand)
{
    Fit fit = list_points(graded);
    const int highest_order = demand->space == VELOCITIES_CYLINDRICAL ? 0 : EXACT_DEGREE;
    const int highest_power = demand->space == VELOCITIES_PLANAR ? 0 : EXACT_DEGREE;
    for (int order = 0; order <= highest_order; order += demand->outline.frame.planes)
        for (int power = 0; power <= highest_power && power + order <= EXACT_DEGREE; power += 2)
            add_harmonic(&fit, graded, power, order);
    double errors[MAX_HARMONICS] = {0};
    for (int h = 0; h < fit.harmonic_count; h++)
        errors[h] = inner_product(&fit, fit.harmonics[h].value, NULL) - fit.harmonics[h].mean;
    for (int k = 0; k < fit.count; k++) {
        double factor = 1;
        for (int h = 0; h < fit.harmonic_count; h++)
            factor -= errors[h] * fit.harmonics[h].value[k];
        *fit.weight[k] *= factor;
    }
    for (int h = 0; h < fit.harmonic_count; h++)
        free(fit.harmonics[h].value);
    free((void *)fit.weight);
    free(fit.share);
}

/* Any set that is everywhere this coarse is within the budget. */
static double spacing_within(VelocitySpace space, int budget)
{
    if (space == VELOCITIES_SPATIAL)
        return sqrt(4 * M_PI / budget);
    return (space == VELOCITIES_PLANAR ? 2 : 1) * M_PI / budget;
}

Graded graded_make(const Demand *demand, Coarsest coarsest, int budget)
{
    const double finest_sight = demand->outline.sights.items[0].spacing[0];
    const double safe = 2 * spacing_within(demand->space, budget);
    Grader grader = {demand, {coarsest.latitude, coarsest.longitude, 1}, .finest = finest_sight};
    for (;;) {
        Graded trial = lay_out(grader);
        const int directions = trial.directions;
        graded_free(&trial);
        if (directions <= budget || grader.finest > safe)
            break;
        grader.finest *= fmax(COARSENING, sqrt((double)directions / budget));
    }
    grader.coarsest = coarsest;
    Graded graded = lay_out(grader);
    make_moments_exact(&graded, demand);
    return graded;
}

void graded_free(Graded *graded)
{
    for (int j = 0; j < graded->count; j++)
        line_rule_free(&graded->circles[j].quadrant);
    free(graded->circles);
}
