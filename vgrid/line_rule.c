#include "vgrid/line_rule.h"

#include "libgsis/base/memory.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

/* Orthonormal polynomials: off[k + 1] p[k + 1] = (v - middle[k]) p[k] - off[k] p[k - 1]. */
typedef struct {
    int count;
    double middle[MAX_GAUSS_POINTS], off[MAX_GAUSS_POINTS + 1];
    double first; /* p[0] */
} Recurrence;

LineRule line_rule_new(int count)
{
    return (LineRule){count, NEW(double, count), NEW(double, count)};
}

void line_rule_free(LineRule *rule)
{
    free(rule->node);
    free(rule->weight);
    *rule = (LineRule){0};
}

LineRule line_rule_uniform(int count, double low, double high)
{
    LineRule rule = line_rule_new(count);
    const double width = (high - low) / count;
    for (int k = 0; k < count; k++) {
        const double node = 0.5 * (low + high) + 0.5 * width * (2 * k + 1 - count);
        rule.node[k] = fabs(node) < 1e-9 * width ? 0 : node;
        rule.weight[k] = width;
    }
    return rule;
}

/* Sturm's count of the roots of p[count] below v. */
static int roots_below(const Recurrence *polynomials, double v)
{
    int roots = 0;
    double ratio = 1;
    for (int k = 0; k < polynomials->count; k++) {
        ratio = polynomials->middle[k] - v - polynomials->off[k] * polynomials->off[k] / ratio;
        if (ratio == 0)
            ratio = DBL_EPSILON;
        roots += ratio < 0;
    }
    return roots;
}

static double find_root(const Recurrence *polynomials, int which, double low, double high)
{
    for (int step = 0; step < 64; step++) {
        const double middle = 0.5 * (low + high);
        if (roots_below(polynomials, middle) > which)
            high = middle;
        else
            low = middle;
    }
    return high;
}

/* Christoffel's number over the weight function, whose root keeps the terms from overflowing. */
static double plain_weight(const Recurrence *polynomials, double v, double root_of_function)
{
    double previous = 0;
    double current = polynomials->first * root_of_function;
    double sum = 0;
    for (int k = 0; k < polynomials->count; k++) {
        sum += current * current;
        const double next =
            ((v - polynomials->middle[k]) * current - polynomials->off[k] * previous) /
            polynomials->off[k + 1];
        previous = current;
        current = next;
    }
    return 1 / sum;
}

LineRule line_rule_legendre(int count, double high)
{
    Recurrence polynomials = {.count = count, .first = 1};
    for (int k = 0; k < count; k++) {
        polynomials.middle[k] = 0.5;
        polynomials.off[k + 1] = 0.5 * (k + 1) / sqrt(4.0 * (k + 1) * (k + 1) - 1);
    }
    LineRule rule = line_rule_new(count);
    for (int k = 0; k < count; k++) {
        const double root = find_root(&polynomials, k, 0, 1);
        rule.node[k] = high * root;
        rule.weight[k] = high * plain_weight(&polynomials, root, 1);
    }
    return rule;
}

LineRule line_rule_hermite(int count)
{
    Recurrence polynomials = {.count = count, .first = pow(2 * M_PI, -0.25)};
    for (int k = 1; k <= count; k++)
        polynomials.off[k] = sqrt(k);
    LineRule rule = line_rule_new(count);
    for (int k = count / 2; k < count; k++) {
        const double v = 2 * k + 1 == count ? 0 : find_root(&polynomials, k, 0, 2 * sqrt(count));
        rule.node[count - 1 - k] = -v;
        rule.node[k] = v;
        rule.weight[count - 1 - k] = rule.weight[k] =
            plain_weight(&polynomials, v, exp(-v * v / 4));
    }
    return rule;
}

static double maxwell_root(double v, int power)
{
    return pow(v, 0.5 * power) * exp(-v * v / 4);
}

static double normalise(double *values, int count)
{
    double square = 0;
    for (int i = 0; i < count; i++)
        square += values[i] * values[i];
    for (int i = 0; i < count; i++)
        values[i] /= sqrt(square);
    return sqrt(square);
}

/* Stieltjes's procedure, on a trapezoidal rule in t with v = log(1 + e^t): exact to round-off. */
static Recurrence maxwell_polynomials(int count, int power, double end)
{
    const double start = -42;
    const double step = 0.6 / sqrt(count + 8);
    const int size = (int)((end - start) / step);
    double *v = NEW(double, size);
    double *current = NEW(double, size);
    double *previous = NEW(double, size);
    for (int i = 0; i < size; i++) {
        const double t = start + i * step;
        v[i] = log1p(exp(t));
        current[i] = sqrt(step / (1 + exp(-t))) * maxwell_root(v[i], power);
    }
    Recurrence polynomials = {.count = count, .first = 1 / normalise(current, size)};
    for (int k = 0; k < count; k++) {
        for (int i = 0; i < size; i++)
            polynomials.middle[k] += v[i] * current[i] * current[i];
        for (int i = 0; i < size; i++) {
            const double next =
                (v[i] - polynomials.middle[k]) * current[i] - polynomials.off[k] * previous[i];
            previous[i] = current[i];
            current[i] = next;
        }
        polynomials.off[k + 1] = normalise(current, size);
    }
    free(v);
    free(current);
    free(previous);
    return polynomials;
}

LineRule line_rule_maxwell(int count, int power)
{
    const double end = sqrt(16.0 * count / 3) + 9;
    const Recurrence polynomials = maxwell_polynomials(count, power, end);
    LineRule rule = line_rule_new(count);
    for (int k = 0; k < count; k++) {
        rule.node[k] = find_root(&polynomials, k, 0, end);
        rule.weight[k] =
            plain_weight(&polynomials, rule.node[k], maxwell_root(rule.node[k], power));
    }
    return rule;
}

LineRule line_rule_mapped(const LineRule *rule, LineMap map)
{
    LineRule mapped = line_rule_new(rule->count);
    for (int k = 0; k < rule->count; k++) {
        const double t = map.scale * rule->node[k];
        mapped.node[k] = map.centre + (map.bend > 0 ? map.bend * sinh(t / map.bend) : t);
        mapped.weight[k] = map.scale * rule->weight[k] * (map.bend > 0 ? cosh(t / map.bend) : 1);
    }
    return mapped;
}

LineRule line_rule_joined(const LineRule *negative, const LineRule *positive)
{
    LineRule rule = line_rule_new(negative->count + positive->count);
    for (int k = 0; k < negative->count; k++) {
        rule.node[negative->count - 1 - k] = -negative->node[k];
        rule.weight[negative->count - 1 - k] = negative->weight[k];
    }
    for (int k = 0; k < positive->count; k++) {
        rule.node[negative->count + k] = positive->node[k];
        rule.weight[negative->count + k] = positive->weight[k];
    }
    return rule;
}
