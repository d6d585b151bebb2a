/* The numerical factorisation and its solves, for the type `real`; see single.c and double.c.
 *
 * L is stored in strips of WIDTH rows, each column by column as far as the diagonal. The
 * products and the solves then read memory in order.
 */
#include <math.h>
#include <omp.h>

#include "factor.h"

enum {
    WIDTH = 32 / sizeof(real),
    BLOCK = 4,
    TALL = 3
}; /* TALL x BLOCK vectors fill the registers */
typedef real vector __attribute__((vector_size(32), aligned(sizeof(real)), may_alias));

/* A front while it is being summed: its pivots' columns, and the square that it hands up. */
typedef struct {
    real *panel, *update;
    size_t rows, border_rows;
    int border_start;
} FrontMatrix;

static inline real *column_at(const FrontMatrix *front, int j)
{
    if (j < front->border_start) return front->panel + j * front->rows;
    return front->update + (j - front->border_start) * front->border_rows - front->border_start;
}

#include "element.inc"

typedef struct {
    real *panel;
    vector *scaled; /* L D, laid out as L is */
    int *slot_of;
} Scratch;

struct Factor {
    const Layout *layout;
    const Matrix *matrix;
    vector *L;
    size_t *start; /* of each front in L */
    real *pivot, **update;
    real *x, *handed_up; /* a right-hand side on its way, in the order of elimination */
    double scale, *spare;
    int only_definite, abandoned;
    Scratch *scratch; /* for each thread */
};

/* Where a strip starts among those of its front. */
static inline size_t strip_start(int strip, int pivots)
{
    const size_t short_ones = strip < pivots / WIDTH ? strip : pivots / WIDTH;
    return WIDTH * short_ones * (short_ones + 1) / 2 + (strip - short_ones) * pivots;
}

static inline int strips_of(const Front *front)
{
    return (padded(front->pivots) + padded(front->border)) / WIDTH;
}

static Factor *create(const Layout *layout)
{
    const Plan *plan = layout->plan;
    Factor *factor = ZEROS(Factor, 1);
    factor->layout = layout;
    factor->start = ZEROS(size_t, plan->fronts + 1);
    for (int f = 0; f < plan->fronts; f++)
        factor->start[f + 1] =
            factor->start[f] + strip_start(strips_of(&plan->front[f]), plan->front[f].pivots);
    factor->L = VECTORS(vector, factor->start[plan->fronts]);
    factor->pivot = ZEROS(real, plan->size);
    factor->update = ZEROS(real *, plan->fronts);
    factor->x = ZEROS(real, plan->size);
    factor->spare = ZEROS(double, plan->size);
    factor->handed_up = VECTORS(real, plan->borders);
    factor->scratch = ZEROS(Scratch, thread_count());
    for (int t = 0; t < thread_count(); t++)
        factor->scratch[t] =
            (Scratch){VECTORS(real, plan->largest_panel + WIDTH),
                      VECTORS(vector, plan->largest_panel / WIDTH), ZEROS(int, plan->size)};
    return factor;
}

static void destroy(Factor *factor)
{
    for (Scratch *own = factor->scratch; own < factor->scratch + thread_count(); own++)
        free(own->panel), free(own->scaled), free(own->slot_of);
    free(factor->L), free(factor->start), free(factor->pivot), free(factor->update);
    free(factor->x), free(factor->spare), free(factor->handed_up), free(factor->scratch);
    free(factor);
}

/* Reads and writes back up to a vector past the end. */
INLINE void add_run(real *to, const real *from, int length)
{
    typedef int bits __attribute__((vector_size(32), aligned(4)));
    static const int MASK[16] = {-1, -1, -1, -1, -1, -1, -1, -1};
    int i = 0;
    for (; i + WIDTH < length; i += WIDTH) *(vector *)(to + i) += *(const vector *)(from + i);
    const bits wanted = *(const bits *)(MASK + 8 - (length - i) * (8 / WIDTH));
    *(vector *)(to + i) += (vector)((bits) * (const vector *)(from + i) & wanted);
}

/* Adds the part of a child's update that falls in its parent's pivots' columns, or the rest. */
static void extend_add(const Front *child, const real *update, const FrontMatrix *front, int pivots)
{
    const size_t from_rows = padded(child->border);
    const size_t to_rows = pivots ? front->rows : front->border_rows;
    const Run *end = child->run + child->runs;
    for (const Run *across = child->run; across < end; across++) {
        if ((across->to < front->border_start) != pivots) continue;
        for (int j = 0; j < across->length; j += 8) {
            const int columns = across->length - j < 8 ? across->length - j : 8;
            const real *from = update + (across->from + j) * from_rows;
            real *to = column_at(front, across->to + j);
            for (const Run *down = across; down < end; down++) {
                const int skip = down == across ? j : 0;
                for (int c = 0; c < columns; c++)
                    add_run(to + c * to_rows + down->to + skip,
                            from + c * from_rows + down->from + skip, down->length - skip);
            }
        }
    }
}

