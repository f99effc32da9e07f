#include "tests/particles/maxwellian.h"

double maxwellian_flux(Maxwellian gas, Vec3 normal)
{
    const double s = -vec3_dot(gas.drift, normal) / gas.speed;
    return gas.speed / 2 * fmax(0, exp(-s * s) / sqrt(M_PI) + s * erfc(-s));
}

/*
 * With a density in proportion to x exp(-(x - s)^2), for x > 0, by rejection. Against the drift it
 * lies under x exp(-x^2). With it, and in y = x - s, it lies under (|y| + s) exp(-y^2).
 */
static double crossing_speed(double s, Random *random)
{
    if (s == 0)
        return random_rayleigh(random);
    while (s < 0) {
        const double x = random_rayleigh(random);
        if (random_uniform(random) < exp(2 * s * x))
            return x;
    }
    for (;;) {
        const double part = random_uniform(random) * (1 + s * sqrt(M_PI));
        const double y = part < 1 ? copysign(random_rayleigh(random), part - 0.5)
                                  : random_gaussians(random).first;
        if (random_uniform(random) * (fabs(y) + s) < y + s)
            return y + s;
    }
}

Vec3 maxwellian_draw(Maxwellian gas, Vec3 normal, Random *random)
{
    const double inward = -vec3_dot(gas.drift, normal);
    const Vec3 aside = vec3_cross(normal, fabs(normal.x) < 0.6 ? vec3(1, 0, 0) : vec3(0, 1, 0));
    const Vec3 first = vec3_scale(1 / vec3_norm(aside), aside), second = vec3_cross(normal, first);
    const Pair along = random_gaussians(random);

    Vec3 thermal = vec3_scale(-crossing_speed(inward / gas.speed, random), normal);
    thermal = vec3_step(vec3_step(thermal, along.first, first), along.second, second);
    return vec3_step(vec3_step(gas.drift, inward, normal), gas.speed, thermal);
}
