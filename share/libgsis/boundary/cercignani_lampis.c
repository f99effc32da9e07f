/*
 * Cercignani and Lampis's wall. With a_t = sigma_t (2 - sigma_t), and a prime for what arrives,
 *
 *     <c_t> = (1 - sigma_t) <c_t'>,
 *     <c_t^2> = (1 - a_t) <c_t'^2> + 2 a_t T,     <c_n^2> = (1 - a_n) <c_n'^2> + 2 a_n T.
 *
 * The arriving energy is split between c_n and c_t as in a drifting Maxwellian, which is exact for
 * a free stream and for gas at rest.
 */
#include "libgsis/boundary/lobe.h"

static const BoundaryKey KEYS[] = {
    NUMBER_KEY(normal_accommodation, "1", QUANTITY_PLAIN, 0, 1),
    NUMBER_KEY(tangential_accommodation, "1", QUANTITY_PLAIN, 0, 1),
    {0},
};

/*
 * The kernel turns one of Rice's distributions of c_n into another. If its coherent part holds the
 * share k of <c_n^2>, its sharpness (<c_n>^2 / <c_n^2> - pi / 4) / (1 - pi / 4) is k^2 times this.
 * The polynomial is within 0.003 of the Bessel functions, and so <c_n> within 0.03%.
 */
static double rice_factor(double k)
{
    return 0.4575 + 0.5425 * k + k * (1 - k) * (-0.1663 + k * (-0.5466 + k * 0.9103));
}

/* The sharpness after a reflection that keeps this share of the coherent part. */
static double blunted(double sharpness, double kept)
{
    enum { STEPS = 5 };
    double k = 1;
    for (int step = 0; step < STEPS; step++)
        k = sqrt(clamp(sharpness / rice_factor(k), 0, 1));
    return sharpness * square(kept) * rice_factor(kept * k) / rice_factor(k);
}

static double tangential_energy_share(const Condition *wall)
{
    return wall->tangential * (2 - wall->tangential);
}

static Molecules reflect(const Condition *wall, Molecules arriving, double T)
{
    const double a_t = tangential_energy_share(wall);
    const double before = drift_of(arriving).square;
    const double after = (1 - wall->normal) * before + wall->normal * 2 * T;
    const double sharpness = blunted((square(arriving.speed) / before - M_PI_4) / (1 - M_PI_4),
                                     (1 - wall->normal) * before / after);
    return (Molecules){sqrt(after * (M_PI_4 + (1 - M_PI_4) * sharpness)),
                       vec3_scale(1 - wall->tangential, arriving.along),
                       0.5 * after + (1 - a_t) * (arriving.energy - 0.5 * before) + a_t * T};
}

static Grip grip(const Condition *wall)
{
    return (Grip){wall->tangential, 0.5 * (wall->normal + tangential_energy_share(wall))};
}

const Scattering CERCIGNANI_LAMPIS_SCATTERING = {"cercignani-lampis", KEYS, reflect, grip};
