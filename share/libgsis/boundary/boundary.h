/*
 * A kind of boundary is one file here, and one row of the table in kinds.c. Other code asks a kind
 * for its traits, and never for its name.
 */
#ifndef GSIS_BOUNDARY_H
#define GSIS_BOUNDARY_H

#include "libgsis/gas/gas.h"
#include "libgsis/ini/range.h"

typedef struct BoundaryKind BoundaryKind;
typedef struct Scattering Scattering;

/* A boundary as the case gives it, in SI units. Keys that its kind does not take are zero, but
 * accommodation is 1. A number that varies along it is here by its mean; see case/profile.h. */
typedef struct {
    char *name;
    int line; /* of the section's header; 0 if only --set made it */
    const BoundaryKind *kind;
    double temperature, pressure, heat_flux, mass_flow;
    double emissivity, heat_transfer_coefficient, ambient_temperature;
    const Scattering *scattering; /* NULL unless it is a wall */
    double accommodation, normal_accommodation, tangential_accommodation, energy_accommodation;
    double sticking, pumping_speed, outgassing, pressure_drop;
    Vec3 velocity;
    double angular_velocity;
    Vec3 centre, axis; /* of rotation; the axis is a unit vector */
    char *partner;     /* NULL: the mesh's own periodic links. The partner needs no section. */

    double area;         /* for a metre of depth if planar, and all round if axisymmetric */
    double reference_rt; /* R T0, at which throughputs and pumping speeds are meant */
    double speed_spread; /* the most by which its velocity differs from the mean */
    int profile_count;
    struct Profile *profiles;
} CaseBoundary;

/* The same at one face, in the solver's units. */
typedef struct {
    const BoundaryKind *kind;
    double T, p;
    double mass_flux, heat_flux; /* into the gas */
    double radiation, convection, ambient;
    double specular, sticking;         /* shares of all that arrives */
    const Scattering *lobed;           /* NULL unless it is a wall that sends back a lobe */
    double normal, tangential, energy; /* the accommodation coefficients of such a wall */
} Condition;

typedef enum { FORM_NUMBER, FORM_VECTOR, FORM_DIRECTION, FORM_BOUNDARY_NAME } KeyForm;

typedef struct {
    const char *name;
    const char *fallback; /* KEY_REQUIRED, KEY_OPTIONAL or a value */
    KeyForm form;
    bool uniform;  /* it cannot vary along the boundary */
    size_t offset; /* in a CaseBoundary */
    KeyRange range;
} BoundaryKey;

