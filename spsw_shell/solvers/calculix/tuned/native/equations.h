/* The arguments with which CalculiX hands over the system (first - shift second) x = b. */
#pragma once

#define MATRIX double *diagonal, double *lower, double *diagonal2, double *lower2, double *shift
#define SHAPE                                                                                      \
    int *count, int *row, int *size, int *entries, int *unsymmetric, int *form, int *start,        \
        int *stored
