/* A flow on a mesh, in SI units, with the case and the history of the run that gave it. */
#ifndef GSIS_SOLUTION_H
#define GSIS_SOLUTION_H

#include "libgsis/case/case.h"

typedef struct {
    double rho;
    Vec3 u;
    double temperature; /* translational */
    Vec3 q;             /* the whole heat flux */
    double stress[6];   /* deviatoric: xx, yy, zz, xy, yz, xz */
    struct {
        double temperature; /* the translational one, if the gas lacks the mode */
        Vec3 q;             /* its share of the whole */
    } modes[MAX_MODES];     /* by ModeName */
} CellSolution;

/* Flows are net, for unit area, out of the gas, and in the frame of the mesh. */
typedef struct {
    double mass;
    Vec3 momentum; /* the whole pressure included */
    double energy;
    double energy_kinetic;   /* the sum over the discrete velocities */
    double temperature, rho; /* of the Maxwellian that it emits; the gas's if it has none */
    Vec3 wall_velocity;      /* zero unless it is a moving wall */
    double impingement;      /* the mass that arrives; NaN from a release that did not keep it */
} FaceSolution;

typedef struct {
    int length;
    int *iteration;
    double *change, *mass_balance, *energy_balance, *seconds;
    double *heat_out, *heat_out_kinetic; /* [row * the mesh's boundary_count + boundary], watts */
    double *momentum_balance;            /* NaN in rows from a release that did not measure it */
} History;

typedef enum { CAUSE_MESH, CAUSE_VELOCITIES, CAUSE_ITERATION, CAUSE_DOMAIN, CAUSE_COUNT } Cause;

extern const char *const CAUSE_NAMES[CAUSE_COUNT];

/* The estimated errors of the totals, in their units. */
typedef struct {
    int columns; /* of the table of totals, less the name; 0 if there is no estimate */
    double *parts[CAUSE_COUNT]; /* [column * the mesh's boundary_count + boundary] */

    /* The errors as measured against a solution that was coarser in that cause alone, or NULL. */
    double *measured[CAUSE_COUNT];
} Errors;

typedef struct {
    Case *setup;
    uint64_t mesh_fingerprint;
    Index cell_count, face_count;
    int boundary_count;
    CellSolution *cells;
    FaceSolution *faces; /* the mesh's boundary faces, from interior_face_count on */
    History history;
    Errors errors;
    int iterations, resumed_at;
    bool converged;
    double seconds, seconds_kinetic, seconds_synthetic;
    int mesh_parts, velocity_groups;
    double peak_memory; /* bytes, summed over the ranks */
} Solution;

/* What it reads it owns, `setup` included. */
Solution *solution_read(const Bundle *bundle);
void solution_free(Solution *solution);

void errors_free(Errors *errors);

/* The bundle must hold the mesh already. */
void solution_write(Bundle *bundle, const Solution *solution);

/* The heat flux into a face, in the wall's own frame. */
static inline double face_heat_flux(const FaceSolution *face, double energy)
{
    const Vec3 u = face->wall_velocity;
    return energy - vec3_dot(u, face->momentum) + 0.5 * vec3_dot(u, u) * face->mass;
}

#endif
