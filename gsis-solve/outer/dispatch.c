#include "gsis-solve/outer/dispatch.h"

#include <stdlib.h>
#include <string.h>

#define DECLARE(isa)                                                                               \
    extern const Transport transport_##isa##_single, transport_##isa##_single_wide;                \
    extern const Transport transport_##isa##_double;                                               \
    extern const FluxKernel fluxes_##isa##_double;                                                 \
    extern const BlockKernel relaxation_##isa##_double;                                            \
    extern EmissionSummer sum_emission_##isa##_double
#define KERNEL(isa)                                                                                \
    ((Kernel){#isa,                                                                                \
              {&transport_##isa##_single, &transport_##isa##_single_wide},                         \
              {&transport_##isa##_double, NULL},                                                   \
              sum_emission_##isa##_double,                                                         \
              &fluxes_##isa##_double,                                                              \
              &relaxation_##isa##_double})

DECLARE(scalar);
DECLARE(baseline);
#ifdef __x86_64__
DECLARE(avx2);
DECLARE(avx512);
#endif

Kernel kernel_choose(void)
{
    const struct {
        Kernel kernel;
        bool runs;
    } builds[] = {
#ifdef __x86_64__
        {KERNEL(avx512), __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq") &&
                             __builtin_cpu_supports("avx512vl")},
        {KERNEL(avx2), __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma")},
#endif
        {KERNEL(baseline), true},
        {KERNEL(scalar), true},
    };
    const char *wanted = getenv("GSIS_KERNEL");
    for (size_t i = 0; i < sizeof builds / sizeof *builds; i++)
        if (builds[i].runs && (!wanted || !*wanted || strcmp(wanted, builds[i].kernel.name) == 0))
            return builds[i].kernel;
    fail(STATUS_BAD_INPUT,
         "GSIS_KERNEL=%s: this processor runs no such kernel; the names are scalar, baseline, avx2 "
         "and avx512",
         wanted);
}