/* A front on its way through the factorisation. */
typedef struct {
    const FrontMatrix *front;
    vector *L, *scaled;
    real *pivot, *inverse;
    int pivots;
} Work;

/* sum -= L W', over `depth` columns, with W the BLOCK rows of L D from `row` on. */
INLINE void subtract_product(const int tall, const Work *work, vector *const L[TALL], int row,
                             int depth, vector sum[BLOCK][TALL])
{
    const real *W = (real *)(work->scaled + strip_start(row / WIDTH, work->pivots)) + row % WIDTH;
#pragma GCC unroll 2
    for (int k = 0; k < depth; k++, W += WIDTH)
        for (int c = 0; c < BLOCK; c++)
            for (int t = 0; t < tall; t++) sum[c][t] -= L[t][k] * W[c];
}

/* Finds columns [from, to) of L in `tall` strips. Only a lone strip may reach its diagonal. */
INLINE void eliminate(const int tall, const Work *work, int strip, int from, int to)
{
    vector *L[TALL], *scaled[TALL];
    for (int t = 0; t < tall; t++) {
        L[t] = work->L + strip_start(strip + t, work->pivots);
        scaled[t] = work->scaled + (L[t] - work->L);
    }
    for (int j = from; j < to; j += BLOCK) {
        vector sum[BLOCK][TALL] = {0};
        subtract_product(tall, work, L, j, j, sum);
        const real *block =
            (real *)(work->L + strip_start(j / WIDTH, work->pivots) + j) + j % WIDTH;
#pragma GCC unroll 4
        for (int c = 0; c < BLOCK; c++) {
            if (j + c == to) break;
            const vector *column = (vector *)(work->front->panel + (j + c) * work->front->rows);
            for (int t = 0; t < tall; t++) {
                sum[c][t] += column[strip + t];
                for (int k = 0; k < c; k++) sum[c][t] -= sum[k][t] * block[k * WIDTH + c];
                scaled[t][j + c] = sum[c][t];
            }
            if (tall == 1 && j / WIDTH == strip) {
                work->pivot[j + c] = ((real *)&scaled[0][j + c])[j % WIDTH + c];
                work->inverse[j + c] = 1 / work->pivot[j + c];
            }
            for (int t = 0; t < tall; t++) L[t][j + c] = sum[c][t] * work->inverse[j + c];
        }
    }
}

/* Takes L D L' off `tall` strips of the update, in the front's columns [from, to). */
INLINE void hand_up(const int tall, const Work *work, int strip, int from, int to, int kept)
{
    vector *L[TALL];
    for (int t = 0; t < tall; t++) L[t] = work->L + strip_start(strip + t, work->pivots);
    const size_t rows = work->front->border_rows;
    real *out = column_at(work->front, from) + strip * WIDTH;
    for (int j = from; j < to; j += BLOCK) {
        vector sum[BLOCK][TALL] = {0};
        subtract_product(tall, work, L, j, work->pivots, sum);
#pragma GCC unroll 4
        for (int c = 0; c < BLOCK; c++, out += rows)
            for (int t = 0; t < tall; t++) {
                if (kept) sum[c][t] += ((vector *)out)[t];
                ((vector *)out)[t] = sum[c][t];
            }
    }
}

#define FOR_HEIGHT(tall, routine, ...)                                                             \
    (tall == 3   ? routine(3, __VA_ARGS__)                                                         \
     : tall == 2 ? routine(2, __VA_ARGS__)                                                         \
                 : routine(1, __VA_ARGS__))

static __attribute__((noinline)) void eliminate_strips(int tall, const Work *work, int strip,
                                                       int from, int to)
{
    FOR_HEIGHT(tall, eliminate, work, strip, from, to < work->pivots ? to : work->pivots);
}

static __attribute__((noinline)) void hand_up_strips(int tall, const Work *work, int strip,
                                                     int from, int to, int kept)
{
    FOR_HEIGHT(tall, hand_up, work, strip, from, to, kept);
}

static void eliminate_border(const Work *work, int strip, int end)
{
    eliminate_strips(end - strip < TALL ? end - strip : TALL, work, strip, 0, work->pivots);
}

static void hand_up_border(const Work *work, int strip, int end, int kept)
{
    for (int t = 0, tall = end - strip < TALL ? end - strip : TALL; t < tall; t++)
        hand_up_strips(tall - t, work, strip + t,
                       t ? (strip + t) * WIDTH : work->front->border_start,
                       (strip + t + 1) * WIDTH, kept);
}

