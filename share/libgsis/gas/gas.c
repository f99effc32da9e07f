#include "libgsis/gas/gas.h"

/* The table is part of the program, so that nothing has to be found at run time. */
__asm__(".pushsection .rodata\n"
        ".global embedded_gas_table\n"
        ".hidden embedded_gas_table\n"
        "embedded_gas_table:\n"
        ".incbin \"share/gases.ini\"\n"
        ".byte 0\n"
        ".popsection");
extern const char embedded_gas_table[];

const char *gas_table(void)
{
    return embedded_gas_table;
}

double gas_viscosity(const Gas *gas, double temperature)
{
    return gas->viscosity * pow(temperature / gas->viscosity_temperature, gas->omega);
}

double gas_collision_number(const Gas *gas, double temperature)
{
    if (!gas->parker)
        return gas->collision_number;
    const double ratio = gas->parker_temperature / temperature;
    const double collisions = gas->parker_limit / (1 + 0.5 * M_PI * sqrt(M_PI * ratio) +
                                                   (M_PI + 0.25 * M_PI * M_PI) * ratio);
    /* Parker counts collisions. Variable hard spheres collide once in this share of mu / p. */
    return collisions * (5 - 2 * gas->omega) * (7 - 2 * gas->omega) / 30;
}

double gas_gamma(const Gas *gas)
{
    return (5.0 + gas->rotational_degrees) / (3.0 + gas->rotational_degrees);
}

double gas_conductivity(const Gas *gas, double temperature)
{
    return 0.5 * gas_constant(gas) * gas_viscosity(gas, temperature) *
           (3 * gas->eucken_translation + gas->rotational_degrees * gas->eucken_rotation);
}
