/* Stable sorting in linear time, on arena memory (qsort would call malloc). */
#ifndef CATENARY_NUMERIC_SORT_H
#define CATENARY_NUMERIC_SORT_H

#include "numeric/arena.h"

struct keyed {
    double key; /* not negative, and not NaN */
    size_t index;
};

void sort_keyed(struct keyed *items, size_t count, struct arena *work);

/* Of `count` records `size` bytes apart, each starting with a rising double, the last whose
 * double is at most `key`; 0 if there is none. */
size_t last_at_most(const void *records, size_t count, size_t size, double key);

#endif
