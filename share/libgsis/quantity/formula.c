/* Recursive descent into a tree. */
#include "libgsis/quantity/formula.h"

#include "libgsis/base/memory.h"
#include "libgsis/base/text.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { LONGEST_FORMULA = 2000 }; /* which bounds the depth of the recursion */
enum { NONE = -1 };

static const char BLANKS[] = " \t";
static const char AFTER_NAME[] = " \t+-*/^(),";

/* Has one of the two functions. */
typedef struct {
    const char *spelling;
    double (*of_one)(double);
    double (*of_two)(double, double);
} Operation;

/* An operation on earlier nodes, or else a name, or else a number. */
typedef struct {
    const Operation *operation;
    int left, right, name;
    double number;
} Node;

/* The last node is the root. */
struct Formula {
    int count;
    Node nodes[];
};

static double negate(double a)
{
    return -a;
}

static double add(double a, double b)
{
    return a + b;
}

static double subtract(double a, double b)
{
    return a - b;
}

static double multiply(double a, double b)
{
    return a * b;
}

static double divide(double a, double b)
{
    return a / b;
}

/* Unlike fmin and fmax, these do not hide an operand that is undefined. */
static double smaller(double a, double b)
{
    return a < b || isnan(a) ? a : b;
}

static double larger(double a, double b)
{
    return a > b || isnan(a) ? a : b;
}

static const Operation NEGATION = {"-", negate, NULL};
static const Operation POWER = {"^", NULL, pow};
static const Operation SUMS[2] = {{"+", NULL, add}, {"-", NULL, subtract}};
static const Operation PRODUCTS[2] = {{"*", NULL, multiply}, {"/", NULL, divide}};
static const Operation FUNCTIONS[] = {
    {"abs(", fabs, NULL},    {"sqrt(", sqrt, NULL},   {"exp(", exp, NULL},
    {"log(", log, NULL},     {"sin(", sin, NULL},     {"cos(", cos, NULL},
    {"tan(", tan, NULL},     {"tanh(", tanh, NULL},   {"hypot(", NULL, hypot},
    {"atan2(", NULL, atan2}, {"min(", NULL, smaller}, {"max(", NULL, larger},
};

typedef struct {
    const char *text, *at;
    const char *const *names;
    int name_count;
    Formula *formula;
    FormulaProblem *problem;
    bool stopped;
} Parser;

static bool accept(Parser *parser, const char *word)
{
    parser->at += strspn(parser->at, BLANKS);
    if (parser->stopped || strncmp(parser->at, word, strlen(word)) != 0)
        return false;
    parser->at += strlen(word);
    return true;
}

/* At the first problem. With nothing `wanted`, that is an unknown name. */
static int stop(Parser *parser, const char *wanted)
{
    if (parser->stopped)
        return NONE;
    parser->stopped = true;
    FormulaProblem *problem = parser->problem;
    const int place = (int)(parser->at - parser->text) + 1;
    if (wanted) {
        (void)snprintf(problem->text, sizeof problem->text, "needs %s at character %d", wanted,
                       place);
        return NONE;
    }
    const size_t length = strcspn(parser->at, AFTER_NAME);
    problem->unknown_name = parser->at;
    (void)snprintf(problem->text, sizeof problem->text,
                   "has the unknown name \"%.*s\" at character %d", length < 60 ? (int)length : 60,
                   parser->at, place);
    return NONE;
}

static int add_node(Parser *parser, Node node)
{
    if (parser->stopped)
        return NONE;
    parser->formula->nodes[parser->formula->count] = node;
    return parser->formula->count++;
}

static int add_operation(Parser *parser, const Operation *operation, int left, int right)
{
    return add_node(parser, (Node){operation, left, right, NONE, 0});
}

static bool starts_with_name(const char *text, const char *name)
{
    const size_t length = strlen(name);
    return length > 0 && strncmp(text, name, length) == 0 && strchr(AFTER_NAME, text[length]);
}

static int find_name(const Parser *parser)
{
    int best = NONE;
    for (int k = 0; k < parser->name_count; k++)
        if (starts_with_name(parser->at, parser->names[k]) &&
            (best == NONE || strlen(parser->names[k]) > strlen(parser->names[best])))
            best = k;
    return best;
}

static int read_number(Parser *parser)
{
    if (starts_with_name(parser->at, "pi") && accept(parser, "pi"))
        return add_node(parser, (Node){.name = NONE, .number = M_PI});
    /* Cut out, or else 1.0-100 would be one number, as in Fortran. */
    char *digits = string_format("%.*s", (int)strspn(parser->at, "0123456789."), parser->at);
    const bool has_exponent = strchr("eEdD", parser->at[strlen(digits)]) != NULL;
    const char *start = has_exponent ? parser->at : digits;
    double value = 0;
    const char *end = number_scan(start, &value);
    const size_t length = end ? (size_t)(end - start) : 0;
    free(digits);
    if (length == 0)
        return stop(parser, strchr(AFTER_NAME, *parser->at) ? "a name or a number" : NULL);
    parser->at += length;
    return add_node(parser, (Node){.name = NONE, .number = value});
}

