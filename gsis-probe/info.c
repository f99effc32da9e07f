/* The table of keys and values that describes a bundle. */
#include "gsis-probe/probe.h"

#include "libgsis/base/memory.h"
#include "libgsis/base/text.h"
#include "libgsis/velocities/velocities.h"

#include <stdlib.h>
#include <string.h>

enum { MOST_FACTS = 64 }; /* besides the commands */

typedef struct {
    Table *table;
    Column *keys, *values;
    size_t count;
} Facts;

static void add_number(Facts *facts, const char *key, double value)
{
    table_set_text(facts->table, facts->keys, facts->count, key);
    facts->values->numbers[facts->count++] = value;
}

static void add_text(Facts *facts, const char *key, const char *value)
{
    table_set_text(facts->table, facts->values, facts->count, value);
    add_number(facts, key, NAN);
}

static void add_mesh(Facts *facts, const Probe *probe)
{
    const Survey *survey = probe->survey;
    const Mesh *mesh = survey->mesh;
    double volume = 0;
    for (Index i = 0; i < mesh->cell_count; i++)
        volume += survey_volume(survey, i);
    if (probe->reduced)
        volume /= pow(survey->setup->reference.length, survey_is_planar(survey) ? 2 : 3);
    add_number(facts, "dimension", mesh->dimension);
    add_number(facts, "cells", mesh->cell_count);
    add_number(facts, "volume", volume);
    add_number(facts, "faces", mesh->face_count);
    add_number(facts, "nodes", mesh->node_count);
    add_number(facts, "boundaries", mesh->boundary_count);
}

static void add_velocities(Facts *facts, const Probe *probe)
{
    VelocityGrid *grid = velocities_read(probe->bundle);
    if (!probe->survey)
        add_number(facts, "dimension", grid->space == VELOCITIES_SPATIAL ? 3 : 2);
    add_number(facts, "velocities", grid->count);
    add_text(facts, "velocity_grid", grid->description);
    velocities_free(grid);
}

static void add_run(Facts *facts, const Solution *solution)
{
    const History *history = &solution->history;
    add_number(facts, "iterations", solution->iterations);
    add_number(facts, "resumed_at", solution->resumed_at);
    add_text(facts, "converged", solution->converged ? "yes" : "no");
    if (history->length > 0) {
        add_number(facts, "change", history->change[history->length - 1]);
        add_number(facts, "mass_balance", history->mass_balance[history->length - 1]);
        add_number(facts, "energy_balance", history->energy_balance[history->length - 1]);
    }
    add_number(facts, "seconds", solution->seconds);
    add_number(facts, "seconds_kinetic", solution->seconds_kinetic);
    add_number(facts, "seconds_synthetic", solution->seconds_synthetic);
    add_number(facts, "mesh_parts", solution->mesh_parts);
    add_number(facts, "velocity_groups", solution->velocity_groups);
    add_number(facts, "peak_memory", solution->peak_memory);
    if (history->length > 0 && !isnan(history->momentum_balance[history->length - 1]))
        add_number(facts, "momentum_balance", history->momentum_balance[history->length - 1]);
}

static void add_scales(Facts *facts, const Survey *survey)
{
    const Reference *reference = &survey->setup->reference;
    if (survey->mesh->dimension == 2)
        add_text(facts, "geometry", survey_is_planar(survey) ? "planar" : "axisymmetric");
    add_number(facts, "knudsen", reference->knudsen);
    add_number(facts, "delta", sqrt(M_PI) / (2 * reference->knudsen));
    const Scales scales = survey_scales(survey->setup);
    for (int k = 0; k < SCALE_COUNT; k++)
        add_number(facts, scales.at[k].name, scales.at[k].value);
    add_number(facts, "reference_area", reference->area);
    add_number(facts, "coefficient_speed", survey_coefficient_speed(survey));
}

static void add_commands(Facts *facts, char *history)
{
    int count = 0;
    for (char *line; (line = text_next_line(&history));) {
        if (!*line)
            continue;
        char *key = string_format("command_%d", ++count);
        add_text(facts, key, line);
        free(key);
    }
}

Table *probe_info(const Probe *probe)
{
    char *history = string_copy(bundle_history(probe->bundle));
    size_t room = MOST_FACTS;
    for (const char *c = history; *c; c++)
        room += *c == '\n';
    Facts facts = {.table = table_new(bundle_name(probe->bundle), room)};
    facts.keys = table_add(facts.table, "key", "");
    facts.values = table_add(facts.table, "value", NULL);
    if (probe->survey)
        add_mesh(&facts, probe);
    if (bundle_has(probe->bundle, PART_VELOCITIES))
        add_velocities(&facts, probe);
    if (probe->survey && probe->survey->solution) {
        add_run(&facts, probe->survey->solution);
        add_scales(&facts, probe->survey);
    }
    if (bundle_has(probe->bundle, PART_TABLE)) {
        Table *table = table_read(probe->bundle);
        add_number(&facts, "table_rows", (double)table->rows);
        add_number(&facts, "table_columns", table->column_count);
        table_free(table);
    }
    add_number(&facts, "format_version", FORMAT_VERSION); /* bundle_open takes no other */
    add_commands(&facts, history);
    free(history);
    facts.table->rows = facts.count;
    return facts.table;
}
