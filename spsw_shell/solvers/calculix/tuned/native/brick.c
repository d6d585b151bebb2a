#include "brick.h"

#include <math.h>

static const int VOIGT[3][3] = {{0, 3, 4}, {3, 1, 5}, {4, 5, 2}};
static const int NATURAL[QUADRATIC][3] = {
    {-1, -1, -1}, {1, -1, -1}, {1, 1, -1},  {-1, 1, -1}, {-1, -1, 1}, {1, -1, 1}, {1, 1, 1},
    {-1, 1, 1},   {0, -1, -1}, {1, 0, -1},  {0, 1, -1},  {-1, 0, -1}, {0, -1, 1}, {1, 0, 1},
    {0, 1, 1},    {-1, 0, 1},  {-1, -1, 0}, {1, -1, 0},  {1, 1, 0},   {-1, 1, 0},
};

/* Shape functions and their natural derivatives: [0] linear, [1] quadratic. */
static field shape[2][QUADRATIC], slope[2][QUADRATIC][3];

__attribute__((constructor)) static void tabulate_shapes(void)
{
    field r[3];
    for (int k = 0; k < 3; k++)
        for (int p = 0; p < POINTS; p++) r[k][p] = (p >> k & 1 ? 1 : -1) / sqrt(3);

    for (int a = 0; a < QUADRATIC; a++) {
        field factor[3], rate[3], corner = (field){0} - 2;
        for (int k = 0; k < 3; k++) {
            double side = NATURAL[a][k];
            factor[k] = side ? (1 + side * r[k]) / 2 : 1 - r[k] * r[k];
            rate[k] = side ? (field){0} + side / 2 : -2 * r[k];
            corner += side * r[k];
        }
        field product = factor[0] * factor[1] * factor[2];
        shape[1][a] = a < 8 ? product * corner : product;
        if (a < 8) shape[0][a] = product;
        for (int k = 0; k < 3; k++) {
            field derivative = rate[k] * factor[(k + 1) % 3] * factor[(k + 2) % 3];
            slope[1][a][k] =
                a < 8 ? derivative * corner + product * (double)NATURAL[a][k] : derivative;
            if (a < 8) slope[0][a][k] = derivative;
        }
    }
    for (int k = 0; k < 3; k++) slope[0][8 + k][k] = -2 * r[k];
}

static inline void cofactors(const field A[3][3], field cofactor[3][3], field *determinant)
{
    for (int i = 0; i < 3; i++)
        for (int j = 0; j < 3; j++) {
            int p = (i + 1) % 3, q = (i + 2) % 3, r = (j + 1) % 3, s = (j + 2) % 3;
            cofactor[i][j] = A[p][r] * A[q][s] - A[p][s] * A[q][r];
        }
    *determinant = A[0][0] * cofactor[0][0] + A[0][1] * cofactor[0][1] + A[0][2] * cofactor[0][2];
}

int brick_deform(Brick *brick, int nodes, const double X[][3], const double u[][3])
{
    const int kind = nodes == QUADRATIC, placed = kind ? QUADRATIC : 8;
    field J[3][3] = {0}, cofactor[3][3], H[3][3] = {0};
    for (int a = 0; a < placed; a++)
        for (int i = 0; i < 3; i++)
            for (int k = 0; k < 3; k++) J[i][k] += X[a][i] * slope[kind][a][k];
    cofactors(J, cofactor, &brick->volume);
    for (int p = 0; p < POINTS; p++)
        if (!(brick->volume[p] >= 1e-20)) return 0;

    field inverse = 1 / brick->volume;
    for (int a = 0; a < placed; a++)
        for (int i = 0; i < 3; i++) {
            const field *d = slope[kind][a], *c = cofactor[i];
            brick->gradient[a][i] = (d[0] * c[0] + d[1] * c[1] + d[2] * c[2]) * inverse;
        }
    if (nodes == LINEAR) {
        /* The incompatible modes are mapped with the Jacobian at the centre. */
        field centre[3][3] = {0}, determinant;
        for (int a = 0; a < 8; a++)
            for (int i = 0; i < 3; i++)
                for (int k = 0; k < 3; k++) centre[i][k] += X[a][i] * (NATURAL[a][k] / 8.0);
        cofactors(centre, cofactor, &determinant);
        inverse = 1 / determinant;
        for (int k = 0; k < 3; k++)
            for (int i = 0; i < 3; i++)
                brick->gradient[8 + k][i] = slope[0][8 + k][k] * cofactor[i][k] * inverse;
    }

    for (int a = 0; a < nodes; a++)
        for (int i = 0; i < 3; i++)
            for (int k = 0; k < 3; k++) H[i][k] += u[a][i] * brick->gradient[a][k];
    for (int i = 0; i < 3; i++)
        for (int k = 0; k < 3; k++) {
            brick->H[i][k] = H[i][k];
            brick->F[i][k] = H[i][k] + (double)(i == k);
        }
    brick->nodes = nodes;
    return 1;
}

/* From H rather than F'F - I, which would lose the digits of a small strain. */
void brick_strain(const Brick *brick, field E[6])
{
    const field(*H)[3] = brick->H;
    for (int k = 0; k < 3; k++)
        for (int l = k; l < 3; l++)
            E[VOIGT[k][l]] =
                (H[k][l] + H[l][k] + H[0][k] * H[0][l] + H[1][k] * H[1][l] + H[2][k] * H[2][l]) / 2;
}

