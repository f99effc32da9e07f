#include "gsis-solve/planning/machine.h"

#include "libgsis/base/memory.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>

enum { LINE_SIZE = 4096 };

/* The number behind `label` at the start of a line, or `absent`. */
static double number_in(const char *path, const char *label, double absent)
{
    FILE *file = fopen(path, "r");
    char line[LINE_SIZE];
    double number = absent;
    while (file && fgets(line, sizeof line, file)) {
        char *end = NULL;
        const char *start = line + strlen(label);
        if (strncmp(line, label, strlen(label)) != 0)
            continue;
        const double value = strtod(start, &end);
        number = end > start ? value : absent;
        break;
    }
    if (file)
        fclose(file);
    return number;
}

/* Batch systems and containers set the limit on a control group or on any of its ancestors. */
static double least_limit_above(char *group, const char *root, const char *name)
{
    double least = HUGE_VAL;
    for (char *end = group + strcspn(group, "\n"); end; end = strrchr(group, '/')) {
        *end = '\0';
        char *path = string_format("%s%s/%s", root, group, name);
        least = fmin(least, number_in(path, "", HUGE_VAL));
        free(path);
    }
    return least;
}

static double control_group_limit(void)
{
    FILE *file = fopen("/proc/self/cgroup", "r");
    char line[LINE_SIZE];
    double least = HUGE_VAL;
    while (file && fgets(line, sizeof line, file)) {
        char *old_style = strstr(line, ":memory:");
        if (old_style)
            least =
                fmin(least, least_limit_above(old_style + strlen(":memory:"),
                                              "/sys/fs/cgroup/memory", "memory.limit_in_bytes"));
        else if (strncmp(line, "0::", 3) == 0)
            least = fmin(least, least_limit_above(line + 3, "/sys/fs/cgroup", "memory.max"));
    }
    if (file)
        fclose(file);
    return least;
}

MemoryLimits memory_limits(void)
{
    const double held = 1024 * number_in("/proc/self/status", "VmRSS:", 0);
    const double mapped = 1024 * number_in("/proc/self/status", "VmSize:", 0);
    const double available = 1024 * number_in("/proc/meminfo", "MemAvailable:", HUGE_VAL);
    MemoryLimits limits = {HUGE_VAL, fmin(held + available, control_group_limit())};
    struct rlimit limit;
    if (getrlimit(RLIMIT_AS, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY)
        limits.process = (double)limit.rlim_cur - (mapped - held);
    if (getrlimit(RLIMIT_DATA, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY)
        limits.process = fmin(limits.process, (double)limit.rlim_cur);
    return limits;
}
