/* Stands in front of CalculiX's calls to PARDISO.
 *
 * PARDISO orders each new pattern, and the plan made from that order is kept while the pattern
 * lasts. Symmetric systems are then factored by ldl.c. That does not pivot, so a solution with
 * an indefinite matrix is checked; PARDISO takes over if it fails, and for unsymmetric systems.
 */
#include <math.h>
#include <string.h>

#include "common.h"
#include "ldl.h"

#define MATRIX                                                                                     \
    double *diagonal, double *lower, double *mass_diagonal, double *mass_lower, double *shift
#define SHAPE                                                                                      \
    int *count, int *row, int *size, int *entries, int *unsymmetric, int *storage, int *start,     \
        int *stored

void pardiso(void *handle, int *factors, int *which, int *type, int *phase, int *size,
             double *value, int *start, int *column, int *order, int *loads, int *setting,
             int *verbose, double *b, double *x, int *error);
void __real_pardiso_factor(MATRIX, SHAPE);
void __real_pardiso_solve(double *b, int *size, int *unsymmetric, int *storage, int *loads);
void __real_pardiso_cleanup(int *size, int *unsymmetric, int *storage);

static struct {
    int size, entries, *count, *row;
    Plan *plan;
    double *diagonal, *lower; /* a copy, made only of a shifted or indefinite matrix */
    enum { NOTHING, TRUSTED, TO_BE_CHECKED, WITH_PARDISO } factored;
} kept;

/* Nested dissection. Its cost varies by a tenth or so with the numbering that it starts from, so
 * each attempt turns the numbering on by a quarter. */
static int pardiso_order(const Graph *graph, int attempt, int *order)
{
    if (attempt == 4) return 0;
    int n = graph->size, turn = n / 4 * attempt;
    int *start = ZEROS(int, n + 1), *column = ZEROS(int, n + graph->start[n]);
    double *value = ZEROS(double, n + graph->start[n]);
    for (int row = 0, k = 0; row < n; start[++row] = k) {
        int v = (row + turn) % n;
        value[k] = 1;
        column[k++] = row;
        for (int at = graph->start[v]; at < graph->start[v + 1]; at++) {
            int other = (graph->neighbour[at] + n - turn) % n;
            if (other > row) column[k++] = other;
        }
        qsort(column + start[row], k - start[row], sizeof(int), ascending);
    }
    /* Own settings; METIS; return the order; count from zero. */
    int setting[64] = {[0] = 1, [1] = 2, [4] = 2, [34] = 1};
    int one = 1, quiet = 0, definite = 2, analyse = 11, release = -1, error, ignored;
    void *handle[64] = {0};
    pardiso(handle, &one, &one, &definite, &analyse, &n, value, start, column, order, &one, setting,
            &quiet, NULL, NULL, &error);
    pardiso(handle, &one, &one, &definite, &release, &n, value, start, column, order, &one, setting,
            &quiet, NULL, NULL, &ignored);
    for (int k = 0; k < n; k++) order[k] = (order[k] + turn) % n;
    free(start), free(column), free(value);
    return !error;
}

static void keep_pattern(int size, int entries, const int *count, const int *row)
{
    if (kept.plan && size == kept.size && entries == kept.entries &&
        !memcmp(kept.count, count, size * sizeof(int)) &&
        !memcmp(kept.row, row, entries * sizeof(int)))
        return;
    kept.size = size;
    kept.entries = entries;
    memcpy(RESIZE(kept.count, size), count, size * sizeof(int));
    memcpy(RESIZE(kept.row, entries), row, entries * sizeof(int));
    ldl_free(kept.plan);
    kept.plan = ldl_plan(&(Pattern){size, count, row}, pardiso_order);
}

static void keep_values(MATRIX)
{
    memcpy(RESIZE(kept.diagonal, kept.size), diagonal, kept.size * sizeof(double));
    memcpy(RESIZE(kept.lower, kept.entries), lower, kept.entries * sizeof(double));
    if (*shift == 0) return;
    for (int k = 0; k < kept.size; k++) kept.diagonal[k] -= *shift * mass_diagonal[k];
    for (int k = 0; k < kept.entries; k++) kept.lower[k] -= *shift * mass_lower[k];
}

