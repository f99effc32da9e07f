/* The [gas] section, and its defaults from the gas table. */
#include "libgsis/base/memory.h"
#include "libgsis/case/sections.h"
#include "libgsis/case/syntax.h"

#include <stdlib.h>
#include <string.h>

static const Range EUCKEN_RANGE = {QUANTITY_PLAIN, 0.1, 10};
static const Range COLLISION_RANGE = {QUANTITY_PLAIN, 1e-2, 1e12};

static const Section *find_gas(KeyReader *reader, const Document *table, const Entry *name)
{
    for (int s = 0; s < table->section_count; s++) {
        const Section *gas = table->sections[s];
        const Entry *formula = section_find(gas, "formula");
        if (strcasecmp(gas->kind, name->value) == 0 ||
            (formula && strcasecmp(formula->value, name->value) == 0))
            return gas;
    }
    const char **names = NEW(const char *, table->section_count);
    for (int s = 0; s < table->section_count; s++)
        names[s] = table->sections[s]->kind;
    char *advice = suggest_word(name->value, names, table->section_count);
    entry_error(reader->document, name, "unknown gas; %s", advice);
    free(advice);
    free(names);
    return NULL;
}

/* The case's text holds the numbers and not the name, so that a later table cannot change them. */
static bool apply_named_gas(KeyReader *reader, const Entry *name)
{
    Document *table = document_parse("gases.ini", gas_table());
    const Section *gas = find_gas(reader, table, name);
    const bool found = gas != NULL;
    if (found) {
        (void)fprintf(reader->text, "# based on %s\n", gas->kind);
        for (int k = 0; k < gas->entry_count; k++)
            section_default(reader->section, gas->entries[k].key, gas->entries[k].value);
    }
    document_free(table);
    return found;
}

static void read_collision_number(KeyReader *reader, Gas *gas)
{
    const Entry *entry = section_find(reader->section, "collision_number");
    gas->parker = entry && strcasecmp(entry->value, "parker") == 0;
    if (gas->parker) {
        key_choice(reader, "collision_number", KEY_REQUIRED, (const char *[]){"parker", NULL});
        key_number(reader, "parker_limit", KEY_REQUIRED, COLLISION_RANGE, &gas->parker_limit);
        key_number(reader, "parker_temperature", KEY_REQUIRED, TEMPERATURE_RANGE,
                   &gas->parker_temperature);
    } else {
        key_number(reader, "collision_number", KEY_REQUIRED, COLLISION_RANGE,
                   &gas->collision_number);
        key_refuse(reader, "parker_limit", "collision_number");
        key_refuse(reader, "parker_temperature", "collision_number");
    }
}

static void read_rotation(KeyReader *reader, Gas *gas)
{
    read_collision_number(reader, gas);
    gas->eucken_rotation = 1;
    if (gas->model == MODEL_SHAKHOV) {
        key_number(reader, "eucken_translation", "2.5", EUCKEN_RANGE, &gas->eucken_translation);
        key_number(reader, "eucken_rotation", "1", EUCKEN_RANGE, &gas->eucken_rotation);
    }
    key_refuse(reader, "eucken_translation", "model");
    key_refuse(reader, "eucken_rotation", "model");
    key_number(reader, "vibration_temperature", "0", (Range){QUANTITY_TEMPERATURE, 0, 1e6},
               &gas->vibration_temperature);
}

void case_read_gas(KeyReader *reader, Gas *gas)
{
    static const char *const models[] = {"shakhov", "bgk", NULL};
    static const char *const degrees[] = {"0", "2", "3", NULL};
    static const char *const rotation_keys[] = {
        "collision_number",   "parker_limit",    "parker_temperature",
        "eucken_translation", "eucken_rotation", "vibration_temperature",
    };
    const Entry *name = key_entry(reader, "name", KEY_OPTIONAL);
    bool doubtful = name && !apply_named_gas(reader, name);
    if (!name && !section_find(reader->section, "mass")) {
        document_error(reader->document, reader->section->line,
                       "[gas] needs a name, such as argon, or else mass, viscosity, "
                       "viscosity_temperature and omega");
        doubtful = true;
    }
    const char *need = doubtful ? KEY_OPTIONAL : KEY_REQUIRED;
    gas->model = key_choice(reader, "model", "shakhov", models) == 1 ? MODEL_BGK : MODEL_SHAKHOV;
    key_number(reader, "mass", need, (Range){QUANTITY_MASS, 1e-28, 1e-20}, &gas->mass);
    key_number(reader, "viscosity", need, (Range){QUANTITY_VISCOSITY, 1e-12, 1e3}, &gas->viscosity);
    key_number(reader, "viscosity_temperature", need, TEMPERATURE_RANGE,
               &gas->viscosity_temperature);
    key_number(reader, "omega", need, (Range){QUANTITY_PLAIN, 0, 1.5}, &gas->omega);

    /* A Prandtl number of 1 for BGK, and of 2/3 for Shakhov. */
    gas->eucken_translation = gas->model == MODEL_BGK ? 5.0 / 3 : 2.5;
    const int choice = key_choice(reader, "rotational_degrees", "0", degrees);
    gas->rotational_degrees = choice > 0 ? choice + 1 : 0;
    if (gas->rotational_degrees > 0)
        read_rotation(reader, gas);
    for (size_t k = 0; k < sizeof rotation_keys / sizeof *rotation_keys; k++) {
        if (doubtful || choice < 0)
            key_entry(reader, rotation_keys[k], KEY_OPTIONAL);
        key_refuse(reader, rotation_keys[k], "rotational_degrees");
    }
}
