/* Reads a case, section by section. Its checks against a mesh are in mesh.c. */
#include "libgsis/case/case.h"

#include "libgsis/base/memory.h"
#include "libgsis/base/text.h"
#include "libgsis/case/profile.h"
#include "libgsis/case/sections.h"
#include "libgsis/ini/syntax.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>

static const char *const RULE_NAMES[] = {
    [RULE_AUTO] = "auto",
    [RULE_UNIFORM] = "uniform",
    [RULE_GAUSS_HERMITE] = "gauss-hermite",
    [RULE_HALF_RANGE] = "half-range",
    [RULE_POLAR] = "polar",
    NULL,
};

static const KeyRange RAREFACTION_RANGE = {QUANTITY_PLAIN, 1e-12, 1e12};

UnitScales case_unit_scales(const Case *setup)
{
    const Reference *reference = &setup->reference;
    const double mass = gas_mass(&setup->gas);
    return (UnitScales){{
        [SCALE_L] = reference->length,
        [SCALE_RHO0] = reference->density,
        [SCALE_N0] = mass > 0 ? reference->density / mass : 0,
        [SCALE_T0] = reference->temperature,
        [SCALE_P0] = reference->pressure,
        [SCALE_C0] = reference->thermal_speed,
        [SCALE_Q0] = reference->pressure * reference->thermal_speed,
        [SCALE_U0] = reference->speed,
        [SCALE_MOLECULE] = mass,
    }};
}

const char *rule_name(Rule rule)
{
    return RULE_NAMES[rule];
}

/* The first choice is the default. Stand-ins for wrong values keep an error from causing others. */
static int choose(KeyReader *reader, const char *key, const char *const *choices)
{
    const int choice = key_choice(reader, key, choices[0], choices);
    return choice < 0 ? 0 : choice;
}

static void read_gas(KeyReader *reader, Case *setup)
{
    gas_read(reader, &setup->gas);
}

static void read_domain(KeyReader *reader, Case *setup)
{
    setup->geometry =
        (Geometry)choose(reader, "geometry", (const char *[]){"planar", "axisymmetric", NULL});
}

static void read_rarefaction(KeyReader *reader, const Gas *gas, Reference *state)
{
    enum { KNUDSEN, DELTA, NUMBER_DENSITY, DENSITY, PRESSURE };
    static const char *const keys[] = {"knudsen", "delta",    "number_density",
                                       "density", "pressure", NULL};
    const KeyRange ranges[] = {RAREFACTION_RANGE, RAREFACTION_RANGE,
                               (KeyRange){QUANTITY_NUMBER_DENSITY, 1e-6, 1e33}, DENSITY_RANGE,
                               PRESSURE_RANGE};
    int given = key_one_of(reader, keys);
    if (given < 0)
        document_error(reader->document, reader->section->line,
                       "[reference] needs one of knudsen, delta, number_density, density and "
                       "pressure");
    double value = 1;
    if (given < 0 || !key_number(reader, keys[given], KEY_REQUIRED, ranges[given], &value))
        given = KNUDSEN;

    const double rt = gas_constant(gas) * state->temperature;
    const double pressure_at_kn_1 =
        gas_viscosity(gas, state->temperature) * sqrt(0.5 * M_PI * rt) / state->length;
    if (given == KNUDSEN || given == DELTA) {
        state->knudsen = given == KNUDSEN ? value : 0.5 * sqrt(M_PI) / value;
        state->pressure = pressure_at_kn_1 / state->knudsen;
    } else {
        const double factor = given == DENSITY ? rt : BOLTZMANN * state->temperature;
        state->pressure = given == PRESSURE ? value : factor * value;
        state->knudsen = pressure_at_kn_1 / state->pressure;
    }
    state->density = given == DENSITY ? value : state->pressure / rt;
}

static void read_stream(KeyReader *reader, Case *setup)
{
    Reference *state = &setup->reference;
    if (key_one_of(reader, (const char *[]){"mach", "speed", NULL}) == 1) {
        key_number(reader, "speed", KEY_REQUIRED,
                   (KeyRange){QUANTITY_SPEED, 0, VELOCITY_RANGE.most}, &state->speed);
    } else {
        double mach = 0;
        key_number(reader, "mach", "0", (KeyRange){QUANTITY_PLAIN, 0, 100}, &mach);
        state->speed = mach * sqrt(gas_gamma(&setup->gas)) * state->thermal_speed;
    }
    if (key_direction(reader, "direction", "1 0 0", &state->direction) &&
        setup->geometry == GEOMETRY_AXISYMMETRIC &&
        (state->direction.y != 0 || state->direction.z != 0))
        entry_error(reader->document, section_find(reader->section, "direction"),
                    "an axisymmetric stream must blow along the x axis");
}

