/* The equation solver of the plain program that a build is checked against, and of that alone.
 *
 * It is Gauss's elimination of the whole matrix with row exchanges, as in a textbook, and shares
 * nothing with the tuned one. It suits a few hundred unknowns.
 */
#include <math.h>

#include "common.h"
#include "equations.h"

static double *LU;
static int *exchanged;

void pardiso_factor(MATRIX, SHAPE)
{
    const int n = *size;
    free(LU);
    double(*A)[n] = (void *)(LU = ZEROS(double, (size_t)n *n));
    RESIZE(exchanged, n);
    for (int j = 0, k = 0; j < n; j++) {
        A[j][j] = diagonal[j] - (*shift != 0 ? *shift * diagonal2[j] : 0);
        for (const int end = k + count[j]; k < end; k++)
            A[j][row[k] - 1] = A[row[k] - 1][j] = lower[k] - (*shift != 0 ? *shift * lower2[k] : 0);
    }
    for (int j = 0; j < n; j++) {
        int best = j;
        for (int i = j + 1; i < n; i++)
            if (fabs(A[i][j]) > fabs(A[best][j])) best = i;
        exchanged[j] = best;
        for (int k = 0; k < n; k++) {
            const double own = A[j][k];
            A[j][k] = A[best][k], A[best][k] = own;
        }
        for (int i = j + 1; i < n; i++) {
            if (A[i][j] == 0) continue;
            const double multiplier = A[i][j] /= A[j][j];
            for (int k = j + 1; k < n; k++) A[i][k] -= multiplier * A[j][k];
        }
    }
}

void pardiso_solve(double *b, int *size, int *unsymmetric, int *form, int *loads)
{
    const int n = *size;
    double(*A)[n] = (void *)LU;
    for (int load = 0; load < *loads; load++, b += n) {
        for (int i = 0; i < n; i++) {
            double sum = b[exchanged[i]];
            b[exchanged[i]] = b[i];
            for (int j = 0; j < i; j++) sum -= A[i][j] * b[j];
            b[i] = sum;
        }
        for (int i = n - 1; i >= 0; i--) {
            for (int j = i + 1; j < n; j++) b[i] -= A[i][j] * b[j];
            b[i] /= A[i][i];
        }
    }
}

void pardiso_cleanup(int *size, int *unsymmetric, int *form)
{
}

void pardiso_main(MATRIX, double *b, SHAPE, int *loads)
{
    pardiso_factor(diagonal, lower, diagonal2, lower2, shift, count, row, size, entries,
                   unsymmetric, form, start, stored);
    pardiso_solve(b, size, unsymmetric, form, loads);
}
