/* The tangent stiffness.
 *
 * Stands in front of CalculiX's assembly, which still gets masses, buckling, heat and every
 * element that brick.c does not cover. Where each entry of an element goes in the sparse
 * matrix is looked up once and kept, for as long as the pattern and its equations last.
 */
#include <omp.h>

#include "arguments.h"
#include "common.h"
#include "elements.h"

enum { MAX_EQUATIONS = 128, MAX_TERMS = 1024 };

/* An element's displacements as a linear combination of the unknowns. */
typedef struct {
    int equations, terms, constrained;
    int equation[MAX_EQUATIONS];
    struct {
        int dof, slot;
        double weight;
    } term[MAX_TERMS];
} Expansion;

typedef struct {
    const int *unknown;    /* of each nodal component: > 0 an equation, < 0 and odd a constraint */
    const int *first_term; /* of each constraint; that term is the dependent one */
    const int (*term)[3];  /* node, direction, next term */
    const double *coefficient;
} Constraints;

typedef struct {
    int equations;
    int *equation; /* followed by the place of each pair of them among the off-diagonals */
} Placement;

static struct {
    int equations, elements, *column_start, *row;
    Placement *placement;
} kept;

static void keep_pattern(int elements, int equations, const int *column_start, const int *row)
{
    size_t entries = column_start[equations] - 1;
    if (kept.elements == elements && kept.equations == equations &&
        !memcmp(kept.column_start, column_start, (equations + 1) * sizeof(int)) &&
        !memcmp(kept.row, row, entries * sizeof(int)))
        return;
    for (int e = 0; e < kept.elements; e++) free(kept.placement[e].equation);
    free(kept.placement);
    kept.placement = ZEROS(Placement, elements);
    kept.elements = elements;
    kept.equations = equations;
    memcpy(RESIZE(kept.column_start, equations), column_start, (equations + 1) * sizeof(int));
    memcpy(RESIZE(kept.row, entries), row, entries * sizeof(int));
}

/* `slot_of` is scratch, one int for each equation; stale values in it do no harm. */
static inline int add_term(Expansion *x, int *slot_of, int dof, int equation, double weight)
{
    if (equation <= 0) return 1;
    int slot = slot_of[equation];
    if (slot < x->equations && x->equation[slot] == equation) {
        x->constrained = 1;
    } else {
        if (x->equations == MAX_EQUATIONS) return 0;
        slot_of[equation] = slot = x->equations++;
        x->equation[slot] = equation;
    }
    if (x->terms == MAX_TERMS) return 0;
    x->term[x->terms].dof = dof;
    x->term[x->terms].slot = slot;
    x->term[x->terms++].weight = weight;
    return 1;
}

static int expand(const Elements *all, const Constraints *ties, int e, int nodes, int *slot_of,
                  Expansion *x)
{
    x->equations = x->terms = x->constrained = 0;
    for (int i = 0; i < 3; i++)
        for (int a = 0; a < nodes; a++) {
            int unknown = ties->unknown[nodal_index(all, e, a) + i], own = dof(nodes, i, a);
            if (!add_term(x, slot_of, own, unknown, 1)) return 0;
            if (unknown > 0 || unknown % 2 == 0) continue;
            x->constrained = 1;
            int dependent = ties->first_term[-unknown / 2] - 1;
            double scale = -1 / ties->coefficient[dependent];
            for (int t = ties->term[dependent][2] - 1; t >= 0; t = ties->term[t][2] - 1) {
                size_t at = (size_t)(ties->term[t][0] - 1) * all->node_stride + ties->term[t][1];
                if (!add_term(x, slot_of, own, ties->unknown[at], scale * ties->coefficient[t]))
                    return 0;
            }
        }
    return 1;
}

