/* Shrinks a matrix's graph before it is ordered: a shell model keeps one vertex in fifteen. */
#include <stdint.h>

#include "common.h"
#include "ldl.h"

typedef struct {
    uint64_t key;
    int index;
} Keyed;

static int by_key(const void *left, const void *right)
{
    const Keyed *a = left, *b = right;
    return a->key != b->key ? (a->key > b->key) - (a->key < b->key) : a->index - b->index;
}

static uint64_t scramble(uint64_t x)
{
    for (int round = 0; round < 2; round++) {
        x = (x + 1) * 0x9e3779b97f4a7c15u;
        x ^= x >> 29;
    }
    return x;
}

Graph merge_alike(const Pattern *pattern, int *vertex_of)
{
    /* Two unlike unknowns with one hash would cost a few stored zeros, not a wrong answer. */
    const int n = pattern->size;
    Keyed *hash = ZEROS(Keyed, n);
    size_t *start = ZEROS(size_t, n + 1);
    for (int j = 0; j < n; j++) {
        start[j + 1] = start[j] + pattern->count[j];
        hash[j].index = j;
        hash[j].key += scramble(j);
        for (size_t k = start[j]; k < start[j + 1]; k++) {
            hash[j].key += scramble(pattern->row[k] - 1);
            hash[pattern->row[k] - 1].key += scramble(j);
        }
    }
    qsort(hash, n, sizeof *hash, by_key);
    /* Vertices keep the order of their first unknowns, and so the mesh's locality. */
    for (int k = 0, leader = 0; k < n; k++) {
        if (!k || hash[k].key != hash[k - 1].key) leader = hash[k].index;
        vertex_of[hash[k].index] = leader;
    }
    Graph graph = {0};
    for (int j = 0; j < n; j++)
        vertex_of[j] = vertex_of[j] == j ? graph.size++ : vertex_of[vertex_of[j]];

    int *seen_from = ZEROS(int, graph.size), (*edge)[2] = NULL;
    size_t edges = 0, room = 0;
    graph.start = ZEROS(int, graph.size + 2);
    for (int k = 0; k < n; k++) {
        int j = hash[k].index, v = vertex_of[j];
        for (size_t at = start[j]; at < start[j + 1]; at++) {
            int w = vertex_of[pattern->row[at] - 1];
            if (w == v || seen_from[w] == v + 1) continue;
            seen_from[w] = v + 1;
            if (edges == room) RESIZE(edge, room = 2 * room + 1024);
            edge[edges][0] = v;
            edge[edges++][1] = w;
            graph.start[v + 2]++;
            graph.start[w + 2]++;
        }
    }
    for (int v = 0; v < graph.size; v++) graph.start[v + 2] += graph.start[v + 1];
    graph.neighbour = ZEROS(int, 2 * edges);
    for (size_t k = 0; k < edges; k++)
        for (int end = 0; end < 2; end++)
            graph.neighbour[graph.start[edge[k][end] + 1]++] = edge[k][1 - end];
    /* An edge may have been met from both of its ends. */
    for (int v = 0, from = 0, kept = 0; v < graph.size; v++) {
        int to = graph.start[v + 1];
        qsort(graph.neighbour + from, to - from, sizeof(int), ascending);
        for (int last = -1; from < to; last = graph.neighbour[from++])
            if (graph.neighbour[from] != last) graph.neighbour[kept++] = graph.neighbour[from];
        graph.start[v + 1] = kept;
    }
    free(hash), free(start), free(seen_from), free(edge);
    return graph;
}

static int neighbours_all_touch(const Graph *graph, int v)
{
    const int *first = graph->neighbour + graph->start[v];
    const int degree = graph->start[v + 1] - graph->start[v];
    for (int a = 0; a < degree; a++)
        for (int b = a + 1, from = graph->start[first[a]]; b < degree; b++)
            if (!bsearch(first + b, graph->neighbour + from, graph->start[first[a] + 1] - from,
                         sizeof(int), ascending))
                return 0;
    return 1;
}

/* Vertices inside one element, the incompatible modes, go first: they cause no fill. */
int order_vertices(const Graph *graph, Orderer *orderer, int attempt, int *order)
{
    int *rest_of = ZEROS(int, graph->size), *vertex = ZEROS(int, graph->size), inner = 0;
    Graph rest = {0, ZEROS(int, graph->size + 1), ZEROS(int, graph->start[graph->size])};
    for (int v = 0; v < graph->size; v++)
        if (neighbours_all_touch(graph, v)) {
            rest_of[v] = -1;
            order[inner++] = v;
        } else {
            rest_of[v] = rest.size;
            vertex[rest.size++] = v;
        }
    for (int r = 0, edges = 0; r < rest.size; r++) {
        for (int k = graph->start[vertex[r]]; k < graph->start[vertex[r] + 1]; k++)
            if (rest_of[graph->neighbour[k]] >= 0)
                rest.neighbour[edges++] = rest_of[graph->neighbour[k]];
        rest.start[r + 1] = edges;
    }
    int found = rest.size ? orderer(&rest, attempt, order + inner) : attempt == 0;
    for (int r = 0; found && r < rest.size; r++) order[inner + r] = vertex[order[inner + r]];
    free(rest_of), free(vertex), free(rest.start), free(rest.neighbour);
    return found;
}
