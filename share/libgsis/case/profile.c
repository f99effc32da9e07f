#include "libgsis/case/profile.h"

#include <stdlib.h>
#include <string.h>

double profile_value(const Profile *profile, Vec3 point, double *gap)
{
    *gap = 0;
    if (profile->formula) {
        double values[PROFILE_NAMES] = {point.x, point.y, point.z};
        memcpy(values + 3, profile->scales, sizeof profile->scales);
        return formula_value(profile->formula, values);
    }
    const ScatterBlend blend = scatter_blend(profile->points, point);
    const double first = profile->values[blend.rows[0]];
    *gap = blend.covered ? 0 : blend.gap;
    return first + blend.weights[1] * (profile->values[blend.rows[1]] - first) +
           blend.weights[2] * (profile->values[blend.rows[2]] - first);
}

void profile_release(Profile *profile)
{
    free(profile->entry);
    free(profile->formula);
    free(profile->values);
    scatter_free(profile->points);
}

CaseBoundary boundary_extreme(const CaseBoundary *boundary, bool most)
{
    CaseBoundary extreme = *boundary;
    for (int k = 0; k < boundary->profile_count; k++) {
        const Profile *profile = &boundary->profiles[k];
        *profile_member(profile, &extreme) = most ? profile->most : profile->least;
    }
    return extreme;
}