/* Keys are named as their members. The rest of the arguments are a KeyRange's. */
/* clang-format off */
#define BOUNDARY_KEY(member, fallback, form, ...)                                                  \
    {#member, fallback, form, false, offsetof(CaseBoundary, member), {__VA_ARGS__}}
#define UNIFORM_KEY(member, fallback, form, ...)                                                   \
    {#member, fallback, form, true, offsetof(CaseBoundary, member), {__VA_ARGS__}}
/* clang-format on */
#define NUMBER_KEY(member, fallback, ...) BOUNDARY_KEY(member, fallback, FORM_NUMBER, __VA_ARGS__)

/* What a boundary sends into the gas, which the velocity grid must resolve. */
typedef enum {
    EMITS_NOTHING,
    EMITS_GIVEN,     /* a Maxwellian at its temperature and velocity */
    EMITS_STREAM,    /* the same, and all that a stream becomes about a body */
    EMITS_RECOVERED, /* a Maxwellian at the temperature that the flow recovers */
    EMITS_BALANCED,  /* one at the temperature where the gas carries off its `supply` */
} Emits;

/* What a wall has left for the gas at a temperature, and how that falls as the temperature rises.
 */
typedef struct {
    double heat, fall;
} Supply;

struct BoundaryFace;
struct HalfRange;
struct Arrival;

/* See closure.h. */
typedef struct Closure Closer(const struct BoundaryFace *face, const struct HalfRange *rule,
                              const struct Arrival *arrival);

struct BoundaryKind {
    const char *name;
    const BoundaryKey *keys; /* the last has no name */
    bool solid;              /* it sends back the molecules that hit it */
    bool wall;               /* solid and tight; it also takes the keys of WALL_KEYS */
    bool open;               /* it takes all that arrives */
    bool holds_pressure;     /* open, and its face bears the given pressure */
    bool mirror, axis, periodic;
    Emits emits;

    /* Sets the members of a Condition that only this kind has. It may be NULL. */
    void (*reduce)(const CaseBoundary *given, const Reference *units, Condition *condition);

    /* Of a wall whose temperature is unknown; else NULL. */
    Supply (*supply)(const Condition *wall, double T);

    Closer *close; /* NULL for periodic sides, which the solver joins */
};

/* Means over the molecules that cross a face one way, in a wall's frame and for unit mass. */
typedef struct {
    double speed; /* along the normal; positive */
    Vec3 along;
    double energy; /* of translation */
} Molecules;

/* The shares of the arriving momentum along a wall, and of the arriving heat, that it takes. */
typedef struct {
    double momentum, heat;
} Grip;

/* How a wall sends back the molecules that do not stick. Each way is listed in kinds.c. */
struct Scattering {
    const char *name;
    const BoundaryKey *keys;

    /* What leaves a wall at T. Both are NULL for Maxwell's, which mirrors a share instead. */
    Molecules (*reflect)(const Condition *wall, Molecules arriving, double T);
    Grip (*grip)(const Condition *wall);
};

/* All end with an empty entry. */
extern const Scattering *const SCATTERINGS[];
extern const BoundaryKind *const BOUNDARY_KINDS[];
extern const BoundaryKey WALL_KEYS[];

enum { MAX_BOUNDARY_KINDS = 32 };

/* NULL if there is none of that name. */
const BoundaryKind *boundary_kind_named(const char *name);

/* `area` is the whole boundary's in square metres, over which a mass flow is spread. */
Condition condition_make(const CaseBoundary *given, const Reference *units, double area);

/* The share of the molecules that it keeps: over 1 for a pump too fast for its area. */
double sticking_share(const CaseBoundary *boundary);

/* The mass that it gives off in a second, by a mass flow or by outgassing. */
static inline double boundary_feed(const CaseBoundary *boundary)
{
    return boundary->mass_flow + (boundary->outgassing > 0 ? boundary->outgassing * boundary->area /
                                                                 boundary->reference_rt
                                                           : 0);
}

static inline bool boundary_pumps(const CaseBoundary *boundary)
{
    return boundary->sticking > 0 || boundary->pumping_speed > 0;
}

/* The share of the molecules that it mirrors. */
double specular_share(const CaseBoundary *boundary);

static inline bool boundary_is_vacuum(const CaseBoundary *boundary)
{
    return boundary->kind->open && boundary->pressure == 0;
}

/* A mirror plane, and not the axis. */
static inline bool boundary_is_symmetry(const CaseBoundary *boundary)
{
    return boundary->kind->mirror && !boundary->kind->axis;
}

/* Whether gas passes through it. */
static inline bool boundary_is_opening(const CaseBoundary *boundary)
{
    return boundary->kind->open || (boundary->kind->solid && !boundary->kind->wall) ||
           boundary_pumps(boundary);
}

/* A wall that is not a perfect mirror. */
static inline bool boundary_grips(const CaseBoundary *boundary)
{
    return boundary->kind->wall && boundary->accommodation > 0;
}

static inline bool boundary_slides(const CaseBoundary *boundary)
{
    return boundary->kind->wall && (vec3_norm(boundary->velocity) > 0 ||
                                    boundary->angular_velocity != 0 || boundary->speed_spread > 0);
}

/* The velocity of a wall at a point, rotation included. */
static inline Vec3 boundary_velocity_at(const CaseBoundary *boundary, Vec3 point)
{
    const Vec3 arm = vec3_sub(point, boundary->centre);
    return vec3_step(boundary->velocity, boundary->angular_velocity,
                     vec3_cross(boundary->axis, arm));
}

static inline Grip grip_of(const Condition *wall)
{
    if (!wall->lobed)
        return (Grip){1 - wall->specular, 1 - wall->specular};
    const Grip grip = wall->lobed->grip(wall);
    return (Grip){wall->sticking + (1 - wall->sticking) * grip.momentum,
                  wall->sticking + (1 - wall->sticking) * grip.heat};
}

static inline bool solves_temperature(const Condition *condition)
{
    return condition->kind->supply != NULL;
}

/* Whether a wall's surroundings take more of its heat as it warms. */
static inline bool is_anchored(const Condition *condition)
{
    return solves_temperature(condition) && condition->kind->supply(condition, 1).fall > 0;
}

#endif
