/* Picks out, from CalculiX's arrays, the elements that brick.c covers. */
#pragma once

#include <string.h>

#include "brick.h"

enum { ISOTROPIC_ELASTIC = 2, MISES_PLASTIC = -51 }; /* CalculiX's material codes */

typedef struct {
    const double *coordinates;
    const int *connectivity, *start, *material, *material_codes;
    const char *labels;
    int node_stride, points, layers; /* leading dimensions of nodal, point and layer arrays */
    int full_integration;
} Elements;

/* From a routine's arguments, which have the same names throughout CalculiX. */
#define ELEMENTS_FROM_ARGUMENTS                                                                    \
    (Elements)                                                                                     \
    {                                                                                              \
        co, kon, ipkon, ielmat, nelcon, lakon, INT(mi, 1) + 1, INT(mi, 0), INT(mi, 2),             \
            INT(intscheme, 0)                                                                      \
    }
#define INT(argument, index) (((int *)(argument))[index])
#define REAL(argument, index) (((double *)(argument))[index])

static inline int material_of(const Elements *all, int e)
{
    return all->material[(size_t)e * all->layers] - 1;
}

static inline int material_code(const Elements *all, int e)
{
    return all->material_codes[2 * material_of(all, e)];
}

/* The number of nodes of element e, or 0 if it must be left to CalculiX. */
static inline int brick_nodes(const Elements *all, int e)
{
    const char *label = all->labels + 8 * (size_t)e;
    if (all->start[e] < 0 || material_of(all, e) < 0) return 0;
    int nodes = 0;
    /* The label ends in L for a shell and S for plane stress; a solid has blanks. */
    if (!memcmp(label, "C3D8I   ", 8) || !memcmp(label, "C3D8I L ", 8)) nodes = LINEAR;
    if (!memcmp(label, "C3D20RL ", 8) || !memcmp(label, "C3D20RS ", 8)) nodes = QUADRATIC;
    if (!memcmp(label, "C3D20R  ", 8) && !all->full_integration) nodes = QUADRATIC;
    if (!nodes) return 0;
    int code = material_code(all, e);
    return code == ISOTROPIC_ELASTIC || code == MISES_PLASTIC ? nodes : 0;
}

/* Where, in a nodal array, the x component of the element's node a is. */
static inline size_t nodal_index(const Elements *all, int e, int a)
{
    return (size_t)(all->connectivity[all->start[e] + a] - 1) * all->node_stride + 1;
}

static inline void gather_nodal(const Elements *all, int e, int nodes, const double *array,
                                double values[][3])
{
    for (int a = 0; a < nodes; a++) memcpy(values[a], array + nodal_index(all, e, a), 24);
}

/* With no displacements, the brick is undeformed. */
static inline int load_brick(const Elements *all, int e, const double *displacements, Brick *brick)
{
    double X[QUADRATIC][3], u[QUADRATIC][3];
    int nodes = brick_nodes(all, e);
    for (int a = 0; a < nodes; a++)
        memcpy(X[a], all->coordinates + 3 * (size_t)(all->connectivity[all->start[e] + a] - 1), 24);
    if (displacements)
        gather_nodal(all, e, nodes, displacements, u);
    else
        memset(u, 0, sizeof u);
    return nodes && brick_deform(brick, nodes, X, u);
}

/* An array of `width` numbers at each point of each element, to and from fields. */
static inline double *at_points(const Elements *all, int e, void *array, int width)
{
    return (double *)array + (size_t)e * all->points * width;
}

static inline void load_fields(const double *from, int width, int count, field *to)
{
    for (int k = 0; k < count; k++)
        for (int p = 0; p < POINTS; p++) to[k][p] = from[p * width + k];
}

static inline void store_fields(const field *from, int count, double *to, int width)
{
    for (int p = 0; p < POINTS; p++)
        for (int k = 0; k < count; k++) to[p * width + k] = from[k][p];
}

static inline void lame_constants(double young, double poisson, double *lambda, double *mu)
{
    *mu = young / (2 * (1 + poisson));
    *lambda = 2 * *mu * poisson / (1 - 2 * poisson);
}