/* By default a quarter turn from the stream about z; y for a stream along z. */
static Vec3 read_lift(KeyReader *reader, Vec3 stream)
{
    const double length = hypot(stream.x, stream.y);
    const Vec3 usual = length > 0 ? vec3(-stream.y / length, stream.x / length, 0) : vec3(0, 1, 0);
    Vec3 given = usual;
    if (!key_direction(reader, "lift_direction", KEY_OPTIONAL, &given))
        return usual;
    const Vec3 across = vec3_across(given, stream);
    if (vec3_norm(across) > 1e-6)
        return vec3_unit(across);
    entry_error(reader->document, section_find(reader->section, "lift_direction"),
                "this lies along the stream; lift is across it");
    return usual;
}

/* An angle of attack turns the stream towards the lift, and the lift with it. */
static void read_loads(KeyReader *reader, Case *setup)
{
    CaseLoads *loads = &setup->loads;
    const Vec3 stream = setup->reference.direction;
    const Vec3 lift = loads->lift = read_lift(reader, stream);
    double angle = 0;
    key_number(reader, "angle_of_attack", KEY_OPTIONAL, (KeyRange){QUANTITY_ANGLE, -360, 360},
               &angle);
    if (angle != 0 && setup->geometry == GEOMETRY_AXISYMMETRIC) {
        entry_error(reader->document, section_find(reader->section, "angle_of_attack"),
                    "an axisymmetric stream must blow along the x axis");
    } else if (angle != 0) {
        const double cosine = fmod(angle + 90, 180) == 0 ? 0 : cos(angle * M_PI / 180);
        const double sine = fmod(angle, 180) == 0 ? 0 : sin(angle * M_PI / 180);
        setup->reference.direction = vec3_step(vec3_scale(cosine, stream), sine, lift);
        loads->lift = vec3_step(vec3_scale(cosine, lift), -sine, stream);
    }
    key_vector(reader, "centre", KEY_OPTIONAL, 2, (KeyRange){QUANTITY_LENGTH, -1e12, 1e12},
               &loads->centre);
    loads->ambient_pressure = setup->reference.pressure;
    key_number(reader, "ambient_pressure", KEY_OPTIONAL, (KeyRange){QUANTITY_PRESSURE, 0, 1e12},
               &loads->ambient_pressure);
}

/* Each key may be given in the scales that come before it. */
static void read_reference(KeyReader *reader, Case *setup)
{
    Reference *state = &setup->reference;
    setup->reference_line = reader->section->line;
    if (!key_number(reader, "length", KEY_REQUIRED, (KeyRange){QUANTITY_LENGTH, 1e-12, 1e12},
                    &state->length))
        state->length = 1;
    reader->scales = case_unit_scales(setup);
    if (!key_number(reader, "temperature", KEY_REQUIRED, TEMPERATURE_RANGE, &state->temperature))
        state->temperature = 300;
    state->thermal_speed = sqrt(gas_constant(&setup->gas) * state->temperature);
    reader->scales = case_unit_scales(setup);
    read_rarefaction(reader, &setup->gas, state);
    reader->scales = case_unit_scales(setup);
    read_stream(reader, setup);
    key_number(reader, "area", KEY_OPTIONAL, (KeyRange){QUANTITY_AREA, 1e-24, 1e24}, &state->area);
    read_loads(reader, setup);
}

static void read_grid_extent(KeyReader *reader, CaseVelocities *grid)
{
    const KeyRange range = {QUANTITY_GRID_SPEED, -1000, 1000};
    grid->point_count = key_integers(reader, "points", 2, MAX_AXIS_POINTS, grid->points);
    if (grid->rule != RULE_POLAR)
        grid->min_count = key_vector(reader, "min", KEY_OPTIONAL, 1, range, &grid->min);
    grid->max_count = key_vector(reader, "max", KEY_OPTIONAL, 1, range, &grid->max);
    for (int d = 0; d < 3; d++) {
        const int low = grid->min_count == 1 ? 0 : d;
        const int high = grid->max_count == 1 ? 0 : d;
        if (low < grid->min_count && high < grid->max_count &&
            grid->min.at[low] >= grid->max.at[high]) {
            entry_error(reader->document, section_find(reader->section, "max"),
                        "each number must be above that of min");
            return;
        }
    }
}

