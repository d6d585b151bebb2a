/* The symbolic factorisation: which fronts there are, and where every number goes in them. */
#include <string.h>

#include "common.h"
#include "ldl.h"

/* A vertex of the graph, stored at its place in the order of elimination. */
typedef struct {
    int vertex, unknowns;
    int *later, count; /* the later places that it touches once its turn comes */
    int border;        /* the unknowns in those */
    int first_child, sibling;
    int pivots, merged, top; /* its front's pivots so far; whether and where it was merged */
} Node;

typedef struct {
    int size;
    Node *node;
    double work;
} Tree;

static double front_work(double pivots, double border)
{
    return pivots * (border * border + border * pivots + pivots * pivots / 3);
}

static Tree eliminate(const Graph *graph, const int *unknowns, const int *order)
{
    const int n = graph->size;
    Tree tree = {n, ZEROS(Node, n), 0};
    int *place = ZEROS(int, n), *seen_from = ZEROS(int, n), *found = ZEROS(int, n);
    for (int p = 0; p < n; p++) {
        place[order[p]] = p;
        tree.node[p] =
            (Node){.vertex = order[p], .unknowns = unknowns[order[p]], .first_child = -1};
    }
    for (int p = 0; p < n; p++) {
        Node *node = &tree.node[p];
        int parent = n;
        for (int k = graph->start[order[p]]; k < graph->start[order[p] + 1]; k++) {
            int q = place[graph->neighbour[k]];
            if (q > p) seen_from[found[node->count++] = q] = p + 1;
        }
        for (int c = node->first_child; c >= 0; c = tree.node[c].sibling)
            for (int k = 0; k < tree.node[c].count; k++) {
                int q = tree.node[c].later[k];
                if (q > p && seen_from[q] != p + 1) seen_from[found[node->count++] = q] = p + 1;
            }
        node->later = memcpy(ZEROS(int, node->count), found, node->count * sizeof(int));
        for (int k = 0; k < node->count; k++) {
            node->border += tree.node[found[k]].unknowns;
            if (found[k] < parent) parent = found[k];
        }
        node->top = parent;
        if (parent < n) {
            node->sibling = tree.node[parent].first_child;
            tree.node[parent].first_child = p;
        }
        tree.work += front_work(node->unknowns, node->border);
    }
    free(place), free(seen_from), free(found);
    return tree;
}

static void free_tree(Tree *tree)
{
    for (int p = 0; p < tree->size; p++) free(tree->node[p].later);
    free(tree->node);
}

static Tree cheapest_tree(const Graph *graph, const int *unknowns, Orderer *orderer)
{
    Tree best = {0};
    int *order = ZEROS(int, graph->size);
    for (int attempt = 0; order_vertices(graph, orderer, attempt, order); attempt++) {
        Tree tree = eliminate(graph, unknowns, order), worse = tree;
        if (!best.node || tree.work < best.work) worse = best, best = tree;
        free_tree(&worse);
    }
    free(order);
    return best;
}

/* A child joins its parent's front when the zeros that this stores and multiplies cost less
 * than handing its border up would. The costs are rough counts of processor cycles. */
static void amalgamate(Tree *tree)
{
    for (int p = 0; p < tree->size; p++) {
        Node *node = &tree->node[p];
        node->pivots = node->unknowns;
        for (int c = node->first_child; c >= 0; c = tree->node[c].sibling) {
            Node *child = &tree->node[c];
            double wide = node->pivots + node->border, narrow = child->border;
            double zeros = child->pivots * (wide - narrow);
            child->merged = zeros * (4 + (wide + narrow) / 14) < narrow * narrow + 300;
            if (child->merged) node->pivots += child->pivots;
        }
    }
}

/* Numbers the fronts so that each subtree is one run that ends at its root. */
static int *lay_out_fronts(const Tree *tree, Plan *plan)
{
    const int n = tree->size;
    const Node *node = tree->node;
    int *below = ZEROS(int, n), *next = ZEROS(int, n), *front_of = ZEROS(int, n);
    for (int p = 0; p < n; p++) below[node[p].top] += below[p] += !node[p].merged;
    next[n] = plan->fronts = below[n];
    plan->front = ZEROS(Front, plan->fronts);
    for (int p = n - 1; p >= 0; p--) {
        int parent = node[p].top, end = next[parent];
        next[parent] -= below[p];
        next[p] = node[p].merged ? end : end - 1;
        front_of[p] = node[p].merged ? front_of[parent] : end - 1;
        if (!node[p].merged)
            plan->front[end - 1] = (Front){
                .pivots = node[p].pivots,
                .border = node[p].border,
                .parent = parent < n ? front_of[parent] : -1,
                .first_child = -1,
                .subtree = end - below[p],
            };
    }
    size_t panels = 0;
    for (int f = 0, first = 0; f < plan->fronts; first += plan->front[f++].pivots) {
        Front *front = &plan->front[f];
        int rows = padded(front->pivots + front->border);
        front->first = first;
        front->panel = panels;
        panels += (size_t)rows * front->pivots;
        if (rows > plan->widest) plan->widest = rows;
        front->work += front_work(front->pivots, front->border) + 30.0 * rows * rows;
        if (front->parent < 0) {
            plan->work += front->work;
            continue;
        }
        Front *parent = &plan->front[front->parent];
        front->sibling = parent->first_child;
        parent->first_child = f;
        parent->children++;
        parent->work += front->work;
    }
    /* The product of a front's border reads up to one vector past its panel. */
    plan->factor = checked(aligned_alloc(64, (panels + 8) * sizeof(double)));
    memset(plan->factor + panels, 0, 8 * sizeof(double));
    free(below), free(next);
    return front_of;
}