static int find_entry(int one, int other)
{
    int column = one < other ? one : other, row = one + other - column;
    int low = kept.column_start[column - 1] - 1, end = kept.column_start[column] - 1;
    for (int high = end; low < high;) {
        int middle = low + (high - low) / 2;
        if (kept.row[middle] < row)
            low = middle + 1;
        else
            high = middle;
    }
    return low < end && kept.row[low] == row ? low : -1;
}

static const int *places(int e, const Expansion *x)
{
    Placement *known = &kept.placement[e];
    int n = x->equations;
    if (known->equation && known->equations == n &&
        !memcmp(known->equation, x->equation, n * sizeof(int)))
        return known->equation + n;
    known->equations = -1;
    memcpy(RESIZE(known->equation, n * (n + 1) / 2), x->equation, n * sizeof(int));
    int *place = known->equation + n;
    for (int s = 0; s < n; s++)
        for (int t = s + 1; t < n; t++)
            if ((*place++ = find_entry(x->equation[s], x->equation[t])) < 0) return NULL;
    known->equations = n;
    return known->equation + n;
}

static void scatter(const Expansion *x, const ElementMatrix *K, const int *place, double *diagonal,
                    double *lower)
{
    int own[MAX_DOFS];
    for (int s = 0; s < x->terms; s++) own[s] = x->term[s].dof;
    for (int s = 0; s < x->terms; s++) {
        const double *row = K->at[own[s]];
        diagonal[x->equation[s] - 1] += row[own[s]];
        for (int t = s + 1; t < x->terms; t++) lower[*place++] += row[own[t]];
    }
}

/* T' K T, where T is the expansion. */
static void scatter_constrained(const Expansion *x, int nodes, ElementMatrix *K, const int *place,
                                double *diagonal, double *lower)
{
    const int dofs = dof(nodes, 3, 0), block = dofs / 3, n = x->equations, padded = (n + 3) & ~3;
    double TK[padded + 1][dofs], KT[dofs][padded + 1], TKT[n + 1][padded + 1];
    for (int p = block; p < dofs; p++)
        for (int q = 0; q < p / block * block; q++) K->at[p][q] = K->at[q][p];
    memset(TK, 0, sizeof TK);
    memset(TKT, 0, sizeof TKT);
    for (int t = 0; t < x->terms; t++)
        for (int q = 0; q < dofs; q++)
            TK[x->term[t].slot][q] += x->term[t].weight * K->at[x->term[t].dof][q];
    for (int q = 0; q < dofs; q++)
        for (int s = 0; s < padded; s++) KT[q][s] = TK[s][q];
    for (int t = 0; t < x->terms; t++)
        for (int s = x->term[t].slot & ~3; s < padded; s++)
            TKT[x->term[t].slot][s] += x->term[t].weight * KT[x->term[t].dof][s];
    for (int s = 0; s < n; s++) {
        diagonal[x->equation[s] - 1] += TKT[s][s];
        for (int t = s + 1; t < n; t++) lower[*place++] += TKT[s][t];
    }
}

/* For an elastic material CalculiX stores E and nu where the tangent would be. */
static void load_tangent(int code, const double *stored, field C[21])
{
    if (code == MISES_PLASTIC) {
        load_fields(stored, 27, 21, C);
        return;
    }
    double lambda, mu;
    lame_constants(stored[0], stored[1], &lambda, &mu);
    for (int w = 0, k = 0; w < 6; w++)
        for (int v = 0; v <= w; v++)
            C[k++] = (field){0} + (w < 3 ? lambda + 2 * mu * (v == w) : mu * (v == w));
}

void __real_mafillsmmain(MAFILLSMMAIN_PARAMETERS);
void mafillsm_(MAFILLSM_PARAMETERS);
void mafillsmforc_(MAFILLSMFORC_PARAMETERS);