static void read_velocities(KeyReader *reader, Case *setup)
{
    static const char *const extent_keys[] = {"points", "min", "max"};
    CaseVelocities *grid = &setup->velocities;
    grid->line = reader->section->line;
    const char *fallback = RULE_NAMES[RULE_AUTO];
    for (int k = 0; k < 3; k++)
        if (section_find(reader->section, extent_keys[k]))
            fallback = RULE_NAMES[RULE_UNIFORM];
    const int rule = key_choice(reader, "rule", fallback, RULE_NAMES);
    grid->rule = rule < 0 ? RULE_UNIFORM : (Rule)rule;
    if (grid->rule != RULE_AUTO)
        read_grid_extent(reader, grid);
    for (int k = 0; k < 3; k++) {
        key_refuse(reader, extent_keys[k], "rule");
        key_entry(reader, extent_keys[k], KEY_OPTIONAL); /* for "did you mean" */
    }
    grid->trim = key_switch(reader, "trim", "yes");
    key_number(reader, "refine", "1", (KeyRange){QUANTITY_PLAIN, 0.1, 100}, &grid->refine);
}

static bool is_auto(KeyReader *reader, const char *key)
{
    const KeyEntry *entry = key_entry(reader, key, KEY_OPTIONAL);
    return !entry || strcasecmp(entry->value, "auto") == 0;
}

static void read_solver(KeyReader *reader, Case *setup)
{
    CaseSolver *solver = &setup->solver;
    solver->method = (Method)choose(reader, "method", (const char *[]){"gsis", "cis", NULL});
    solver->tolerance = 1e-6;
    solver->auto_tolerance = is_auto(reader, "tolerance");
    if (!solver->auto_tolerance)
        key_number(reader, "tolerance", KEY_REQUIRED, (KeyRange){QUANTITY_PLAIN, 1e-30, 0.5},
                   &solver->tolerance);
    key_integer(reader, "order", "2", 1, 2, &solver->order);
    key_integer(reader, "max_iterations", solver->method == METHOD_CIS ? "100000" : "200", 1,
                INT_MAX / 2, &solver->max_iterations);
    solver->precision =
        (Precision)choose(reader, "precision", (const char *[]){"auto", "single", "double", NULL});
    solver->storage = (Storage)choose(reader, "storage", (const char *[]){"none", "full", NULL});
    solver->synthetic =
        (SyntheticForm)choose(reader, "synthetic", (const char *[]){"blended", "paper", NULL});
    if (!is_auto(reader, "mesh_parts"))
        key_integer(reader, "mesh_parts", KEY_REQUIRED, 1, 1000000, &solver->mesh_parts);
    key_number(reader, "checkpoint_interval", "300", (KeyRange){QUANTITY_TIME, 0, 1e9},
               &solver->checkpoint_interval);
    key_number(reader, "mean_density", KEY_OPTIONAL, DENSITY_RANGE, &solver->mean_density);
}

/* In the order of their dependence on each other. */
static const struct {
    const char *kind;
    void (*read)(KeyReader *reader, Case *setup);
} SECTIONS[] = {
    {"gas", read_gas},
    {"domain", read_domain},
    {"reference", read_reference},
    {"velocities", read_velocities},
    {"solver", read_solver},
};
enum { SECTION_COUNT = sizeof SECTIONS / sizeof *SECTIONS };

static void check_section_kind(Document *document, const Section *section)
{
    const char *kinds[SECTION_COUNT + 1] = {[SECTION_COUNT] = "boundary NAME"};
    for (int k = 0; k < SECTION_COUNT; k++) {
        kinds[k] = SECTIONS[k].kind;
        if (section->name || section->rows || strcmp(section->kind, kinds[k]) == 0)
            return;
    }
    char *word = string_format("%.*s", (int)strcspn(section->kind, " "), section->kind);
    const bool like_boundary = text_closest(word, (const char *[]){"boundary"}, 1) != NULL;
    char *advice = suggest_word(like_boundary ? "boundary" : word, kinds, SECTION_COUNT + 1);
    document_error(document, section->line, "%sunknown section [%.80s]; %s",
                   section->line > 0 ? "" : "--set: ", section->kind, advice);
    free(advice);
    free(word);
}

