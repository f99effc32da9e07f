/* The case file, checked, with its defaults filled in and every value in SI units. */
#ifndef GSIS_CASE_H
#define GSIS_CASE_H

#include "libgsis/boundary/boundary.h"
#include "libgsis/mesh/mesh.h"

enum {
    MAX_CASE_BYTES = 16 << 20,
    MAX_AXIS_POINTS = 4096, /* of a velocity grid, each way */
};

typedef enum { RULE_AUTO, RULE_UNIFORM, RULE_GAUSS_HERMITE, RULE_HALF_RANGE, RULE_POLAR } Rule;

typedef struct {
    Rule rule;
    int point_count, min_count, max_count; /* how many components were given; 0 for none */
    int points[3];
    Vec3 min, max; /* in c0 */
    bool trim;     /* drop the corners of a Cartesian grid where the case allows */
    double refine; /* multiplies the points each way */
    int line;      /* of the section's header; 0 if there is none */
} CaseVelocities;

typedef enum { METHOD_GSIS, METHOD_CIS } Method;
typedef enum { PRECISION_AUTO, PRECISION_SINGLE, PRECISION_DOUBLE } Precision;
typedef enum { STORAGE_NONE, STORAGE_FULL } Storage;
typedef enum { SYNTHETIC_BLENDED, SYNTHETIC_PAPER } SyntheticForm;

typedef struct {
    Method method;
    double tolerance;
    bool auto_tolerance; /* none was given, so a slow run may stop before it is met */
    int order;           /* of the kinetic step: 1 or 2 */
    int max_iterations;
    Precision precision;
    Storage storage;
    SyntheticForm synthetic;
    int mesh_parts;             /* 0: chosen by the solver */
    double checkpoint_interval; /* seconds */
    double mean_density;        /* if positive, the total mass is held at this; else 0 */
} CaseSolver;

typedef enum { GEOMETRY_PLANAR, GEOMETRY_AXISYMMETRIC } Geometry;

/* What forces and moments are measured against. */
typedef struct {
    Vec3 centre;
    Vec3 lift; /* unit, and normal to the stream */
    double ambient_pressure;
} CaseLoads;

/* A row for each boundary face of a mesh: its boundary, its area, and the value of each profile. */
typedef struct {
    Index count;
    int width;
    double *rows;
} CaseFaces;

typedef struct {
    char *path; /* for messages */
    char *text; /* a UTF-8 case file that gives this same case, overrides included */
    Gas gas;
    Reference reference; /* the default area is set by case_fit_dimension */
    CaseLoads loads;
    CaseVelocities velocities;
    CaseSolver solver;
    Geometry geometry;
    int boundary_count;
    CaseBoundary *boundaries;
    CaseFaces faces;    /* set by case_fit_mesh */
    int reference_line; /* of that section's header */
} Case;

/* Reads a case and applies KEY=VALUE overrides. Lists every error, then fails. */
Case *case_read(const char *path, int override_count, const char *const *overrides);

/* The same from a copy of the file that messages are to call `name`. */
Case *case_read_copy(const char *path, const char *name, int override_count,
                     const char *const *overrides);

/* The same from text in memory; `path` names it in messages. */
Case *case_parse(const char *path, const char *text, int override_count,
                 const char *const *overrides);
void case_free(Case *setup);

/* Fills in what depends on the dimension, and fails on what it rules out, such as a z velocity. */
void case_fit_dimension(Case *setup, int dimension);

/*
 * Does that, and finds each boundary's area and its values at each face. Fails as the next does,
 * and where a formula or a table has no sound value.
 */
void case_fit_mesh(Case *setup, const Mesh *mesh);

/* For one who has no mesh: takes over the `faces` of the same case, fitted to one. */
void case_take_faces(Case *setup, CaseFaces faces);

/* Boundary `condition` as it is at one of its faces, numbered as in the next. */
CaseBoundary case_boundary_on(const Case *setup, int condition, Index face);

/*
 * For each boundary face (face - interior_face_count), its place in setup->boundaries. The faces of
 * a periodic partner with no section get the boundary that names it. Fails if a boundary is missing
 * on either side, a face has two conditions, or an axisymmetric mesh crosses the axis.
 * The caller frees the result.
 */
int *case_assign_faces(const Case *setup, const Mesh *mesh);

/* Warns if the mesh seems not to be in metres. */
void case_doubt_scale(const Case *setup, const Mesh *mesh);

/* The boundary that a case means by a name: letter case counts only where it has to. Or NULL. */
const MeshBoundary *case_find_in_mesh(const Mesh *mesh, const char *name);

/* The reference scales that `setup` has so far. */
UnitScales case_unit_scales(const Case *setup);

const char *rule_name(Rule rule);

#endif
