/* The numerical factorisation, front by front, and the two triangular solves. */
#include "ldl.h"

#include <math.h>
#include <string.h>

#include "common.h"

/* A tile of 3 x WIDTH vectors fills the registers. */
#ifdef __AVX512F__
enum { WIDTH = 8 };
#else
enum { WIDTH = 4 };
#endif
typedef double vector __attribute__((vector_size(8 * WIDTH), aligned(8), may_alias));

/* out = (out if kept, else 0) - L W, on `tall` vectors of rows and `columns` columns. */
static inline __attribute__((always_inline)) void
subtract_tile(const int tall, int depth, const double *L, size_t rows, const double W[][WIDTH],
              int columns, double *out, size_t out_rows, int kept)
{
    vector sum[WIDTH][3];
    for (int c = 0; c < WIDTH; c++)
        for (int t = 0; t < tall; t++) sum[c][t] = (vector){0};
    for (int k = 0; k < depth; k++, L += rows)
        for (int c = 0; c < WIDTH; c++)
            for (int t = 0; t < tall; t++) sum[c][t] -= ((const vector *)L)[t] * W[k][c];
#pragma GCC unroll 8
    for (int c = 0; c < WIDTH; c++)
        if (c < columns)
            for (int t = 0; t < tall; t++) {
                vector *to = (vector *)(out + c * out_rows) + t;
                if (kept) sum[c][t] += *to;
                *to = sum[c][t];
            }
}

/* Takes L D L' of the first `depth` pivots off a block of columns, from its diagonal down.
 * L points at the block's first row. */
static void update_block(const double *L, size_t rows, const double *pivot, int depth, int height,
                         int columns, double *out, size_t out_rows, int kept)
{
    double W[depth + 1][WIDTH] __attribute__((aligned(64)));
    for (int k = 0; k < depth; k++) *(vector *)W[k] = *(const vector *)(L + k * rows) * pivot[k];
    int i = 0;
    for (; height - i > 2 * WIDTH; i += 3 * WIDTH)
        subtract_tile(3, depth, L + i, rows, W, columns, out + i, out_rows, kept);
    if (height - i > WIDTH)
        subtract_tile(2, depth, L + i, rows, W, columns, out + i, out_rows, kept);
    else if (height > i)
        subtract_tile(1, depth, L + i, rows, W, columns, out + i, out_rows, kept);
}

/* Factors an updated block of columns in place. */
static inline __attribute__((always_inline)) void
factor_block(const int columns, double *block, size_t rows, int height, double *pivot)
{
    double multiplier[WIDTH][WIDTH], inverse[WIDTH] = {0};
    vector x[WIDTH];
#pragma GCC unroll 8
    for (int c = 0; c < WIDTH; c++) {
        if (c == columns) break;
        x[c] = *(vector *)(block + c * rows);
        for (int k = 0; k < c; k++) x[c] -= x[k] * multiplier[k][c];
        pivot[c] = x[c][c];
        inverse[c] = 1 / pivot[c];
        *(vector *)(block + c * rows) = *(vector *)multiplier[c] = x[c] * inverse[c];
    }
    for (int i = WIDTH; i < height; i += WIDTH)
#pragma GCC unroll 8
        for (int c = 0; c < WIDTH; c++) {
            if (c == columns) break;
            x[c] = *(vector *)(block + c * rows + i);
            for (int k = 0; k < c; k++) x[c] -= x[k] * multiplier[k][c];
            *(vector *)(block + c * rows + i) = x[c] * inverse[c];
        }
}

/* Adds columns [from, to) of a child's update to a part of its parent's front. */
static void extend_add(const Front *child, const double *update, int from, int to, double *target,
                       size_t rows, int offset)
{
    const int *where = child->in_parent, n = child->border;
    for (int j = from; j < to; j++) {
        const double *restrict column = update + (size_t)j * padded(n);
        double *restrict into = target + (where[j] - offset) * rows;
#pragma GCC unroll 4
        for (int i = j; i < n; i++) into[where[i] - offset] += column[i];
    }
}

static int rows_among_pivots(const Front *child, int pivots)
{
    int count = 0;
    while (count < child->border && child->in_parent[count] < pivots) count++;
    return count;
}

