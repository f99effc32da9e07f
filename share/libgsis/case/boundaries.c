/* The [boundary NAME] sections. */
#include "libgsis/base/memory.h"
#include "libgsis/case/profile.h"
#include "libgsis/case/sections.h"
#include "libgsis/ini/syntax.h"

#include <stdlib.h>
#include <string.h>

static void refuse_value(KeyReader *reader, const char *key, const char *reason)
{
    const KeyEntry *entry = section_find(reader->section, key);
    if (entry)
        entry_error(reader->document, entry, "%s", reason);
}

static void read_name(KeyReader *reader, const BoundaryKey *key, char **name)
{
    const KeyEntry *entry = key_entry(reader, key->name, key->fallback);
    if (!entry)
        return;
    const Section *other = document_boundary(reader->document, entry->value);
    *name = string_copy(other ? other->name : entry->value);
    char *quoted = quote_name(*name);
    (void)fprintf(reader->text, "%s = %s\n", key->name, quoted);
    free(quoted);
}

Profile *boundary_add_profile(CaseBoundary *boundary, const BoundaryKey *key, int component,
                              const KeyEntry *entry)
{
    boundary->profiles =
        reallocate(boundary->profiles, (size_t)boundary->profile_count + 1, sizeof(Profile));
    Profile *profile = &boundary->profiles[boundary->profile_count++];
    *profile = (Profile){key, component, string_format("%s = %.80s", entry->key, entry->value),
                         .line = entry->line};
    return profile;
}

static bool read_varying(KeyReader *reader, const BoundaryKey *key, CaseBoundary *boundary)
{
    const KeyEntry *entry = section_find(reader->section, key->name);
    if (!entry || !*entry->value || (key->form != FORM_NUMBER && key->form != FORM_VECTOR))
        return false;
    key_entry(reader, key->name, KEY_OPTIONAL);
    if (key->form == FORM_VECTOR) /* a stream's default does not stay in z */
        ((Vec3 *)((char *)boundary + key->offset))->z = 0;
    return read_table_key(reader, key, entry, boundary) ||
           read_formula_key(reader, key, entry, boundary);
}

static void read_keys(KeyReader *reader, const BoundaryKey *keys, CaseBoundary *boundary)
{
    for (const BoundaryKey *key = keys; key->name; key++) {
        void *member = (char *)boundary + key->offset;
        if (read_varying(reader, key, boundary))
            continue;
        if (key->form == FORM_NUMBER)
            key_number(reader, key->name, key->fallback, key->range, member);
        else if (key->form == FORM_VECTOR)
            key_vector(reader, key->name, key->fallback, 2, key->range, member);
        else if (key->form == FORM_DIRECTION)
            key_direction(reader, key->name, key->fallback, member);
        else
            read_name(reader, key, member);
    }
}

/* With a wrong choice, which is an error already, any keys pass. */
static void refuse_keys(KeyReader *reader, const BoundaryKey *keys, const char *cause, bool wrong)
{
    for (const BoundaryKey *key = keys; key->name; key++) {
        if (wrong)
            key_entry(reader, key->name, KEY_OPTIONAL);
        key_refuse(reader, key->name, cause);
    }
}

static void read_scattering(KeyReader *reader, CaseBoundary *wall)
{
    const char *names[MAX_BOUNDARY_KINDS] = {NULL};
    for (int k = 0; SCATTERINGS[k]; k++)
        names[k] = SCATTERINGS[k]->name;
    const int choice = key_choice(reader, "scattering", names[0], names);
    wall->scattering = SCATTERINGS[choice < 0 ? 0 : choice];
    read_keys(reader, wall->scattering->keys, wall);
    for (int k = 0; SCATTERINGS[k]; k++)
        refuse_keys(reader, SCATTERINGS[k]->keys, "scattering", choice < 0);
}

