/* The factorisation in double precision. */
typedef double real;
#define PRECISION DOUBLE
#include "factor.inc"
