/* The [boundary NAME] sections. */
#include "libgsis/base/memory.h"
#include "libgsis/case/sections.h"
#include "libgsis/case/syntax.h"

#include <stdlib.h>
#include <string.h>

static const char *const TYPE_NAMES[BOUNDARY_TYPE_COUNT + 1] = {
    [BOUNDARY_ISOTHERMAL] = "isothermal", [BOUNDARY_ADIABATIC] = "adiabatic",
    [BOUNDARY_HEAT_FLUX] = "heat-flux",   [BOUNDARY_RADIATIVE] = "radiative",
    [BOUNDARY_CONVECTIVE] = "convective", [BOUNDARY_FAR_FIELD] = "far-field",
    [BOUNDARY_SYMMETRY] = "symmetry",     [BOUNDARY_AXIS] = "axis",
    [BOUNDARY_VACUUM] = "vacuum",         [BOUNDARY_PERIODIC] = "periodic",
    [BOUNDARY_PRESSURE] = "pressure",     [BOUNDARY_MASS_FLOW] = "mass-flow",
};

static const char *const ALL_KEYS[] = {
    "temperature",
    "pressure",
    "heat_flux",
    "mass_flow",
    "ambient_temperature",
    "accommodation",
    "emissivity",
    "heat_transfer_coefficient",
    "angular_velocity",
    "velocity",
    "centre",
    "axis",
    "partner",
};

static const Range HEAT_FLUX_RANGE = {QUANTITY_HEAT_FLUX, -1e15, 1e15};
static const Range AMBIENT_RANGE = {QUANTITY_TEMPERATURE, 0, 1e6};
static const Range FRACTION_RANGE = {QUANTITY_PLAIN, 0, 1};

const char *boundary_type_name(BoundaryType type)
{
    return TYPE_NAMES[type];
}

static void refuse_value(KeyReader *reader, const char *key, const char *reason)
{
    const Entry *entry = section_find(reader->section, key);
    if (entry)
        entry_error(reader->document, entry, "%s", reason);
}

static void read_wall(KeyReader *reader, CaseBoundary *wall)
{
    key_number(reader, "accommodation", "1", FRACTION_RANGE, &wall->accommodation);
    if (wall->accommodation == 0 && wall->type != BOUNDARY_ISOTHERMAL)
        refuse_value(reader, "accommodation",
                     "this must be above 0, or the gas cannot set the wall's temperature");
    key_vector(reader, "velocity", KEY_OPTIONAL, 2, VELOCITY_RANGE, &wall->velocity);
    key_number(reader, "angular_velocity", KEY_OPTIONAL,
               (Range){QUANTITY_ANGULAR_SPEED, -1e15, 1e15}, &wall->angular_velocity);
    key_vector(reader, "centre", KEY_OPTIONAL, 2, (Range){QUANTITY_LENGTH, -1e12, 1e12},
               &wall->centre);
    wall->axis = vec3(0, 0, 1);
    key_direction(reader, "axis", KEY_OPTIONAL, &wall->axis);
}

static void read_far_field(KeyReader *reader, CaseBoundary *boundary)
{
    const Reference *reference = &reader->setup->reference;
    boundary->temperature = reference->temperature;
    boundary->pressure = reference->pressure;
    boundary->velocity = vec3_scale(reference->speed, reference->direction);
    key_number(reader, "temperature", KEY_OPTIONAL, TEMPERATURE_RANGE, &boundary->temperature);
    key_number(reader, "pressure", KEY_OPTIONAL, PRESSURE_RANGE, &boundary->pressure);
    key_vector(reader, "velocity", KEY_OPTIONAL, 2, VELOCITY_RANGE, &boundary->velocity);
}

static void read_partner(KeyReader *reader, CaseBoundary *boundary)
{
    const Entry *entry = key_entry(reader, "partner", KEY_OPTIONAL);
    if (!entry)
        return;
    const Section *other = document_boundary(reader->document, entry->value);
    boundary->partner = string_copy(other ? other->name : entry->value);
    char *quoted = quote_name(boundary->partner);
    (void)fprintf(reader->text, "partner = %s\n", quoted);
    free(quoted);
}

