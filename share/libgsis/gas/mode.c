#include "libgsis/gas/mode.h"

#include "libgsis/ini/range.h"

#include <math.h>

extern const ModeKind ROTATION_KIND;

const ModeKind *const MODE_KINDS[MAX_MODES] = {
    [MODE_ROTATION] = &ROTATION_KIND,
};

double mode_level(const Mode *mode, double temperature)
{
    const ModeKind *kind = mode_kind(mode);
    return kind->energy ? 2 * kind->energy(mode, temperature) / mode->degrees : temperature;
}

double mode_temperature(const Mode *mode, double level)
{
    enum { BISECTIONS = 56 }; /* to round-off */
    if (!mode_kind(mode)->energy)
        return level;
    double low = TEMPERATURE_RANGE.least;
    double high = TEMPERATURE_RANGE.most;
    for (int step = 0; step < BISECTIONS; step++) {
        const double middle = sqrt(low * high);
        *(mode_level(mode, middle) < level ? &low : &high) = middle;
    }
    return high;
}
