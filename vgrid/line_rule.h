/* Quadrature along one coordinate. Weights are for the plain integral, with no weight function. */
#ifndef VGRID_LINE_RULE_H
#define VGRID_LINE_RULE_H

enum { MAX_GAUSS_POINTS = 256 };

/* Nodes rise. Rules that are symmetric about zero are so to the last bit. */
typedef struct {
    int count;
    double *node, *weight;
} LineRule;

LineRule line_rule_new(int count);
void line_rule_free(LineRule *rule);

/* The centres of equal cells. */
LineRule line_rule_uniform(int count, double low, double high);

/* Gauss-Legendre on [0, high]. */
LineRule line_rule_legendre(int count, double high);

/* Exact for polynomials times exp(-v^2 / 2). */
LineRule line_rule_hermite(int count);

/* Exact on v > 0 for polynomials times v^power exp(-v^2 / 2). */
LineRule line_rule_maxwell(int count, int power);

/* The rule for centre + bend sinh(scale v / bend), or for centre + scale v if bend is zero. */
typedef struct {
    double centre, scale, bend;
} LineMap;
LineRule line_rule_mapped(const LineRule *rule, LineMap map);

/* One rule from two for v > 0, of which the first is mirrored. */
LineRule line_rule_joined(const LineRule *negative, const LineRule *positive);

#endif
