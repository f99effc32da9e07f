/* Seeded random numbers: Steele, Lea and Flood's SplitMix64, and the distributions drawn from it.
 */
#ifndef PARTICLES_RANDOM_H
#define PARTICLES_RANDOM_H

#include <math.h>
#include <stdint.h>

typedef struct {
    uint64_t state;
} Random;

/* Between 0 and 1, and never either. */
static inline double random_uniform(Random *random)
{
    uint64_t z = random->state += 0x9e3779b97f4a7c15;
    z = (z ^ (z >> 30)) * 0xbf58476d1ce4e5b9;
    z = (z ^ (z >> 27)) * 0x94d049bb133111eb;
    return ((double)((z ^ (z >> 31)) >> 12) + 0.5) * 0x1p-52;
}

/* With the density 2 x exp(-x^2), for x > 0. */
static inline double random_rayleigh(Random *random)
{
    return sqrt(-log(random_uniform(random)));
}

typedef struct {
    double first, second;
} Pair;

/* Each with the density exp(-x^2) / sqrt(pi), by Marsaglia's polar method. */
static inline Pair random_gaussians(Random *random)
{
    for (;;) {
        const double x = 2 * random_uniform(random) - 1, y = 2 * random_uniform(random) - 1;
        const double square = x * x + y * y;
        if (square < 1) {
            const double factor = sqrt(-log(square) / square);
            return (Pair){factor * x, factor * y};
        }
    }
}

#endif
