/* Symmetric tensors. */
#ifndef GSIS_TENSOR_H
#define GSIS_TENSOR_H

#include "libgsis/math/vec3.h"

enum { XX, YY, ZZ, XY, YZ, XZ, TENSOR_SIZE };

typedef struct {
    double at[TENSOR_SIZE];
} Tensor;

static inline Vec3 tensor_apply(const Tensor *tensor, Vec3 a)
{
    const double *t = tensor->at;
    return vec3(t[XX] * a.x + t[XY] * a.y + t[XZ] * a.z, t[XY] * a.x + t[YY] * a.y + t[YZ] * a.z,
                t[XZ] * a.x + t[YZ] * a.y + t[ZZ] * a.z);
}

/* tensor += factor a a */
static inline void tensor_add_square(Tensor *tensor, double factor, Vec3 a)
{
    const double square[TENSOR_SIZE] = {a.x * a.x, a.y * a.y, a.z * a.z,
                                        a.x * a.y, a.y * a.z, a.x * a.z};
    for (int k = 0; k < TENSOR_SIZE; k++)
        tensor->at[k] += factor * square[k];
}

static inline double tensor_trace(const Tensor *tensor)
{
    return tensor->at[XX] + tensor->at[YY] + tensor->at[ZZ];
}

#endif
