#include "vgrid/line_fit.h"

#include "libgsis/base/memory.h"

#include <stdlib.h>

enum { SCALE_TRIALS = 32, MAX_FITTED_POINTS = 96, SUBSTEPS = 8, MAX_TIGHTENINGS = 12 };

/* The spacing at the top of a bell, in its deviations, and its growth from point to point. */
static const double BELL_SPACING = 1.1;
static const double BELL_GROWTH = 0.28;
static const double ZERO_GROWTH = 0.5;

LineRule gauss_rule_for(const LineNeeds *needs, int count)
{
    return needs->kind == LINE_WHOLE ? line_rule_hermite(count)
                                     : line_rule_maxwell(count, needs->power);
}

typedef struct {
    LineMap map;
    double shortfall;
} Trial;

static void try_map(const LineNeeds *needs, const LineRule *rule, LineMap map, Trial *best)
{
    LineRule mapped = line_rule_mapped(rule, map);
    const double shortfall = line_shortfall(needs, &mapped, best->shortfall);
    if (shortfall < best->shortfall)
        *best = (Trial){map, shortfall};
    line_rule_free(&mapped);
}

static double middle_of_means(const LineNeeds *needs)
{
    double low = INFINITY;
    double high = -INFINITY;
    for (int b = 0; b < needs->count; b++) {
        low = fmin(low, needs->bells[b].mean);
        high = fmax(high, needs->bells[b].mean);
    }
    return 0.5 * (low + high);
}

/* Tries ends of the rule from well short of the needs to well beyond them. */
static Trial best_trial(const LineNeeds *needs, int count)
{
    static const double bends[] = {0, 6, 3, 1.5}; /* in the narrowest bell's deviations */
    LineRule rule = gauss_rule_for(needs, count);
    Trial best = {{.scale = 1}, INFINITY};
    try_map(needs, &rule, best.map, &best);
    const double centre = needs->mirrored ? 0 : middle_of_means(needs);
    const double span = fmax(needs->high - centre, centre - needs->low);
    const size_t bend_count = needs->kind == LINE_WHOLE ? 1 : sizeof bends / sizeof *bends;
    const bool settled = needs->weak || best.shortfall <= 1;
    for (size_t b = 0; b < bend_count && !settled; b++)
        for (int k = 0; k < SCALE_TRIALS; k++) {
            const double bend = bends[b] * needs->narrowest;
            const double end = span * 0.45 * pow(4, (double)k / SCALE_TRIALS);
            const double scale = (bend > 0 ? bend * asinh(end / bend) : end) / rule.node[count - 1];
            try_map(needs, &rule, (LineMap){centre, scale, bend}, &best);
        }
    line_rule_free(&rule);
    return best;
}

LineMap fit_gauss_map(const LineNeeds *needs, int count)
{
    return best_trial(needs, count).map;
}

int fit_gauss_count(const LineNeeds *needs, int least)
{
    const int step = needs->kind == LINE_WHOLE ? 2 : 1;
    int count = least;
    while (count < MAX_FITTED_POINTS * step && best_trial(needs, count).shortfall > 1)
        count += step * (1 + count / 16);
    return count;
}

/* About each anchor the spacing is that of a sinh map; the finest anchor rules, smoothly. */
typedef struct {
    double place, spacing, growth;
} Anchor;

typedef struct {
    int count;
    Anchor *anchors;
} Stretching;

static double spacing_at(const Stretching *stretching, double v)
{
    double sum = 0;
    for (int k = 0; k < stretching->count; k++) {
        const Anchor *anchor = &stretching->anchors[k];
        const double growth = anchor->growth * (v - anchor->place);
        const double square = anchor->spacing * anchor->spacing + growth * growth;
        sum += 1 / (square * square);
    }
    return sum > 0 ? 1 / sqrt(sqrt(sum)) : INFINITY;
}

static Stretching stretching_for(const LineNeeds *needs, double at_zero)
{
    Stretching stretching = {.anchors = NEW(Anchor, 2 * needs->count + 1)};
    for (int pass = 0; pass < 2; pass++)
        for (int b = 0; b < needs->count; b++) {
            const Bell *bell = &needs->bells[b];
            const bool passing = bell->kind == STATE_PASSING;
            const double spacing = BELL_SPACING * bell->deviation * (passing ? 1.2 : 1);
            if (passing != (pass == 1) || spacing_at(&stretching, bell->mean) <= 1.15 * spacing)
                continue;
            stretching.anchors[stretching.count++] = (Anchor){bell->mean, spacing, BELL_GROWTH};
            if (needs->mirrored && bell->mean != 0)
                stretching.anchors[stretching.count++] =
                    (Anchor){-bell->mean, spacing, BELL_GROWTH};
        }
    if (spacing_at(&stretching, 0) > 1.15 * at_zero)
        stretching.anchors[stretching.count++] = (Anchor){0, at_zero, ZERO_GROWTH};
    return stretching;
}

/* Follows dv/dt = spacing(v) by Runge and Kutta's method. */
static double advance(const Stretching *stretching, double v, double time)
{
    const double step = time / SUBSTEPS;
    for (int k = 0; k < SUBSTEPS; k++) {
        const double a = spacing_at(stretching, v);
        const double b = spacing_at(stretching, v + 0.5 * step * a);
        const double c = spacing_at(stretching, v + 0.5 * step * b);
        const double d = spacing_at(stretching, v + step * c);
        v += step * (a + 2 * b + 2 * c + d) / 6;
    }
    return v;
}

/* The magnitudes of the points between zero and `end`. Zero is the edge of the first cell. */
static LineRule stretched_half(const Stretching *stretching, double end, double step)
{
    const double half_step = copysign(0.5 * step, end);
    int count = 0;
    double edge = 0;
    for (; fabs(edge) < fabs(end) && count < MAX_AXIS_POINTS; count++)
        edge = advance(stretching, edge, 2 * half_step);
    LineRule rule = line_rule_new(count);
    double v = advance(stretching, 0, half_step);
    for (int k = 0; k < count; k++) {
        rule.node[k] = fabs(v);
        rule.weight[k] = step * spacing_at(stretching, v);
        v = advance(stretching, v, 2 * half_step);
    }
    return rule;
}

static LineRule stretched_line(const LineNeeds *needs, const Stretching *stretching, double step)
{
    LineRule positive = stretched_half(stretching, needs->high, step);
    if (needs->kind != LINE_WHOLE)
        return positive;
    LineRule negative =
        needs->mirrored ? (LineRule){0} : stretched_half(stretching, needs->low, step);
    const LineRule rule = line_rule_joined(needs->mirrored ? &positive : &negative, &positive);
    line_rule_free(&positive);
    line_rule_free(&negative);
    return rule;
}

LineRule fit_stretched_rule(const LineNeeds *needs, double at_zero, double refine)
{
    const Stretching stretching = stretching_for(needs, at_zero);
    double step = 1.1;
    for (int k = 0; k < MAX_TIGHTENINGS; k++) {
        LineRule rule = stretched_line(needs, &stretching, step);
        const double shortfall = line_shortfall(needs, &rule, 1);
        line_rule_free(&rule);
        if (shortfall <= 1)
            break;
        step *= 0.96;
    }
    const LineRule rule = stretched_line(needs, &stretching, step / refine);
    free(stretching.anchors);
    return rule;
}
