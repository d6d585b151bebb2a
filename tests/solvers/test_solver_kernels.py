"""The tuned solver's own C, compiled here and held against numpy and closed forms."""

import ctypes
import subprocess
from itertools import product

import numpy as np
import pytest
from scipy import sparse

from spsw_shell.solvers.calculix.tuned.compiler import NATIVE

HARNESS = r"""
#include "brick.h"
#include "ldl.h"

/* Forces and stiffness of a brick whose second Piola stress is C times its Green strain. */
int element(int nodes, double X[][3], double u[][3], double C[6][6], double f[][3], double *K)
{
    Brick brick;
    ElementMatrix matrix;
    field E[6], S[6] = {0}, tangent[21];
    if (!brick_deform(&brick, nodes, X, u)) return 0;
    brick_strain(&brick, E);
    for (int w = 0, k = 0; w < 6; w++)
        for (int v = 0; v < 6; v++) {
            S[w] += C[w][v] * E[v] * (v < 3 ? 1.0 : 2.0);
            if (v <= w) tangent[k++] = (field){0} + C[w][v];
        }
    brick_forces(&brick, S, f);
    brick_stiffness(&brick, tangent, S, &matrix);
    for (int p = 0; p < 3 * nodes; p++)
        for (int q = 0; q < 3 * nodes; q++) {
            int row = dof(nodes, p % 3, p / 3), column = dof(nodes, q % 3, q / 3);
            *K++ = p % 3 <= q % 3 ? matrix.at[row][column] : matrix.at[column][row];
        }
    return 1;
}

static int strided(const Graph *graph, int attempt, int *order)
{
    for (int v = 0; v < graph->size; v++) order[v] = (v * 7919L + attempt) % graph->size;
    return attempt < 2;
}

int solve(int size, int *count, int *row, double *diagonal, double *lower, double *b, int threads)
{
    Plan *plan = ldl_plan(&(Pattern){size, count, row}, strided);
    ldl_factor(plan, diagonal, lower, threads);
    /* Again, as in a second iteration. */
    Outcome outcome = ldl_factor(plan, diagonal, lower, threads);
    ldl_solve(plan, b);
    ldl_free(plan);
    return outcome;
}

/* In PARDISO's place: the natural order, and a mark on what it is asked to solve. */
void pardiso(void *a, void *b, void *c, void *d, void *e, int *size, void *f, void *g, void *h,
             int *order, void *i, void *j, void *k, void *l, void *m, int *error)
{
    for (int v = 0; v < *size; v++) order[v] = v;
    *error = 0;
}
void __real_pardiso_factor(void) {}
void __real_pardiso_solve(double *b) { b[0] = 1e99; }
void __real_pardiso_cleanup(void) {}
"""
DEFINITE, INDEFINITE, BROKEN_DOWN = range(3)
CORNERS = np.array([(x, y, z) for z in (-1, 1) for x, y in ((-1, -1), (1, -1), (1, 1), (-1, 1))])
EDGES = [(0, 1), (1, 2), (2, 3), (3, 0), (4, 5), (5, 6), (6, 7), (7, 4)]
EDGES += [(0, 4), (1, 5), (2, 6), (3, 7)]
CUBE = {
    11: np.vstack([CORNERS, np.zeros((3, 3))]),
    20: np.vstack([CORNERS, CORNERS[EDGES].mean(axis=1)]),
}


# Processors with and without AVX-512 take different tiles.
@pytest.fixture(scope="module", params=["-march=native", "-march=x86-64"])
def native(request, tmp_path_factory):
    folder = tmp_path_factory.mktemp("native")
    (folder / "harness.c").write_text(HARNESS)
    files = [
        NATIVE / name
        for name in ("brick.c", "graph.c", "plan.c", "ldl.c", "equations.c", "product.c")
    ]
    flags = ["-O1", request.param, "-fopenmp", "-Wno-psabi", "-shared", "-fPIC", "-I", NATIVE]
    subprocess.run(["gcc", *flags, "harness.c", *files, "-o", "native.so"], cwd=folder, check=True)
    return ctypes.CDLL(str(folder / "native.so"))