static void factor_front(Plan *plan, int f, const double *diagonal, const double *lower,
                         double **update)
{
    const Front *front = &plan->front[f];
    const int pivots = front->pivots, border = front->border, height = pivots + border;
    const size_t rows = padded(height), border_rows = padded(border);
    double *L = plan->factor + front->panel, *pivot = plan->pivot + front->first;

    memset(L, 0, rows * pivots * sizeof(double));
    for (int j = 0; j < pivots; j++) L[j * rows + j] = diagonal[plan->original[front->first + j]];
    for (size_t k = front->entries; k < front->entries_end; k++) {
        __builtin_prefetch(lower + plan->entry[k + LOOK_AHEAD].source);
        L[plan->entry[k].target] = lower[plan->entry[k].source];
    }
    for (int c = front->first_child; c >= 0; c = plan->front[c].sibling)
        extend_add(&plan->front[c], update[c], 0, rows_among_pivots(&plan->front[c], pivots), L,
                   rows, 0);

    for (int j = 0; j < pivots; j += WIDTH) {
        int columns = pivots - j < WIDTH ? pivots - j : WIDTH;
        double *block = L + j * rows + j;
        if (j) update_block(L + j, rows, pivot, j, height - j, columns, block, rows, 1);
        if (columns == WIDTH)
            factor_block(WIDTH, block, rows, height - j, pivot + j);
        else
            factor_block(columns, block, rows, height - j, pivot + j);
    }

    double *U = update[f] = checked(malloc((border_rows * border + 1) * sizeof(double)));
    for (int j = 0; j < border; j += WIDTH)
        update_block(L + pivots + j, rows, pivot, pivots, border - j, border - j,
                     U + j * border_rows + j, border_rows, 0);
    for (int c = front->first_child; c >= 0; c = plan->front[c].sibling) {
        const Front *child = &plan->front[c];
        extend_add(child, update[c], rows_among_pivots(child, pivots), child->border, U,
                   border_rows, pivots);
        free(update[c]);
    }
    if (front->parent < 0) free(U);
}

Outcome ldl_factor(Plan *plan, const double *diagonal, const double *lower, int threads)
{
    double **update = ZEROS(double *, plan->fronts);
    int *children_done = ZEROS(int, plan->fronts), *root = ZEROS(int, plan->fronts), roots = 0;
    /* Small subtrees are dealt out whole; above them, whoever ends a front's last child goes on
     * to the front. The order of the sums is the same for any number of threads. */
    const double share = plan->work / (16 * threads);
    for (int f = 0; f < plan->fronts; f++) {
        const Front *front = &plan->front[f];
        int parent_large = front->parent < 0 || plan->front[front->parent].work > share;
        if (parent_large && (front->work <= share || !front->children)) root[roots++] = f;
    }
#pragma omp parallel for schedule(dynamic) num_threads(threads)
    for (int r = 0; r < roots; r++) {
        for (int f = plan->front[root[r]].subtree; f <= root[r]; f++)
            factor_front(plan, f, diagonal, lower, update);
        for (int f = plan->front[root[r]].parent; f >= 0; f = plan->front[f].parent) {
            if (__atomic_add_fetch(&children_done[f], 1, __ATOMIC_ACQ_REL) <
                plan->front[f].children)
                break;
            factor_front(plan, f, diagonal, lower, update);
        }
    }
    free(update), free(children_done), free(root);

    Outcome outcome = DEFINITE;
    for (int j = 0; j < plan->size; j++) {
        if (!isnormal(plan->pivot[j])) return BROKEN_DOWN;
        if (plan->pivot[j] < 0) outcome = INDEFINITE;
    }
    return outcome;
}

void ldl_solve(const Plan *plan, double *b)
{
    double *x = ZEROS(double, plan->size), *restrict local = ZEROS(double, plan->widest);
    for (int j = 0; j < plan->size; j++) x[j] = b[plan->original[j]];

    for (const Front *front = plan->front; front < plan->front + plan->fronts; front++) {
        const int pivots = front->pivots, rows = padded(pivots + front->border);
        const double *L = plan->factor + front->panel;
        memcpy(local, x + front->first, pivots * sizeof(double));
        memset(local + pivots, 0, (rows - pivots) * sizeof(double));
        for (int j = 0; j < pivots; j++, L += rows) {
            const double known = local[j];
            x[front->first + j] = known / plan->pivot[front->first + j];
            /* Starting on a whole vector spoils only rows that are done with. */
            for (int i = j / WIDTH * WIDTH; i < rows; i += WIDTH)
                *(vector *)(local + i) -= *(const vector *)(L + i) * known;
        }
        for (int k = 0; k < front->border; k++) x[front->rows[k]] += local[pivots + k];
    }

    for (int f = plan->fronts - 1; f >= 0; f--) {
        const Front *front = &plan->front[f];
        const int pivots = front->pivots, rows = padded(pivots + front->border);
        /* Rows not yet solved are zero here, which masks the top of each column. */
        memset(local, 0, rows * sizeof(double));
        for (int k = 0; k < front->border; k++) local[pivots + k] = x[front->rows[k]];
        for (int j = pivots - 1; j >= 0; j--) {
            const double *L = plan->factor + front->panel + (size_t)j * rows;
            vector sum = {0};
            for (int i = rows - WIDTH; i + WIDTH > j; i -= WIDTH)
                sum += *(const vector *)(L + i) * *(vector *)(local + i);
            for (int lane = 0; lane < WIDTH; lane++) x[front->first + j] -= sum[lane];
            local[j] = x[front->first + j];
        }
    }
    for (int j = 0; j < plan->size; j++) b[plan->original[j]] = x[j];
    free(x), free(local);
}
