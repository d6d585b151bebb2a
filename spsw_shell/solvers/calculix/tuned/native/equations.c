/* Stands in front of CalculiX's calls to SPOOLES.
 *
 * Newton iterations go to correction.c. Every other symmetric system gets a factor in double
 * precision. That does not pivot, so a solution with an indefinite matrix is checked. SPOOLES,
 * which does pivot, takes over an assembled matrix if that fails, and all unsymmetric ones.
 */
#include "linear.h"
#include "newton.h"

#define MATRIX double *diagonal, double *lower, double *diagonal2, double *lower2, double *shift
#define SHAPE                                                                                      \
    int *count, int *row, int *size, int *entries, int *unsymmetric, int *form, int *stored

void __real_spooles_factor(MATRIX, SHAPE);
void __real_spooles_solve(double *b, int *size);
void __real_spooles_cleanup(void);

/* A matrix that is factored once and then solved with many times. */
static struct {
    Matrix matrix;
    double *diagonal, *lower;
    int entries, with_spooles;
} held;

static void hand_to_spooles(void)
{
    if (mesh.unassembled) fail("the stiffness matrix is singular");
    double no_shift = 0;
    int symmetric = 0, form = 0;
    __real_spooles_factor(held.diagonal, held.lower, NULL, NULL, &no_shift,
                          (int *)held.matrix.count, (int *)held.matrix.row, &held.matrix.size,
                          &held.entries, &symmetric, &form, &held.entries);
    held.with_spooles = 1;
}

void __wrap_spooles_factor(MATRIX, SHAPE)
{
    held.with_spooles = *unsymmetric || *size == 0;
    if (held.with_spooles) {
        if (mesh.unassembled) fail("an unsymmetric matrix was not foreseen; use the stock solver");
        __real_spooles_factor(diagonal, lower, diagonal2, lower2, shift, count, row, size, entries,
                              unsymmetric, form, stored);
        return;
    }
    COPY(held.diagonal, diagonal, *size);
    COPY(held.lower, lower, *entries);
    held.entries = *entries;
    for (int k = 0; *shift != 0 && k < *size; k++) held.diagonal[k] -= *shift * diagonal2[k];
    for (int k = 0; *shift != 0 && k < *entries; k++) held.lower[k] -= *shift * lower2[k];
    held.matrix = as_matrix(*size, *entries, count, row, held.diagonal, held.lower);
    if (refactor(&held.matrix, &DOUBLE, ANY_PIVOTS) == SINGULAR) hand_to_spooles();
}

/* A factor that is spoilt by a tiny pivot cannot judge its own residual, so this does without it.
 * Rounding alone leaves about a millionth of the load on a thin shell. */
static int solves(const double *x, const double *b)
{
    const int n = held.matrix.size;
    double *rest = ZEROS(double, n);
    multiply(&held.matrix, x, rest);
    for (int j = 0; j < n; j++) rest[j] -= b[j];
    const double allowed = mesh.unassembled ? 1e-2 : 1e-4, squares = dot(n, rest, rest);
    free(rest);
    return squares <= allowed * allowed * dot(n, b, b);
}

void __wrap_spooles_solve(double *b, int *size)
{
    if (!held.with_spooles && last_outcome() == DEFINITE) {
        substitute(b);
        return;
    }
    if (!held.with_spooles) {
        double *x = ZEROS(double, *size);
        iterate(&held.matrix, b, x, (Effort){1e-7, 4});
        if (solves(x, b))
            memcpy(b, x, *size * sizeof(double));
        else
            hand_to_spooles();
        free(x);
    }
    if (held.with_spooles) __real_spooles_solve(b, size);
}

void __wrap_spooles_cleanup(void)
{
    if (held.with_spooles) __real_spooles_cleanup();
    held.with_spooles = 0;
}

void __wrap_spooles(MATRIX, double *b, SHAPE)
{
    if (*size == 0) return;
    if (mesh.unassembled && mesh.nonlinear && !*unsymmetric) {
        const Matrix A = as_matrix(*size, *entries, count, row, diagonal, lower);
        find_correction(&A, b);
        return;
    }
    __wrap_spooles_factor(diagonal, lower, diagonal2, lower2, shift, count, row, size, entries,
                          unsymmetric, form, stored);
    __wrap_spooles_solve(b, size);
    __wrap_spooles_cleanup();
}
