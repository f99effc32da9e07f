/*
 * Arithmetic on the lanes of a block, in the compiler's portable vectors. The build sets the
 * precision, LANES, PACK_BYTES (the width of a register; 0 for one lane) and BUILD_NAME.
 */
#ifndef GSIS_LANES_H
#define GSIS_LANES_H

#include "gsis-solve/velocities/blocks.h"

#include <float.h>
#include <stdint.h>
#include <string.h>

#ifndef BUILD_NAME
#define BUILD_NAME baseline_double
#define PACK_BYTES 16
#define DOUBLE_PRECISION
#endif

#ifndef LANES
#define LANES NARROW_BLOCK
#endif

#define JOINED(a, b) a##_##b
#define EXPANDED(a, b) JOINED(a, b)
#define OF_THIS_BUILD(name) EXPANDED(name, BUILD_NAME)

/* Lets the compiler specialise each caller for its constant Shape. */
#define INLINE static inline __attribute__((always_inline))

/* TINY is a normal number whose reciprocal is far from overflow. */
#ifdef DOUBLE_PRECISION
typedef double Real;
typedef uint64_t Bits;
enum { MANTISSA_BITS = DBL_MANT_DIG - 1, EXPONENT_BIAS = DBL_MAX_EXP - 1, EXP_DEGREE = 12 };
#define ROUND_OFF DBL_EPSILON
#define TINY 1e-200
#define LOWEST_EXPONENT (-300.0)
#else
typedef float Real;
typedef uint32_t Bits;
enum { MANTISSA_BITS = FLT_MANT_DIG - 1, EXPONENT_BIAS = FLT_MAX_EXP - 1, EXP_DEGREE = 6 };
#define ROUND_OFF FLT_EPSILON
#define TINY 1e-34F
#define LOWEST_EXPONENT (-100.0F)
#endif

#if PACK_BYTES
typedef Real Pack __attribute__((vector_size(PACK_BYTES)));
typedef Bits PackBits __attribute__((vector_size(PACK_BYTES)));
#define LANE(pack, l) (pack)[l]
#else
#define LANE(pack, l) (pack)
typedef Real Pack;
typedef Bits PackBits;
#endif

enum { PACK_LANES = PACK_BYTES ? PACK_BYTES / sizeof(Real) : 1, PACKS = LANES / PACK_LANES };

/* A chunk is as many packs as leave room in the registers for three sums each. */
enum { CHUNK = PACKS < 4 ? PACKS : 4 };

/* One number for each velocity of a block. A row is one of these for each field. */
typedef union {
    Pack pack[PACKS];
    Real lane[LANES];
} Lanes;

#define UNROLLED _Pragma("GCC unroll 4")
/* NOLINTBEGIN(bugprone-macro-parentheses): these declare the variable that they are given */
#define EACH_LANE(l) _Pragma("GCC unroll 16") for (int l = 0; (l) < PACK_LANES; (l)++)
#define EACH_PACK(k) UNROLLED for (int k = 0; (k) < PACKS; (k)++)
#define EACH_CHUNK(c) _Pragma("GCC unroll 1") for (int c = 0; (c) < PACKS; (c) += CHUNK)
#define IN_CHUNK(k) UNROLLED for (int k = 0; (k) < CHUNK; (k)++)
#define EACH_AXIS(d, count) UNROLLED for (int d = 0, d##_end = (count); (d) < d##_end; (d)++)
#define EACH_SIDE(s, set)                                                                          \
    for (unsigned rest_ = (set), s = 0; rest_ && ((s) = (unsigned)__builtin_ctz(rest_), 1);        \
         rest_ &= rest_ - 1)
/* NOLINTEND(bugprone-macro-parentheses) */

INLINE Pack broadcast_pack(Real x)
{
    return x - (Pack){0};
}

/* x where test > 0, else zero. */
INLINE Pack where_positive(Pack test, Pack x)
{
#if PACK_BYTES
    return (Pack)((PackBits)x & (PackBits)(test > 0));
#else
    return test > 0 ? x : 0;
#endif
}

