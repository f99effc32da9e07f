#include "libgsis/gas/doubts.h"

#include "libgsis/base/error.h"

static const double ATOMIC_MASS = 1.66053907e-27;
static const double ROOM_TEMPERATURE = 300;

void doubt_datum(const char *path, Datum datum)
{
    if (datum.value < datum.least || datum.value > datum.most)
        warning("%s: in [gas], %s is %.3g%s, but real gases have %g to %g%s; %s", path, datum.what,
                datum.value, datum.unit, datum.least, datum.most, datum.unit, datum.advice);
}

void warn_of_implausible_gas(const Gas *gas, const char *path)
{
    const Species *species = gas_bulk(gas);
    doubt_datum(path, (Datum){"mass", " u", species->mass / ATOMIC_MASS, 1, 1000,
                              "it is that of one molecule, in kg unless it has a unit such as u"});
    doubt_datum(path, (Datum){"omega", "", species->omega, 0.5, 1.25,
                              "it is the exponent of T in the viscosity, 0.5 for hard spheres"});
    /* Heavy vapours have 5 uPa s, and neon has 32. */
    doubt_datum(path,
                (Datum){"the viscosity at 300 K", " uPa s",
                        1e6 * gas_viscosity(gas, ROOM_TEMPERATURE), 3, 60,
                        "without a unit, viscosity is in Pa s and viscosity_temperature in K"});
    doubt_datum(path, (Datum){"eucken_translation", "", species->eucken, 1.5, 2.6,
                              "Eucken's own value is 2.5"});
    for (const Mode *mode = species->modes; mode < species->modes + species->mode_count; mode++)
        if (mode_kind(mode)->doubt)
            mode_kind(mode)->doubt(mode, path);
}
