/* The tables that only gsis-probe needs; the others are in libgsis/solution/survey.h. */
#include "gsis-probe/probe.h"

#include "libgsis/base/memory.h"
#include "libgsis/base/text.h"
#include "libgsis/solution/sampler.h"
#include "libgsis/velocities/velocities.h"

#include <stdlib.h>
#include <string.h>

Table *probe_boundaries(const Probe *probe)
{
    const Survey *survey = probe->survey;
    const Mesh *mesh = survey->mesh;
    Table *table = table_new(survey->name, (size_t)mesh->boundary_count);
    Column *names = table_add(table, "boundary", "");
    for (int b = 0; b < mesh->boundary_count; b++) {
        const MeshBoundary *boundary = &mesh->boundaries[b];
        double area = 0;
        for (Index i = 0; i < boundary->face_count; i++)
            area += survey_area(survey, boundary->faces[i]);
        const Entry entries[] = {
            {"faces", "", boundary->face_count},
            {"area", survey_is_planar(survey) ? "m" : "m^2", area},
        };
        table_set_text(table, names, (size_t)b, boundary->name);
        TABLE_PUT_ROW(table, (size_t)b, entries);
    }
    return table;
}

/* The column of names holds each boundary's number too, which a .vtu file takes instead. */
Table *probe_walls(const Probe *probe)
{
    const Mesh *mesh = probe->survey->mesh;
    int *owners = NEW(int, mesh->face_count);
    for (int b = mesh->boundary_count - 1; b >= 0; b--)
        for (Index i = 0; i < mesh->boundaries[b].face_count; i++)
            owners[mesh->boundaries[b].faces[i]] = b;
    const FaceList list = survey_faces(probe->survey, NULL);
    Table *surface = survey_surface(probe->survey, list);
    Table *table = table_new(surface->source, surface->rows);
    Column *names = table_add(table, "boundary", "");
    for (Index i = 0; i < list.count; i++) {
        table_set_text(table, names, (size_t)i, mesh->boundaries[owners[list.faces[i]]].name);
        names->numbers[i] = owners[list.faces[i]];
    }
    for (int k = 0; k < surface->column_count; k++)
        table_paste(table, 0, surface->columns[k], surface->rows);
    table_free(surface);
    free(list.faces);
    free(owners);
    return table;
}

Table *probe_velocities(const Probe *probe)
{
    VelocityGrid *grid = velocities_read(probe->bundle);
    Table *table = table_new(bundle_name(probe->bundle), (size_t)grid->count);
    for (int k = 0; k < grid->count; k++) {
        const Entry entries[] = {
            {"vx", "m/s", grid->velocity[k].x},
            {"vy", "m/s", grid->velocity[k].y},
            {"vz", "m/s", grid->velocity[k].z},
            {"weight", grid->space == VELOCITIES_PLANAR ? "m^2/s^2" : "m^3/s^3", grid->weight[k]},
        };
        TABLE_PUT_ROW(table, (size_t)k, entries);
    }
    velocities_free(grid);
    return table;
}

static void add_heat_flows(Table *table, const Survey *survey, const char *name,
                           const double *flows)
{
    const size_t count = (size_t)survey->mesh->boundary_count;
    for (size_t b = 0; b < count; b++) {
        char *title = string_format("%s.%s", name, survey->mesh->boundaries[b].name);
        Column *column = table_add(table, title, survey_is_planar(survey) ? "W/m" : "W");
        for (size_t row = 0; row < table->rows; row++)
            column->numbers[row] = flows[row * count + b];
        free(title);
    }
}

Table *probe_history(const Probe *probe)
{
    const History *history = &probe->survey->solution->history;
    if (history->length == 0)
        fail(STATUS_BAD_INPUT, "%s has no history: its run ended before the first iteration",
             probe->survey->name);
    Table *table = table_new(probe->survey->name, (size_t)history->length);
    for (size_t row = 0; row < table->rows; row++) {
        const Entry entries[] = {
            {"iteration", "", history->iteration[row]},
            {"change", "", history->change[row]},
            {"mass_balance", "", history->mass_balance[row]},
            {"energy_balance", "", history->energy_balance[row]},
            {"seconds", "", history->seconds[row]},
        };
        TABLE_PUT_ROW(table, row, entries);
    }
    add_heat_flows(table, probe->survey, "Q_out", history->heat_out);
    add_heat_flows(table, probe->survey, "Q_out_kinetic", history->heat_out_kinetic);
    memcpy(table_add(table, "momentum_balance", "")->numbers, history->momentum_balance,
           table->rows * sizeof(double));
    return table;
}

Vec3 probe_parse_point(const char *text)
{
    Vec3 point = vec3(0, 0, 0);
    const char *at = number_scan(text, &point.x);
    int count = 1;
    for (; at && count < 3 && *at == ','; count++)
        at = number_scan(at + 1 + strspn(at + 1, " "), &point.at[count]);
    if (!at || *at || count < 2)
        fail(STATUS_BAD_INPUT, "\"%s\" is not a point; write X,Y or X,Y,Z in metres", text);
    return point;
}

static void drop_points_outside(Table *table, const Probe *probe)
{
    const Column *rho = table_require(table, "rho");
    bool *inside = NEW(bool, table->rows);
    for (size_t row = 0; row < table->rows; row++)
        inside[row] = !isnan(rho->numbers[row]);
    table_keep_rows(table, inside);
    free(inside);
    if (table->rows == 0) {
        const Bounds extent = survey_extent(probe->survey);
        table_free(table);
        fail(STATUS_BAD_INPUT,
             "no point of the line from %s to %s is in the gas; the mesh of %s spans "
             "%g,%g,%g to %g,%g,%g",
             probe->arguments[0], probe->arguments[1], probe->survey->name, extent.low.x,
             extent.low.y, extent.low.z, extent.high.x, extent.high.y, extent.high.z);
    }
    if (table->rows < (size_t)probe->points)
        warning("%zu of the line's %d points are outside the gas and are left out",
                (size_t)probe->points - table->rows, probe->points);
}

Table *probe_line(const Probe *probe)
{
    const Vec3 from = probe_parse_point(probe->arguments[0]);
    const Vec3 to = probe_parse_point(probe->arguments[1]);
    Table *table = table_new(probe->survey->name, (size_t)probe->points);
    Column *distance = table_add(table, "s", "m");
    Sampler *sampler = sampler_new(probe->survey);
    for (int i = 0; i < probe->points; i++) {
        const double share = i == 0 ? 0 : (double)i / (probe->points - 1);
        distance->numbers[i] = share * vec3_norm(vec3_sub(to, from));
        sampler_put_row(sampler, table, (size_t)i, vec3_step(from, share, vec3_sub(to, from)));
    }
    sampler_free(sampler);
    drop_points_outside(table, probe);
    return table;
}
