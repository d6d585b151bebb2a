/* The factorisation of a Matrix, in single or in double precision. */
#pragma once

#include "ldl.h"
#include "matrix.h"

/* A shell's nodes lie in fibres through its thickness, and the stiffness between the nodes of a
 * fibre is millions of times that of the plate in bending. Single precision would lose the one
 * in the other. So the factor's unknowns y are a fibre's mean, its tilt and its bulge, and each
 * unknown of the system is x = y[mean] + sign y[own]. Outside a fibre, the sign is zero. */
typedef struct {
    int mean, own;
    double sign;
} Basis;

/* What is kept for as long as the pattern and the ties last. */
typedef struct {
    Plan *plan;
    Basis *basis;
    int *element; /* of each clique */
    /* The assembled part in the factor's unknowns: the diagonal, and then the loose entries. */
    double *value;
    int values, shares;
    struct Share {
        int source, target;
        double weight;
    } * share;
} Layout;

/* True if the layout had to be made anew. */
int update_layout(Layout *layout, const Matrix *matrix);
void load_values(Layout *layout, const Matrix *matrix);

typedef enum { DEFINITE, INDEFINITE, SINGULAR } Outcome;
typedef struct Factor Factor;

/* A solve has two halves. The first returns the size of b, the root of b' |A|^-1 b. */
typedef struct {
    Factor *(*create)(const Layout *layout);
    Outcome (*factor)(Factor *factor, const Matrix *matrix, int only_definite);
    double (*forward)(Factor *factor, const double *b);
    void (*backward)(Factor *factor, double *x);
    void (*destroy)(Factor *factor);
} Precision;

extern const Precision SINGLE, DOUBLE;
