/* Anderson's acceleration of a fixed-point iteration x = g(x). */
#ifndef CATENARY_NUMERIC_MIXING_H
#define CATENARY_NUMERIC_MIXING_H

#include "numeric/arena.h"

struct mixing {
    size_t size, depth;
    size_t count;            /* of steps seen; 0 forgets them */
    double *images, *misses; /* of the last `depth` + 1 steps, each in turn */
};

struct mixing mixing_open(size_t size, struct arena *arena);

/* Takes g(x), and g(x) - x scaled as it is to be measured, and gives the next x. */
void mixing_next(struct mixing *mixing, const double *image, const double *miss, double *next,
                 struct arena *work);

#endif
