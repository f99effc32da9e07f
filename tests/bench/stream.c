/* Prints the seconds that one streaming pass takes for each float of an array in main memory. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

enum { COUNT = 1 << 27, PASSES = 8 };

static double now(void)
{
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

int main(void)
{
    float *a = calloc(COUNT, sizeof *a);
    if (!a)
        return EXIT_FAILURE;
    double best = INFINITY;
    for (int pass = 0; pass < PASSES; pass++) {
        const double start = now();
        for (size_t i = 0; i < COUNT; i++)
            a[i] = 0.5f * a[i] + 1;
        /* The stores must happen, and before the clock is read. */
        __asm__ volatile("" : : "r"(a) : "memory");
        const double seconds = now() - start;
        best = seconds < best ? seconds : best;
    }
    printf("%g\n", best / COUNT);
    free(a);
    return EXIT_SUCCESS;
}
