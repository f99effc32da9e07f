#include "gsis-solve/kinetic/remap.h"

#include "libgsis/dense.h"
#include "libgsis/memory.h"

#include <stdlib.h>
#include <string.h>

/* An entering velocity, and the leaving ones around its mirror image. */
typedef struct {
    int velocity;
    int source[NEAR_COUNT];
    float weight[NEAR_COUNT];
} Image;

struct Remap {
    const Model *model;
    const Quadrature *quadrature;
    Vec3 normal;
    int count;
    Image images[];
};

Remap *remap_new(const Model *model, const Quadrature *quadrature, Vec3 normal)
{
    size_t entering = 0;
    for (int k = 0; k < quadrature->count; k++)
        entering += vec3_dot(quadrature->velocity[k], normal) < 0;
    Remap *remap = allocate(1, sizeof(Remap) + entering * sizeof(Image));
    remap->model = model;
    remap->quadrature = quadrature;
    remap->normal = normal;
    for (int k = 0; k < quadrature->count; k++) {
        if (vec3_dot(quadrature->velocity[k], normal) >= 0)
            continue;
        const Nearest near =
            quadrature_nearest(quadrature, vec3_mirror(quadrature->velocity[k], normal), normal);
        Image *image = &remap->images[remap->count++];
        double total = 0;
        for (int i = 0; i < NEAR_COUNT; i++)
            total += 1 / (near.distance_squared[i] + 1e-20);
        image->velocity = k;
        for (int i = 0; i < NEAR_COUNT && near.index[i] != NO_INDEX; i++) {
            image->source[i] = near.index[i];
            image->weight[i] = (float)(1 / (near.distance_squared[i] + 1e-20) / total);
        }
    }
    return remap;
}

void remap_free(Remap *remap)
{
    free(remap);
}

/* A Maxwellian that is its own mirror image, and has the mean energy and drift of the outflow. */
static void mirror_maxwellian(const Remap *remap, const Emission *wall, const Flux *outgoing,
                              double *values, double *T)
{
    Vec3 u = wall->u;
    *T = wall->T;
    if (outgoing->mass > 0) {
        u = vec3_scale(1 / outgoing->mass, outgoing->momentum);
        u = vec3_step(u, -vec3_dot(u, remap->normal), remap->normal);
        *T =
            0.5 * ((outgoing->energy - outgoing->rotation) / outgoing->mass - 0.5 * vec3_dot(u, u));
    }
    *T = larger(*T, remap->model->coldest);
    for (int k = 0; k < remap->quadrature->count; k++) {
        const Vec3 c = vec3_sub(remap->quadrature->velocity[k], u);
        values[k] = exp(-0.5 * vec3_dot(c, c) / *T);
    }
}

/* The flux of one velocity's fields, for unit speed across the face. */
static Flux carried_by(const Remap *remap, Vec3 v, const double *f)
{
    const Shape shape = shape_of(remap->model);
    const double rotation = shape.rotation ? f[field_count(shape) - 1] : 0;
    return (Flux){{f[0], vec3_scale(f[0], v),
                   0.5 * (vec3_dot(v, v) * f[0] + (shape.planar ? f[1] : 0)) + rotation, rotation}};
}

/* 1, the velocity's components in the mesh's space, and its energy. */
static void invariants_of(const Remap *remap, Vec3 v, double hidden_energy, double *psi)
{
    psi[0] = 1;
    for (int d = 0; d < remap->model->dimension; d++)
        psi[1 + d] = v.at[d];
    psi[1 + remap->model->dimension] = 0.5 * vec3_dot(v, v) + hidden_energy;
}

/* Adds the Maxwellian times the combination of the invariants that carries the `missing` flux. */
static void add_missing(const Remap *remap, const double *maxwell, double T, Flux missing,
                        double *reflected)
{
    const Quadrature *grid = remap->quadrature;
    const Shape shape = shape_of(remap->model);
    const int fields = field_count(shape);
    const int n = 2 + shape.dimension;
    DenseSystem system = {.size = n};
    double psi[DENSE_SIZE] = {0};
    for (int i = 0; i < remap->count; i++) {
        const int k = remap->images[i].velocity;
        const double flow =
            -vec3_dot(grid->velocity[k], remap->normal) * grid->weight[k] * maxwell[k];
        invariants_of(remap, grid->velocity[k], shape.planar ? 0.5 * T : 0, psi);
        for (int row = 0; row < n; row++)
            for (int column = 0; column < n; column++)
                system.matrix[row][column] += flow * psi[row] * psi[column];
    }
    const double rotation = missing.rotation / system.matrix[0][0];
    for (int row = 0; row < n; row++)
        system.right[row] = row + 1 < n ? missing.at[row] : missing.energy - missing.rotation;
    dense_solve(&system);
    for (int i = 0; i < remap->count; i++) {
        const int k = remap->images[i].velocity;
        double *f = reflected + (size_t)k * (size_t)fields;
        invariants_of(remap, grid->velocity[k], shape.planar ? 0.5 * T : 0, psi);
        double added = 0;
        for (int row = 0; row < n; row++)
            added += system.right[row] * psi[row] * maxwell[k];
        f[0] += added;
        if (shape.planar)
            f[1] += added * T;
        if (shape.rotation)
            f[fields - 1] += rotation * maxwell[k];
    }
}

/* Interpolates f over the Maxwellian, so that a gas in equilibrium is mirrored exactly. */
static void interpolate(const Image *image, int fields, const double *maxwell,
                        const double *incident, double *f)
{
    double around = 0;
    for (int i = 0; i < NEAR_COUNT; i++) {
        around += image->weight[i] * maxwell[image->source[i]];
        for (int field = 0; field < fields; field++)
            f[field] += image->weight[i] *
                        incident[(size_t)image->source[i] * (size_t)fields + (size_t)field];
    }
    for (int field = 0; field < fields; field++)
        f[field] *= around > 1e-12 ? maxwell[image->velocity] / around : 0;
}

void remap_reflect(const Remap *remap, const Emission *wall, const Flux *outgoing,
                   const double *incident, double *reflected)
{
    const Quadrature *grid = remap->quadrature;
    const int fields = field_count(shape_of(remap->model));
    double *maxwell = NEW(double, grid->count);
    double T = 0;
    mirror_maxwellian(remap, wall, outgoing, maxwell, &T);
    memset(reflected, 0, (size_t)grid->count * (size_t)fields * sizeof *reflected);
    Flux missing = *outgoing;
    missing.momentum = vec3_mirror(missing.momentum, remap->normal);
    for (int i = 0; i < remap->count; i++) {
        const int k = remap->images[i].velocity;
        double *f = reflected + (size_t)k * (size_t)fields;
        interpolate(&remap->images[i], fields, maxwell, incident, f);
        missing = flux_step(missing, vec3_dot(grid->velocity[k], remap->normal) * grid->weight[k],
                            carried_by(remap, grid->velocity[k], f));
    }
    add_missing(remap, maxwell, T, missing, reflected);
    free(maxwell);
}