def element(native, X, u, C):
    forces, K = np.zeros_like(X), np.zeros((X.size, X.size))
    arrays = [np.ascontiguousarray(array) for array in (X, u, C)]
    valid = native.element(len(X), *(array.ctypes for array in [*arrays, forces, K]))
    return valid, forces, K


def solve(native, A, b, threads=1):
    lower = sparse.tril(sparse.csc_array(A), -1, format="csc")
    count, row = np.diff(lower.indptr).astype(np.int32), (lower.indices + 1).astype(np.int32)
    arrays = [count, row, A.diagonal().copy(), lower.data, x := b.copy()]
    return native.solve(len(b), *(array.ctypes for array in arrays), threads), x


def moduli(random):
    root = random.normal(size=(6, 6))
    return root @ root.T


@pytest.mark.parametrize("nodes", [11, 20])
def test_a_uniform_stretch_gives_the_first_piola_stress(native, nodes):
    random = np.random.default_rng(1)
    shape, F = np.eye(3) + 0.2 * random.normal(size=(2, 3, 3))
    X, C = CUBE[nodes] @ shape.T, moduli(random)
    _, forces, _ = element(native, X, X @ (F - np.eye(3)).T, C)
    E = (F.T @ F - np.eye(3)) / 2
    S = C @ [E[0, 0], E[1, 1], E[2, 2], 2 * E[0, 1], 2 * E[0, 2], 2 * E[1, 2]]
    P = F @ S[[[0, 3, 4], [3, 1, 5], [4, 5, 2]]]
    mean_stress = forces.T @ X / (8 * np.linalg.det(shape))
    assert mean_stress == pytest.approx(P)
    assert forces.sum(axis=0) == pytest.approx(0, abs=1e-10)


@pytest.mark.parametrize("nodes", [11, 20])
def test_the_stiffness_is_the_derivative_of_the_forces(native, nodes):
    random = np.random.default_rng(2)
    X = CUBE[nodes] * [3, 2, 0.5] + 0.05 * random.normal(size=(nodes, 3))
    u, C = 0.1 * random.normal(size=(nodes, 3)), moduli(random)
    steps = 1e-6 * np.eye(X.size).reshape(-1, nodes, 3)
    slopes = [element(native, X, u + d, C)[1] - element(native, X, u - d, C)[1] for d in steps]
    K = element(native, X, u, C)[2]
    assert abs(np.reshape(slopes, K.shape) / 2e-6 - K).max() < 1e-7 * abs(K).max()


def test_incompatible_modes_bend_without_locking(native):
    """With Poisson's ratio nil, pure bending stores E I kappa² L / 2."""
    X = CUBE[11] * [10.0, 1, 1]
    K = element(native, X, 0 * X, np.diag([1, 1, 1, 0.5, 0.5, 0.5]))[2]
    condensed = K[:24, :24] - K[:24, 24:] @ np.linalg.solve(K[24:, 24:], K[24:, :24])
    u = np.outer(X[:8, 0] * X[:8, 2], [1, 0, 0]).ravel()
    assert u @ condensed @ u / 2 == pytest.approx(2**4 / 12 * 20 / 2)


def test_an_element_inside_out_is_refused(native):
    assert not element(native, -CUBE[20], 0 * CUBE[20], np.eye(6))[0]


def grid_matrix(random, side):
    """Like a shell's: nodes with one to six unknowns, and some inside each element."""
    ends = np.cumsum([0, *random.integers(1, 7, (side + 1) ** 2), *random.integers(0, 10, side**2)])
    A = np.zeros((ends[-1], ends[-1]))
    for number, (i, j) in enumerate(product(range(side), repeat=2), (side + 1) ** 2):
        nodes = [number, *((i + a) * (side + 1) + j + b for a, b in product((0, 1), repeat=2))]
        unknowns = np.concatenate([np.arange(ends[n], ends[n + 1]) for n in nodes])
        root = random.normal(size=(len(unknowns), len(unknowns) + 3))
        A[np.ix_(unknowns, unknowns)] += root @ root.T
    return A