const char *wall_fault(const CaseBoundary *wall, const char **key)
{
    if (!wall->scattering)
        return NULL;
    *key = wall->scattering->keys->name;
    const Grip grip =
        grip_of(&(Condition){.specular = 1 - wall->accommodation,
                             .lobed = wall->scattering->reflect ? wall->scattering : NULL,
                             .normal = wall->normal_accommodation,
                             .tangential = wall->tangential_accommodation,
                             .energy = wall->energy_accommodation});
    if (grip.heat == 0 && wall->kind->supply)
        return "this must be above 0, or the gas cannot set the wall's temperature";
    if (grip.heat == 0 && grip.momentum == 0 && wall->scattering->reflect)
        return "such a wall is a mirror; give it scattering = maxwell and accommodation = 0";
    return NULL;
}

static void read_wall(KeyReader *reader, CaseBoundary *wall)
{
    static const char *const pumps[] = {"sticking", "pumping_speed", NULL};
    const int errors = reader->document->error_count;
    wall->axis = vec3(0, 0, 1);
    read_scattering(reader, wall);
    const int pump = key_one_of(reader, pumps);
    if (pump >= 0)
        section_remove(reader->section, pumps[1 - pump]);
    read_keys(reader, WALL_KEYS, wall);
    const char *key = NULL;
    const char *fault = wall_fault(wall, &key);
    if (fault && wall->profile_count == 0 && errors == reader->document->error_count)
        refuse_value(reader, key, fault);
}

static void read_keys_of_kind(KeyReader *reader, const Reference *reference, CaseBoundary *boundary)
{
    const BoundaryKind *kind = boundary->kind;
    if (kind->emits == EMITS_STREAM) {
        boundary->temperature = reference->temperature;
        boundary->pressure = reference->pressure;
        boundary->velocity = vec3_scale(reference->speed, reference->direction);
    }
    read_keys(reader, kind->keys, boundary);
    if (kind->wall)
        read_wall(reader, boundary);
}

static void check_geometry(KeyReader *reader, Geometry geometry, const CaseBoundary *boundary)
{
    if (geometry != GEOMETRY_AXISYMMETRIC) {
        if (boundary->kind->axis)
            refuse_value(reader, "type",
                         "an axis needs geometry = axisymmetric in [domain]; a mirror plane is "
                         "type = symmetry");
        return;
    }
    if (boundary->angular_velocity != 0)
        refuse_value(reader, "angular_velocity", "an axisymmetric case cannot have swirl");
    if (boundary->velocity.z != 0)
        refuse_value(reader, "velocity", "an axisymmetric case cannot have swirl");
    else if (boundary->kind->emits == EMITS_STREAM && boundary->velocity.y != 0)
        refuse_value(reader, "velocity", "an axisymmetric stream must blow along the x axis");
}

static void read_boundary(KeyReader *reader, const Case *setup, Section *section,
                          CaseBoundary *boundary)
{
    const char *names[MAX_BOUNDARY_KINDS] = {NULL};
    for (int k = 0; BOUNDARY_KINDS[k]; k++)
        names[k] = BOUNDARY_KINDS[k]->name;
    keys_begin(reader, section);
    const int type = key_choice(reader, "type", KEY_REQUIRED, names);
    *boundary =
        (CaseBoundary){.name = string_copy(section->name),
                       .line = section->line,
                       .kind = BOUNDARY_KINDS[type < 0 ? 0 : type],
                       .accommodation = 1,
                       .reference_rt = gas_constant(&setup->gas) * setup->reference.temperature};
    if (type >= 0) {
        read_keys_of_kind(reader, &setup->reference, boundary);
        check_geometry(reader, setup->geometry, boundary);
    }
    for (int k = 0; BOUNDARY_KINDS[k]; k++)
        refuse_keys(reader, BOUNDARY_KINDS[k]->keys, "type", type < 0);
    refuse_keys(reader, WALL_KEYS, "type", type < 0);
    refuse_keys(reader, (const BoundaryKey[]){{.name = "scattering"}, {0}}, "type", type < 0);
    for (int k = 0; SCATTERINGS[k]; k++)
        refuse_keys(reader, SCATTERINGS[k]->keys, "type", type < 0);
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
        } else if (!other->kind->periodic) {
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
            read_boundary(reader, setup, section, &setup->boundaries[setup->boundary_count++]);
    }
    for (int b = 0; b < setup->boundary_count; b++)
        if (setup->boundaries[b].partner)
            check_partner(document, setup, &setup->boundaries[b]);
}
