#include "libgsis/gas/doubts.h"

#include "libgsis/base/error.h"

static const double ATOMIC_MASS = 1.66053907e-27;
static const double ROOM_TEMPERATURE = 300;

typedef struct {
    const char *what, *unit;
    double value, least, most;
    const char *advice;
} Datum;

static void doubt(const char *path, Datum datum)
{
    if (datum.value < datum.least || datum.value > datum.most)
        warning("%s: in [gas], %s is %.3g%s, but real gases have %g to %g%s; %s", path, datum.what,
                datum.value, datum.unit, datum.least, datum.most, datum.unit, datum.advice);
}

void warn_of_implausible_gas(const Gas *gas, const char *path)
{
    doubt(path, (Datum){"mass", " u", gas->mass / ATOMIC_MASS, 1, 1000,
                        "it is that of one molecule, in kg unless it has a unit such as u"});
    doubt(path, (Datum){"omega", "", gas->omega, 0.5, 1.25,
                        "it is the exponent of T in the viscosity, 0.5 for hard spheres"});
    /* Heavy vapours have 5 uPa s, and neon has 32. */
    doubt(path,
          (Datum){"the viscosity at 300 K", " uPa s", 1e6 * gas_viscosity(gas, ROOM_TEMPERATURE), 3,
                  60, "without a unit, viscosity is in Pa s and viscosity_temperature in K"});
    if (gas->rotational_degrees == 0)
        return;
    doubt(path, (Datum){gas->parker ? "parker_limit" : "collision_number", "",
                        gas->parker ? gas->parker_limit : gas->collision_number, 1, 1000,
                        "it is a count of collisions, and less than 1 is taken as 1"});
    doubt(path, (Datum){"eucken_translation", "", gas->eucken_translation, 1.5, 2.6,
                        "Eucken's own value is 2.5"});
    doubt(path,
          (Datum){"eucken_rotation", "", gas->eucken_rotation, 0.5, 2, "Eucken's own value is 1"});
}
