#include "libgsis/solution/accuracy.h"

#include "libgsis/base/memory.h"
#include "libgsis/math/scalar.h"

#include <stdlib.h>

/* A scale is at least these shares of the sum of the faces' magnitudes, of the largest like total
 * of any boundary, and of the molecules' flow one way. */
static const double OF_GROSS = 0.25, OF_LARGEST = 0.1, OF_ONE_WAY = 1e-7;

/* In a thin gas, shear makes heat flow and heat makes gas move. Flows below this share of what the
 * thermal speed would turn one into are side effects. */
static const double OF_OTHER_LOADS = 0.01;

typedef enum { LOAD_MASS, LOAD_HEAT, LOAD_FORCE, LOAD_TORQUE, LOAD_COUNT } Load;

typedef struct {
    double at[LOAD_COUNT];
} Loads;

static Loads magnitudes(BoundaryTotals sum)
{
    return (Loads){{fabs(sum.mass), fabs(sum.heat), vec3_norm(sum.force), vec3_norm(sum.torque)}};
}

static Load load_of(Total total)
{
    if (total >= TOTAL_FORCE && total < TOTAL_FORCE + 3)
        return LOAD_FORCE;
    if (total >= TOTAL_TORQUE && total < TOTAL_TORQUE + 3)
        return LOAD_TORQUE;
    return total == TOTAL_MASS ? LOAD_MASS : total == TOTAL_HEAT ? LOAD_HEAT : LOAD_COUNT;
}

static Loads least_scales(const Survey *survey, const MeshBoundary *boundary)
{
    const double R = gas_constant(&survey->setup->gas);
    Loads least = {0};
    for (Index i = 0; i < boundary->face_count; i++) {
        const Index face = boundary->faces[i];
        const FaceSolution *flow = survey_face(survey, face);
        const Loads gross = magnitudes(survey_face_totals(survey, face, flow));
        const double speed = sqrt(R * flow->temperature);
        const double mass = survey_area(survey, face) * fabs(flow->rho) * speed;
        const Loads one_way = {{mass, mass * speed * speed, mass * speed, 0}};
        for (Load load = 0; load < LOAD_COUNT; load++)
            least.at[load] += OF_GROSS * gross.at[load] + OF_ONE_WAY * one_way.at[load];
    }
    return least;
}

static const CaseBoundary *condition_of(const Survey *survey, int boundary)
{
    return survey_condition(survey, survey->mesh->boundaries[boundary].faces[0]);
}

/* A stream carries far more through the openings than a body takes, so they are left out. */
static Loads largest_loads(const Survey *survey)
{
    bool stream = false;
    for (int b = 0; b < survey->mesh->boundary_count; b++)
        stream |=
            condition_of(survey, b)->kind->open && vec3_norm(condition_of(survey, b)->velocity) > 0;
    Loads largest = {0};
    for (int b = 0; b < survey->mesh->boundary_count; b++) {
        const BoundaryKind *kind = condition_of(survey, b)->kind;
        const Loads loads = magnitudes(survey_sum(survey, &survey->mesh->boundaries[b]));
        for (Load load = 0; load < LOAD_COUNT && !kind->mirror && (kind->solid || !stream); load++)
            largest.at[load] = larger(largest.at[load], loads.at[load]);
    }
    return largest;
}

static Loads side_effects(const Survey *survey)
{
    Loads most = {0};
    for (int b = 0; b < survey->mesh->boundary_count; b++) {
        const MeshBoundary *boundary = &survey->mesh->boundaries[b];
        Loads sum = {0};
        for (Index i = 0; i < boundary->face_count && condition_of(survey, b)->kind->solid; i++) {
            const Index face = boundary->faces[i];
            const FaceSolution *flow = survey_face(survey, face);
            const double speed = sqrt(gas_constant(&survey->setup->gas) * flow->temperature);
            const double heat = survey_face_totals(survey, face, flow).heat;
            const Vec3 shear = vec3_cross(flow->momentum, survey->mesh->faces[face].normal);
            sum.at[LOAD_HEAT] += survey_area(survey, face) * vec3_norm(shear) * speed;
            sum.at[LOAD_FORCE] += heat / speed;
            sum.at[LOAD_MASS] += heat / square(speed);
        }
        for (Load load = 0; load < LOAD_COUNT; load++)
            most.at[load] = fmax(most.at[load], OF_OTHER_LOADS * fabs(sum.at[load]));
    }
    return most;
}

/* What is sought of a given mass flow is the pressure that drives it, over that of the other
 * openings. This is its force; NaN for other boundaries. */
