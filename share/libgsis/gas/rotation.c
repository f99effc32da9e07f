/* Rotation: a classical mode, whose collision number is constant or follows Parker's formula. */
#include "libgsis/gas/doubts.h"
#include "libgsis/ini/keys.h"

#include <strings.h>

static const KeyRange EUCKEN_RANGE = {QUANTITY_PLAIN, 0.1, 10};
static const KeyRange COLLISION_RANGE = {QUANTITY_PLAIN, 1e-2, 1e12};

static void read_collision_number(KeyReader *reader, Mode *mode)
{
    const KeyEntry *entry = section_find(reader->section, "collision_number");
    if (entry && strcasecmp(entry->value, "parker") == 0) {
        key_choice(reader, "collision_number", KEY_REQUIRED, (const char *[]){"parker", NULL});
        key_number(reader, "parker_limit", KEY_REQUIRED, COLLISION_RANGE, &mode->collision_number);
        key_number(reader, "parker_temperature", KEY_REQUIRED, TEMPERATURE_RANGE,
                   &mode->temperature);
    } else {
        key_number(reader, "collision_number", KEY_REQUIRED, COLLISION_RANGE,
                   &mode->collision_number);
        key_refuse(reader, "parker_limit", "collision_number");
        key_refuse(reader, "parker_temperature", "collision_number");
    }
}

static void read_molecule(KeyReader *reader, Species *species, Mode *mode)
{
    read_collision_number(reader, mode);
    if (species->model == MODEL_SHAKHOV) {
        key_number(reader, "eucken_translation", "2.5", EUCKEN_RANGE, &species->eucken);
        key_number(reader, "eucken_rotation", "1", EUCKEN_RANGE, &mode->eucken);
    }
    key_refuse(reader, "eucken_translation", "model");
    key_refuse(reader, "eucken_rotation", "model");
    key_number(reader, "vibration_temperature", "0", (KeyRange){QUANTITY_TEMPERATURE, 0, 1e6},
               &species->vibration_temperature);
}

static bool read_rotation(KeyReader *reader, Species *species, Mode *mode)
{
    static const char *const degrees[] = {"0", "2", "3", NULL};
    static const char *const keys[] = {
        "collision_number",   "parker_limit",    "parker_temperature",
        "eucken_translation", "eucken_rotation", "vibration_temperature",
    };
    const int choice = key_choice(reader, "rotational_degrees", "0", degrees);
    mode->degrees = choice > 0 ? choice + 1 : 0;
    if (mode->degrees > 0)
        read_molecule(reader, species, mode);
    for (size_t k = 0; k < sizeof keys / sizeof *keys; k++) {
        if (species->mass == 0 || choice < 0) /* an error is listed already */
            key_entry(reader, keys[k], KEY_OPTIONAL);
        key_refuse(reader, keys[k], "rotational_degrees");
    }
    return mode->degrees > 0;
}

static void doubt_rotation(const Mode *mode, const char *path)
{
    doubt_datum(path, (Datum){mode->temperature > 0 ? "parker_limit" : "collision_number", "",
                              mode->collision_number, 1, 1000,
                              "it is a count of collisions, and less than 1 is taken as 1"});
    doubt_datum(path,
                (Datum){"eucken_rotation", "", mode->eucken, 0.5, 2, "Eucken's own value is 1"});
}

static double collision_number(const Mode *mode, const Species *species, double temperature)
{
    if (mode->temperature == 0)
        return mode->collision_number;
    const double ratio = mode->temperature / temperature;
    const double collisions = mode->collision_number / (1 + 0.5 * M_PI * sqrt(M_PI * ratio) +
                                                        (M_PI + 0.25 * M_PI * M_PI) * ratio);
    /* Parker counts collisions. Variable hard spheres collide once in this share of mu / p. */
    return collisions * (5 - 2 * species->omega) * (7 - 2 * species->omega) / 30;
}

const ModeKind ROTATION_KIND = {"rot", read_rotation, doubt_rotation, collision_number, NULL};
