/* y = A x for a symmetric matrix, which an eigenvalue analysis asks for hundreds of times. */

/* Vectors of so few numbers are slower than plain loads. */
#pragma GCC optimize("no-tree-vectorize")

void __wrap_op_(const int *size, const double *x, double *y, const double *diagonal,
                const double *lower, const int *start, const int *row)
{
    for (int j = 0; j < *size; j++) y[j] = diagonal[j] * x[j];
    for (int j = 0; j < *size; j++) {
        const double own = x[j];
        double sum[3] = {0};
        for (int k = start[j] - 1, end = start[j + 1] - 1; k < end;) {
            /* Rows mostly come in threes, the components of a node. */
            const int i = row[k] - 1;
            if (k + 2 < end && row[k + 1] == i + 2 && row[k + 2] == i + 3) {
                for (int c = 0; c < 3; c++) sum[c] += lower[k + c] * x[i + c];
                for (int c = 0; c < 3; c++) y[i + c] += lower[k + c] * own;
                k += 3;
            } else {
                sum[0] += lower[k] * x[i];
                y[i] += lower[k++] * own;
            }
        }
        y[j] += sum[0] + sum[1] + sum[2];
    }
}
