/* A multifrontal L D L' factorisation without pivoting (Duff and Reid, 1983; Liu, 1992).
 *
 * A Plan holds all that depends on the pattern alone, so a Newton iteration only does sums.
 */
#pragma once

#include <stddef.h>

/* Loose entries below the diagonal, and cliques: the dense matrices of elements. */
typedef struct {
    int size, entries, cliques;
    int (*entry)[2];
    int *clique_start, *member;
} Pattern;

/* Both directions of every edge, sorted. A vertex weighs as much as it has unknowns. */
typedef struct {
    int size, *start, *neighbour, *weight;
} Graph;

/* Rows of a front that stay together in its parent's. */
typedef struct {
    int from, to, length;
} Run;

typedef struct {
    int first, pivots; /* the columns eliminated here, in the order of elimination */
    int border;        /* how many later columns they touch */
    int parent, first_child, sibling, children;
    int *rows; /* the border */
    Run *run;
    int runs;
    size_t entries, entries_end; /* its part of Plan.entry */
    int first_clique;
    size_t handed_up; /* where its border's share of a right-hand side is kept */
    double work;      /* of the whole subtree */
    int subtree;      /* the subtree's first front */
} Front;

typedef struct {
    int next; /* in the same front, or -1 */
    int size;
    int *unknown, *place; /* by ascending place in the front */
} Clique;

typedef struct {
    int size, fronts, cliques, widest;
    int *original; /* of each column in the order of elimination */
    Front *front;  /* children before parents */
    Clique *clique;
    struct {
        int source, target;
    } * entry;
    size_t borders, largest_panel;
    double work, stored; /* multiplications in a factorisation, and entries in its factor */
} Plan;

/* A front's rows are its pivots and then its border, each padded to whole vectors. */
static inline int padded(int rows)
{
    return (rows + 7) & ~7;
}

/* Unknowns that touch the same unknowns, such as those of a node, become one vertex. */
Graph merge_alike(const Pattern *pattern, int *vertex_of);
/* Writes the vertices in an order of elimination; false once `attempt` is past its last. */
int order_vertices(const Graph *graph, int attempt, int *order);
void free_graph(Graph *graph);

Plan *make_plan(const Pattern *pattern);
void free_plan(Plan *plan);

/* Visits every front, each after or before its children. Subtrees go to threads. */
typedef void Visit(int front, void *context);
void visit_upwards(const Plan *plan, Visit *visit, void *context);
void visit_downwards(const Plan *plan, Visit *visit, void *context);
