/* Two numbers that go through the same arithmetic. GCC and Clang use the machine's vector
 * instructions for them where it has any, and the bits are the same either way. */
#ifndef CATENARY_NUMERIC_PAIR_H
#define CATENARY_NUMERIC_PAIR_H

#include "numeric/vec.h"

typedef double pair __attribute__((vector_size(2 * sizeof(double))));

static inline double pair_sum(pair a) {
    return a[0] + a[1];
}

static inline pair pair_sqrt(pair a) {
    return (pair){sqrt(a[0]), sqrt(a[1])};
}

static inline pair pair_smaller(pair a, pair b) {
    return (pair){smaller(a[0], b[0]), smaller(a[1], b[1])};
}

#endif
