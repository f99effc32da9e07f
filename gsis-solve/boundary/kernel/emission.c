/* The discrete half-range sums of a wall Maxwellian, which close the kinetic boundary condition. */
#include "gsis-solve/boundary/columns.h"
#include "gsis-solve/velocities/lanes.h"

EmissionSummer OF_THIS_BUILD(sum_emission);

EmissionSums OF_THIS_BUILD(sum_emission)(const VelocityColumns *columns, Vec3 normal, Vec3 u,
                                         double T)
{
    const double decay = -0.5 * M_LOG2E / T;
    Pack mass = {0};
    Pack drift[3] = {mass, mass, mass};
    Pack energy = mass;
    Pack energy_again = mass;
    for (int k = 0; k < columns->count / PACK_LANES; k++) {
        Pack c[3];
        Pack speed = {0};
        Pack c2 = {0};
        EACH_AXIS (d, 3) {
            const Pack v = ((const Pack *)columns->velocity[d])[k];
            speed += v * normal.at[d];
            c[d] = v - u.at[d];
            c2 += c[d] * c[d];
        }
        const Pack flow = where_positive(-speed, speed) * ((const Pack *)columns->weight)[k] *
                          power_of_two(c2 * decay);
        mass += flow;
        EACH_AXIS (d, 3)
            drift[d] += flow * c[d];
        energy += flow * c2;
        energy_again += flow * c2 * c2;
    }
    const double scale = pow(2 * M_PI * T, columns->planar ? -1 : -1.5);
    return (EmissionSums){
        scale * lane_sum(mass),
        vec3_scale(scale, vec3(lane_sum(drift[0]), lane_sum(drift[1]), lane_sum(drift[2]))),
        scale * lane_sum(energy), scale * lane_sum(energy_again)};
}
