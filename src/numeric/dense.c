#include "numeric/dense.h"

#include <gsl/gsl_blas.h>
#include <gsl/gsl_eigen.h>
#include <gsl/gsl_linalg.h>
#include <math.h>
#include <string.h>

double dense_largest(const double *values, size_t count) {
    double largest = 0;
    for (size_t i = 0; i < count && !isnan(largest); i++) {
        largest = largest > fabs(values[i]) ? largest : fabs(values[i]);
    }
    return largest;
}

double dense_dot(const double *a, const double *b, size_t count) {
    double sum = 0;
    for (size_t i = 0; i < count; i++) {
        sum += a[i] * b[i];
    }
    return sum;
}

struct dense dense_factor(double *matrix, size_t rows, size_t columns, double fraction,
                          struct arena *arena) {
    struct dense dense = {.rows = rows, .columns = columns, .factors = matrix};
    if (columns == 0 || !isfinite(dense_largest(matrix, rows * columns))) {
        return dense;
    }
    dense.reflectors = TAKE(arena, double, columns);
    dense.scratch = TAKE(arena, double, rows);
    dense.order = TAKE(arena, size_t, columns);

    gsl_matrix_view a = gsl_matrix_view_array(matrix, rows, columns);
    gsl_vector_view tau = gsl_vector_view_array(dense.reflectors, columns);
    gsl_vector_view norms = gsl_vector_view_array(dense.scratch, columns);
    gsl_permutation order = {columns, dense.order};
    int sign = 0;
    gsl_linalg_QRPT_decomp(&a.matrix, &tau.vector, &order, &sign, &norms.vector);
    while (dense.rank < columns &&
           fabs(matrix[dense.rank * (columns + 1)]) > fraction * fabs(matrix[0])) {
        dense.rank++;
    }
    return dense;
}

void dense_solve(const struct dense *dense, const double *right, double *solution) {
    memset(solution, 0, dense->columns * sizeof *solution);
    if (dense->rank == 0) {
        return;
    }
    memcpy(dense->scratch, right, dense->rows * sizeof *right);
    gsl_matrix_view a = gsl_matrix_view_array(dense->factors, dense->rows, dense->columns);
    gsl_vector_view tau = gsl_vector_view_array(dense->reflectors, dense->columns);
    gsl_vector_view all = gsl_vector_view_array(dense->scratch, dense->rows);
    gsl_linalg_QR_QTvec(&a.matrix, &tau.vector, &all.vector);

    gsl_matrix_view upper = gsl_matrix_submatrix(&a.matrix, 0, 0, dense->rank, dense->rank);
    gsl_vector_view head = gsl_vector_view_array(dense->scratch, dense->rank);
    gsl_blas_dtrsv(CblasUpper, CblasNoTrans, CblasNonUnit, &upper.matrix, &head.vector);
    for (size_t i = 0; i < dense->rank; i++) {
        solution[dense->order[i]] = dense->scratch[i];
    }
}

bool dense_eigen(double *matrix, size_t size, double *values, double *vectors, struct arena *work) {
    double scale = dense_largest(matrix, size * size);
    if (!isfinite(scale)) {
        return false;
    }
    /* GSL's QR sweeps end only when an entry is small beside its diagonal neighbours. Scaled and
     * shifted, those are never near zero, so the sweeps always end. */
    const double shift = 2.0 * (double)size;
    for (size_t i = 0; i < size * size; i++) {
        matrix[i] = (scale > 0 ? matrix[i] / scale : 0) + (i % (size + 1) == 0 ? shift : 0);
    }
    struct arena_mark mark = arena_here(work);
    double *room = TAKE(work, double, 4 * size);
    gsl_eigen_symmv_workspace workspace = {size, room, room + size, room + 2 * size,
                                           room + 3 * size};
    gsl_matrix_view a = gsl_matrix_view_array(matrix, size, size);
    gsl_vector_view eigenvalues = gsl_vector_view_array(values, size);
    gsl_matrix_view eigenvectors = gsl_matrix_view_array(vectors, size, size);
    gsl_eigen_symmv(&a.matrix, &eigenvalues.vector, &eigenvectors.matrix, &workspace);
    for (size_t i = 0; i < size; i++) {
        values[i] = (values[i] - shift) * scale;
    }
    arena_release(work, mark);
    return true;
}
