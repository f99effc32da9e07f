#include "libgsis/math/linear_fit.h"

#include "libgsis/math/dense.h"

static Vec3 solve(const Vec3 matrix[3], Vec3 right)
{
    DenseSystem system = {.size = 3, .right = {right.x, right.y, right.z}};
    for (int i = 0; i < 3; i++)
        for (int j = 0; j < 3; j++)
            system.matrix[i][j] = matrix[i].at[j];
    dense_solve(&system);
    return vec3(system.right[0], system.right[1], system.right[2]);
}

static Vec3 over_square(Vec3 offset)
{
    const double square = vec3_dot(offset, offset);
    return vec3_scale(square > 0 ? 1 / square : 0, offset);
}

void linear_fit_weights(const Vec3 *offsets, int count, Vec3 target, double blind, double *weights)
{
    if (count == 0)
        return;
    const double ridge = blind * count;
    Vec3 matrix[3] = {vec3(ridge, 0, 0), vec3(0, ridge, 0), vec3(0, 0, ridge)};
    for (int k = 0; k < count; k++)
        for (int d = 0; d < 3; d++)
            matrix[d] = vec3_step(matrix[d], offsets[k].at[d], over_square(offsets[k]));

    /* (M + r)^-1 (1 + r (M + r)^-1) takes back the ridge's bias where M is sound. */
    const Vec3 first = solve(matrix, target);
    const Vec3 response = vec3_step(first, ridge, solve(matrix, first));
    for (int k = 0; k < count; k++)
        weights[k] = vec3_dot(response, over_square(offsets[k]));
}
