/* Takes the place of PARDISO, which CalculiX is told that it has.
 *
 * Newton iterations go to correction.c. Every other system gets a factor in double precision.
 * That does not pivot, so a solution with an indefinite matrix is refined and checked.
 */
#include "equations.h"

#include "linear.h"
#include "newton.h"

/* A matrix that is factored once and then solved with many times. */
static struct {
    Matrix matrix;
    double *diagonal, *lower;
} held;

void pardiso_factor(MATRIX, SHAPE)
{
    if (*unsymmetric) fail("it solves no unsymmetric system, as friction makes; use a plain ccx");
    held.matrix.size = *size;
    if (*size == 0) return;
    COPY(held.diagonal, diagonal, *size);
    COPY(held.lower, lower, *entries);
    for (int k = 0; *shift != 0 && k < *size; k++) held.diagonal[k] -= *shift * diagonal2[k];
    for (int k = 0; *shift != 0 && k < *entries; k++) held.lower[k] -= *shift * lower2[k];
    held.matrix = as_matrix(*size, *entries, count, row, held.diagonal, held.lower);
    if (refactor(&held.matrix, &DOUBLE, ANY_PIVOTS) == SINGULAR)
        fail("the stiffness matrix is singular");
}

/* A factor that is spoilt by a tiny pivot cannot judge its own residual, so this does without it.
 * The limit leaves room for rounding, which is large beside the load on a thin shell. */
static int solves(const double *x, const double *b)
{
    const int n = held.matrix.size;
    double *rest = ZEROS(double, n);
    multiply(&held.matrix, x, rest);
    for (int j = 0; j < n; j++) rest[j] -= b[j];
    const double allowed = 1e-3, squares = dot(n, rest, rest);
    free(rest);
    return squares <= allowed * allowed * dot(n, b, b);
}

void pardiso_solve(double *b, int *size, int *unsymmetric, int *form, int *loads)
{
    for (int load = 0; *size > 0 && load < *loads; load++, b += *size) {
        if (last_outcome() == DEFINITE) {
            substitute(b);
            continue;
        }
        double *x = ZEROS(double, *size);
        iterate(&held.matrix, b, x, (Effort){1e-7, 4});
        if (!solves(x, b))
            fail("the stiffness matrix is singular, or needs a plain ccx's pivoting");
        memcpy(b, x, *size * sizeof(double));
        free(x);
    }
}

/* The factor's memory and plan are kept for the next. */
void pardiso_cleanup(int *size, int *unsymmetric, int *form)
{
}

void pardiso_main(MATRIX, double *b, SHAPE, int *loads)
{
    if (*size > 0 && mesh.unassembled && mesh.nonlinear && !*unsymmetric) {
        const Matrix A = as_matrix(*size, *entries, count, row, diagonal, lower);
        find_correction(&A, b);
        return;
    }
    pardiso_factor(diagonal, lower, diagonal2, lower2, shift, count, row, size, entries,
                   unsymmetric, form, start, stored);
    pardiso_solve(b, size, unsymmetric, form, loads);
}
