/* Arithmetic on single numbers. */
#ifndef GSIS_SCALAR_H
#define GSIS_SCALAR_H

static inline double square(double x)
{
    return x * x;
}

/* Unlike fmin and fmax these compile to one instruction. */
static inline double smaller(double a, double b)
{
    return a < b ? a : b;
}

static inline double larger(double a, double b)
{
    return a > b ? a : b;
}

static inline double clamp(double x, double low, double high)
{
    return smaller(larger(x, low), high);
}

#endif
