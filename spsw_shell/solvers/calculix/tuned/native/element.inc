/* An element's matrix, worked out as its front needs it. Part of factor.inc.
 *
 * The shape functions are those of each fibre's mean, tilt and bulge, which take the places of
 * its bottom, top and middle node. The large terms then cancel before anything is rounded.
 */

enum { NODE_VECTORS = 24 / WIDTH, MAX_DEPTH = 4 * MAX_POINTS };

/* Row (i, a) of the matrix holds column (j, b) at [j][b]. */
typedef struct {
    vector at[3][MAX_NODES][3][NODE_VECTORS];
} ElementMatrix;

/* Rows 3 p + k are the gradients at point p; the values at the points follow. */
typedef vector Table[MAX_DEPTH][NODE_VECTORS];

static void tabulate(const Shell *shell, Table g)
{
    const Kind *kind = shell->kind;
    memset(g, 0, 4 * kind->points * sizeof *g);
    for (int group = 0; group < kind->groups; group++) {
        field own[MAX_NODES][4];
        for (int a = 0; a < kind->nodes; a++) {
            for (int k = 0; k < 3; k++) own[a][k] = shell->gradient[group * kind->nodes + a][k];
            for (int l = 0; l < LANES; l++) own[a][3][l] = kind->mass_shape[LANES * group + l][a];
        }
        for (const Fibre *fibre = kind->fibre; fibre < kind->fibre + kind->fibres; fibre++)
            for (int k = 0; k < 4; k++) {
                const field bottom = own[fibre->bottom][k], top = own[fibre->top][k];
                own[fibre->top][k] = top - bottom;
                own[fibre->bottom][k] = top + bottom;
                if (fibre->middle >= 0) own[fibre->bottom][k] += own[fibre->middle][k];
            }
        for (int l = 0, p = LANES * group; l < LANES && p < kind->points; l++, p++)
            for (int a = 0; a < kind->nodes; a++) {
                for (int k = 0; k < 3; k++) ((real *)g[3 * p + k])[a] = own[a][k][l];
                ((real *)g[3 * kind->points + p])[a] = own[a][3][l];
            }
    }
}

/* Four rows and three vectors of left' right. Kept apart, it gets all the registers. */
static __attribute__((noinline)) void multiply_tile(int depth, const Table left, int a,
                                                    const Table right, int b, vector *out)
{
    vector sum[4][3] = {0};
    for (int r = 0; r < depth; r++)
        for (int row = 0; row < 4; row++)
            for (int c = 0; c < 3; c++)
                sum[row][c] += ((const real *)left[r])[a + row] * right[r][b + c];
    for (int row = 0; row < 4; row++)
        for (int c = 0; c < 3; c++) out[row * 3 * NODE_VECTORS + b + c] = sum[row][c];
}

static void element_matrix(const Shell *shell, const Matrix *A, ElementMatrix *K)
{
    const int points = shell->kind->points, nodes = shell->kind->nodes;
    Table g, Ag;
    tabulate(shell, g);
    for (int p = 0; p < points; p++) {
        const real mass = A->mass * shell->density * shell->volume[p / LANES][p % LANES];
        for (int b = 0; b < NODE_VECTORS; b++) Ag[3 * points + p][b] = mass * g[3 * points + p][b];
    }
    for (int i = 0; i < 3; i++)
        for (int j = 0; j < 3; j++) {
            for (int group = 0; group < shell->kind->groups; group++) {
                real block[3][3][LANES];
                for (int k = 0; k < 3; k++)
                    for (int l = 0; l < 3; l++) {
                        field sum = shell->tangent[group][upper_index(3 * i + k, 3 * j + l)];
                        sum *= A->stiffness;
                        if (i == j && A->stress != 0)
                            sum += A->stress * shell->prestress[group][VOIGT[k][l]];
                        for (int lane = 0; lane < LANES; lane++) block[k][l][lane] = sum[lane];
                    }
                for (int l = 0, p = LANES * group; l < LANES && p < points; l++, p++)
                    for (int k = 0; k < 3; k++)
                        for (int b = 0; b < NODE_VECTORS; b++)
                            Ag[3 * p + k][b] = block[k][0][l] * g[3 * p][b] +
                                               block[k][1][l] * g[3 * p + 1][b] +
                                               block[k][2][l] * g[3 * p + 2][b];
            }
            const int depth = (i == j && A->mass != 0 ? 4 : 3) * points;
            for (int a = 0; a < nodes; a += 4)
                for (int b = 0; b * WIDTH < nodes; b += 3)
                    multiply_tile(depth, g, a, Ag, b, K->at[i][a][j]);
        }
}

