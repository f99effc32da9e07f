/* Sentman's wall: diffuse, but the molecules keep a share of their mean energy. */
#include "libgsis/boundary/boundary.h"

static const BoundaryKey KEYS[] = {
    NUMBER_KEY(energy_accommodation, "1", QUANTITY_PLAIN, 0, 1),
    {0},
};

/* A Maxwellian at rest leaves with the energy 2 T, and the normal speed sqrt(pi T / 2). */
static Molecules reflect(const Condition *wall, Molecules arriving, double T)
{
    const double energy = (1 - wall->energy) * arriving.energy + wall->energy * 2 * T;
    return (Molecules){sqrt(M_PI_4 * energy), .energy = energy};
}

static Grip grip(const Condition *wall)
{
    return (Grip){1, wall->energy};
}

const Scattering SENTMAN_SCATTERING = {"sentman", KEYS, reflect, grip};
