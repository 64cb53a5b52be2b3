/* The span cut into cells at every change of load, with functions of the station held as their
 * values at the Chebyshev nodes of each cell. */
#ifndef CATENARY_THEORY_GRID_H
#define CATENARY_THEORY_GRID_H

#include "theory/outline.h"

/* Functions over one grid are arrays of these, one for each cell. */
typedef struct {
    double at[NODES];
} nodal;

struct cell {
    struct extent stations;
    struct passed passed;
    bool by_s;    /* the mark at its start is placed by s */
    double force; /* the point force at its start */
    /* Carried up to its start, that force included: */
    double fixed; /* point forces and loads per span */
    double laid;  /* loads per length that lie between stations */
};

struct grid {
    const struct plane *plane;
    size_t count;
    struct cell *cells;
    nodal *s;             /* the material point at each station; it places the loads */
    const double *laid;   /* for each mark by s: the loads per length of that track before it */
    const nodal *weights; /* row j: the weights that integrate from -1 to node j */
};

/* The load carried up to a point, without what acts on the first end itself. */
struct carried {
    double fixed, per_length;
};

/* Cuts the span as if s grew evenly with the station. */
struct grid grid_open(const struct plane *plane, struct arena *arena);

/* Cuts it again where `s`, a rising function over the old grid, puts the loads. */
struct grid grid_recut(const struct grid *old, const nodal *s, struct arena *arena);

/* Keeps the cells and takes another s. Only loads per length follow it. */
void grid_slide(struct grid *grid, nodal *s);

struct carried grid_carried(const struct grid *grid, size_t cell, double x, double s);

/* The whole carried load at every node, less its mean. Returns that mean. */
double grid_shear(const struct grid *grid, nodal *shear);

/* The mean over the span of a product of functions; those after the first may be NULL. */
double grid_mean(const struct grid *grid, const nodal *a, const nodal *b, const nodal *c);

void grid_shift(const struct grid *grid, nodal *f, double amount);

/* Replaces a function by its integral over station / run, from the first end. */
void grid_integrate(const struct grid *grid, nodal *f);

/* Likewise, but for the function less its mean, so that the integral ends at zero. */
void grid_integrate_closed(const struct grid *grid, nodal *f);

double nodal_value(const nodal *f, double x);

#endif