/* The element's own unknown (i, a) holds `weight` times the clique's unknown in `slot`. */
typedef struct {
    int i, a, slot;
    double weight;
} Term;

typedef struct {
    const Basis *basis;
    const int *slot_of; /* of each of the clique's unknowns */
    Term *term;
    int terms, first; /* the terms from `first` on belong to the unknown in hand */
} Expansion;

static inline void add_term(Expansion *x, int i, int a, int unknown, double weight)
{
    const int slot = x->slot_of[unknown];
    for (int t = x->first; t < x->terms; t++)
        if (x->term[t].slot == slot) {
            if ((x->term[t].weight += weight) == 0) x->term[t] = x->term[--x->terms];
            return;
        }
    if (weight != 0) x->term[x->terms++] = (Term){i, a, slot, weight};
}

static inline void add_node(Expansion *x, int i, int a, int node, double share)
{
    const Ties *ties = &stiffness_ties;
    for (int t = ties->start[3 * node + i]; t < ties->start[3 * node + i + 1]; t++) {
        const Basis basis = x->basis[ties->unknown[t]];
        add_term(x, i, a, basis.mean, share * ties->weight[t]);
        if (basis.sign != 0) add_term(x, i, a, basis.own, share * ties->weight[t] * basis.sign);
    }
}

static void expand(const Shell *shell, Expansion *x)
{
    const Kind *kind = shell->kind;
    for (int i = 0; i < 3; i++) {
        int in_fibres = 0;
        for (const Fibre *fibre = kind->fibre; fibre < kind->fibre + kind->fibres; fibre++) {
            static const double SHARES[3][2] = {{0.5, 0.5}, {-0.5, 0.5}, {-0.5, -0.5}};
            const int own[3] = {fibre->bottom, fibre->top, fibre->middle};
            for (int k = 0; k < 3 && own[k] >= 0; k++, in_fibres++) {
                x->first = x->terms;
                add_node(x, i, own[k], shell->node[fibre->bottom], SHARES[k][0]);
                add_node(x, i, own[k], shell->node[fibre->top], SHARES[k][1]);
                if (k == 2) add_node(x, i, own[k], shell->node[fibre->middle], 1);
            }
        }
        for (int a = in_fibres; a < kind->nodes; a++) {
            x->first = x->terms;
            add_node(x, i, a, shell->node[a], 1);
        }
    }
}

/* Adds T' K T, where T is the expansion. `slot_of` is scratch, one int for each unknown. */
static void add_element(const Layout *layout, int c, const Matrix *A, int *slot_of,
                        const FrontMatrix *front)
{
    const Shell *shell = &mesh.shell[layout->element[c]];
    const Clique *clique = &layout->plan->clique[c];
    const int size = clique->size, *start = stiffness_ties.start;
    int room = 0;
    for (int a = 0; a < shell->kind->nodes; a++)
        room += 6 * (start[3 * shell->node[a] + 3] - start[3 * shell->node[a]]);
    for (int slot = 0; slot < size; slot++) slot_of[clique->unknown[slot]] = slot;
    Expansion x = {layout->basis, slot_of, checked(malloc(room * sizeof(Term)))};
    expand(shell, &x);

    ElementMatrix K;
    element_matrix(shell, A, &K);
    const int used = (shell->kind->nodes + WIDTH - 1) / WIDTH;
    vector(*TK)[3][NODE_VECTORS] = aligned_zeros(size * sizeof *TK);
    for (const Term *term = x.term; term < x.term + x.terms; term++)
        for (int j = 0; j < 3; j++)
            for (int b = 0; b < (NODE_VECTORS == 3 ? 3 : used); b++)
                TK[term->slot][j][b] += (real)term->weight * K.at[term->i][term->a][j][b];
    for (const Term *term = x.term; term < x.term + x.terms; term++) {
        real *column = column_at(front, clique->place[term->slot]);
        const real weight = term->weight;
#pragma GCC unroll 4
        for (int slot = term->slot; slot < size; slot++)
            column[clique->place[slot]] += weight * ((const real *)TK[slot][term->i])[term->a];
    }
    free(x.term), free(TK);
}
