/* Banded Cholesky on GSL, in the Cuthill-McKee order. */
#include "numeric/factor.h"

#include <gsl/gsl_linalg.h>
#include <math.h>
#include <string.h>

/* GSL's band format: row j holds column j of the lower triangle, from the diagonal down. */
struct factor {
    const struct pattern *upper;
    size_t width;
    double *band;
};

const char *factor_name(void) {
    return "gsl";
}

/* Lists the vertices that `root` reaches, nearest first, and returns how many there are. */
static int breadth_first(const struct pattern *graph, int root, int *visits, int visit, int *list) {
    int count = 1;
    list[0] = root;
    visits[root] = visit;
    for (int i = 0; i < count; i++) {
        for (int k = graph->start[list[i]]; k < graph->start[list[i] + 1]; k++) {
            if (visits[graph->index[k]] != visit) {
                visits[graph->index[k]] = visit;
                list[count++] = graph->index[k];
            }
        }
    }
    return count;
}

/* Each sweep starts where the last one ended, which finds a far corner and so narrow levels. */
void factor_order(const struct pattern *graph, int *order, struct arena *work) {
    int *visits = TAKE_ZEROED(work, int, (size_t)graph->size);
    for (int vertex = 0; vertex < graph->size; vertex++) {
        if (visits[vertex] == 0) {
            int count = breadth_first(graph, vertex, visits, 1, order);
            breadth_first(graph, order[count - 1], visits, 2, order);
            breadth_first(graph, order[count - 1], visits, 3, order);
            order += count;
        }
    }
}

struct factor *factor_open(const struct pattern *upper, struct arena *arena) {
    struct factor *f = TAKE(arena, struct factor, 1);
    *f = (struct factor){.upper = upper, .width = 1};
    for (int j = 0; j < upper->size; j++) {
        for (int k = upper->start[j]; k < upper->start[j + 1]; k++) {
            size_t width = (size_t)(j - upper->index[k]) + 1;
            f->width = width > f->width ? width : f->width;
        }
    }
    f->band = arena_take(arena, (size_t)upper->size, f->width * sizeof(double));
    return f;
}

/* gsl_linalg_cholesky_band_decomp answers a lost pivot by calling the error handler, so the
 * elimination runs here, on GSL's BLAS. */
bool factor_compute(struct factor *f, const double *values) {
    const struct pattern *upper = f->upper;
    size_t size = (size_t)upper->size;
    memset(f->band, 0, size * f->width * sizeof(double));
    for (int j = 0; j < upper->size; j++) {
        for (int k = upper->start[j]; k < upper->start[j + 1]; k++) {
            int i = upper->index[k];
            f->band[(size_t)i * f->width + (size_t)(j - i)] = values[k];
        }
    }
    for (size_t j = 0; j < size; j++) {
        double *column = f->band + j * f->width;
        if (!(column[0] > 0)) {
            return false;
        }
        column[0] = sqrt(column[0]);
        int below = (int)(size - j < f->width ? size - j : f->width) - 1;
        if (below > 0) {
            cblas_dscal(below, 1 / column[0], column + 1, 1);
            cblas_dsyr(CblasRowMajor, CblasUpper, below, -1, column + 1, 1, column + f->width,
                       (int)f->width - 1);
        }
    }
    return true;
}

void factor_solve(const struct factor *f, double *right) {
    gsl_matrix_view band = gsl_matrix_view_array(f->band, (size_t)f->upper->size, f->width);
    gsl_vector_view x = gsl_vector_view_array(right, (size_t)f->upper->size);
    gsl_linalg_cholesky_band_svx(&band.matrix, &x.vector);
}
