/* SuiteSparse's LDL, in the order of its AMD. */
#include "numeric/factor.h"

#include <limits.h>
#include <stdint.h>
#include <string.h>

#include <amd.h>
#include <ldl.h>

struct factor {
    const struct pattern *upper;
    int *start, *parent, *counts, *index, *flags, *stack;
    double *lower, *pivots, *scratch;
};

const char *factor_name(void) {
    return "suitesparse";
}

/* amd_2 is the part of AMD that works in its caller's memory; amd_order would call malloc. */
void factor_order(const struct pattern *graph, int *order, struct arena *work) {
    size_t size = (size_t)graph->size;
    int entries = graph->start[size];
    int room = entries + entries / 5 + 2 * graph->size;
    int *lists = TAKE(work, int, (size_t)room);
    int *starts = arena_copy(work, graph->start, size, sizeof(int));
    int *lengths = TAKE(work, int, size);
    int *scratch = TAKE(work, int, 6 * size);
    memcpy(lists, graph->index, (size_t)entries * sizeof(int));
    for (size_t i = 0; i < size; i++) {
        lengths[i] = graph->start[i + 1] - graph->start[i];
    }
    amd_2(graph->size, starts, lists, lengths, room, entries, scratch, scratch + size, order,
          scratch + 2 * size, scratch + 3 * size, scratch + 4 * size, scratch + 5 * size, NULL,
          NULL);
}

struct factor *factor_open(const struct pattern *upper, struct arena *arena) {
    size_t size = (size_t)upper->size;
    struct factor *f = TAKE(arena, struct factor, 1);
    f->upper = upper;
    f->start = TAKE(arena, int, size + 1);
    f->parent = TAKE(arena, int, size);
    f->counts = TAKE(arena, int, size);
    f->flags = TAKE(arena, int, size);
    f->stack = TAKE(arena, int, size);
    f->pivots = TAKE(arena, double, size);
    f->scratch = TAKE(arena, double, size);
    ldl_symbolic(upper->size, upper->start, upper->index, f->start, f->parent, f->counts, f->flags,
                 NULL, NULL);
    size_t entries = 0;
    for (size_t j = 0; j < size; j++) {
        entries += (size_t)f->counts[j];
    }
    /* LDL indexes with int: a larger factor counts as more memory than there is. */
    entries = entries > INT_MAX ? SIZE_MAX : entries;
    f->index = TAKE(arena, int, entries);
    f->lower = TAKE(arena, double, entries);
    return f;
}

bool factor_compute(struct factor *f, const double *values) {
    const struct pattern *upper = f->upper;
    int done = ldl_numeric(upper->size, upper->start, upper->index, (double *)values, f->start,
                           f->parent, f->counts, f->index, f->lower, f->pivots, f->scratch,
                           f->stack, f->flags, NULL, NULL);
    for (int j = 0; j < done; j++) {
        if (!(f->pivots[j] > 0)) {
            return false;
        }
    }
    return done == upper->size;
}

void factor_solve(const struct factor *f, double *right) {
    ldl_lsolve(f->upper->size, right, f->start, f->index, f->lower);
    ldl_dsolve(f->upper->size, right, f->pivots);
    ldl_ltsolve(f->upper->size, right, f->start, f->index, f->lower);
}
