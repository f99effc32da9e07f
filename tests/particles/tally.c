#include "tests/particles/tally.h"

#include "libgsis/base/memory.h"
#include "libgsis/table/table.h"

#include <stdlib.h>

static const char *const NAMES[QUANTITIES] = {"mass_out", "impingement", "Q_out", "Fx", "Fy",
                                              "Fz",       "Mx",          "My",    "Mz"};

Batch *batches_new(const Case *setup)
{
    Batch *batches = NEW(Batch, BATCHES);
    for (int k = 0; k < BATCHES; k++)
        batches[k].boundaries = NEW(Sums, setup->boundary_count);
    return batches;
}

void batches_free(Batch *batches)
{
    for (int k = 0; k < BATCHES; k++)
        free(batches[k].boundaries);
    free(batches);
}

void sums_add_impulse(Sums *sums, Vec3 point, Vec3 impulse)
{
    const Vec3 moment = vec3_cross(point, impulse);
    for (int d = 0; d < 3; d++) {
        sums->of[FORCE + d] += impulse.at[d];
        sums->of[TORQUE + d] += moment.at[d];
    }
}

typedef struct {
    double mean, error;
} Estimate;

/* A ratio of two sums, with its standard error. */
static Estimate estimate(const Batch *batches, int boundary, int quantity)
{
    double sum = 0, exposure = 0, squares = 0;
    for (int k = 0; k < BATCHES; k++) {
        sum += batches[k].boundaries[boundary].of[quantity];
        exposure += batches[k].exposure;
    }
    const double mean = sum / exposure;
    for (int k = 0; k < BATCHES; k++)
        squares +=
            pow(batches[k].boundaries[boundary].of[quantity] - mean * batches[k].exposure, 2);
    return (Estimate){mean, sqrt(squares * BATCHES / (BATCHES - 1)) / exposure};
}

/* Symmetry leaves a ring only a force along x, and a strip only the loads in its plane. */
static bool vanishes(FacetShape shape, int quantity)
{
    if (shape == FACET_RING)
        return quantity > FORCE;
    return shape == FACET_STRIP && quantity >= FORCE + 2 && quantity < TORQUE + 2;
}

static void put_row(Table *table, const Case *setup, const Facets *facets, const Batch *batches,
                    int boundary)
{
    double area = 0;
    Sums ambient = {0}; /* the loads of the ambient pressure, which are left out */
    for (const Facet *facet = facets->items; facet < facets->items + facets->count; facet++) {
        if (facet->boundary != boundary)
            continue;
        const Vec3 centre = vec3_step(facet->corner, facet->shape == FACET_TRIANGLE ? 1. / 3 : 0.5,
                                      vec3_add(facet->sides[0], facet->sides[1]));
        sums_add_impulse(&ambient, centre,
                         vec3_scale(setup->loads.ambient_pressure * facet->area, facet->normal));
        area += facet->area;
    }

    Entry entries[1 + 2 * QUANTITIES] = {{"area", NULL, area}};
    char error_names[QUANTITIES][32];
    for (int q = 0; q < QUANTITIES; q++) {
        const Estimate found = estimate(batches, boundary, q);
        const bool zero = vanishes(facets->items->shape, q);
        snprintf(error_names[q], sizeof error_names[q], "%s_error", NAMES[q]);
        entries[1 + 2 * q] = (Entry){NAMES[q], NULL, zero ? 0 : found.mean - ambient.of[q]};
        entries[2 + 2 * q] = (Entry){error_names[q], NULL, zero ? 0 : found.error};
    }
    TABLE_PUT_ROW(table, (size_t)boundary, entries);
}

void tally_write(FILE *file, const Case *setup, const Facets *facets, const Batch *batches)
{
    Table *table = table_new("the tallies", (size_t)setup->boundary_count);
    Column *names = table_add(table, "boundary", NULL);
    for (int b = 0; b < setup->boundary_count; b++) {
        table_set_text(table, names, (size_t)b, setup->boundaries[b].name);
        put_row(table, setup, facets, batches, b);
    }
    table_write_csv(file, table);
    table_free(table);
}