void __wrap_mafillsmmain(MAFILLSMMAIN_PARAMETERS)
{
    /* The second mass flag is the thermal one, which stays set throughout a dynamic step. */
    const int tangent_alone = INT(stiffness, 0) == 1 && !INT(mass, 0) &&
                              !INT(buckling, 0) && !INT(coriolis, 0) && INT(rhsi, 0) == 1;
    const int mechanical = !INT(ithermal, 0) && !INT(iprestr, 0) && !INT(nasym, 0) &&
                           INT(mortartrafoflag, 0) != 1 && !INT(nbody, 0);
    /* A nonlinear step, too, begins with one linear stiffness. */
    const int large = INT(iperturb, 1) == 1, perturbation = INT(iperturb, 0) == 1;
    if (!tangent_alone || !mechanical || perturbation || INT(neq, 1) == 0) {
        __real_mafillsmmain(MAFILLSMMAIN_ARGUMENTS);
        return;
    }
    const Elements all = ELEMENTS_FROM_ARGUMENTS;
    const Constraints ties = {nactdof, ipompc, nodempc, coefmpc};
    const int elements = INT(ne, 0), equations = INT(neq, 1), entries = INT(nzs, 2);
    keep_pattern(elements, equations, jq, irow);

    /* Elements under a distributed load are left to CalculiX from the start. */
    char *left = ZEROS(char, elements);
    for (int load = 0; load < INT(nload, 0); load++)
        if (INT(nelemload, 2 * load) > 0) left[INT(nelemload, 2 * load) - 1] = 1;

#pragma omp parallel num_threads(thread_count("CCX_NPROC_STIFFNESS"))
    {
        const int first = omp_get_thread_num() == 0;
        double *diagonal =
            first ? memset(ad, 0, equations * sizeof(double)) : ZEROS(double, equations);
        double *lower = first ? memset(au, 0, entries * sizeof(double)) : ZEROS(double, entries);
        int *slot_of = ZEROS(int, equations);
        /* Fixed shares, and sums in a fixed order, so that a run repeats to the last digit. */
#pragma omp for schedule(static, 64)
        for (int e = 0; e < elements; e++) {
            Brick brick;
            Expansion x;
            ElementMatrix K;
            field C[21], S[6] = {0};
            const int *place;
            if (left[e] || !load_brick(&all, e, large ? vold : NULL, &brick) ||
                !expand(&all, &ties, e, brick.nodes, slot_of, &x) || !(place = places(e, &x))) {
                left[e] = 1;
                continue;
            }
            /* The entries arrive from memory while the stiffness is worked out. */
            for (int k = 0; k < x.equations * (x.equations - 1) / 2; k += 4)
                __builtin_prefetch(lower + place[k], 1);
            load_tangent(material_code(&all, e), at_points(&all, e, xstiff, 27), C);
            if (large) load_fields(at_points(&all, e, sti, 6), 6, 6, S);
            brick_stiffness(&brick, C, S, &K);
            if (x.constrained)
                scatter_constrained(&x, brick.nodes, &K, place, diagonal, lower);
            else
                scatter(&x, &K, place, diagonal, lower);
        }
#pragma omp for ordered schedule(static, 1)
        for (int thread = 0; thread < omp_get_num_threads(); thread++) {
#pragma omp ordered
            if (!first) {
                for (int k = 0; k < equations; k++) REAL(ad, k) += diagonal[k];
                for (int k = 0; k < entries; k++) REAL(au, k) += lower[k];
                free(diagonal);
                free(lower);
            }
        }
        free(slot_of);
    }

    memset(fext, 0, equations * sizeof(double));
    if (INT(nmethod, 0) == 4)
        memset(fnext, 0, (size_t)INT(nk, 0) * all.node_stride * sizeof(double));
    for (int number = 1, *nea = &number, *neb = &number; number <= elements; number++)
        if (left[number - 1]) mafillsm_(MAFILLSM_ARGUMENTS);
    free(left);
    mafillsmforc_(MAFILLSMFORC_ARGUMENTS);

    int last_column = equations;
    while (last_column > 0 && INT(icol, last_column - 1) == 0) last_column--;
    INT(nzl, 0) = last_column;
}
