/* Matches rows by their place in space, or by its mirror image if the result is half a domain. */
#include "gsis-compare/compare.h"

#include "gsis-compare/cloud.h"
#include "gsis-compare/derived.h"
#include "libgsis/base/memory.h"
#include "libgsis/solution/sampler.h"

#include <stdlib.h>
#include <string.h>

/* An image has a bit for each coordinate whose sign it changes; image 0 is the point itself. */
enum { IMAGE_COUNT = 8 };

static bool is_allowed(const Comparison *comparison, unsigned image)
{
    for (unsigned d = 0; d < 3; d++)
        if ((image >> d & 1) && !(comparison->mirror && strchr(comparison->mirror, "xyz"[d])))
            return false;
    return true;
}

static Vec3 reflect(Vec3 vector, unsigned image)
{
    for (unsigned d = 0; d < 3; d++)
        if (image >> d & 1)
            vector.at[d] = -vector.at[d];
    return vector;
}

static double sign_in_image(const char *column, unsigned image)
{
    static const char *const odd_in[] = {" x ux qx nx tau_x sigma_xy sigma_xz ",
                                         " y uy qy ny tau_y sigma_xy sigma_yz ",
                                         " z uz qz nz tau_z sigma_yz sigma_xz "};
    if (image == 0)
        return 1;
    char *word = string_format(" %s ", column);
    double sign = 1;
    for (unsigned d = 0; d < 3; d++)
        if ((image >> d & 1) && strcasestr(odd_in[d], word))
            sign = -sign;
    free(word);
    return sign;
}

static bool sample_row(const Comparison *comparison, const Sampler *sampler, Vec3 point,
                       Table *table, size_t row)
{
    for (unsigned image = 0; image < IMAGE_COUNT; image++) {
        if (!is_allowed(comparison, image) ||
            !sampler_put_row(sampler, table, row, reflect(point, image)))
            continue;
        for (int k = 0; image && k < table->column_count; k++)
            table->columns[k]->numbers[row] *= sign_in_image(table->columns[k]->name, image);
        return true;
    }
    return false;
}

Table *sample_at_reference(Comparison *comparison)
{
    const Survey *survey = comparison->result.survey;
    const Table *reference = comparison->reference.table;
    const VectorColumns position = table_positions(reference);
    const double length = comparison->reduced ? survey->setup->reference.length : 1;
    Sampler *sampler = sampler_new(survey);

    /* One row at least, to have the columns even if there is nothing to compare. */
    Table *table = table_new(survey->name, reference->rows + 1);
    (void)sampler_put_row(sampler, table, reference->rows, vec3(0, 0, 0));
    table->rows = reference->rows;
    comparison->covered = NEW(bool, reference->rows);
    for (size_t row = 0; row < reference->rows; row++)
        comparison->covered[row] = sample_row(
            comparison, sampler, vec3_scale(length, table_vector(position, row)), table, row);
    sampler_free(sampler);
    if (comparison->reduced)
        survey_reduce(survey, table);
    return table;
}

/* Of the images that the result reaches, the one that is least an extrapolation counts. */
static bool match_place(const Comparison *comparison, const Cloud *cloud, const Bounds *extent,
                        Place place, size_t row)
{
    const VectorColumns position = table_positions(comparison->result.table);
    double least = INFINITY;
    for (unsigned image = 0; image < IMAGE_COUNT; image++) {
        const Place seen = {reflect(place.point, image), reflect(place.normal, image), place.slack};
        size_t nearest = 0;
        if (!is_allowed(comparison, image) || !cloud_find(cloud, seen, &nearest))
            continue;
        const double distance = vec3_norm(vec3_sub(seen.point, table_vector(position, nearest))) +
                                bounds_distance(extent, seen.point);
        if (distance >= least)
            continue;
        least = distance;
        const Blend blend = cloud_blend(cloud, nearest, seen.point);
        for (int k = 0; k < comparison->check_count; k++) {
            const Column *column =
                table_require(comparison->result.table, comparison->checks[k].column);
            comparison->checks[k].actual[row] =
                sign_in_image(column->name, image) * blend_value(&blend, column->numbers);
        }
    }
    return isfinite(least);
}

/* The z of all rows, or NaN if they differ. */
static double common_z(const Table *table)
{
    const Column *z = table_positions(table).at[2];
    const ColourScale range = colour_scale(z ? z->numbers : NULL, z ? table->rows : 0);
    if (!(range.low <= range.high))
        return 0;
    return range.high - range.low <= 1e-5 * fabs(range.high) + 1e-15 ? range.high : NAN;
}

/*
 * The z at which to seek each row, or NaN for its own. A planar case is the same at every z, and
 * a mesh one cell thick has its samples halfway up that cell.
 */
static double z_to_seek(const Comparison *comparison)
{
    const Survey *result = comparison->result.survey;
    const Survey *reference = comparison->reference.survey;
    const double from = common_z(comparison->reference.table);
    const double to = common_z(comparison->result.table);
    if (result || reference)
        return survey_is_planar(result ? result : reference) ? to : NAN;
    if (isnan(from) || isnan(to) || (from == 0) == (to == 0))
        return NAN;
    warning("%s lies in z = %g and %s in z = %g; they are taken for the same plane",
            comparison->reference.name, from, comparison->result.name, to);
    return to;
}

/* Turning a point about the axis changes no value but the components across that. */
static bool may_turn_about_axis(const Comparison *comparison)
{
    for (int k = 0; k < comparison->check_count; k++)
        for (unsigned image = 2; image <= 4; image += 2)
            if (sign_in_image(comparison->checks[k].column, image) < 0)
                return false;
    return comparison->result.survey && survey_is_axisymmetric(comparison->result.survey);
}

static Place turned_into_plane(Place place)
{
    const double radius = hypot(place.point.y, place.point.z);
    const double outward = place.normal.y * place.point.y + place.normal.z * place.point.z;
    place.normal = vec3(place.normal.x, radius > 0 ? outward / radius : place.normal.y, 0);
    place.point = vec3(place.point.x, radius, 0);
    return place;
}

void match_in_cloud(Comparison *comparison)
{
    const Table *reference = comparison->reference.table;
    for (int k = 0; k < comparison->check_count; k++) {
        (void)numeric_column(comparison->result.table, comparison->checks[k].column);
        comparison->checks[k].actual = NEW(double, reference->rows);
        for (size_t row = 0; row < reference->rows; row++)
            comparison->checks[k].actual[row] = NAN;
    }
    const VectorColumns position = table_positions(reference);
    const VectorColumns normal = table_find_vector(reference, "n", "");
    const Column *radius = normal.at[0] ? table_find(reference, RADIUS_COLUMN) : NULL;
    Cloud *cloud = cloud_new(comparison->result.table);
    const Bounds extent = cloud_extent(cloud);
    const double z = z_to_seek(comparison);
    const bool turn = may_turn_about_axis(comparison);
    comparison->covered = NEW(bool, reference->rows);
    for (size_t row = 0; row < reference->rows; row++) {
        /* The centre of a flat element lies off the curved wall by a part of its size. */
        Place place = {table_vector(position, row), table_vector(normal, row),
                       radius ? 0.2 * radius->numbers[row] : 0};
        place.point.z = isnan(z) ? place.point.z : z;
        comparison->covered[row] =
            match_place(comparison, cloud, &extent, turn ? turned_into_plane(place) : place, row);
    }
    cloud_free(cloud);
}
