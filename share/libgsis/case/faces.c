/* The values of a case's boundaries at the faces of a mesh. */
#include "libgsis/base/memory.h"
#include "libgsis/case/profile.h"
#include "libgsis/case/sections.h"
#include "libgsis/math/scalar.h"

#include <stdlib.h>

enum { AT_BOUNDARY, AT_AREA, AT_VALUES };

/* Round-off may take a formula or a pump past a limit by this share. */
static const double SLACK = 1e-9;

static double *row_of(const Case *setup, Index face)
{
    return setup->faces.rows + (size_t)face * (size_t)setup->faces.width;
}

CaseBoundary case_boundary_on(const Case *setup, int condition, Index face)
{
    CaseBoundary local = setup->boundaries[condition];
    for (int k = 0; k < local.profile_count && setup->faces.rows; k++)
        *profile_member(&local.profiles[k], &local) = row_of(setup, face)[AT_VALUES + k];
    return local;
}

static void add_face(CaseBoundary *boundary, const double *row)
{
    const double area = boundary->area + row[AT_AREA];
    for (int k = 0; k < boundary->profile_count; k++) {
        Profile *profile = &boundary->profiles[k];
        const double value = row[AT_VALUES + k];
        double *mean = profile_member(profile, boundary);
        *mean = boundary->area > 0 ? *mean + row[AT_AREA] / area * (value - *mean) : value;
        profile->least = boundary->area > 0 ? fmin(profile->least, value) : value;
        profile->most = boundary->area > 0 ? fmax(profile->most, value) : value;
    }
    boundary->area = area;
}

void case_take_faces(Case *setup, CaseFaces faces)
{
    setup->faces = faces;
    for (int b = 0; b < setup->boundary_count; b++)
        setup->boundaries[b].area = setup->boundaries[b].speed_spread = 0;
    for (Index f = 0; f < faces.count; f++)
        add_face(&setup->boundaries[(int)row_of(setup, f)[AT_BOUNDARY]], row_of(setup, f));
    for (Index f = 0; f < faces.count; f++) {
        const int b = (int)row_of(setup, f)[AT_BOUNDARY];
        CaseBoundary *boundary = &setup->boundaries[b];
        boundary->speed_spread =
            fmax(boundary->speed_spread,
                 vec3_norm(vec3_sub(case_boundary_on(setup, b, f).velocity, boundary->velocity)));
    }
}

static double sound_value(const Case *setup, const CaseBoundary *boundary, const Profile *profile,
                          Vec3 at, int dimension)
{
    const KeyRange range = profile->key->range;
    double gap = 0;
    const double value = profile_value(profile, at, &gap);
    const double within = clamp(value, range.least, range.most);
    if (gap == 0 &&
        fabs(value - within) <= SLACK * (range.quantity == QUANTITY_PLAIN ? 1 : fabs(within)))
        return within;
    const char *problem =
        gap > 0 ? string_format("the table does not cover it, and passes %.3g m away; its "
                                "positions must be in metres, or name their unit, as in x [mm]",
                                gap)
        : !isfinite(value)
            ? "the formula is undefined"
            : string_format("it is %g, but %s", value, key_range_problem(value, range));
    fail(STATUS_BAD_INPUT, "%s:%d: %s: at %s on \"%s\" %s", setup->path,
         profile->line > 0 ? profile->line : boundary->line, profile->entry,
         position_text(at, dimension).text, boundary->name, problem);
}

static const char *local_fault(const Case *setup, const CaseBoundary *local, int dimension,
                               const char **key)
{
    *key = "velocity";
    if (dimension == 2 && local->velocity.z != 0)
        return "this has a z component, but the case is 2D";
    *key = "angular_velocity";
    if (local->angular_velocity != 0 && setup->geometry == GEOMETRY_AXISYMMETRIC)
        return "an axisymmetric case cannot have swirl";
    if (local->angular_velocity != 0 && dimension == 2 &&
        (local->axis.x != 0 || local->axis.y != 0))
        return "it must turn about the z axis, since the case is 2D";
    return wall_fault(local, key);
}

static void check_face(const Case *setup, const CaseBoundary *local, Vec3 at, int dimension)
{
    const char *key = NULL;
    const char *fault =
        local->profile_count > 0 ? local_fault(setup, local, dimension, &key) : NULL;
    if (fault)
        fail(STATUS_BAD_INPUT, "%s:%d: %s at %s on \"%s\": %s", setup->path, local->line, key,
             position_text(at, dimension).text, local->name, fault);
    const double sticking = sticking_share(local);
    if (sticking > 1 + SLACK)
        fail(STATUS_BAD_INPUT,
             "%s:%d: \"%s\", as at %s, cannot have a pumping_speed of %.4g l/s: only %.4g l/s of "
             "this gas reach its area of %.4g m^2%s; give it less, sticking = 1, or a larger area",
             setup->path, local->line, local->name, position_text(at, dimension).text,
             1e3 * local->pumping_speed, 1e3 * local->pumping_speed / sticking, local->area,
             dimension == 2 && setup->geometry == GEOMETRY_PLANAR ? " in a metre of depth" : "");
}

void case_fit_mesh(Case *setup, const Mesh *mesh)
{
    case_fit_dimension(setup, mesh->dimension);
    int *conditions = case_assign_faces(setup, mesh);
    case_doubt_scale(setup, mesh);
    const MeshFace *faces = mesh->faces + mesh->interior_face_count;
    int most = 0;
    for (int b = 0; b < setup->boundary_count; b++)
        most =
            most > setup->boundaries[b].profile_count ? most : setup->boundaries[b].profile_count;
    const Index count = mesh->face_count - mesh->interior_face_count;
    free(setup->faces.rows);
    setup->faces = (CaseFaces){count, AT_VALUES + most,
                               NEW(double, (size_t)count *(size_t)(AT_VALUES + most))};
    for (Index f = 0; f < count; f++) {
        const CaseBoundary *boundary = &setup->boundaries[conditions[f]];
        double *row = row_of(setup, f);
        row[AT_BOUNDARY] = conditions[f];
        row[AT_AREA] =
            faces[f].area *
            (setup->geometry == GEOMETRY_AXISYMMETRIC ? 2 * M_PI * fmax(0, faces[f].centre.y) : 1);
        for (int k = 0; k < boundary->profile_count; k++)
            row[AT_VALUES + k] = sound_value(setup, boundary, &boundary->profiles[k],
                                             faces[f].centre, mesh->dimension);
    }
    case_take_faces(setup, setup->faces);
    for (Index f = 0; f < count; f++) {
        const CaseBoundary local = case_boundary_on(setup, conditions[f], f);
        check_face(setup, &local, faces[f].centre, mesh->dimension);
    }
    free(conditions);
}