INLINE Pack greater(Pack a, Pack b)
{
#if PACK_BYTES == 32 && defined(DOUBLE_PRECISION)
    return __builtin_ia32_maxpd256(a, b);
#elif PACK_BYTES == 32
    return __builtin_ia32_maxps256(a, b);
#elif PACK_BYTES
    const PackBits first = (PackBits)(a > b);
    return (Pack)(((PackBits)a & first) | ((PackBits)b & ~first));
#else
    return a > b ? a : b;
#endif
}

INLINE Pack lesser(Pack a, Pack b)
{
#if PACK_BYTES == 32 && defined(DOUBLE_PRECISION)
    return __builtin_ia32_minpd256(a, b);
#elif PACK_BYTES == 32
    return __builtin_ia32_minps256(a, b);
#else
    return -greater(-a, -b);
#endif
}

INLINE Pack at_least(Pack x, Real floor)
{
    return greater(x, broadcast_pack(floor));
}

INLINE Pack root(Pack x)
{
    Pack result = x;
    EACH_LANE (l)
        LANE(result, l) = (Real)__builtin_sqrt(LANE(x, l));
    return result;
}

/* 2^x to round-off, for x that is not large. Adding `magic` rounds x into the last bits. */
INLINE Pack power_of_two(Pack x)
{
    static const double taylor[] = {
        1.0,
        0.6931471805599453,
        0.2402265069591007,
        0.05550410866482158,
        0.009618129107628477,
        0.0013333558146428443,
        1.540353039338161e-4,
        1.525273380405984e-5,
        1.321548679014431e-6,
        1.01780860092397e-7,
        7.054911620801123e-9,
        4.445538271870812e-10,
        2.567843599348821e-11,
    };
    const Real magic = (Real)(1.5 * (double)((Bits)1 << MANTISSA_BITS) + EXPONENT_BIAS);
    x = at_least(x, LOWEST_EXPONENT);
    Pack whole = x + magic;
    const Pack rest = x - (whole - magic);
    Pack sum = broadcast_pack((Real)taylor[EXP_DEGREE]);
    _Pragma("GCC unroll 12") for (int n = EXP_DEGREE - 1; n >= 0; n--) sum =
        sum * rest + (Real)taylor[n];
    PackBits bits;
    memcpy(&bits, &whole, sizeof bits);
    bits <<= MANTISSA_BITS;
    memcpy(&whole, &bits, sizeof bits);
    return sum * whole;
}

INLINE double lane_sum(Pack x)
{
    Real lanes[PACK_LANES];
    memcpy(lanes, &x, sizeof x);
    UNROLLED for (int half = PACK_LANES / 2; half > 0; half /= 2)
        _Pragma("GCC unroll 8") for (int l = 0; l < half; l++) lanes[l] += lanes[l + half];
    return lanes[0];
}

/* Adds the sums of four packs' lanes to four totals, sharing the shuffles among them. */
INLINE void add_four_sums(double *totals, const Pack *x)
{
#if PACK_BYTES == 32 && !defined(DOUBLE_PRECISION)
#define PAIR_SUMS(a, b)                                                                            \
    (__builtin_shufflevector(a, b, 0, 2, 8, 10, 4, 6, 12, 14) +                                    \
     __builtin_shufflevector(a, b, 1, 3, 9, 11, 5, 7, 13, 15))
    typedef double Totals __attribute__((vector_size(4 * sizeof(double)), aligned(8), may_alias));
    typedef float Half __attribute__((vector_size(4 * sizeof(float))));
    const Pack low = PAIR_SUMS(x[0], x[1]);
    const Pack high = PAIR_SUMS(x[2], x[3]);
    const Pack all = PAIR_SUMS(low, high);
    const Half sums = __builtin_shufflevector(all, all, 0, 1, 2, 3) +
                      __builtin_shufflevector(all, all, 4, 5, 6, 7);
    *(Totals *)totals += (Totals){sums[0], sums[1], sums[2], sums[3]};
#else
    UNROLLED for (int i = 0; i < 4; i++) totals[i] += lane_sum(x[i]);
#endif
}

INLINE void add_sums(double *totals, const Pack *x, int count)
{
    UNROLLED for (int i = 0; i + 4 <= count; i += 4) add_four_sums(totals + i, x + i);
    UNROLLED for (int i = count / 4 * 4; i < count; i++) totals[i] += lane_sum(x[i]);
}

#endif
