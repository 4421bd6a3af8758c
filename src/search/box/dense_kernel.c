/* Vectorised operations on dense rows of doubles, for the simplex method and Krawczyk's operator.
   This file is compiled once for each instruction set. */
#include "base/vector.h"
#include "search/box/dense.h"

static inline void add(double *y, const double *x, double factor, slong length)
{
    for (slong k = 0; k < length; k += LANES)
        UNROLLED for (slong j = 0; j < LANES; j += WIDTH)
            vec_store(y + k + j, vec_load(y + k + j) + factor * vec_load(x + k + j));
}

static void add_abs(double *y, const double *x, double factor, slong length)
{
    for (slong k = 0; k < length; k += WIDTH)
        vec_store(y + k, vec_load(y + k) + factor * vec_abs(vec_load(x + k)));
}

static void exchange(double *matrix, slong rows, slong length, slong row, slong column)
{
    double *pivot = matrix + row * length;
    const double inverse = 1 / pivot[column];
    for (slong k = 0; k < length; k += WIDTH)
        vec_store(pivot + k, vec_load(pivot + k) * -inverse);
    for (double *other = matrix; other < matrix + rows * length; other += length) {
        const double factor = other[column];
        if (other == pivot || factor == 0)
            continue;
        add(other, pivot, factor, length);
        other[column] = factor * inverse;
    }
    pivot[column] = inverse;
}

static void apply(double *y, const double *matrix, const double *x, slong rows, slong length)
{
    for (slong i = 0; i < rows; i++, matrix += length) {
        vec sums[LANES / WIDTH] = {{0}};
        for (slong k = 0; k < length; k += LANES)
            UNROLLED for (slong j = 0; j < LANES / WIDTH; j++) sums[j] +=
                vec_load(matrix + k + j * WIDTH) * vec_load(x + k + j * WIDTH);
        double s[LANES];
        memcpy(s, sums, sizeof s);
        y[i] = ((s[0] + s[4]) + (s[2] + s[6])) + ((s[1] + s[5]) + (s[3] + s[7]));
    }
}

const dense_kernel_t KERNEL(dense_kernel) = {
    .add = add, .add_abs = add_abs, .exchange = exchange, .apply = apply};