static inline void first_piola(const Brick *brick, const field S[6], field P[3][3])
{
    for (int i = 0; i < 3; i++)
        for (int k = 0; k < 3; k++) {
            const field *F = brick->F[i];
            P[i][k] = F[0] * S[VOIGT[0][k]] + F[1] * S[VOIGT[1][k]] + F[2] * S[VOIGT[2][k]];
        }
}

void brick_forces(const Brick *brick, const field S[6], double force[][3])
{
    field P[3][3];
    first_piola(brick, S, P);
    for (int a = 0; a < brick->nodes; a++)
        for (int i = 0; i < 3; i++) {
            const field *g = brick->gradient[a];
            field f = (P[i][0] * g[0] + P[i][1] * g[1] + P[i][2] * g[2]) * brick->volume;
            force[a][i] = ((f[0] + f[4]) + (f[2] + f[6])) + ((f[1] + f[5]) + (f[3] + f[7]));
        }
}

void brick_cauchy(const Brick *brick, const field S[6], field sigma[6])
{
    field P[3][3], cofactor[3][3], J;
    first_piola(brick, S, P);
    cofactors(brick->F, cofactor, &J);
    for (int i = 0; i < 3; i++)
        for (int j = i; j < 3; j++) {
            const field *F = brick->F[j];
            sigma[VOIGT[i][j]] = (P[i][0] * F[0] + P[i][1] * F[1] + P[i][2] * F[2]) / J;
        }
}

void brick_interpolate(const Brick *brick, const double nodal[][3], field value[3])
{
    for (int i = 0; i < 3; i++) {
        value[i] = (field){0};
        for (int a = 0; a < brick->nodes; a++)
            value[i] += nodal[a][i] * shape[brick->nodes == QUADRATIC][a];
    }
}

typedef double quad __attribute__((vector_size(32), may_alias));

typedef quad Rows[3 * POINTS][QUADRATIC / 4 + 1];

/* Four rows and up to twelve columns of left' right. Kept apart, it gets all the registers. */
static __attribute__((noinline)) void multiply_tile(Rows left, int a, Rows right, int b, int wanted,
                                                    double *block)
{
    quad sum[4][3] = {0};
#pragma GCC unroll 2
    for (int r = 0; r < 3 * POINTS; r++)
        for (int row = 0; row < 4; row++)
            for (int c = 0; c < 3; c++)
                sum[row][c] += ((const double *)&left[r][a])[row] * right[r][b + c];
    for (int row = 0; row < 4; row++)
        for (int c = 0; c < 3; c++)
            if (c < wanted) ((quad *)(block + (4 * a + row) * ROW_LENGTH))[b + c] = sum[row][c];
}

/* K[ai][bj] = sum over points of g[a][k] A[ik][jl] g[b][l], where A = F C F' + I S is the
 * tangent of the first Piola stress. Forming A first leaves three products for each entry. */
static inline __attribute__((always_inline)) void
contract(const int nodes, const Brick *brick, const field C[21], const field S[6], ElementMatrix *K)
{
    const int quads = (nodes + 3) / 4;
    Rows g, Ag;
    for (int r = 0; r < 3 * POINTS; r++) Ag[r][QUADRATIC / 4] = (quad){0};
    for (int p = 0; p < POINTS; p++)
        for (int k = 0; k < 3; k++)
            for (int a = 0; a < 4 * quads; a++)
                g[3 * p + k][a / 4][a % 4] = a < nodes ? brick->gradient[a][k][p] : 0;

    for (int j = 0; j < 3; j++) {
        field CF[6][3] = {0};
        for (int v = 0; v < 6; v++)
            for (int l = 0; l < 3; l++)
                for (int n = 0; n < 3; n++) {
                    int w = VOIGT[n][l], upper = v < w ? w * (w + 1) / 2 + v : v * (v + 1) / 2 + w;
                    CF[v][l] += C[upper] * brick->F[j][n];
                }
        for (int i = 0; i <= j; i++) {
            field A[3][3];
            for (int k = 0; k < 3; k++)
                for (int l = 0; l < 3; l++) {
                    field sum = i == j ? S[VOIGT[k][l]] : (field){0};
                    for (int m = 0; m < 3; m++) sum += brick->F[i][m] * CF[VOIGT[m][k]][l];
                    A[k][l] = sum * brick->volume;
                }
            for (int p = 0; p < POINTS; p++)
                for (int k = 0; k < 3; k++)
                    for (int b = 0; b < quads; b++)
                        Ag[3 * p + k][b] = A[k][0][p] * g[3 * p][b] + A[k][1][p] * g[3 * p + 1][b] +
                                           A[k][2][p] * g[3 * p + 2][b];
            double *block = &K->at[dof(nodes, i, 0)][dof(nodes, j, 0)];
            for (int a = 0; a < quads; a++)
                for (int b = 0; b < quads; b += 3) multiply_tile(g, a, Ag, b, quads - b, block);
        }
    }
}

void brick_stiffness(const Brick *brick, const field C[21], const field S[6], ElementMatrix *K)
{
    /* Two copies, each with loops of fixed length. */
    if (brick->nodes == LINEAR)
        contract(LINEAR, brick, C, S, K);
    else
        contract(QUADRATIC, brick, C, S, K);
}
