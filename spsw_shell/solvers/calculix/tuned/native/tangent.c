/* An element's stiffness is kept as A = dP/dF = F C F' + I S at its Gauss points, times their
 * volumes. Its matrix would be g' A g, with g the gradients of its shape functions. */
#include "matrix.h"

/* For an elastic material CalculiX stores E and nu where the upper triangle of C would be. */
static void load_moduli(const Shell *shell, int group, const double *stored, field C[21])
{
    if (shell->plastic) {
        load_fields(shell->kind, group, stored, 27, 21, C);
        return;
    }
    double lambda, mu;
    lame_constants(stored, &lambda, &mu);
    for (int w = 0, k = 0; w < 6; w++)
        for (int v = 0; v <= w; v++)
            C[k++] = (field){0} + (w < 3 ? lambda + 2 * mu * (v == w) : mu * (v == w));
}

INLINE void set_column(const int column, const field C[21], const field F[3][3], const field S[6],
                       field volume, field *A)
{
    const int j = column / 3, l = column % 3;
    field CF[6] = {0};
    for (int v = 0; v < 6; v++)
        for (int n = 0; n < 3; n++) CF[v] += C[upper_index(v, VOIGT[n][l])] * F[j][n];
#pragma GCC unroll 9
    for (int row = 0; row <= column; row++) {
        const int i = row / 3, k = row % 3;
        field sum = i == j ? S[VOIGT[k][l]] : (field){0};
        for (int m = 0; m < 3; m++) sum += F[i][m] * CF[VOIGT[m][k]];
        A[upper_index(row, column)] = sum * volume;
    }
}

void set_tangent(Shell *shell, const double *moduli, const double *displacements,
                 const double *stresses)
{
    triple u[MAX_NODES];
    if (displacements) gather_nodal(shell, displacements, u);
    for (int group = 0; group < shell->kind->groups; group++) {
        field C[21], S[6] = {0}, F[3][3] = {0}, *A = shell->tangent[group];
        load_moduli(shell, group, moduli, C);
        if (stresses) load_fields(shell->kind, group, stresses, 6, 6, S);
        if (displacements) displacement_gradient(shell, group, u, F);
        for (int k = 0; k < 3; k++) F[k][k] += 1;
#pragma GCC unroll 9
        for (int column = 0; column < 9; column++)
            set_column(column, C, F, S, shell->volume[group], A);
    }
}

void set_prestress(Shell *shell, const double *stresses)
{
    if (!shell->prestress) shell->prestress = (void *)VECTORS(field, 6 * shell->kind->groups);
    for (int group = 0; group < shell->kind->groups; group++) {
        load_fields(shell->kind, group, stresses, 6, 6, shell->prestress[group]);
        for (int v = 0; v < 6; v++) shell->prestress[group][v] *= shell->volume[group];
    }
}
