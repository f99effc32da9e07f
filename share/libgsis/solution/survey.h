/* A solution on its mesh, and the tables that are read off it. */
#ifndef GSIS_SURVEY_H
#define GSIS_SURVEY_H

#include "libgsis/math/box_tree.h"
#include "libgsis/solution/solution.h"
#include "libgsis/table/table.h"

typedef struct {
    const char *name; /* for messages; it belongs to the bundle */
    Mesh *mesh;
    Solution *solution; /* NULL if the bundle has only a mesh; so are the next two */
    const Case *setup;
    int *conditions; /* see case_assign_faces */
} Survey;

Survey *survey_read(const Bundle *bundle);
void survey_free(Survey *survey);

void survey_warn_unconverged(const Survey *survey);
Bounds survey_extent(const Survey *survey);
bool survey_is_axisymmetric(const Survey *survey);

/* A planar case is 2D, and its totals are for a metre of depth. */
bool survey_is_planar(const Survey *survey);

/* In an axisymmetric case these are for the full circle. */
double survey_area(const Survey *survey, Index face);
double survey_volume(const Survey *survey, Index cell);

/* The speed in Cp, Cf, Ch, Cd and Cl: the stream's, or c0 if there is no stream. */
double survey_coefficient_speed(const Survey *survey);
double survey_dynamic_pressure(const Survey *survey);

const FaceSolution *survey_face(const Survey *survey, Index face);
const CaseBoundary *survey_condition(const Survey *survey, Index face);

/* Fails with the names that there are. */
const MeshBoundary *survey_boundary(const Survey *survey, const char *name);

typedef struct {
    Index count;
    Index *faces; /* the caller frees them */
} FaceList;

/* The faces of a boundary, or of all walls for NULL. In 2D they run with the gas on their left. */
FaceList survey_faces(const Survey *survey, const char *name);

/* Net flows out of the gas; the force and its torque have the ambient pressure taken off. */
typedef struct {
    double area, mass, heat, heat_kinetic, work;
    Vec3 force, torque;
} BoundaryTotals;

BoundaryTotals survey_sum(const Survey *survey, const MeshBoundary *boundary);

/* What one face adds to them, if it bears `flow`. */
BoundaryTotals survey_face_totals(const Survey *survey, Index face, const FaceSolution *flow);

/* The columns of the table of totals, after the name. Each is linear in the sums. */
typedef enum {
    TOTAL_AREA,
    TOTAL_MASS,
    TOTAL_HEAT,
    TOTAL_HEAT_KINETIC,
    TOTAL_WORK,
    TOTAL_FORCE,
    TOTAL_DRAG = TOTAL_FORCE + 3,
    TOTAL_LIFT,
    TOTAL_TORQUE,
    TOTAL_SIDE = TOTAL_TORQUE + 3,
    TOTAL_MOMENT,
    TOTAL_THROUGHPUT = TOTAL_MOMENT + 3,
    TOTAL_COUNT
} Total;

typedef struct {
    Entry at[TOTAL_COUNT];
} TotalsRow;

TotalsRow survey_totals_row(const Survey *survey, BoundaryTotals sum);

Table *survey_surface(const Survey *survey, FaceList list);
Table *survey_totals(const Survey *survey);
Table *survey_cells(const Survey *survey);

/* Fills a row with the position and the state of the gas, as in the table of cells. `more`, if
 * given, goes before the columns of later kinds of mode. */
void survey_put_state(const Survey *survey, Table *table, size_t row, Vec3 point,
                      const CellSolution *state, const Entry *more);

/* L, rho0, n0, T0, p0, c0, Q0 and the stream's speed u0, under those names. */
enum { SCALE_COUNT = 8 };
typedef struct {
    Entry at[SCALE_COUNT];
} Scales;

Scales survey_scales(const Case *setup);

/* Divides each column by the reference scale of its unit, which then names the scale. */
void survey_reduce(const Survey *survey, Table *table);

/*
 * Puts each column into the one of the units in a list such as "mbar,l/s" that measures it. A
 * throughput takes the product of the units of pressure and of volume flow. With no table, it only
 * checks the list.
 */
void survey_convert(Table *table, const char *list);

/* The unit of the column that has this name in these tables, SI or reduced; NULL if none has. */
const char *survey_unit_of(const char *column, bool reduced);

#endif
