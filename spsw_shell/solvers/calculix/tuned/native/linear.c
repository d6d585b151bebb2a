#include "linear.h"

#include <math.h>

static Layout layout;
static struct {
    const Precision *precision;
    Factor *factor;
    Outcome outcome;
} kept;

static void discard_factor(void)
{
    if (kept.factor) kept.precision->destroy(kept.factor);
    kept.factor = NULL;
}

Outcome refactor(const Matrix *A, const Precision *precision, Pivots pivots)
{
    if (update_layout(&layout, A) || precision != kept.precision) discard_factor();
    kept.precision = precision;
    if (!kept.factor) kept.factor = precision->create(&layout);
    load_values(&layout, A);
    kept.outcome = precision->factor(kept.factor, A, pivots == POSITIVE_PIVOTS);
    return kept.outcome;
}

Outcome last_outcome(void)
{
    return kept.outcome;
}

int factor_suits(const Matrix *A)
{
    if (update_layout(&layout, A)) discard_factor();
    return kept.factor && kept.outcome == DEFINITE;
}

/* From rough counts of the work in each, with the elements' share. */
int steps_per_factor(void)
{
    const Plan *plan = layout.plan;
    return (plan->work + 1e6 * plan->cliques) / (60 * plan->stored + 8e4 * plan->cliques);
}

void substitute(double *b)
{
    kept.precision->forward(kept.factor, b);
    kept.precision->backward(kept.factor, b);
}

double dot(int size, const double *a, const double *b)
{
    double sum = 0;
#pragma omp simd reduction(+ : sum)
    for (int j = 0; j < size; j++) sum += a[j] * b[j];
    return sum;
}

double iterate(const Matrix *A, const double *b, double *x, Effort effort)
{
    const int n = A->size;
    double *r = ZEROS(double, 4 * (size_t)n), *z = r + n, *p = z + n, *Ap = p + n, curvature = 1;
    memcpy(r, b, n * sizeof(double));
    memset(x, 0, n * sizeof(double));
    const double load = kept.precision->forward(kept.factor, r);
    double left = load == 0 ? 0 : 1;
    for (int step = 0; left > effort.tolerance && step < effort.steps; step++) {
        kept.precision->backward(kept.factor, z);
        const double conjugating = -dot(n, z, Ap) / curvature;
        for (int j = 0; j < n; j++) p[j] = z[j] + conjugating * p[j];
        multiply(A, p, Ap);
        curvature = dot(n, p, Ap);
        const double length = dot(n, p, r) / curvature;
        for (int j = 0; j < n; j++) x[j] += length * p[j], r[j] -= length * Ap[j];
        const int exact = effort.trusting && !step && fabs(length - 1) < effort.tolerance / 10;
        left = exact ? 0 : kept.precision->forward(kept.factor, r) / load;
    }
    free(r);
    return left;
}