static void factor_strips(const Work *work, int border, int kept)
{
    const int first = work->front->border_start / WIDTH;
    for (int strip = 0, end = (work->pivots + WIDTH - 1) / WIDTH; strip < end; strip += TALL) {
        const int tall = end - strip < TALL ? end - strip : TALL;
        for (int t = 0; t < tall; t++) {
            eliminate_strips(tall - t, work, strip + t, t ? (strip + t - 1) * WIDTH : 0,
                             (strip + t) * WIDTH);
            eliminate_strips(1, work, strip + t, (strip + t) * WIDTH, (strip + t + 1) * WIDTH);
        }
    }
    const int end = first + (border + WIDTH - 1) / WIDTH;
    if (thread_count() == 1 || (double)work->pivots * border * border < 4e6) {
        for (int strip = first; strip < end; strip += TALL) {
            eliminate_border(work, strip, end);
            hand_up_border(work, strip, end, kept);
        }
        return;
    }
    /* Near the root there are fewer fronts than threads, so those that are idle share this one. */
#pragma omp taskloop grainsize(2)
    for (int strip = first; strip < end; strip += TALL) eliminate_border(work, strip, end);
#pragma omp taskloop grainsize(1)
    for (int strip = first; strip < end; strip += TALL) hand_up_border(work, strip, end, kept);
}

static void factor_front(int f, void *context)
{
    Factor *factor = context;
    const Layout *layout = factor->layout;
    const Plan *plan = layout->plan;
    const Front *front = &plan->front[f];
    if (__atomic_load_n(&factor->abandoned, __ATOMIC_RELAXED)) {
        for (int c = front->first_child; c >= 0; c = plan->front[c].sibling)
            free(factor->update[c]);
        factor->update[f] = NULL;
        return;
    }
    const Scratch *scratch = &factor->scratch[omp_get_thread_num()];
    const size_t border_rows = padded(front->border);
    const size_t bytes = (border_rows * border_rows + 16) * sizeof(real);
    const FrontMatrix matrix = {scratch->panel, checked(aligned_alloc(64, bytes)),
                                padded(front->pivots) + border_rows, border_rows,
                                padded(front->pivots)};
    const int has_cliques = front->first_clique >= 0;

    memset(matrix.panel, 0, matrix.rows * front->pivots * sizeof(real));
    for (int j = 0; j < front->pivots; j++)
        matrix.panel[j * matrix.rows + j] = layout->value[plan->original[front->first + j]];
    for (size_t k = front->entries; k < front->entries_end; k++)
        matrix.panel[plan->entry[k].target] = layout->value[plan->size + plan->entry[k].source];
    for (size_t j = 0; has_cliques && j < border_rows; j++)
        for (size_t i = j & ~7; i < border_rows; i += WIDTH)
            *(vector *)(matrix.update + j * border_rows + i) = (vector){0};
    for (int c = front->first_clique; c >= 0; c = plan->clique[c].next)
        add_element(layout, c, factor->matrix, scratch->slot_of, &matrix);
    for (int c = front->first_child; c >= 0; c = plan->front[c].sibling)
        extend_add(&plan->front[c], factor->update[c], &matrix, 1);

    real inverse[front->pivots];
    const Work work = {&matrix,         factor->L + factor->start[f],
                       scratch->scaled, factor->pivot + front->first,
                       inverse,         front->pivots};
    factor_strips(&work, front->border, has_cliques);
    for (int j = 0; factor->only_definite && j < front->pivots; j++)
        if (!(work.pivot[j] > 0)) __atomic_store_n(&factor->abandoned, 1, __ATOMIC_RELAXED);

    for (int c = front->first_child; c >= 0; c = plan->front[c].sibling) {
        extend_add(&plan->front[c], factor->update[c], &matrix, 0);
        free(factor->update[c]);
    }
    factor->update[f] = matrix.update;
    if (front->parent < 0) free(matrix.update);
}

static Outcome factor_all(Factor *factor, const Matrix *matrix, int only_definite)
{
    const Plan *plan = factor->layout->plan;
    factor->matrix = matrix;
    factor->only_definite = only_definite;
    factor->abandoned = 0;
    visit_upwards(plan, factor_front, factor);
    if (factor->abandoned) return SINGULAR;
    Outcome outcome = DEFINITE;
    for (int j = 0; j < plan->size; j++) {
        if (!isnormal(factor->pivot[j])) return SINGULAR;
        if (factor->pivot[j] < 0) outcome = INDEFINITE;
    }
    return outcome;
}

#include "solve.inc"

const Precision PRECISION = {create, factor_all, forward, backward, destroy};
