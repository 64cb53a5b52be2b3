#include "numeric/mixing.h"

#include <math.h>
#include <string.h>

#include "numeric/dense.h"

enum { DEEPEST = 24 };

struct mixing mixing_open(size_t size, struct arena *arena) {
    size_t depth = size < DEEPEST ? size : DEEPEST;
    return (struct mixing){size, depth, 0, TAKE(arena, double, (depth + 1) * size),
                           TAKE(arena, double, (depth + 1) * size)};
}

static double *entry(const struct mixing *mixing, double *history, size_t age) {
    return history + (mixing->count - 1 - age) % (mixing->depth + 1) * mixing->size;
}

/* The next x is the mixture of the last images whose misses come nearest to cancelling. */
void mixing_next(struct mixing *mixing, const double *image, const double *miss, double *next,
                 struct arena *work) {
    size_t size = mixing->size;
    size_t columns = mixing->count < mixing->depth ? mixing->count : mixing->depth;
    mixing->count++;
    memcpy(entry(mixing, mixing->images, 0), image, size * sizeof *image);
    memcpy(entry(mixing, mixing->misses, 0), miss, size * sizeof *miss);

    struct arena_mark before = arena_here(work);
    double *matrix = TAKE(work, double, size *columns);
    double *weights = TAKE(work, double, columns);
    double *scales = TAKE(work, double, columns);
    for (size_t j = 0; j < columns; j++) {
        const double *older = entry(mixing, mixing->misses, j + 1);
        double largest = 0;
        for (size_t i = 0; i < size; i++) {
            largest = fmax(largest, fabs(miss[i] - older[i]));
        }
        /* Older steps count for less, so that pivoting drops them first. */
        scales[j] = largest > 1e-9 * dense_largest(miss, size) ? pow(0.7, (double)j) / largest : 0;
        for (size_t i = 0; i < size; i++) {
            matrix[i * columns + j] = (miss[i] - older[i]) * scales[j];
        }
    }
    struct dense dense = dense_factor(matrix, size, columns, 1e-5, work);
    dense_solve(&dense, miss, weights);
    memcpy(next, image, size * sizeof *image);
    for (size_t j = 0; j < columns; j++) {
        const double *older = entry(mixing, mixing->images, j + 1);
        for (size_t i = 0; i < size; i++) {
            next[i] -= weights[j] * scales[j] * (image[i] - older[i]);
        }
    }
    arena_release(work, before);
}