static int read_sum(Parser *parser);

static int read_argument(Parser *parser, bool last)
{
    const int node = read_sum(parser);
    if (accept(parser, last ? ")" : ","))
        return node;
    return stop(parser, last ? "a closing bracket" : "a comma");
}

static int read_operand(Parser *parser)
{
    parser->at += strspn(parser->at, BLANKS);
    const int name = find_name(parser);
    if (name != NONE) {
        parser->at += strlen(parser->names[name]);
        return add_node(parser, (Node){.name = name});
    }
    if (accept(parser, "("))
        return read_argument(parser, true);
    for (size_t k = 0; k < sizeof FUNCTIONS / sizeof *FUNCTIONS; k++)
        if (accept(parser, FUNCTIONS[k].spelling)) {
            const int left = read_argument(parser, !FUNCTIONS[k].of_two);
            const int right = FUNCTIONS[k].of_two ? read_argument(parser, true) : NONE;
            return add_operation(parser, &FUNCTIONS[k], left, right);
        }
    return read_number(parser);
}

static int read_power(Parser *parser)
{
    if (accept(parser, NEGATION.spelling))
        return add_operation(parser, &NEGATION, read_power(parser), NONE);
    const int base = read_operand(parser);
    if (!accept(parser, POWER.spelling))
        return base;
    return add_operation(parser, &POWER, base, read_power(parser));
}

/* Terms joined by either of two operations, from left to right. */
static int read_chain(Parser *parser, const Operation pair[2], int (*read_term)(Parser *))
{
    for (int node = read_term(parser);;) {
        const bool first = accept(parser, pair[0].spelling);
        if (!first && !accept(parser, pair[1].spelling))
            return node;
        node = add_operation(parser, &pair[first ? 0 : 1], node, read_term(parser));
    }
}

static int read_product(Parser *parser)
{
    return read_chain(parser, PRODUCTS, read_power);
}

static int read_sum(Parser *parser)
{
    return read_chain(parser, SUMS, read_product);
}

Formula *formula_compile(const char *text, const char *const *names, int name_count,
                         FormulaProblem *problem)
{
    *problem = (FormulaProblem){0};
    if (strlen(text) > LONGEST_FORMULA) {
        (void)snprintf(problem->text, sizeof problem->text, "is over the limit of %d characters",
                       LONGEST_FORMULA);
        return NULL;
    }
    /* Each node takes at least one character. */
    Formula *formula = allocate(1, sizeof(Formula) + strlen(text) * sizeof(Node));
    Parser parser = {text, text, names, name_count, formula, problem, false};
    (void)read_sum(&parser);
    if (*parser.at)
        (void)stop(&parser, "one of + - * / ^");
    if (!parser.stopped)
        return formula;
    free(formula);
    return NULL;
}

bool formula_uses(const Formula *formula, int name)
{
    for (int k = 0; k < formula->count; k++)
        if (formula->nodes[k].name == name)
            return true;
    return false;
}

static double operate(const Operation *operation, double a, double b)
{
    return operation->of_two ? operation->of_two(a, b) : operation->of_one(a);
}

static double value_at(const Formula *formula, int at, const double *values)
{
    if (at == NONE)
        return 0;
    const Node *node = &formula->nodes[at];
    if (!node->operation)
        return node->name == NONE ? node->number : values[node->name];
    return operate(node->operation, value_at(formula, node->left, values),
                   value_at(formula, node->right, values));
}

double formula_value(const Formula *formula, const double *values)
{
    return value_at(formula, formula->count - 1, values);
}

/* The effect of each operand's error comes from the slope over a small part of it. */
static Uncertain uncertain_value_at(const Formula *formula, int at, const Uncertain *values)
{
    if (at == NONE)
        return (Uncertain){0, 0};
    const Node *node = &formula->nodes[at];
    if (!node->operation)
        return node->name == NONE ? (Uncertain){node->number, 0} : values[node->name];
    const Uncertain a = uncertain_value_at(formula, node->left, values);
    const Uncertain b = uncertain_value_at(formula, node->right, values);
    const double step = 1e-4;
    const double value = operate(node->operation, a.value, b.value);
    const double from_a = operate(node->operation, a.value + step * a.error, b.value) - value;
    const double from_b = operate(node->operation, a.value, b.value + step * b.error) - value;
    return (Uncertain){value, hypot(from_a, from_b) / step};
}

Uncertain formula_uncertain_value(const Formula *formula, const Uncertain *values)
{
    return uncertain_value_at(formula, formula->count - 1, values);
}
