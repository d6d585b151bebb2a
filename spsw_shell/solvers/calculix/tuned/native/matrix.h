/* The system's matrices, with the covered elements left unassembled.
 *
 * CalculiX assembles the rest (springs, masses, dashpots, loaded elements) as usual, and forms
 * sums such as M + c K entry by entry. Two spare entries follow the last real one: (1, 0) in
 * its stiffness and (0, 1) in its second matrix, which is the mass or, in buckling, minus the
 * stress stiffness. Whatever sum it then hands over thus tells how much of each it holds.
 */
#pragma once

#include "shells.h"

enum { SPARE_ENTRIES = 2 };

typedef struct {
    int size;
    const int *count, *row; /* a strict lower triangle by columns; rows are counted from 1 */
    const double *diagonal, *lower; /* null if there is no assembled part */
    double stiffness, mass, stress; /* multiples of the covered elements' matrices */
} Matrix;

/* CalculiX's linear constraints. The first term of each is the dependent one. */
typedef struct {
    int count;
    const int *first_term;
    const int (*term)[3]; /* node, direction, next term */
    double *coefficient;
    const char (*label)[20];
} Constraints;

/* Each component of each covered node as a weighted sum of the system's unknowns. */
typedef struct {
    int *start; /* of component i of node a, at 3 a + i */
    int *unknown;
    double *weight;
} Ties;

/* CalculiX forms the mass once in a step, so that keeps the ties of the step's start. */
extern Ties stiffness_ties, mass_ties;

Matrix as_matrix(int size, int entries, const int *count, const int *row, const double *diagonal,
                 const double *lower);
void multiply(const Matrix *matrix, const double *x, double *y);
/* The displacements of the covered nodes that the unknowns x stand for. To be freed. */
triple *at_nodes(const double *x);

/* In the upper triangle of a symmetric matrix, stored by columns. In Shell.tangent,
 * dP[i][k]/dF[j][l] has one = 3 i + k and other = 3 j + l. */
static inline int upper_index(int one, int other)
{
    return one < other ? other * (other + 1) / 2 + one : one * (one + 1) / 2 + other;
}

/* With no displacements and no stresses, this is the linear stiffness. */
void set_tangent(Shell *shell, const double *moduli, const double *displacements,
                 const double *stresses);
void set_prestress(Shell *shell, const double *stresses);