@pytest.mark.parametrize("side", [1, 2, 5, 11])
def test_the_factorisation_solves_alike_on_any_number_of_threads(native, side):
    random = np.random.default_rng(side)
    A = grid_matrix(random, side)
    x = random.normal(size=len(A))
    outcome, found = solve(native, A, A @ x)
    assert outcome == DEFINITE
    assert found == pytest.approx(x, abs=1e-10)
    assert np.array_equal(solve(native, A, A @ x, threads=2)[1], found)


def test_unconnected_parts_and_lone_unknowns(native):
    random = np.random.default_rng(3)
    A = sparse.block_diag([grid_matrix(random, 3), np.diag([2.0, 3.0]), grid_matrix(random, 2)])
    x = random.normal(size=A.shape[0])
    assert solve(native, A.toarray(), A @ x)[1] == pytest.approx(x)


def test_indefinite_matrices_are_solved_and_reported(native):
    random = np.random.default_rng(4)
    A = grid_matrix(random, 4)
    A -= np.linalg.eigvalsh(A)[2:4].mean() * np.eye(len(A))
    x = random.normal(size=len(A))
    outcome, found = solve(native, A, A @ x)
    assert outcome == INDEFINITE
    assert found == pytest.approx(x, abs=1e-8)


def test_a_matrix_that_needs_pivoting_is_reported(native):
    assert solve(native, np.array([[0.0, 1], [1, 0]]), np.ones(2))[0] == BROKEN_DOWN


def solve_as_calculix(native, A, b, shift=0.0):
    """Solves (A - shift I) x = b through the entry point that CalculiX calls."""
    lower = sparse.tril(sparse.csc_array(A), -1, format="csc")
    values = [A.diagonal().copy(), lower.data, np.ones(len(b)), 0 * lower.data, np.array([shift])]
    shape = [np.diff(lower.indptr), lower.indices + 1, [len(b)], [lower.nnz], [0], [0]]
    shape += [lower.indptr + 1, [lower.nnz], [1]]
    arrays = [*values, x := b.copy(), *(np.array(part, np.int32) for part in shape)]
    native["__wrap_pardiso_main"](*(array.ctypes for array in arrays))
    return x


def test_new_values_new_patterns_and_shifts_are_all_noticed(native):
    random = np.random.default_rng(5)
    A = grid_matrix(random, 4)
    b, shuffled = random.normal(size=len(A)), random.permutation(len(A))
    for matrix, shift in [(A, 0.0), (2 * A, 0.0), (A[np.ix_(shuffled, shuffled)], 0.0), (A, 15.0)]:
        expected = np.linalg.solve(matrix - shift * np.eye(len(A)), b)
        assert solve_as_calculix(native, matrix, b, shift) == pytest.approx(expected)


def test_a_small_pivot_is_refined_away(native):
    A = np.array([[1e-9, 1], [1, 1]])
    assert solve_as_calculix(native, A, A @ [1.0, 2]) == pytest.approx([1, 2], rel=1e-12)


@pytest.mark.parametrize("pivot", [0, 1e-25])
def test_pardiso_gets_what_cannot_be_solved_without_pivoting(native, pivot):
    A = np.array([[pivot, 1.3, 0.7], [1.3, 1.1, 3.1], [0.7, 3.1, 0.9]])
    assert solve_as_calculix(native, A, np.array([1.0, 2, 3]))[0] == 1e99


def test_the_symmetric_product(native):
    random = np.random.default_rng(6)
    A = grid_matrix(random, 4)
    lower = sparse.tril(sparse.csc_array(A), -1, format="csc")
    x, y = random.normal(size=(2, len(A)))
    start, row = (np.array(part + 1, np.int32) for part in (lower.indptr, lower.indices))
    arrays = [np.array([len(A)], np.int32), x, y, A.diagonal().copy(), lower.data, start, row]
    native["__wrap_op_"](*(array.ctypes for array in arrays))
    assert y == pytest.approx(A @ x)
