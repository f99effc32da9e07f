/* Decides how the two inputs meet, and brings them to tables with the columns to check. */
#include "gsis-compare/compare.h"

#include "gsis-compare/derived.h"
#include "libgsis/base/memory.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

/* The table that stands for a solution. */
typedef enum { SUBJECT_FIELD, SUBJECT_SURFACE, SUBJECT_TOTALS } Subject;

void comparison_check(const Comparison *comparison)
{
    const char *mirror = comparison->mirror;
    if (mirror && mirror[strspn(mirror, "xyz,")])
        fail(STATUS_BAD_INPUT, "--mirror takes coordinates, such as y or y,z, not \"%s\"", mirror);
    check_maps(comparison);
    check_ranges(comparison);
}

bool means_position(const char *by)
{
    return name_is_listed(by, " position x,y x,y,z ");
}

/* Whether a column is there, or will be once the formulas are applied. */
static bool will_have(const Comparison *comparison, const Source *source, const char *name)
{
    return is_mapped(comparison, name) || source->survey || table_find_loosely(source->table, name);
}

static bool checks_one_of(const Comparison *comparison, const char *list)
{
    for (int k = 0; k < comparison->check_count; k++)
        if (name_is_listed(comparison->checks[k].column, list))
            return true;
    return false;
}

static bool checks_totals(const Comparison *comparison)
{
    return checks_one_of(comparison,
                         " mass_out Q_out Q_out_kinetic work_out Fx Fy Fz Cd Cl Mx My Mz ");
}

static const char *choose_key(const Comparison *comparison)
{
    const Source *reference = &comparison->reference;
    const Source *result = &comparison->result;
    if (comparison->by)
        return means_position(comparison->by) ? NULL : comparison->by;
    if ((reference->survey || result->survey) && checks_totals(comparison))
        return "boundary";
    const char *first = reference->table ? reference->table->columns[0]->name : "x";
    const bool in_space =
        reference->is_dump || result->is_dump || result->survey || strcasecmp(first, "x") == 0;
    const bool placed = will_have(comparison, reference, "y") && will_have(comparison, result, "y");
    if (in_space && placed && !checks_one_of(comparison, " y Y "))
        return NULL;
    if (reference->is_dump || !reference->table)
        fail(STATUS_BAD_INPUT, "the two inputs do not both have x and y; say which column to match "
                               "rows by, with --by");
    for (int k = 0; k < comparison->check_count; k++)
        if (table_find_loosely(reference->table, comparison->checks[k].column) ==
            reference->table->columns[0])
            fail(STATUS_BAD_INPUT,
                 "%s would be checked against itself, as the first column of %s; say which column "
                 "to match rows by, with --by",
                 first, reference->name);
    return first;
}

static bool is_surface_table(const Source *source)
{
    return source->table && table_find(source->table, "nx");
}

static Subject choose_subject(const Comparison *comparison)
{
    const char *key = comparison->key;
    if (key && strcasecmp(key, "boundary") == 0)
        return SUBJECT_TOTALS;
    if (comparison->boundary || is_surface_table(&comparison->reference) ||
        is_surface_table(&comparison->result) || (key && strcasecmp(key, "theta_deg") == 0) ||
        checks_one_of(comparison,
                      " tau q T_w rho_w Cp Cf Ch tau_x tau_y tau_z mass_flux q_kinetic "))
        return SUBJECT_SURFACE;
    if (key)
        fail(STATUS_BAD_INPUT,
             "a solution's field has no single value for each %s; match by position (with "
             "--map y=0, say), name a --boundary, or pipe in a table from gsis-probe",
             key);
    return SUBJECT_FIELD;
}

static double farthest(const Mesh *mesh, Vec3 centre, const Index *nodes, int count)
{
    double radius = 0;
    for (int k = 0; k < count; k++)
        radius = fmax(radius, vec3_norm(vec3_sub(mesh->nodes[nodes[k]], centre)));
    return radius;
}

static Table *surface_with_radii(const Survey *survey, const char *boundary)
{
    const FaceList list = survey_faces(survey, boundary);
    Table *table = survey_surface(survey, list);
    Column *radius = table_add(table, RADIUS_COLUMN, "m");
    for (Index i = 0; i < list.count; i++) {
        const MeshFace *face = &survey->mesh->faces[list.faces[i]];
        radius->numbers[i] = farthest(survey->mesh, face->centre, face->nodes, face->node_count);
    }
    free(list.faces);
    return table;
}

static Table *cells_with_radii(const Survey *survey)
{
    Table *table = survey_cells(survey);
    Column *radius = table_add(table, RADIUS_COLUMN, "m");
    for (Index i = 0; i < survey->mesh->cell_count; i++) {
        const MeshCell *cell = &survey->mesh->cells[i];
        radius->numbers[i] = farthest(survey->mesh, cell->centre, cell->nodes, cell->node_count);
    }
    return table;
}

static void make_table(const Comparison *comparison, Source *source, Subject subject)
{
    if (!source->survey)
        return;
    if (subject == SUBJECT_TOTALS)
        source->table = survey_totals(source->survey);
    else if (subject == SUBJECT_SURFACE)
        source->table = surface_with_radii(source->survey, comparison->boundary);
    else
        source->table = cells_with_radii(source->survey);
    if (comparison->reduced)
        survey_reduce(source->survey, source->table);
}

