/* The factorisation in single precision, which is twice as fast. */
typedef float real;
#define PRECISION SINGLE
#include "factor.inc"
