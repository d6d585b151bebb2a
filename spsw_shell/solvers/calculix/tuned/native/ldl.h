/* A multifrontal L D L' factorisation without pivoting (Duff and Reid, 1983; Liu, 1992).
 *
 * A Plan holds all that depends on the pattern alone, so a Newton iteration only does sums.
 */
#pragma once

#include <stddef.h>

/* A strict lower triangle by columns, with rows counted from 1 as CalculiX does. */
typedef struct {
    int size;
    const int *count, *row;
} Pattern;

/* Both directions of every edge, sorted, counted from 0. */
typedef struct {
    int size, *start, *neighbour;
} Graph;

/* Writes the vertices in an order of elimination; false once `attempt` is past its last. */
typedef int Orderer(const Graph *graph, int attempt, int *order);

typedef struct {
    int first, pivots; /* the columns eliminated here, in the order of elimination */
    int border;        /* how many later columns they touch */
    int parent, first_child, sibling, children;
    int *rows;                   /* the border */
    int *in_parent;              /* and where each of its rows lies in the parent's front */
    size_t entries, entries_end; /* its part of Plan.entry */
    size_t panel;                /* and of Plan.factor */
    double work;                 /* of the whole subtree */
    int subtree;                 /* the subtree's first front */
} Front;

typedef struct {
    int size, fronts, widest;
    int *original; /* of each column in the order of elimination */
    Front *front;  /* children before parents */
    struct {
        int source, target;
    } *entry;
    double *factor, *pivot, work;
} Plan;

/* The matrix is read in scattered places, so each is asked for this many entries early. */
enum { LOOK_AHEAD = 192 };

/* Columns of a front are padded to whole vectors. */
static inline int padded(int rows)
{
    return (rows + 7) & ~7;
}

/* Unknowns that touch the same unknowns, such as those of a node, become one vertex. */
Graph merge_alike(const Pattern *pattern, int *vertex_of);
int order_vertices(const Graph *graph, Orderer *orderer, int attempt, int *order);

Plan *ldl_plan(const Pattern *pattern, Orderer *orderer);
void ldl_free(Plan *plan);

typedef enum { DEFINITE, INDEFINITE, BROKEN_DOWN } Outcome;
Outcome ldl_factor(Plan *plan, const double *diagonal, const double *lower, int threads);
void ldl_solve(const Plan *plan, double *b);