static void drop_rows_without_position(Table *table)
{
    if (!table_find_loosely(table, "x") || !table_find_loosely(table, "y"))
        fail(STATUS_BAD_INPUT,
             "%s needs the columns x and y to be matched by position, and has %s; supply them with "
             "--map, such as --map y=0, or choose a column with --by",
             table->source, table_names(table).text);
    const VectorColumns position = table_positions(table);
    for (int d = 0; d < 3; d++)
        if (position.at[d])
            (void)numeric_column(table, position.at[d]->name);
    bool *keep = NEW(bool, table->rows);
    for (size_t row = 0; row < table->rows; row++)
        keep[row] = isfinite(vec3_norm(table_vector(position, row)));
    const size_t rows = table->rows;
    table_keep_rows(table, keep);
    if (table->rows < rows)
        warning("%s: rows with no position are left out: %zu", table->source, rows - table->rows);
    free(keep);
}

/* Against a planar solution, which is the same at every z, a dump can do without. */
static void require_depth(const Source *source, const Source *other)
{
    if (source->is_dump && !table_find(source->table, "z") &&
        !(other->survey && survey_is_planar(other->survey)))
        fail(STATUS_BAD_INPUT,
             "%s is of a 3D run but has no %s, so its rows may share a position; dump that too, or "
             "average over z with --by x or --by y",
             source->name, table_find(source->table, "v1x") ? "v1z, v2z and v3z" : "zc");
}

static void take_sampled_values(Comparison *comparison)
{
    const Table *sampled = comparison->result.table;
    for (Check *check = comparison->checks; check < comparison->checks + comparison->check_count;
         check++) {
        const Column *column = numeric_column(sampled, check->column);
        check->actual = NEW(double, sampled->rows);
        memcpy(check->actual, column->numbers, sampled->rows * sizeof *check->actual);
    }
}

static bool units_differ(const Column *a, const Column *b)
{
    return a->unit && b->unit && *a->unit && *b->unit && strcmp(a->unit, b->unit) != 0;
}

/* No error, since metres and L are the same where L is 1 m. */
static void warn_of_key_units(const Comparison *comparison)
{
    const char *key = comparison->key ? comparison->key : "x";
    const Column *expected = table_require(comparison->reference.table, key);
    const Column *actual = table_require(comparison->result.table, key);
    if (units_differ(expected, actual))
        warning("%s is in %s in %s, and in %s in %s", key, expected->unit,
                comparison->reference.name, actual->unit, comparison->result.name);
}

static void take_expected_values(const Comparison *comparison, Check *check)
{
    const Column *expected = numeric_column(comparison->reference.table, check->column);
    const Column *actual = table_require(comparison->result.table, check->column);
    const Column *error = error_column(comparison->reference.table, expected->name);
    check->expected = expected->numbers;
    check->error = error ? error->numbers : NULL;
    check->unit = actual->unit ? actual->unit : expected->unit;
    if (!check->unit)
        check->unit = survey_unit_of(actual->name, comparison->reduced);
    if (units_differ(expected, actual))
        fail(STATUS_BAD_INPUT, "%s is in %s in %s, and in %s in %s", check->column, expected->unit,
             comparison->reference.name, actual->unit, comparison->result.name);
}

void comparison_match(Comparison *comparison)
{
    Source *reference = &comparison->reference;
    Source *result = &comparison->result;
    const char *chosen = choose_key(comparison);
    const char *key = comparison->key = chosen ? string_copy(chosen) : NULL;
    const bool has_solution = reference->survey || result->survey;
    if (comparison->boundary && !has_solution)
        fail(STATUS_BAD_INPUT, "--boundary needs a solution bundle, and both inputs are tables");
    if (comparison->mirror && key)
        fail(STATUS_BAD_INPUT, "--mirror is for matching by position, not by %s", key);
    const Subject subject = has_solution ? choose_subject(comparison) : SUBJECT_FIELD;
    const char **unknown = NEW(const char *, comparison->maps.count);
    make_table(comparison, reference, subject);
    apply_maps(comparison, reference->table, unknown);
    const bool sampled = result->survey && subject == SUBJECT_FIELD;
    if (!sampled) {
        make_table(comparison, result, subject);
        apply_maps(comparison, result->table, unknown);
    }
    if (!key) {
        drop_rows_without_position(reference->table);
        require_depth(reference, result);
    }
    keep_ranges(comparison, reference->table);

    if (key) {
        match_by_key(comparison);
    } else if (sampled) {
        result->table = sample_at_reference(comparison);
        apply_maps(comparison, result->table, unknown);
        take_sampled_values(comparison);
    } else {
        drop_rows_without_position(result->table);
        require_depth(result, reference);
        match_in_cloud(comparison);
    }
    warn_of_key_units(comparison);
    warn_of_length_units(comparison);
    for (int k = 0; k < comparison->check_count; k++)
        take_expected_values(comparison, &comparison->checks[k]);
    free(unknown);
}
