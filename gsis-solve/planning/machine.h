/* How much memory this process and its machine can still give. */
#ifndef GSIS_MACHINE_H
#define GSIS_MACHINE_H

/* Bytes, counting what the process holds already; infinite where nothing is known. */
typedef struct {
    double process, machine;
} MemoryLimits;

MemoryLimits memory_limits(void);

#endif
