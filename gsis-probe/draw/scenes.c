/* Panels of colours, for fields and for bodies: a row a quantity, and in it a panel a bundle. */
#include "gsis-probe/draw/draw.h"

#include "libgsis/base/error.h"
#include "libgsis/solution/round_off.h"

#include <stdlib.h>

static ColourScale common_scale(const Drawing *drawing, const Scene *scenes, const Column *column)
{
    ColourScale scale = colour_scale(NULL, 0);
    for (int k = 0; k < drawing->count; k++) {
        const Table *pixels = scenes[k].pixels;
        const ColourScale own =
            colour_scale(table_require(pixels, column->name)->numbers, pixels->rows);
        scale.low = fmin(scale.low, own.low);
        scale.high = fmax(scale.high, own.high);
    }
    return without_round_off(scale,
                             survey_round_off(drawing->probes->survey, drawing->tables[0], column));
}

/* The coordinates are there for the table, unless they are all that was asked for. */
static bool is_drawn(const Table *chosen, int k)
{
    for (int other = 0; other < chosen->column_count; other++)
        if (!is_abscissa(chosen->columns[other]))
            return !is_abscissa(chosen->columns[k]);
    return true;
}

void draw_scenes(const Drawing *drawing, const Table *chosen, Raster raster, Scene *scenes,
                 const Vec3 *arms)
{
    const int count = drawing->count;
    if (drawing->probes->reduced) {
        raster.length = drawing->probes->survey->setup->reference.length;
        raster.length_unit = "L";
    }
    int rows = 0;
    for (int c = 0; c < chosen->column_count; c++) {
        rows += is_drawn(chosen, c);
        if (!is_drawn(chosen, c))
            progress("%s is a place, and gets no panel", chosen->columns[c]->name);
    }
    Plot *plot =
        plot_new(drawing->request, rows * count, count > 1 ? count : 2, raster_aspect(&raster));
    for (int c = 0; c < chosen->column_count; c++) {
        if (!is_drawn(chosen, c))
            continue;
        const Column *column = drawn_column(chosen, c);
        const ColourScale scale = common_scale(drawing, scenes, column);
        for (int k = 0; k < count; k++) {
            const Field field = {{column->name, column->unit, false},
                                 table_require(scenes[k].pixels, column->name)->numbers,
                                 scale,
                                 drawing_label(drawing, k),
                                 scenes[k].layers,
                                 scenes[k].shadow,
                                 arms};
            plot_field(plot, &raster, &field);
        }
    }
    plot_finish(plot);
    for (Scene *scene = scenes; scene < scenes + count; scene++) {
        table_free(scene->pixels);
        free(scene->shadow);
        for (int layer = 0; layer < LAYER_COUNT; layer++)
            free(scene->layers[layer].ends);
    }
    free(scenes);
}
