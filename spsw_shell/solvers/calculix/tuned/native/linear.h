/* The one factor that is kept, and conjugate gradients preconditioned by it. */
#pragma once

#include "factor.h"

typedef enum { ANY_PIVOTS, POSITIVE_PIVOTS } Pivots;

/* With POSITIVE_PIVOTS it stops at the first that is not, and calls the matrix SINGULAR. */
Outcome refactor(const Matrix *A, const Precision *precision, Pivots pivots);
Outcome last_outcome(void);
/* Whether the factor is that of a definite matrix with the pattern of this one. */
int factor_suits(const Matrix *A);
/* The steps of conjugate gradients that take as long as a factorisation. */
int steps_per_factor(void);

/* Solves with the factor alone. */
void substitute(double *b);

typedef struct {
    double tolerance; /* of the residual's size, over that of the load */
    int steps;
    int trusting; /* a first step of the length that an exact factor gives is not checked */
} Effort;

/* Solves A x = b as well as the effort allows. Returns the share of b that is left over. */
double iterate(const Matrix *A, const double *b, double *x, Effort effort);
double dot(int size, const double *a, const double *b);