static Case *read_document(Document *document)
{
    Case *setup = NEW(Case, 1);
    setup->path = string_copy(document->path);
    size_t size = 0;
    char *tables = NULL;
    size_t tables_size = 0;
    KeyReader reader = {document, .text = open_memstream(&setup->text, &size),
                        .tables = open_memstream(&tables, &tables_size)};
    if (!reader.text || !reader.tables)
        fail(STATUS_SYSTEM, "out of memory while reading %s", document->path);
    (void)fprintf(reader.text, "# The case as it was read, in SI units and with its defaults.\n");

    for (int s = 0; s < document->section_count; s++)
        check_section_kind(document, document->sections[s]);
    for (int k = 0; k < SECTION_COUNT; k++) {
        keys_begin(&reader, document_section(document, SECTIONS[k].kind));
        SECTIONS[k].read(&reader, setup);
        reader.scales = case_unit_scales(setup);
        keys_end(&reader);
    }
    case_read_boundaries(&reader, setup);
    if (fclose(reader.tables) != 0 || fputs(tables, reader.text) == EOF || fclose(reader.text) != 0)
        fail(STATUS_SYSTEM, "out of memory while reading %s", document->path);
    free(tables);
    return setup;
}

_Noreturn static void refuse_other_file(const char *path, const char *what)
{
    fail(STATUS_BAD_INPUT,
         "%s is %s, not a case file; the order is: mesh2gsis MESH | vgrid CASE | gsis-solve CASE",
         path, what);
}

static bool names_a_mesh(const char *path)
{
    static const char *const endings[] = {".msh", ".geo", ".su2", ".unv", ".cgns", ".med", ".stl"};
    const char *ending = strrchr(path, '.');
    for (size_t k = 0; ending && k < sizeof endings / sizeof *endings; k++)
        if (strcasecmp(ending, endings[k]) == 0)
            return true;
    return false;
}

static Case *parse(const char *path, const char *text, bool is_file, int override_count,
                   const char *const *overrides)
{
    Document *document = document_parse(path, text);
    document->may_read_files = is_file;
    if (document->section_count == 0 && document->error_count > 0 && !strchr(text, '[')) {
        document_free(document);
        refuse_other_file(path, "a text with no [section]");
    }
    for (int k = 0; k < override_count; k++)
        document_override(document, overrides[k]);
    Case *setup = read_document(document);
    const int errors = document_report(document);
    document_free(document);
    if (errors > 0) {
        case_free(setup);
        fail(STATUS_BAD_INPUT, "%s: %d error%s in the case; gsis-case(5) describes its keys", path,
             errors, errors == 1 ? "" : "s");
    }
    return setup;
}

Case *case_parse(const char *path, const char *text, int override_count,
                 const char *const *overrides)
{
    return parse(path, text, false, override_count, overrides);
}

Case *case_read(const char *path, int override_count, const char *const *overrides)
{
    return case_read_copy(path, text_source_name(path), override_count, overrides);
}

Case *case_read_copy(const char *path, const char *name, int override_count,
                     const char *const *overrides)
{
    if (names_a_mesh(name))
        refuse_other_file(name, "a mesh");
    const Bytes bytes = bytes_read(path, MAX_CASE_BYTES);
    if (bytes_are_hdf5(bytes))
        refuse_other_file(name, "a bundle");
    if (strncmp(bytes.data, "$MeshFormat", strlen("$MeshFormat")) == 0)
        refuse_other_file(name, "a mesh");
    char *text = text_decode(name, bytes);
    free(bytes.data);
    Case *setup = parse(name, text, true, override_count, overrides);
    free(text);
    return setup;
}

void case_free(Case *setup)
{
    if (!setup)
        return;
    for (int b = 0; b < setup->boundary_count; b++) {
        free(setup->boundaries[b].name);
        free(setup->boundaries[b].partner);
        for (int k = 0; k < setup->boundaries[b].profile_count; k++)
            profile_release(&setup->boundaries[b].profiles[k]);
        free(setup->boundaries[b].profiles);
    }
    free(setup->faces.rows);
    free(setup->boundaries);
    free(setup->text);
    free(setup->path);
    free(setup);
}
