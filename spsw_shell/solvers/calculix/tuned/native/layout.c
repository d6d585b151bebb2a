/* Chooses the factor's unknowns, and plans the factorisation in them. */
#include "factor.h"

/* The unknown that is component i of a node and nothing else, or -1. */
static int free_unknown(int node, int i)
{
    const int *start = stiffness_ties.start + 3 * node + i;
    if (start[1] - start[0] != 1 || stiffness_ties.weight[*start] != 1) return -1;
    return stiffness_ties.unknown[*start];
}

static Basis *choose_basis(int size, int elements)
{
    Basis *basis = ZEROS(Basis, size);
    for (int j = 0; j < size; j++) basis[j] = (Basis){j, j, 0};
    for (int e = 0; e < elements; e++) {
        const Shell *shell = shell_at(e);
        for (int k = 0; shell && k < 3 * shell->kind->fibres; k++) {
            const Fibre fibre = shell->kind->fibre[k / 3];
            const int bottom = free_unknown(shell->node[fibre.bottom], k % 3);
            const int top = free_unknown(shell->node[fibre.top], k % 3);
            if (bottom < 0 || top < 0 || bottom == top || basis[bottom].sign || basis[top].sign)
                continue;
            basis[bottom] = (Basis){bottom, top, -1};
            basis[top] = (Basis){bottom, top, 1};
            const int middle =
                fibre.middle < 0 ? -1 : free_unknown(shell->node[fibre.middle], k % 3);
            if (middle >= 0 && !basis[middle].sign) basis[middle] = (Basis){bottom, middle, 1};
        }
    }
    return basis;
}

static void list_cliques(Layout *layout, int elements, Pattern *pattern)
{
    const Ties *ties = &stiffness_ties;
    int *seen_in = ZEROS(int, pattern->size), members = 0, room = 0;
    pattern->clique_start = ZEROS(int, elements + 1);
    RESIZE(layout->element, elements);
    for (int e = 0; e < elements; e++) {
        const Shell *shell = shell_at(e);
        if (!shell) continue;
        for (int a = 0; a < shell->kind->nodes; a++)
            for (int t = ties->start[3 * shell->node[a]]; t < ties->start[3 * shell->node[a] + 3];
                 t++) {
                const Basis basis = layout->basis[ties->unknown[t]];
                if (members + 2 > room) RESIZE(pattern->member, room = 2 * room + 1024);
                if (seen_in[basis.mean] != e + 1) pattern->member[members++] = basis.mean;
                seen_in[basis.mean] = e + 1;
                if (seen_in[basis.own] != e + 1) pattern->member[members++] = basis.own;
                seen_in[basis.own] = e + 1;
            }
        layout->element[pattern->cliques++] = e;
        pattern->clique_start[pattern->cliques] = members;
    }
    free(seen_in);
}

typedef struct {
    int high, low, source;
    double weight;
} Term;

static int by_position(const void *left, const void *right)
{
    const Term *a = left, *b = right;
    return a->low != b->low     ? a->low - b->low
           : a->high != b->high ? a->high - b->high
                                : a->source - b->source;
}

/* Where the entry (i, j) goes. It stands for (j, i) too, unless the two are one. */
static int spread_entry(const Basis *basis, int i, int j, int source, Term *term)
{
    int count = 0;
    for (int p = 0; p < 1 + (basis[i].sign != 0); p++)
        for (int q = i == j ? p : 0; q < 1 + (basis[j].sign != 0); q++) {
            const int one = p ? basis[i].own : basis[i].mean,
                      other = q ? basis[j].own : basis[j].mean;
            const int low = one < other ? one : other;
            const double weight = (p ? basis[i].sign : 1) * (q ? basis[j].sign : 1);
            term[count++] = (Term){one + other - low, low, source,
                                   one == other && i != j ? 2 * weight : weight};
        }
    return count;
}

