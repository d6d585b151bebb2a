/* Total-Lagrangian bricks with 2 x 2 x 2 Gauss points: what S4, S8R and CPS8R expand to.
 *
 * One vector holds a quantity at all eight points, so each formula reads as if for one point.
 * Symmetric tensors are ordered 11, 22, 33, 12, 13, 23.
 */
#pragma once

enum {
    POINTS = 8,
    LINEAR = 11,    /* eight corners and three incompatible modes */
    QUADRATIC = 20, /* the serendipity brick */
    MAX_DOFS = 3 * QUADRATIC,
    ROW_LENGTH = 64,
};

typedef double field __attribute__((vector_size(8 * POINTS)));

typedef struct {
    int nodes;
    field gradient[QUADRATIC][3]; /* dN/dX */
    field volume;                 /* det J; the Gauss weights are 1 */
    field H[3][3];                /* du/dX */
    field F[3][3];                /* I + H */
} Brick;

/* Rows and columns run over components first: dof(nodes, i, a) is component i of node a. */
typedef struct {
    double at[MAX_DOFS][ROW_LENGTH] __attribute__((aligned(64)));
} ElementMatrix;

static inline int dof(int nodes, int component, int node)
{
    return component * ((nodes + 3) & ~3) + node;
}

/* False if the element is inside out at some point. */
int brick_deform(Brick *brick, int nodes, const double X[][3], const double u[][3]);
void brick_strain(const Brick *brick, field E[6]);
void brick_forces(const Brick *brick, const field S[6], double force[][3]);
void brick_cauchy(const Brick *brick, const field S[6], field sigma[6]);
void brick_interpolate(const Brick *brick, const double nodal[][3], field value[3]);
/* C is the upper triangle of dS/dE by columns. Fills the blocks of components i <= j. */
void brick_stiffness(const Brick *brick, const field C[21], const field S[6], ElementMatrix *K);
