/* Stands in for CalculiX, so that the tuned solver's own routines can be called from Python. */
#include "linear.h"
#include "newton.h"

Mesh mesh;
Attempt attempt;
Ties stiffness_ties, mass_ties;

Matrix as_matrix(int size, int entries, const int *count, const int *row, const double *diagonal,
                 const double *lower)
{
    return (Matrix){size, count, row, diagonal, lower};
}

/* Twenty-node bricks of unit density and volume, with any gradients and shape values. */
void set_mesh(int elements, int nodes, int node[][20], double gradient[][8][20][3],
              double shape[8][20], int *start, int *unknown, double *weight)
{
    static Kind kind = {20, 8, 2, 8};
    for (int c = 0; c < 4; c++) {
        kind.fibre[c] = (Fibre){c, 4 + c, 16 + c};
        kind.fibre[4 + c] = (Fibre){8 + c, 12 + c, -1};
    }
    memcpy(kind.mass_shape, shape, 8 * sizeof *shape);
    mesh = (Mesh){elements, elements, nodes, 1, 1, 3, 8, VECTORS(Shell, elements),
                  ZEROS(size_t, nodes)};
    for (int a = 0; a < nodes; a++) mesh.nodal_index[a] = 3 * a;
    for (int e = 0; e < elements; e++) {
        Shell *shell = &mesh.shell[e];
        *shell = (Shell){&kind, node[e], .plastic = 1, .density = 1};
        shell->gradient = (void *)VECTORS(field, 2 * 20 * 3);
        shell->tangent = (void *)VECTORS(field, 2 * 45);
        for (int p = 0; p < 8; p++) {
            shell->volume[p / 4][p % 4] = 1;
            for (int k = 0; k < 60; k++)
                shell->gradient[p / 4 * 20 + k / 3][k % 3][p % 4] = gradient[e][p][k / 3][k % 3];
        }
    }
    stiffness_ties = mass_ties = (Ties){start, unknown, weight};
}

void clear_mesh(void)
{
    mesh = (Mesh){0};
}

void set_state(double moduli[8][27], double *displacements, double stresses[][8][6])
{
    for (int e = 0; e < mesh.elements; e++)
        set_tangent(&mesh.shell[e], *moduli, displacements, *stresses[e]);
}

/* y = A x, and then x = A^-1 y from the factor alone. */
int round_trip(int size, int *count, int *row, double *diagonal, double *lower, double *x,
               double *y, int mass, int single)
{
    const Matrix A = {size, count, row, diagonal, lower, mesh.unassembled, mass};
    multiply(&A, x, y);
    refactor(&A, single ? &SINGLE : &DOUBLE, POSITIVE_PIVOTS);
    /* Again, as in a second iteration. */
    const Outcome outcome = refactor(&A, single ? &SINGLE : &DOUBLE, ANY_PIVOTS);
    substitute(memcpy(x, y, size * sizeof *x));
    return outcome;
}

/* The correction of a first iteration, in a dynamic step. Returns whether it was braked. */
int correct(int size, int *count, int *row, double *diagonal, double *lower, double *b)
{
    attempt = (Attempt){.iteration = 1, .to_displacement = 1};
    find_correction(&(Matrix){size, count, row, diagonal, lower, 1, 1}, b);
    return attempt.braking;
}
