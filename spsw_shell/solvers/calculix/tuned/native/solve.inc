/* The two triangular solves. Part of factor.inc. Memory, not arithmetic, sets their pace. */

enum { READ_AHEAD = 64 }; /* vectors */

INLINE vector strip_product(const vector *L, const real *x, int depth)
{
    vector sum[4] = {0};
    int k = 0;
    for (; k + 4 <= depth; k += 4) {
        __builtin_prefetch(L + k + READ_AHEAD), __builtin_prefetch(L + k + READ_AHEAD + 2);
        for (int c = 0; c < 4; c++) sum[c] += L[k + c] * x[k + c];
    }
    for (; k < depth; k++) sum[0] += L[k] * x[k];
    return (sum[0] + sum[1]) + (sum[2] + sum[3]);
}

static void forward_front(int f, void *context)
{
    const Factor *factor = context;
    const Front *fronts = factor->layout->plan->front, *front = &fronts[f];
    const int pivots = front->pivots, border_start = padded(pivots), strips = strips_of(front);
    const vector *L = factor->L + factor->start[f];
    real local[(strips + 1) * WIDTH] __attribute__((aligned(32)));
    memset(local, 0, sizeof local);
    memcpy(local, factor->x + front->first, pivots * sizeof(real));
    for (int c = front->first_child; c >= 0; c = fronts[c].sibling)
        for (const Run *run = fronts[c].run; run < fronts[c].run + fronts[c].runs; run++)
            add_run(local + run->to, factor->handed_up + fronts[c].handed_up + run->from,
                    run->length);

    for (int row = 0; row < pivots; row += WIDTH) {
        const vector *strip = L + strip_start(row / WIDTH, pivots);
        vector x = *(vector *)(local + row) - strip_product(strip, local, row);
        /* What lies on and above the diagonal spoils only rows that are done with. */
#pragma GCC unroll 8
        for (int k = 0; k < WIDTH; k++) {
            if (row + k == pivots) break;
            x -= strip[row + k] * (local[row + k] = x[k]);
        }
    }
    memcpy(factor->x + front->first, local, pivots * sizeof(real));
    const vector *strip = L + strip_start(border_start / WIDTH, pivots);
    for (int row = 0; row < front->border; row += WIDTH, strip += pivots)
        *(vector *)(factor->handed_up + front->handed_up + row) =
            *(vector *)(local + border_start + row) - strip_product(strip, local, pivots);
}

INLINE void add_strip(vector *sum, const vector *L, vector x, int depth)
{
#pragma GCC unroll 4
    for (int k = depth - 1; k >= 0; k--) {
        __builtin_prefetch(L + k - READ_AHEAD);
        sum[k] += L[k] * x;
    }
}

static void backward_front(int f, void *context)
{
    const Factor *factor = context;
    const Front *front = &factor->layout->plan->front[f];
    const int pivots = front->pivots, first = padded(pivots) / WIDTH;
    const vector *L = factor->L + factor->start[f];
    real *x = factor->x + front->first, known[padded(front->border) + 1];
    vector sum[pivots] __attribute__((aligned(32)));
    memset(sum, 0, sizeof sum);
    for (int k = 0; k < padded(front->border); k++)
        known[k] = k < front->border ? factor->x[front->rows[k]] : 0;
    for (int strip = (front->border + WIDTH - 1) / WIDTH - 1; strip >= 0; strip--)
        add_strip(sum, L + strip_start(first + strip, pivots), ((vector *)known)[strip], pivots);

    for (int row = (pivots - 1) / WIDTH * WIDTH; row >= 0; row -= WIDTH) {
        const vector *strip = L + strip_start(row / WIDTH, pivots);
        const int count = pivots - row < WIDTH ? pivots - row : WIDTH;
        real own[WIDTH] = {0};
        for (int k = 0; k < count; k++) {
            real lanes[WIDTH];
            *(vector *)lanes = sum[row + k];
            for (int half = WIDTH / 2; half; half /= 2)
                for (int l = 0; l < half; l++) lanes[l] += lanes[l + half];
            own[k] = x[row + k] / factor->pivot[front->first + row + k] - lanes[0];
        }
        for (int k = count - 1; k >= 0; k--) {
            x[row + k] = own[k];
            for (int j = 0; j < k; j++) own[j] -= ((const real *)&strip[row + j])[k] * own[k];
        }
        add_strip(sum, strip, *(vector *)own, row);
    }
}

static double forward(Factor *factor, const double *b)
{
    const Plan *plan = factor->layout->plan;
    const Basis *basis = factor->layout->basis;
    double *y = memset(factor->spare, 0, plan->size * sizeof(double)), squares = 0;
    for (int j = 0; j < plan->size; j++) {
        y[basis[j].mean] += b[j];
        y[basis[j].own] += basis[j].sign * b[j];
        squares += b[j] * b[j];
    }
    /* Scaled, so that a small residual stays within the range of a float. */
    factor->scale = squares > 0 ? sqrt(squares) : 1;
    const double shrink = 1 / factor->scale;
    for (int j = 0; j < plan->size; j++) factor->x[j] = y[plan->original[j]] * shrink;
    visit_upwards(plan, forward_front, factor);
    double size = 0;
#pragma omp simd reduction(+ : size)
    for (int j = 0; j < plan->size; j++)
        size += (double)factor->x[j] * factor->x[j] / fabs(factor->pivot[j]);
    return sqrt(size) * factor->scale;
}

static void backward(Factor *factor, double *x)
{
    const Plan *plan = factor->layout->plan;
    const Basis *basis = factor->layout->basis;
    double *y = factor->spare;
    visit_downwards(plan, backward_front, factor);
    for (int j = 0; j < plan->size; j++) y[plan->original[j]] = factor->x[j] * factor->scale;
    for (int j = 0; j < plan->size; j++) x[j] = y[basis[j].mean] + basis[j].sign * y[basis[j].own];
}
