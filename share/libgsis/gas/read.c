/* The [gas] section, and its defaults from the gas table. */
#include "libgsis/base/memory.h"
#include "libgsis/gas/gas.h"
#include "libgsis/ini/keys.h"
#include "libgsis/ini/syntax.h"

#include <stdlib.h>
#include <string.h>

static const Section *find_gas(KeyReader *reader, const Document *table, const KeyEntry *name)
{
    char *words = fold_words(name->value, ' ');
    const Section *found = NULL;
    for (int s = 0; s < table->section_count && !found; s++) {
        const Section *gas = table->sections[s];
        const KeyEntry *formula = section_find(gas, "formula");
        if (strcmp(gas->kind, words) == 0 || (formula && strcasecmp(formula->value, words) == 0))
            found = gas;
    }
    free(words);
    if (found)
        return found;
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
static bool apply_named_gas(KeyReader *reader, const KeyEntry *name)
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

static void read_modes(KeyReader *reader, Species *species)
{
    for (int name = 0; name < MAX_MODES; name++) {
        Mode mode = {(ModeName)name, .eucken = 1};
        if (MODE_KINDS[name]->read(reader, species, &mode))
            species->modes[species->mode_count++] = mode;
    }
}

static void read_species(KeyReader *reader, const char *need, Species *species)
{
    static const char *const models[] = {"shakhov", "bgk", NULL};
    species->model =
        key_choice(reader, "model", "shakhov", models) == 1 ? MODEL_BGK : MODEL_SHAKHOV;
    key_number(reader, "mass", need, (KeyRange){QUANTITY_MASS, 1e-28, 1e-20}, &species->mass);
    key_number(reader, "viscosity", need, (KeyRange){QUANTITY_VISCOSITY, 1e-12, 1e3},
               &species->viscosity);
    key_number(reader, "viscosity_temperature", need, TEMPERATURE_RANGE,
               &species->viscosity_temperature);
    key_number(reader, "omega", need, (KeyRange){QUANTITY_PLAIN, 0, 1.5}, &species->omega);
    /* A Prandtl number of 1 for BGK, and of 2/3 for Shakhov. */
    species->eucken = species->model == MODEL_BGK ? 5.0 / 3 : 2.5;
    read_modes(reader, species);
}

void gas_read(KeyReader *reader, Gas *gas)
{
    const KeyEntry *name = key_entry(reader, "name", KEY_OPTIONAL);
    bool doubtful = name && !apply_named_gas(reader, name);
    if (!name && !section_find(reader->section, "mass")) {
        document_error(reader->document, reader->section->line,
                       "[gas] needs a name, such as argon, or else mass, viscosity, "
                       "viscosity_temperature and omega");
        doubtful = true;
    }
    Species *species = &gas->species[gas->species_count++];
    read_species(reader, doubtful ? KEY_OPTIONAL : KEY_REQUIRED, species);
    if (species->mass == 0 || species->viscosity == 0 || species->viscosity_temperature == 0)
        *species = (Species){.mass = 5e-26, .viscosity = 2e-5, .viscosity_temperature = 300};
}
