/* Keeps the covered elements out of CalculiX's pattern and assembly; matrix.h says how. */
#include "arguments.h"
#include "matrix.h"

enum { DYNAMIC = 4 };

Ties stiffness_ties, mass_ties;
static int second_is_stress;

Matrix as_matrix(int size, int entries, const int *count, const int *row, const double *diagonal,
                 const double *lower)
{
    Matrix A = {size, count, row, diagonal, lower};
    if (!mesh.unassembled) return A;
    const double *spare = lower + entries - SPARE_ENTRIES;
    A.stiffness = spare[0];
    A.mass = second_is_stress ? 0 : spare[1];
    A.stress = second_is_stress ? -spare[1] : 0;
    return A;
}

void __real_mastruct(MASTRUCT_PARAMETERS);

/* CalculiX's routine numbers the unknowns and lists the entries. It is called once for each. */
void __wrap_mastruct(MASTRUCT_PARAMETERS)
{
    if (!mesh.unassembled) {
        __real_mastruct(MASTRUCT_ARGUMENTS);
        return;
    }
    enum { FIRST_ROOM = 1000 };
    static const char ONE_NODE_SPRING[] = "ESPRNGA0";
    const int elements = INT(ne, 0), *start = ipkon;
    const size_t room = elements + (size_t)MAX_NODES * mesh.covered;
    const int renumber = INT(iit, 0) < 0 || INT(icascade, 0);
    int count = elements, *rest = without_shells(start, elements), zero = 0;
    char(*labels)[8] = memcpy(ZEROS(char, 8 * room), lakon, 8 * (size_t)elements);
    ne = &count, ipkon = RESIZE(rest, room), lakon = labels;

    /* For the numbering, a spring stands in for each node of a covered element. */
    for (int e = 0; e < elements; e++)
        for (int a = 0; shell_at(e) && a < shell_at(e)->kind->nodes; a++) {
            rest[count] = start[e] + a;
            memcpy(labels[count++], ONE_NODE_SPRING, 8);
        }
    for (int pass = !renumber; pass < 2; pass++) {
        if (pass == 1) {
            count = elements, iit = icascade = &zero;
            /* A point mass has no entries of its own, but counts on those of its neighbours. */
            for (int e = 0; e < elements; e++)
                if (!memcmp(labels[e], "MASS", 4)) memcpy(labels[e], ONE_NODE_SPRING, 8);
        }
        RESIZE(*(int **)mast1p, INT(nzs, 1) = FIRST_ROOM);
        __real_mastruct(MASTRUCT_ARGUMENTS);
    }
    for (int k = 0; k < 3; k++) INT(nzs, k) += SPARE_ENTRIES;
    RESIZE(*(int **)irowp, INT(nzs, 2));
    free(rest), free(labels);
}

/* A nodal component's number is its equation if positive, and a constraint if negative and odd. */
static void read_ties(const Constraints *all, const int *number, Ties *ties)
{
    int terms = 0, room = 0;
    RESIZE(ties->start, 3 * mesh.nodes + 1);
    for (int row = 0; row < 3 * mesh.nodes; row++) {
        ties->start[row] = terms;
        const int own = number[mesh.nodal_index[row / 3] + row % 3];
        if (own <= 0 && own % 2 == 0) continue;
        const int dependent = own > 0 ? -1 : all->first_term[-own / 2] - 1;
        for (int t = own > 0 ? 0 : all->term[dependent][2] - 1; t >= 0;) {
            int unknown = own;
            double weight = 1;
            if (own < 0) {
                const size_t node = all->term[t][0] - 1;
                unknown = number[node * mesh.node_stride + all->term[t][1]];
                weight = -all->coefficient[t] / all->coefficient[dependent];
            }
            t = own > 0 ? -1 : all->term[t][2] - 1;
            if (unknown <= 0) continue;
            if (terms == room) {
                room = 2 * room + 6 * mesh.nodes;
                RESIZE(ties->unknown, room), RESIZE(ties->weight, room);
            }
            ties->unknown[terms] = unknown - 1;
            ties->weight[terms++] = weight;
        }
    }
    ties->start[3 * mesh.nodes] = terms;
}

static void clear(void *diagonal, int equations, void *lower, int entries, int one_at)
{
    memset(diagonal, 0, equations * sizeof(double));
    memset(lower, 0, entries * sizeof(double));
    REAL(lower, entries - SPARE_ENTRIES + one_at) = 1;
}

void __real_mafillsmmain(MAFILLSMMAIN_PARAMETERS);
void mafillsm_(MAFILLSM_PARAMETERS);
void mafillsmforc_(MAFILLSMFORC_PARAMETERS);

void __wrap_mafillsmmain(MAFILLSMMAIN_PARAMETERS)
{
    if (!mesh.unassembled) {
        __real_mafillsmmain(MAFILLSMMAIN_ARGUMENTS);
        return;
    }
    const int equations = INT(neq, 1), entries = INT(nzs, 2), with_mass = INT(mass, 0);
    /* A nonlinear step, too, may begin with one linear stiffness. */
    const int stressed = INT(iperturb, 0) == 1 || INT(iperturb, 1) == 1;
    const Constraints constraints = {INT(nmpc, 0), ipompc, nodempc, coefmpc};

    /* A buckling step asks for the stress stiffness once it has the stiffness. */
    second_is_stress = INT(buckling, 0);
#pragma omp parallel num_threads(thread_count())
    {
#pragma omp single nowait
        read_ties(&constraints, nactdof, &stiffness_ties);
#pragma omp single nowait
        if (with_mass) read_ties(&constraints, nactdof, &mass_ties);
#pragma omp for schedule(dynamic, 32)
        for (int e = 0; e < mesh.elements; e++) {
            if (!shell_at(e)) continue;
            if (second_is_stress)
                set_prestress(shell_at(e), at_points(e, stx, 6));
            else
                set_tangent(shell_at(e), at_points(e, xstiff, 27), stressed ? vold : NULL,
                            stressed ? at_points(e, sti, 6) : NULL);
        }
    }

    if (!second_is_stress) clear(ad, equations, au, entries, 0);
    if (second_is_stress || with_mass) clear(adb, equations, aub, entries, 1);
    if (INT(rhsi, 0)) memset(fext, 0, equations * sizeof(double));
    if (INT(nmethod, 0) == DYNAMIC)
        memset(fnext, 0, (size_t)INT(nk, 0) * mesh.node_stride * sizeof(double));
    int first = 1, *nea = &first, *neb = ne;
    ipkon = without_shells(ipkon, INT(ne, 0));
    mafillsm_(MAFILLSM_ARGUMENTS);
    free(ipkon);
    mafillsmforc_(MAFILLSMFORC_ARGUMENTS);

    int last_column = equations;
    while (last_column > 0 && INT(icol, last_column - 1) == 0) last_column--;
    INT(nzl, 0) = last_column;
}
