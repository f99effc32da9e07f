/* Which picture a table gets, and of which columns. */
#include "gsis-probe/draw/draw.h"

#include "libgsis/base/memory.h"

#include <stdlib.h>
#include <string.h>

enum { MOST_DEFAULT_FLOWS = 13 };

bool is_abscissa(const Column *column)
{
    return name_is_listed(column->name, " s x y z theta_deg iteration seconds boundary vx vy ");
}

const Column *drawn_column(const Table *chosen, int k)
{
    if (chosen->columns[k]->texts)
        fail(STATUS_BAD_INPUT, "cannot draw the column \"%s\", which is text",
             chosen->columns[k]->name);
    return chosen->columns[k];
}

const char *drawing_label(const Drawing *drawing, int k)
{
    return plot_label(drawing->request, k, drawing->count > 1 ? drawing->tables[k]->source : NULL);
}

static bool is_heat_flow(const Column *column)
{
    return strncmp(column->name, "Q_out.", strlen("Q_out.")) == 0;
}

static char *default_history_columns(const Drawing *drawing)
{
    const Table *first = drawing->tables[0];
    char *list = string_copy("change,mass_balance,energy_balance");
    int flows = 0;
    for (int c = 0; c < first->column_count; c++) {
        if (!is_heat_flow(first->columns[c]) || ++flows > MOST_DEFAULT_FLOWS)
            continue;
        char *longer = string_format("%s,%s", list, first->columns[c]->name);
        free(list);
        list = longer;
    }
    if (flows > MOST_DEFAULT_FLOWS)
        warning(
            "the picture has the heat flows of %d boundaries, of %d; name others with --columns",
            MOST_DEFAULT_FLOWS, flows);
    for (Table *const *other = drawing->tables + 1; other < drawing->tables + drawing->count;
         other++)
        for (int c = 0; c < (*other)->column_count; c++)
            if (is_heat_flow((*other)->columns[c]) &&
                !table_find(first, (*other)->columns[c]->name))
                warning("%s of %s gets no panel, since the first bundle lacks it",
                        (*other)->columns[c]->name, (*other)->source);
    return list;
}

static char *default_columns(const Drawing *drawing)
{
    const Survey *survey = drawing->probes->survey;
    const bool is_3d = survey && survey->mesh->dimension == 3;
    switch (drawing->view) {
    case VIEW_NAMES:
        if (!table_find(drawing->tables[0], "Q_out"))
            return string_copy("faces,area");
        return string_format("mass_out,Q_out,Fx,Fy%s", is_3d ? ",Fz" : "");
    case VIEW_GRID:
        return string_copy("vy");
    case VIEW_SURFACE:
        return string_copy(survey && survey->setup->reference.speed > 0 ? "Cp,Cf,Ch,T_w"
                                                                        : "p,tau,q,T_w");
    case VIEW_HISTORY:
        return default_history_columns(drawing);
    case VIEW_LINE:
        return string_format("rho,T,ux,uy%s", is_3d ? ",uz" : "");
    default:
        return string_copy("rho,T,p,Ma");
    }
}

void probe_check_drawing(const Drawing *drawing)
{
    const PlotRequest *request = drawing->request;
    if (!request->path && (drawing->streamlines || drawing->mesh || drawing->direction))
        fail(STATUS_BAD_INPUT, "--streamlines, --mesh and --view need --plot FILE");
    if (drawing->view != VIEW_FIELD && (drawing->streamlines || request->plane))
        fail(STATUS_BAD_INPUT, "--streamlines and --plane are for the table \"cells\"");
    if (drawing->view != VIEW_SURFACE && drawing->direction)
        fail(STATUS_BAD_INPUT, "--view is for the tables \"surface\" and \"walls\"");
    if (drawing->direction)
        (void)parse_direction(drawing->direction);
}

static bool is_body(const Drawing *drawing, const Table *chosen)
{
    for (int k = 0; k < drawing->count; k++)
        if (drawing->view != VIEW_SURFACE || drawing->probes[k].survey->mesh->dimension != 3)
            return false;
    return chosen->column_count == 1 || !is_abscissa(chosen->columns[0]);
}

void probe_draw(const Drawing *drawing)
{
    char *list = drawing->columns ? string_copy(drawing->columns) : default_columns(drawing);
    Table *chosen = table_select(drawing->tables[0], list);
    if (drawing->view == VIEW_FIELD)
        draw_fields(drawing, chosen);
    else if (is_body(drawing, chosen))
        draw_body(drawing, chosen);
    else if (drawing->mesh || drawing->direction)
        fail(STATUS_BAD_INPUT, "this picture has curves; --mesh is for a field or a 3D wall, and "
                               "--view for a 3D wall");
    else
        draw_curves(drawing, chosen);
    table_free(chosen);
    free(list);
}
