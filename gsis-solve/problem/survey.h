/* What the files that survey a problem share. */
#ifndef GSIS_PROBLEM_SURVEY_H
#define GSIS_PROBLEM_SURVEY_H

#include "gsis-solve/problem/problem.h"

/* What the faces of one boundary add up to. */
typedef struct {
    double area, fastest, gross_heat;
    double rubbing; /* the greatest speed at which it rubs against the gas that the first wall
                       carries */
} Totals;

typedef struct {
    const Case *setup;
    const Model *model;
    const Quadrature *quadrature;
    Problem *problem;
    Totals *totals;
    Condition *conditions;          /* of each boundary as a whole, once its area is known */
    Planes *normals;                /* of each boundary, while they are few */
    const CaseBoundary *first_wall; /* that grips the gas, or NULL */
} Survey;

/* mirrors.c: which boundaries the velocity grid reflects in exactly. */
void note_mirror(const Survey *survey, const Side *side);
void place_mirrors_on_grid(const Survey *survey);

/* driving.c */
void estimate_driving(const Survey *survey);

/* steady.c */
void require_steady_state(const Survey *survey, const Domain *whole);

#endif