/* Turns b into b - A x. True if that is rounding error beside the terms that were summed. */
static int residual_is_small(const double *x, double *b)
{
    double terms = 0, residual = 0;
    for (int j = 0, k = 0; j < kept.size; j++) {
        double sum = kept.diagonal[j] * x[j];
        terms += fabs(sum) + fabs(b[j]);
        for (int end = k + kept.count[j]; k < end; k++) {
            b[kept.row[k] - 1] -= kept.lower[k] * x[j];
            sum += kept.lower[k] * x[kept.row[k] - 1];
        }
        b[j] -= sum;
        residual += fabs(b[j]);
    }
    return isfinite(terms) && residual <= 1e-13 * terms;
}

/* Solves with up to two rounds of refinement. Leaves b as it was if they do not suffice. */
static int solve_checked(double *b)
{
    const size_t bytes = kept.size * sizeof(double);
    double *x = ZEROS(double, kept.size), *rest = memcpy(ZEROS(double, kept.size), b, bytes);
    int solved = 0;
    for (int round = 0; round < 3 && !solved; round++) {
        ldl_solve(kept.plan, rest);
        for (int j = 0; j < kept.size; j++) x[j] += rest[j];
        solved = residual_is_small(x, memcpy(rest, b, bytes));
    }
    if (solved) memcpy(b, x, bytes);
    free(x), free(rest);
    return solved;
}

void __wrap_pardiso_factor(MATRIX, SHAPE)
{
    Outcome outcome = BROKEN_DOWN;
    if (!*unsymmetric && *size > 0) keep_pattern(*size, *entries, count, row);
    if (!*unsymmetric && *size > 0 && kept.plan) {
        const int threads = thread_count("CCX_NPROC_EQUATION_SOLVER"), shifted = *shift != 0;
        puts(" Factoring the system of equations using the symmetric multifrontal solver\n");
        if (shifted) keep_values(diagonal, lower, mass_diagonal, mass_lower, shift);
        outcome = ldl_factor(kept.plan, shifted ? kept.diagonal : diagonal,
                             shifted ? kept.lower : lower, threads);
        if (outcome == INDEFINITE && !shifted)
            keep_values(diagonal, lower, mass_diagonal, mass_lower, shift);
    }
    kept.factored = outcome == DEFINITE     ? TRUSTED
                    : outcome == INDEFINITE ? TO_BE_CHECKED
                                            : WITH_PARDISO;
    if (kept.factored == WITH_PARDISO)
        __real_pardiso_factor(diagonal, lower, mass_diagonal, mass_lower, shift, count, row, size,
                              entries, unsymmetric, storage, start, stored);
}

void __wrap_pardiso_solve(double *b, int *size, int *unsymmetric, int *storage, int *loads)
{
    for (int load = 0, one = 1; load < *loads; load++, b += *size) {
        if (kept.factored == TRUSTED) ldl_solve(kept.plan, b);
        if (kept.factored == TO_BE_CHECKED && !solve_checked(b)) {
            double no_shift = 0;
            __real_pardiso_factor(kept.diagonal, kept.lower, NULL, NULL, &no_shift, kept.count,
                                  kept.row, size, &kept.entries, unsymmetric, storage, NULL,
                                  &kept.entries);
            kept.factored = WITH_PARDISO;
        }
        if (kept.factored == WITH_PARDISO)
            __real_pardiso_solve(b, size, unsymmetric, storage, &one);
    }
}

void __wrap_pardiso_cleanup(int *size, int *unsymmetric, int *storage)
{
    if (kept.factored == WITH_PARDISO) __real_pardiso_cleanup(size, unsymmetric, storage);
    kept.factored = NOTHING;
}

void __wrap_pardiso_main(MATRIX, double *b, SHAPE, int *loads)
{
    if (*size == 0) return;
    __wrap_pardiso_factor(diagonal, lower, mass_diagonal, mass_lower, shift, count, row, size,
                          entries, unsymmetric, storage, start, stored);
    __wrap_pardiso_solve(b, size, unsymmetric, storage, loads);
    __wrap_pardiso_cleanup(size, unsymmetric, storage);
}