static void list_entries(Layout *layout, const Matrix *A, int entries, Pattern *pattern)
{
    const int n = A->size;
    if (!mesh.unassembled) {
        /* The basis is then the system's own, and the entries keep their order. */
        RESIZE(pattern->entry, pattern->entries = entries);
        for (int j = 0, k = 0; j < n; j++)
            for (const int end = k + A->count[j]; k < end; k++)
                pattern->entry[k][0] = A->row[k] - 1, pattern->entry[k][1] = j;
        layout->shares = 0;
        return;
    }
    Term *term = ZEROS(Term, 4 * ((size_t)n + entries));
    int terms = 0;
    for (int j = 0, k = 0; j < n; j++) {
        terms += spread_entry(layout->basis, j, j, j, term + terms);
        for (const int end = k + A->count[j]; k < end; k++)
            terms += spread_entry(layout->basis, A->row[k] - 1, j, n + k, term + terms);
    }
    qsort(term, terms, sizeof *term, by_position);
    RESIZE(layout->share, layout->shares = terms);
    RESIZE(pattern->entry, terms);
    for (int t = 0; t < terms; t++) {
        const int loose = term[t].high != term[t].low;
        if (loose && (!t || term[t].high != term[t - 1].high || term[t].low != term[t - 1].low)) {
            pattern->entry[pattern->entries][0] = term[t].high;
            pattern->entry[pattern->entries++][1] = term[t].low;
        }
        const int target = loose ? n + pattern->entries - 1 : term[t].low;
        layout->share[t] = (struct Share){term[t].source, target, term[t].weight};
    }
    free(term);
}

/* Everything that the layout depends on, as one list of numbers. */
static int *signature(const Matrix *A, int entries, size_t *length)
{
    const int rows = mesh.unassembled ? 3 * mesh.nodes : 0;
    const int terms = rows ? stiffness_ties.start[rows] : 0, elements = rows ? mesh.elements : 0;
    int *list = ZEROS(int, 3 + (size_t)A->size + entries + rows + terms + elements), *end = list;
    *end++ = A->size, *end++ = rows, *end++ = elements;
    memcpy(end, A->count, A->size * sizeof(int)), end += A->size;
    memcpy(end, A->row, entries * sizeof(int)), end += entries;
    for (int row = 0; row < rows; row++) *end++ = stiffness_ties.start[row + 1];
    for (int t = 0; t < terms; t++) *end++ = stiffness_ties.unknown[t];
    for (int e = 0; e < elements; e++) *end++ = shell_at(e) != NULL;
    *length = end - list;
    return list;
}

static int count_entries(const Matrix *A)
{
    int entries = 0;
    for (int j = 0; j < A->size; j++) entries += A->count[j];
    return entries;
}

int update_layout(Layout *layout, const Matrix *A)
{
    static int *known;
    static size_t known_length;
    const int entries = count_entries(A), elements = mesh.unassembled ? mesh.elements : 0;
    size_t length;
    int *present = signature(A, entries, &length);
    const int same = length == known_length && SAME(present, known, length);
    free(known);
    known = present, known_length = length;
    if (same) return 0;

    Pattern pattern = {A->size};
    free(layout->basis), free_plan(layout->plan);
    layout->basis = choose_basis(A->size, elements);
    list_cliques(layout, elements, &pattern);
    list_entries(layout, A, entries, &pattern);
    RESIZE(layout->value, layout->values = A->size + pattern.entries);
    layout->plan = make_plan(&pattern);
    free(pattern.entry), free(pattern.clique_start), free(pattern.member);
    return 1;
}

void load_values(Layout *layout, const Matrix *A)
{
    const int n = A->size;
    if (!layout->shares) {
        memcpy(layout->value, A->diagonal, n * sizeof(double));
        memcpy(layout->value + n, A->lower, (layout->values - n) * sizeof(double));
        return;
    }
    memset(layout->value, 0, layout->values * sizeof(double));
    for (const struct Share *share = layout->share; share < layout->share + layout->shares; share++)
        layout->value[share->target] +=
            share->weight *
            (share->source < n ? A->diagonal[share->source] : A->lower[share->source - n]);
}
