/* y = A x for a symmetric matrix, which an eigenvalue analysis asks for hundreds of times. */

void __wrap_op_(const int *size, const double *x, double *y, const double *diagonal,
                const double *lower, const int *start, const int *row)
{
    for (int j = 0; j < *size; j++) y[j] = diagonal[j] * x[j];
    for (int j = 0; j < *size; j++) {
        const double own = x[j];
        double sum[3] = {0};
        for (int k = start[j] - 1, end = start[j + 1] - 1; k < end;) {
            /* Rows are sorted, and mostly come in threes, the components of a node. */
            const int i = row[k] - 1;
            if (k + 2 < end && row[k + 2] == i + 3) {
                const double a = lower[k], b = lower[k + 1], c = lower[k + 2];
                sum[0] += a * x[i], sum[1] += b * x[i + 1], sum[2] += c * x[i + 2];
                y[i] += a * own, y[i + 1] += b * own, y[i + 2] += c * own;
                k += 3;
            } else {
                sum[0] += lower[k] * x[i];
                y[i] += lower[k++] * own;
            }
        }
        y[j] += sum[0] + sum[1] + sum[2];
    }
}
