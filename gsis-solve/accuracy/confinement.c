/*
 * A far field sends in the free stream, whatever reaches it. The gas beyond it would yield to the
 * momentum that the body's disturbance brings there, by that stress over its impedance,
 * mu / R + rho U. For a slow, dense stream this is Stokes's far field, and for a fast one that of a
 * source. It vanishes in a collisionless gas, which sends nothing back.
 */
#include "gsis-solve/accuracy/unseen.h"

#include "libgsis/math/scalar.h"

/* It fits a sphere in a shell, whose drag exceeds Stokes's by 9/4 of the ratio of the radii. */
static const double STOKES = 0.5;

/* NaN if there is no body. */
static Vec3 body_centre(const Survey *survey)
{
    const Mesh *mesh = survey->mesh;
    Vec3 sum = {0};
    double area = 0;
    for (Index f = mesh->interior_face_count; f < mesh->face_count; f++)
        if (survey_condition(survey, f)->kind->solid) {
            sum = vec3_step(sum, survey_area(survey, f), mesh->faces[f].centre);
            area += survey_area(survey, f);
        }
    sum.y = survey_is_axisymmetric(survey) ? 0 : sum.y;
    return area > 0 ? vec3_scale(1 / area, sum) : vec3(NAN, NAN, NAN);
}

/* In the stream's frame, where the flow of mass that the body displaces carries no momentum. */
static double disturbance(const Survey *survey, Index face)
{
    const CaseBoundary *far = survey_condition(survey, face);
    const FaceSolution *flow = survey_face(survey, face);
    return vec3_norm(vec3_step(vec3_step(flow->momentum, -flow->mass, far->velocity),
                               -far->pressure, survey->mesh->faces[face].normal));
}

/* Each face counts by the share of its molecules that can fly back to the body. */
double confinement_error(const Survey *survey)
{
    const Mesh *mesh = survey->mesh;
    const Gas *gas = &survey->setup->gas;
    const Vec3 centre = body_centre(survey);
    double sum = 0;
    double weights = 0;
    for (Index f = mesh->interior_face_count; f < mesh->face_count && !isnan(centre.x); f++) {
        const CaseBoundary *far = survey_condition(survey, f);
        const Vec3 out = vec3_sub(mesh->faces[f].centre, centre);
        if (!is_stream(far) || vec3_norm(out) == 0)
            continue;
        const double RT = gas_constant(gas) * far->temperature;
        const double speed = vec3_norm(far->velocity);
        const double against = speed + vec3_dot(far->velocity, vec3_unit(out));
        const double weight = survey_area(survey, f) / (1 + square(square(against) / RT));
        const double impedance =
            gas_viscosity(gas, far->temperature) / vec3_norm(out) + far->pressure / RT * speed;
        sum += weight * disturbance(survey, f) / (impedance * speed);
        weights += weight;
    }
    return weights > 0 ? smaller(1, STOKES * sum / weights) : 0;
}
