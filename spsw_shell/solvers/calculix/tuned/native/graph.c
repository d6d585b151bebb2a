/* Shrinks a matrix's graph, and orders it by nested dissection. */
#include <metis.h>
#include <stdint.h>

#include "common.h"
#include "ldl.h"

_Static_assert(sizeof(idx_t) == sizeof(int), "METIS must be built with 32-bit integers");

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

/* Two unlike unknowns with one key would cost a few stored zeros, not a wrong answer. */
static int number_vertices(const Pattern *pattern, int *vertex_of)
{
    const int n = pattern->size;
    uint64_t *cliques = ZEROS(uint64_t, n);
    for (int c = 0; c < pattern->cliques; c++)
        for (int k = pattern->clique_start[c]; k < pattern->clique_start[c + 1]; k++)
            cliques[pattern->member[k]] += scramble(n + c);
    Keyed *keyed = ZEROS(Keyed, n);
    for (int j = 0; j < n; j++) keyed[j] = (Keyed){cliques[j] ? cliques[j] : scramble(j), j};
    for (int k = 0; k < pattern->entries; k++) {
        const int i = pattern->entry[k][0], j = pattern->entry[k][1];
        if (cliques[i] && cliques[i] == cliques[j]) continue;
        keyed[i].key += scramble(j);
        keyed[j].key += scramble(i);
    }
    qsort(keyed, n, sizeof *keyed, by_key);
    /* Vertices keep the order of their first unknowns, and so the mesh's locality. */
    for (int k = 0, leader = 0; k < n; k++) {
        if (!k || keyed[k].key != keyed[k - 1].key) leader = keyed[k].index;
        vertex_of[keyed[k].index] = leader;
    }
    int vertices = 0;
    for (int j = 0; j < n; j++)
        vertex_of[j] = vertex_of[j] == j ? vertices++ : vertex_of[vertex_of[j]];
    free(cliques), free(keyed);
    return vertices;
}

typedef struct {
    int (*end)[2];
    size_t count, room;
} Edges;

static void add_edge(Edges *edges, int v, int w)
{
    if (v == w) return;
    /* The entries of a matrix come in blocks, so most repeats are recent. */
    for (size_t k = edges->count; k > 0 && k + 24 > edges->count; k--)
        if (edges->end[k - 1][0] == v && edges->end[k - 1][1] == w) return;
    if (edges->count == edges->room) RESIZE(edges->end, edges->room = 2 * edges->room + 1024);
    edges->end[edges->count][0] = v;
    edges->end[edges->count++][1] = w;
}

Graph merge_alike(const Pattern *pattern, int *vertex_of)
{
    Graph graph = {number_vertices(pattern, vertex_of)};
    graph.weight = ZEROS(int, graph.size);
    for (int j = 0; j < pattern->size; j++) graph.weight[vertex_of[j]]++;

    Edges edges = {0};
    int *seen_in = ZEROS(int, graph.size), *found = ZEROS(int, graph.size);
    for (int c = 0; c < pattern->cliques; c++)
        for (int k = pattern->clique_start[c], count = 0; k < pattern->clique_start[c + 1]; k++) {
            const int v = vertex_of[pattern->member[k]];
            if (seen_in[v] == c + 1) continue;
            seen_in[v] = c + 1;
            for (int other = 0; other < count; other++) add_edge(&edges, v, found[other]);
            found[count++] = v;
        }
    for (int k = 0; k < pattern->entries; k++)
        add_edge(&edges, vertex_of[pattern->entry[k][0]], vertex_of[pattern->entry[k][1]]);

    graph.start = ZEROS(int, graph.size + 2);
    graph.neighbour = ZEROS(int, 2 * edges.count);
    for (size_t k = 0; k < edges.count; k++)
        for (int end = 0; end < 2; end++) graph.start[edges.end[k][end] + 2]++;
    for (int v = 0; v < graph.size; v++) graph.start[v + 2] += graph.start[v + 1];
    for (size_t k = 0; k < edges.count; k++)
        for (int end = 0; end < 2; end++)
            graph.neighbour[graph.start[edges.end[k][end] + 1]++] = edges.end[k][1 - end];
    for (int v = 0, from = 0, kept = 0; v < graph.size; v++) {
        const int to = graph.start[v + 1];
        qsort(graph.neighbour + from, to - from, sizeof(int), ascending);
        for (int last = -1; from < to; last = graph.neighbour[from++])
            if (graph.neighbour[from] != last) graph.neighbour[kept++] = graph.neighbour[from];
        graph.start[v + 1] = kept;
    }
    free(seen_in), free(found), free(edges.end);
    return graph;
}

void free_graph(Graph *graph)
{
    free(graph->start), free(graph->neighbour), free(graph->weight);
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

static void dissect(Graph *graph, int attempt, int *order)
{
    int options[METIS_NOPTIONS], *place = ZEROS(int, graph->size);
    METIS_SetDefaultOptions(options);
    options[METIS_OPTION_SEED] = attempt + 1;
    options[METIS_OPTION_COMPRESS] = 0;
    /* Halves of unequal size allow shorter separators, which save a quarter of the work. */
    options[METIS_OPTION_UFACTOR] = 400;
    if (METIS_NodeND(&graph->size, graph->start, graph->neighbour, graph->weight, options, order,
                     place) != METIS_OK)
        fail("METIS could not order the equations");
    free(place);
}

/* Vertices inside one element, such as incompatible modes, go first: they cause no fill. */
int order_vertices(const Graph *graph, int attempt, int *order)
{
    /* The work varies by a tenth or so with the seed. */
    if (attempt == 4) return 0;
    int *rest_of = ZEROS(int, graph->size), *vertex = ZEROS(int, graph->size), inner = 0;
    Graph rest = {0, ZEROS(int, graph->size + 1), ZEROS(int, graph->start[graph->size]),
                  ZEROS(int, graph->size)};
    for (int v = 0; v < graph->size; v++)
        if (neighbours_all_touch(graph, v)) {
            rest_of[v] = -1;
            order[inner++] = v;
        } else {
            rest_of[v] = rest.size;
            rest.weight[rest.size] = graph->weight[v];
            vertex[rest.size++] = v;
        }
    for (int r = 0, edges = 0; r < rest.size; r++) {
        for (int k = graph->start[vertex[r]]; k < graph->start[vertex[r] + 1]; k++)
            if (rest_of[graph->neighbour[k]] >= 0)
                rest.neighbour[edges++] = rest_of[graph->neighbour[k]];
        rest.start[r + 1] = edges;
    }
    if (rest.size) dissect(&rest, attempt, order + inner);
    for (int r = 0; r < rest.size; r++) order[inner + r] = vertex[order[inner + r]];
    free(rest_of), free(vertex), free_graph(&rest);
    return 1;
}
