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
    const Species *species = gas_bulk(gas);
    return species->viscosity * pow(temperature / species->viscosity_temperature, species->omega);
}

static double classical_degrees(const Mode *mode)
{
    return mode_kind(mode)->energy ? 0 : mode->degrees;
}

double gas_internal_degrees(const Gas *gas)
{
    const Species *species = gas_bulk(gas);
    double degrees = 0;
    for (int m = 0; m < species->mode_count; m++)
        degrees += classical_degrees(&species->modes[m]);
    return degrees;
}

double gas_gamma(const Gas *gas)
{
    return (5 + gas_internal_degrees(gas)) / (3 + gas_internal_degrees(gas));
}

double gas_conductivity(const Gas *gas, double temperature)
{
    const Species *species = gas_bulk(gas);
    double sum = 3 * species->eucken;
    for (int m = 0; m < species->mode_count; m++)
        sum += classical_degrees(&species->modes[m]) * species->modes[m].eucken;
    return 0.5 * gas_constant(gas) * gas_viscosity(gas, temperature) * sum;
}

int gas_find_mode(const Gas *gas, ModeName name)
{
    const Species *species = gas_bulk(gas);
    for (int m = 0; m < species->mode_count; m++)
        if (species->modes[m].name == name)
            return m;
    return -1;
}