static double driving_force(const Survey *survey, int boundary)
{
    const Mesh *mesh = survey->mesh;
    const CaseBoundary *own = condition_of(survey, boundary);
    double area[2] = {0}, force[2] = {0};
    for (Index f = mesh->interior_face_count; f < mesh->face_count; f++) {
        const CaseBoundary *other = survey_condition(survey, f);
        const double part = boundary_is_opening(other) ? survey_area(survey, f) : 0;
        area[other == own] += part;
        force[other == own] +=
            part * vec3_dot(survey_face(survey, f)->momentum, mesh->faces[f].normal);
    }
    return own->kind->solid && !own->kind->wall ? fabs(force[1] - force[0] / area[0] * area[1])
                                                : NAN;
}

static bool is_main(const CaseBoundary *boundary, Load load)
{
    if (load == LOAD_TORQUE)
        return boundary->angular_velocity != 0;
    if (load == LOAD_MASS)
        return boundary->kind->wall ? boundary_pumps(boundary) || boundary->outgassing > 0
                                    : !boundary->kind->mirror;
    return load != LOAD_COUNT && !boundary->kind->mirror && !boundary->kind->periodic;
}

/* The causes are independent, but their errors may well have one sign. */
static void add_errors(const Solution *solution, int boundary, Total total, Accuracy *accuracy)
{
    const Errors *errors = &solution->errors;
    const bool known = (int)total < errors->columns;
    const int at = (int)total * solution->boundary_count + boundary;
    for (Cause cause = 0; cause < CAUSE_COUNT; cause++) {
        accuracy->parts[cause] = known ? errors->parts[cause][at] : NAN;
        accuracy->measured[cause] =
            known && errors->measured[cause] ? errors->measured[cause][at] : NAN;
        accuracy->error += accuracy->parts[cause];
        if (accuracy->parts[cause] > accuracy->parts[accuracy->cause])
            accuracy->cause = cause;
    }
}

/* A total that symmetry or conservation makes nothing is no cause for doubt. */
static double share_of(const Accuracy *accuracy)
{
    if (isnan(accuracy->error) || accuracy->scale == 0)
        return accuracy->error * accuracy->scale;
    return smaller(accuracy->error, 2 * fabs(accuracy->total.value)) / accuracy->scale;
}

Accuracy *survey_accuracy(const Survey *survey)
{
    Accuracy *all = NEW(Accuracy, (size_t)survey->mesh->boundary_count * TOTAL_COUNT);
    Loads common = side_effects(survey);
    const Loads largest = largest_loads(survey);
    for (Load load = 0; load < LOAD_COUNT; load++)
        common.at[load] = larger(common.at[load], OF_LARGEST * largest.at[load]);
    for (int b = 0; b < survey->mesh->boundary_count; b++) {
        const BoundaryTotals sum = survey_sum(survey, &survey->mesh->boundaries[b]);
        const TotalsRow row = survey_totals_row(survey, sum);
        const Loads own = magnitudes(sum);
        const Loads least = least_scales(survey, &survey->mesh->boundaries[b]);
        const double drive = driving_force(survey, b);
        for (Total total = 0; total < TOTAL_COUNT; total++) {
            Accuracy *accuracy = &all[b * TOTAL_COUNT + (int)total];
            const Load load = load_of(total);
            accuracy->total = row.at[total];
            accuracy->scale = is_main(condition_of(survey, b), load)
                                  ? larger(larger(own.at[load], least.at[load]), common.at[load])
                                  : NAN;
            if (load == LOAD_FORCE && drive > 0)
                accuracy->scale = smaller(accuracy->scale, drive);
            add_errors(survey->solution, b, total, accuracy);
            accuracy->share = share_of(accuracy);
        }
    }
    return all;
}

Table *survey_accuracy_table(const Survey *survey, bool causes)
{
    const size_t rows = (size_t)survey->mesh->boundary_count * TOTAL_COUNT;
    Accuracy *all = survey_accuracy(survey);
    Table *table = table_new(survey->name, rows);
    Column *boundary = table_add(table, "boundary", "");
    Column *quantity = table_add(table, "quantity", "");
    Column *value = table_add(table, "value", NULL);
    Column *error = table_add(table, "error", NULL);
    Column *cause = table_add(table, "cause", "");
    for (size_t row = 0; row < rows; row++) {
        table_set_text(table, boundary, row, survey->mesh->boundaries[row / TOTAL_COUNT].name);
        table_set_text(table, quantity, row, all[row].total.name);
        value->numbers[row] = all[row].total.value;
        error->numbers[row] = all[row].error;
        table_set_text(table, cause, row, isnan(all[row].error) ? "" : CAUSE_NAMES[all[row].cause]);
    }
    for (Cause part = 0; causes && part < CAUSE_COUNT; part++) {
        Column *column = table_add(table, CAUSE_NAMES[part], NULL);
        for (size_t row = 0; row < rows; row++)
            column->numbers[row] = all[row].parts[part];
    }
    Column *share = causes ? table_add(table, "share", "") : NULL;
    for (size_t row = 0; share && row < rows; row++)
        share->numbers[row] = all[row].share;
    free(all);
    return table;
}
