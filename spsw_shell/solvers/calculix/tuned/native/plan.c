/* The symbolic factorisation: which fronts there are, and where every number goes in them. */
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

static Tree eliminate(const Graph *graph, const int *order)
{
    const int n = graph->size;
    Tree tree = {n, ZEROS(Node, n), 0};
    int *place = ZEROS(int, n), *seen_from = ZEROS(int, n), *found = ZEROS(int, n);
    for (int p = 0; p < n; p++) {
        place[order[p]] = p;
        tree.node[p] =
            (Node){.vertex = order[p], .unknowns = graph->weight[order[p]], .first_child = -1};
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

static Tree cheapest_tree(const Graph *graph)
{
    Tree best = {0};
    int *order = ZEROS(int, graph->size);
    for (int attempt = 0; order_vertices(graph, attempt, order); attempt++) {
        Tree tree = eliminate(graph, order), worse = tree;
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
            child->merged = zeros * (16 + (wide + narrow) / 14) < narrow * narrow + 300;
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
    for (int f = 0, first = 0; f < plan->fronts; first += plan->front[f++].pivots) {
        Front *front = &plan->front[f];
        const size_t rows = padded(front->pivots) + padded(front->border);
        front->first = first;
        front->handed_up = plan->borders;
        front->first_clique = -1;
        plan->borders += padded(front->border) + 8;
        plan->stored += front->pivots * (rows - front->pivots / 2.0);
        if (rows * front->pivots > plan->largest_panel) plan->largest_panel = rows * front->pivots;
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

/* Sorts the loose entries by the column that they fall in. Returns where each column starts. */
static size_t *sort_entries(const Pattern *pattern, const int *column_of, Plan *plan)
{
    size_t *start = ZEROS(size_t, plan->size + 2);
    RESIZE(plan->entry, pattern->entries);
    for (int pass = 0; pass < 2; pass++) {
        for (int k = 0; k < pattern->entries; k++) {
            const int a = column_of[pattern->entry[k][0]], b = column_of[pattern->entry[k][1]];
            const int column = a < b ? a : b;
            if (pass == 0) {
                start[column + 2]++;
            } else {
                plan->entry[start[column + 1]].source = k;
                plan->entry[start[column + 1]++].target = a + b - column;
            }
        }
        for (int j = 0; pass == 0 && j < plan->size; j++) start[j + 2] += start[j + 1];
    }
    return start;
}

/* A clique is added to the front that eliminates the first of its unknowns. */
static void deal_cliques(const Pattern *pattern, const int *column_of, Plan *plan)
{
    int *front_at = ZEROS(int, plan->size);
    for (int f = 0; f < plan->fronts; f++)
        for (int k = 0; k < plan->front[f].pivots; k++) front_at[plan->front[f].first + k] = f;
    plan->clique = ZEROS(Clique, plan->cliques = pattern->cliques);
    for (int c = 0; c < pattern->cliques; c++) {
        Clique *clique = &plan->clique[c];
        const int *member = pattern->member + pattern->clique_start[c];
        const int size = clique->size = pattern->clique_start[c + 1] - pattern->clique_start[c];
        if (!size) continue;
        clique->unknown = ZEROS(int, 2 * size);
        clique->place = clique->unknown + size;
        for (int k = 0; k < size; k++) clique->place[k] = column_of[member[k]];
        qsort(clique->place, size, sizeof(int), ascending);
        for (int k = 0; k < size; k++) clique->unknown[k] = plan->original[clique->place[k]];
        Front *front = &plan->front[front_at[clique->place[0]]];
        clique->next = front->first_clique;
        front->first_clique = c;
    }
    free(front_at);
}

/* No run passes from the parent's pivots to its border, since the two are stored apart. */
static void find_runs(Front *child, const int *place, int border_start)
{
    child->run = ZEROS(Run, child->border);
    for (int k = 0; k < child->border; k++) {
        const int to = place[child->rows[k]];
        if (k == 0 || to != place[child->rows[k - 1]] + 1 || to == border_start)
            child->run[child->runs++] = (Run){k, to, 0};
        child->run[child->runs - 1].length++;
    }
    RESIZE(child->run, child->runs);
}

static void place_in_fronts(const size_t *start, Plan *plan)
{
    int *place = ZEROS(int, plan->size);
    for (Front *front = plan->front; front < plan->front + plan->fronts; front++) {
        const int border_start = padded(front->pivots), rows = border_start + padded(front->border);
        for (int k = 0; k < front->pivots; k++) place[front->first + k] = k;
        for (int k = 0; k < front->border; k++) place[front->rows[k]] = border_start + k;
        front->entries = start[front->first];
        front->entries_end = start[front->first + front->pivots];
        for (int j = 0; j < front->pivots; j++)
            for (size_t k = start[front->first + j]; k < start[front->first + j + 1]; k++)
                plan->entry[k].target = j * rows + place[plan->entry[k].target];
        for (int c = front->first_clique; c >= 0; c = plan->clique[c].next)
            for (int k = 0; k < plan->clique[c].size; k++)
                plan->clique[c].place[k] = place[plan->clique[c].place[k]];
        for (int c = front->first_child; c >= 0; c = plan->front[c].sibling)
            find_runs(&plan->front[c], place, border_start);
    }
    free(place);
}

Plan *make_plan(const Pattern *pattern)
{
    int *vertex_of = ZEROS(int, pattern->size);
    Graph graph = merge_alike(pattern, vertex_of);
    Tree tree = cheapest_tree(&graph);
    Plan *plan = ZEROS(Plan, 1);
    plan->size = pattern->size;
    amalgamate(&tree);
    int *front_of = lay_out_fronts(&tree, plan);
    int *column_of = number_columns(&tree, front_of, vertex_of, plan);
    size_t *start = sort_entries(pattern, column_of, plan);
    deal_cliques(pattern, column_of, plan);
    place_in_fronts(start, plan);
    free(front_of), free(column_of), free(start), free(vertex_of);
    free_tree(&tree), free_graph(&graph);
    return plan;
}

void free_plan(Plan *plan)
{
    if (!plan) return;
    for (int f = 0; f < plan->fronts; f++) free(plan->front[f].rows), free(plan->front[f].run);
    for (int c = 0; c < plan->cliques; c++) free(plan->clique[c].unknown);
    free(plan->original), free(plan->front), free(plan->clique), free(plan->entry), free(plan);
}