static void read_keys_of_type(KeyReader *reader, CaseBoundary *boundary)
{
    const BoundaryType type = boundary->type;
    if (type == BOUNDARY_ISOTHERMAL || type == BOUNDARY_PRESSURE || type == BOUNDARY_MASS_FLOW)
        key_number(reader, "temperature", KEY_REQUIRED, TEMPERATURE_RANGE, &boundary->temperature);
    if (type == BOUNDARY_HEAT_FLUX || type == BOUNDARY_RADIATIVE)
        key_number(reader, "heat_flux", type == BOUNDARY_HEAT_FLUX ? KEY_REQUIRED : KEY_OPTIONAL,
                   HEAT_FLUX_RANGE, &boundary->heat_flux);
    if (type == BOUNDARY_RADIATIVE || type == BOUNDARY_CONVECTIVE)
        key_number(reader, "ambient_temperature", KEY_REQUIRED, AMBIENT_RANGE,
                   &boundary->ambient_temperature);
    if (type == BOUNDARY_RADIATIVE)
        key_number(reader, "emissivity", KEY_REQUIRED, FRACTION_RANGE, &boundary->emissivity);
    if (type == BOUNDARY_CONVECTIVE)
        key_number(reader, "heat_transfer_coefficient", KEY_REQUIRED,
                   (Range){QUANTITY_HEAT_TRANSFER, 0, 1e15}, &boundary->heat_transfer_coefficient);
    if (type == BOUNDARY_PRESSURE)
        key_number(reader, "pressure", KEY_REQUIRED, PRESSURE_RANGE, &boundary->pressure);
    if (type == BOUNDARY_MASS_FLOW)
        key_number(reader, "mass_flow", KEY_REQUIRED, (Range){QUANTITY_MASS_FLOW, -1e12, 1e12},
                   &boundary->mass_flow);
    if (type == BOUNDARY_FAR_FIELD)
        read_far_field(reader, boundary);
    if (type == BOUNDARY_PERIODIC)
        read_partner(reader, boundary);
    if (boundary_is_wall(type))
        read_wall(reader, boundary);
}

static void check_geometry(KeyReader *reader, const CaseBoundary *boundary)
{
    if (reader->setup->geometry != GEOMETRY_AXISYMMETRIC) {
        if (boundary->type == BOUNDARY_AXIS)
            refuse_value(reader, "type",
                         "an axis needs geometry = axisymmetric in [domain]; a mirror plane is "
                         "type = symmetry");
        return;
    }
    if (boundary->angular_velocity != 0)
        refuse_value(reader, "angular_velocity", "an axisymmetric case cannot have swirl");
    if (boundary->velocity.z != 0)
        refuse_value(reader, "velocity", "an axisymmetric case cannot have swirl");
    else if (boundary->type == BOUNDARY_FAR_FIELD && boundary->velocity.y != 0)
        refuse_value(reader, "velocity", "an axisymmetric stream must blow along the x axis");
}

static void read_boundary(KeyReader *reader, Section *section, CaseBoundary *boundary)
{
    keys_begin(reader, section);
    *boundary = (CaseBoundary){.name = string_copy(section->name),
                               .line = section->line,
                               .type = BOUNDARY_TYPE_COUNT,
                               .accommodation = 1};
    const int type = key_choice(reader, "type", KEY_REQUIRED, TYPE_NAMES);
    if (type >= 0) {
        boundary->type = (BoundaryType)type;
        read_keys_of_type(reader, boundary);
        check_geometry(reader, boundary);
    }
    for (size_t k = 0; k < sizeof ALL_KEYS / sizeof *ALL_KEYS; k++) {
        if (type < 0)
            key_entry(reader, ALL_KEYS[k], KEY_OPTIONAL);
        key_refuse(reader, ALL_KEYS[k], "type");
    }
    keys_end(reader);
}

static void check_partner(Document *document, const Case *setup, const CaseBoundary *boundary)
{
    for (int b = 0; b < setup->boundary_count; b++) {
        const CaseBoundary *other = &setup->boundaries[b];
        const char *problem = NULL;
        if (strcmp(other->name, boundary->partner) != 0) {
            if (other < boundary && other->partner && !strcmp(other->partner, boundary->partner))
                problem = "is already the partner of another boundary";
        } else if (other == boundary) {
            problem = "is the boundary itself; leave the key out to use the mesh's own links";
        } else if (other->type != BOUNDARY_PERIODIC) {
            problem = "is not periodic";
        } else if (other->partner && strcmp(other->partner, boundary->name) != 0) {
            problem = "names another partner";
        }
        if (problem) {
            document_error(document, boundary->line, "the partner \"%.80s\" of \"%.80s\" %s",
                           boundary->partner, boundary->name, problem);
            return;
        }
    }
}

/* --set on a boundary that the file lacks is more often a misspelling than a new boundary. */
static bool is_misspelt_override(Document *document, const Section *section, const Case *setup)
{
    if (section->line > 0 || section_find(section, "type") || setup->boundary_count == 0)
        return false;
    const char **names = NEW(const char *, setup->boundary_count);
    for (int b = 0; b < setup->boundary_count; b++)
        names[b] = setup->boundaries[b].name;
    char *advice = suggest_word(section->name, names, setup->boundary_count);
    document_error(document, 0, "--set: the case has no boundary \"%.80s\"; %s", section->name,
                   advice);
    free(advice);
    free(names);
    return true;
}

void case_read_boundaries(KeyReader *reader, Case *setup)
{
    Document *document = reader->document;
    setup->boundaries = NEW(CaseBoundary, document->section_count);
    for (int s = 0; s < document->section_count; s++) {
        Section *section = document->sections[s];
        if (section->name && !is_misspelt_override(document, section, setup))
            read_boundary(reader, section, &setup->boundaries[setup->boundary_count++]);
    }
    for (int b = 0; b < setup->boundary_count; b++)
        if (setup->boundaries[b].partner)
            check_partner(document, setup, &setup->boundaries[b]);
}
