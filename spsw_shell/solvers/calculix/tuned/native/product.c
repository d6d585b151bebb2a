/* y = A x. Passing through the Gauss points reads far less memory than an assembled matrix. */
#include <omp.h>

#include "matrix.h"

static void multiply_assembled(const Matrix *A, const double *x, double *y)
{
    for (int j = 0; j < A->size; j++) y[j] = A->diagonal[j] * x[j];
    for (int j = 0, k = 0; j < A->size; j++) {
        if (!A->count[j]) continue; /* as most are, since shells are not assembled */
        const double own = x[j];
        double sum = 0;
        for (const int end = k + A->count[j]; k < end; k++) {
            sum += A->lower[k] * x[A->row[k] - 1];
            y[A->row[k] - 1] += A->lower[k] * own;
        }
        y[j] += sum;
    }
}

INLINE void add_stiffness(const int groups, const Matrix *A, const Shell *shell, const triple *u,
                          triple *forces)
{
    field P[MAX_GROUPS][3][3];
    for (int group = 0; group < groups; group++) {
        field H[3][3];
        displacement_gradient(shell, group, u, H);
#pragma GCC unroll 9
        for (int one = 0; one < 9; one++) {
            field sum = {0};
#pragma GCC unroll 9
            for (int other = 0; other < 9; other++)
                sum += shell->tangent[group][upper_index(one, other)] * H[other / 3][other % 3];
            P[group][one / 3][one % 3] = A->stiffness * sum;
        }
        for (int i = 0; A->stress != 0 && i < 3; i++)
            for (int k = 0; k < 3; k++)
                for (int l = 0; l < 3; l++)
                    P[group][i][k] += A->stress * shell->prestress[group][VOIGT[k][l]] * H[i][l];
    }
    for (int a = 0; a < shell->kind->nodes; a++)
        forces[shell->node[a]] += nodal_force(shell, groups, a, P);
}

INLINE void add_inertia(const int points, const Matrix *A, const Shell *shell, const triple *u,
                        triple *forces)
{
    const Kind *kind = shell->kind;
    triple at[MAX_POINTS];
    for (int p = 0; p < points; p++) at[p] = (triple){0};
    for (int a = 0; a < kind->nodes; a++)
        for (int p = 0; p < points; p++) at[p] += kind->mass_shape[p][a] * u[a];
    for (int p = 0; p < points; p++)
        at[p] *= A->mass * shell->density * shell->volume[p / LANES][p % LANES];
    for (int a = 0; a < kind->nodes; a++) {
        triple sum = forces[shell->node[a]];
        for (int p = 0; p < points; p++) sum += kind->mass_shape[p][a] * at[p];
        forces[shell->node[a]] = sum;
    }
}

INLINE triple at_node(const Ties *ties, int a, const double *x)
{
    double sum[3] = {0};
    for (int i = 0; i < 3; i++)
        for (int t = ties->start[3 * a + i]; t < ties->start[3 * a + i + 1]; t++)
            sum[i] += ties->weight[t] * x[ties->unknown[t]];
    return (triple){sum[0], sum[1], sum[2]};
}

triple *at_nodes(const double *x)
{
    triple *nodal = checked(aligned_alloc(32, mesh.nodes * sizeof(triple)));
#pragma omp parallel for schedule(static, 256) num_threads(thread_count())
    for (int a = 0; a < mesh.nodes; a++) nodal[a] = at_node(&stiffness_ties, a, x);
    return nodal;
}

static void add_elements(const Matrix *A, int inertia, const double *x, double *y)
{
    const Ties *ties = inertia ? &mass_ties : &stiffness_ties;
    const int threads = thread_count(), nodes = mesh.nodes;
    triple *nodal = checked(aligned_alloc(32, (1 + threads) * (size_t)nodes * sizeof(triple)));
    const size_t n = A->size;
    double *others = checked(malloc(((threads - 1) * n + 1) * sizeof(double)));
#pragma omp parallel num_threads(threads)
    {
        const int own = omp_get_thread_num(), team = omp_get_num_threads();
        triple *forces = memset(nodal + (1 + own) * (size_t)nodes, 0, nodes * sizeof(triple));
        double *sums = own ? memset(others + (own - 1) * n, 0, n * sizeof(double)) : y;
#pragma omp for schedule(static, 256)
        for (int a = 0; a < nodes; a++) nodal[a] = at_node(ties, a, x);
            /* Fixed shares, and sums in a fixed order, so that a run repeats to the last digit. */
#pragma omp for schedule(static, 64)
        for (int e = 0; e < mesh.elements; e++) {
            const Shell *shell = shell_at(e);
            if (!shell) continue;
            triple u[MAX_NODES];
            for (int a = 0; a < shell->kind->nodes; a++) u[a] = nodal[shell->node[a]];
            /* The usual element gets a copy with loops of fixed length. */
            const int usual = shell->kind->points == 8;
            if (inertia && usual) add_inertia(8, A, shell, u, forces);
            if (inertia && !usual) add_inertia(shell->kind->points, A, shell, u, forces);
            if (!inertia && usual) add_stiffness(2, A, shell, u, forces);
            if (!inertia && !usual) add_stiffness(shell->kind->groups, A, shell, u, forces);
        }
#pragma omp for schedule(static, 256)
        for (int a = 0; a < nodes; a++) {
            triple force = {0};
            for (int t = 1; t <= team; t++) force += nodal[t * (size_t)nodes + a];
            for (int i = 0; i < 3; i++)
                for (int t = ties->start[3 * a + i]; t < ties->start[3 * a + i + 1]; t++)
                    sums[ties->unknown[t]] += ties->weight[t] * force[i];
        }
        for (int other = 0; other < team - 1; other++) {
#pragma omp for schedule(static) nowait
            for (size_t j = 0; j < n; j++) y[j] += others[other * n + j];
        }
    }
    free(others);
    free(nodal);
}

void multiply(const Matrix *A, const double *x, double *y)
{
    if (A->diagonal)
        multiply_assembled(A, x, y);
    else
        memset(y, 0, A->size * sizeof(double));
    if (A->stiffness != 0 || A->stress != 0) add_elements(A, 0, x, y);
    if (A->mass != 0) add_elements(A, 1, x, y);
}

void __wrap_opmain(const int *size, const double *x, double *y, const double *diagonal,
                   const double *lower, const int *start, const int *row)
{
    int *count = ZEROS(int, *size);
    for (int j = 0; j < *size; j++) count[j] = start[j + 1] - start[j];
    const int entries = start[*size] - 1 + (mesh.unassembled ? SPARE_ENTRIES : 0);
    const Matrix A = as_matrix(*size, entries, count, row, diagonal, lower);
    multiply(&A, x, y);
    free(count);
}