/* Gives each unknown its column, and each front its border. Returns the columns. */
static int *number_columns(const Tree *tree, const int *front_of, const int *vertex_of, Plan *plan)
{
    int *taken = ZEROS(int, plan->fronts), *first = ZEROS(int, tree->size);
    for (int p = 0; p < tree->size; p++) {
        first[tree->node[p].vertex] = plan->front[front_of[p]].first + taken[front_of[p]];
        taken[front_of[p]] += tree->node[p].unknowns;
    }
    for (int p = 0; p < tree->size; p++) {
        const Node *node = &tree->node[p];
        if (node->merged) continue;
        int *rows = plan->front[front_of[p]].rows = ZEROS(int, node->border), count = 0;
        for (int k = 0; k < node->count; k++) {
            const Node *later = &tree->node[node->later[k]];
            for (int u = 0; u < later->unknowns; u++) rows[count++] = first[later->vertex] + u;
        }
        qsort(rows, count, sizeof(int), ascending);
    }
    int *column_of = ZEROS(int, plan->size);
    plan->original = ZEROS(int, plan->size);
    for (int j = 0; j < plan->size; j++) plan->original[column_of[j] = first[vertex_of[j]]++] = j;
    free(taken), free(first);
    return column_of;
}

static void place_entries(const Pattern *pattern, const int *column_of, Plan *plan)
{
    const int n = plan->size;
    size_t *start = ZEROS(size_t, n + 2);
    for (int pass = 0; pass < 2; pass++) {
        for (int j = 0, k = 0; j < n; j++)
            for (int end = k + pattern->count[j]; k < end; k++) {
                int a = column_of[j], b = column_of[pattern->row[k] - 1], column = a < b ? a : b;
                if (pass == 0) {
                    start[column + 2]++;
                } else {
                    plan->entry[start[column + 1]].source = k;
                    plan->entry[start[column + 1]++].target = a + b - column;
                }
            }
        if (pass == 1) break;
        for (int j = 0; j < n; j++) start[j + 2] += start[j + 1];
        plan->entry = checked(calloc(start[n + 1] + LOOK_AHEAD, sizeof *plan->entry));
    }
    int *local = ZEROS(int, n);
    for (Front *front = plan->front; front < plan->front + plan->fronts; front++) {
        const int rows = padded(front->pivots + front->border);
        for (int k = 0; k < front->pivots; k++) local[front->first + k] = k;
        for (int k = 0; k < front->border; k++) local[front->rows[k]] = front->pivots + k;
        front->entries = start[front->first];
        front->entries_end = start[front->first + front->pivots];
        for (int j = 0; j < front->pivots; j++)
            for (size_t k = start[front->first + j]; k < start[front->first + j + 1]; k++)
                plan->entry[k].target = j * rows + local[plan->entry[k].target];
        for (int c = front->first_child; c >= 0; c = plan->front[c].sibling) {
            Front *child = &plan->front[c];
            child->in_parent = ZEROS(int, child->border);
            for (int k = 0; k < child->border; k++) child->in_parent[k] = local[child->rows[k]];
        }
    }
    free(start), free(local);
}

Plan *ldl_plan(const Pattern *pattern, Orderer *orderer)
{
    int *vertex_of = ZEROS(int, pattern->size);
    Graph graph = merge_alike(pattern, vertex_of);
    int *unknowns = ZEROS(int, graph.size);
    for (int j = 0; j < pattern->size; j++) unknowns[vertex_of[j]]++;
    Tree tree = cheapest_tree(&graph, unknowns, orderer);
    Plan *plan = NULL;
    if (tree.node) {
        plan = ZEROS(Plan, 1);
        plan->size = pattern->size;
        plan->pivot = ZEROS(double, plan->size);
        amalgamate(&tree);
        int *front_of = lay_out_fronts(&tree, plan);
        int *column_of = number_columns(&tree, front_of, vertex_of, plan);
        place_entries(pattern, column_of, plan);
        free(front_of), free(column_of);
    }
    free_tree(&tree);
    free(vertex_of), free(unknowns), free(graph.start), free(graph.neighbour);
    return plan;
}

void ldl_free(Plan *plan)
{
    if (!plan) return;
    for (int f = 0; f < plan->fronts; f++)
        free(plan->front[f].rows), free(plan->front[f].in_parent);
    free(plan->original), free(plan->front), free(plan->entry);
    free(plan->factor), free(plan->pivot), free(plan);
}
