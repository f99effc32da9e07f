/* Checks of the options for a picture, and the pixels of a field. */
#include "libgsis/plot/plot.h"

#include "libgsis/base/error.h"
#include "libgsis/base/output.h"
#include "libgsis/base/text.h"
#include "libgsis/table/table.h"

#include <string.h>

enum { RASTER_WIDTH = 440 };

/* A thinner or taller field is stretched to this shape. */
static const double FLATTEST = 0.2;
static const double TALLEST = 1.5;

/* z is NaN if it is not given. */
static Bounds parse_window(const char *text)
{
    Bounds window = {vec3(0, 0, NAN), vec3(0, 0, NAN)};
    double *const values[] = {&window.low.x, &window.high.x, &window.low.y, &window.high.y,
                              &window.low.z};
    const char *at = number_scan(text, values[0]);
    int count = 1;
    for (; at && count < 5 && *at == (count % 2 ? ':' : ','); count++)
        at = number_scan(at + 1, values[count]);
    if (!at || *at || count < 4 || window.low.x >= window.high.x || window.low.y >= window.high.y)
        fail(STATUS_BAD_INPUT, "--window needs X0:X1,Y0:Y1[,Z] with rising limits, not \"%s\"",
             text);
    return window;
}

/* Returns the axis through the plane. The offset is NaN if it is not given. */
static int parse_plane(const char *text, double *offset)
{
    static const char *const spans[] = {" x yz zy ", " y xz zx ", " z xy yx "};
    *offset = NAN;
    for (int d = 0; d < 3; d++)
        if (name_is_listed(text, spans[d]) ||
            (text[0] == "xyz"[d] && text[1] == '=' && number_parse(text + 2, offset)))
            return d;
    fail(STATUS_BAD_INPUT, "--plane needs x=X, y=Y or z=Z, or one of xy, xz and yz, not \"%s\"",
         text);
}

void plot_check(const PlotRequest *request, const char *output)
{
    if (!request->path) {
        if (request->title || request->log || request->window || request->plane)
            fail(STATUS_BAD_INPUT, "--title, --log, --window and --plane need --plot FILE");
        return;
    }
    if (!path_ends_in(request->path, ".svg") && !path_ends_in(request->path, ".png"))
        fail(STATUS_BAD_INPUT, "--plot needs a name that ends in .svg or .png, not \"%s\"",
             request->path);
    if (output && strcmp(output, request->path) == 0)
        fail(STATUS_BAD_INPUT, "--plot and -o both name %s; give each a file of its own", output);
    if (request->log && request->log[strspn(request->log, "xy")])
        fail(STATUS_BAD_INPUT, "--log takes x, y or xy, not \"%s\"", request->log);
    double offset = NAN;
    if (request->plane)
        (void)parse_plane(request->plane, &offset);
    if (request->window && !isnan(parse_window(request->window).low.z) && !isnan(offset))
        fail(STATUS_BAD_INPUT, "--window and --plane both place the plane; leave out one");
    output_check(request->path);
}

double raster_aspect(const Raster *raster)
{
    const Vec3 size = vec3_sub(raster->window.high, raster->window.low);
    return fmin(fmax(size.y / size.x, FLATTEST), TALLEST);
}

Vec3 raster_project(const Raster *raster, Vec3 vector)
{
    return vec3(vector.at[raster->axes[0]], vector.at[raster->axes[1]], vector.at[raster->axes[2]]);
}

Raster raster_new(const PlotRequest *request, Bounds extent)
{
    double offset = NAN;
    const int through = request->plane ? parse_plane(request->plane, &offset) : 2;
    Raster raster = {.axes = {through == 0, through == 2 ? 1 : 2, through},
                     .width = RASTER_WIDTH,
                     .length = 1,
                     .length_unit = "m",
                     .is_cut = extent.high.z > extent.low.z};
    if (through != 2 && !raster.is_cut)
        fail(STATUS_BAD_INPUT, "this field is planar, and has only the plane xy");
    extent = (Bounds){raster_project(&raster, extent.low), raster_project(&raster, extent.high)};
    raster.window = extent;
    raster.window.low.z = NAN;
    if (request->window)
        raster.window = parse_window(request->window);
    if (!isnan(offset))
        raster.window.low.z = offset;
    if (isnan(raster.window.low.z)) {
        const double slack = 1e-9 * (extent.high.z - extent.low.z);
        const bool cuts = extent.low.z <= slack && extent.high.z >= -slack;
        raster.window.low.z = cuts ? 0 : (extent.low.z + extent.high.z) / 2;
    }
    raster.window.high.z = raster.window.low.z;
    raster.height = (size_t)(RASTER_WIDTH * raster_aspect(&raster));
    return raster;
}

Vec3 raster_point(const Raster *raster, size_t pixel)
{
    const size_t row = pixel / raster->width;
    const Vec3 size = vec3_sub(raster->window.high, raster->window.low);
    const double across = ((double)(pixel % raster->width) + 0.5) / (double)raster->width;
    const double up = ((double)row + 0.5) / (double)raster->height;
    const Vec3 in_plane = vec3_add(raster->window.low, vec3(across * size.x, up * size.y, 0));
    Vec3 point;
    for (int d = 0; d < 3; d++)
        point.at[raster->axes[d]] = in_plane.at[d];
    return point;
}
