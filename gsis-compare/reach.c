/* Why a result may reach little of the reference: their lengths differ by a unit. */
#include "gsis-compare/compare.h"

#include "libgsis/base/error.h"

static VectorColumns places_of(const Comparison *comparison, const Table *table)
{
    return comparison->key ? (VectorColumns){{table->columns[0]}} : table_positions(table);
}

static Bounds extent_of(const Comparison *comparison, const Source *source)
{
    if (source->survey && !comparison->key && !comparison->reduced)
        return survey_extent(source->survey);
    const VectorColumns places = places_of(comparison, source->table);
    Bounds extent = bounds_empty();
    for (size_t row = 0; row < source->table->rows; row++)
        extent = bounds_include(extent, table_vector(places, row));
    return extent;
}

/* Whether `large`, over the factor, lies about `small` and is of a like size. z may be arbitrary.
 */
static bool fits(Bounds large, double factor, Bounds small)
{
    const double size = hypot(small.high.x - small.low.x, small.high.y - small.low.y);
    const double scaled = hypot(large.high.x - large.low.x, large.high.y - large.low.y) / factor;
    for (int d = 0; d < 2; d++)
        if (large.low.at[d] / factor > small.high.at[d] + size / 10 ||
            large.high.at[d] / factor < small.low.at[d] - size / 10)
            return false;
    return scaled > size / 4 && scaled < 2.4 * size;
}

static void warn_if_larger(const Comparison *comparison, const Source *large, const Source *small)
{
    const Bounds outer = extent_of(comparison, large);
    const Bounds inner = extent_of(comparison, small);
    const bool centimetres = fits(outer, 100, inner);
    if (large->survey || (!centimetres && !fits(outer, 1000, inner)))
        return;
    if (large->is_dump && centimetres)
        warning("%s is about 100 times the size of %s, as a run with \"units cgs\" would be; if it "
                "is one, give --cgs, and turn its values to SI with --map",
                large->name, small->name);
    else
        warning("%s is about %d times the size of %s: are its lengths in %s?", large->name,
                centimetres ? 100 : 1000, small->name, centimetres ? "cm" : "mm");
}

void warn_of_length_units(const Comparison *comparison)
{
    if (comparison->key && !name_is_listed(comparison->key, " x y z s r X Y Z "))
        return;
    warn_if_larger(comparison, &comparison->reference, &comparison->result);
    warn_if_larger(comparison, &comparison->result, &comparison->reference);
}
