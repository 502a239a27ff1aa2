"""Each shortcut of the elimination, forced to act on formulas that brute force can check."""

import networkx as nx
import numpy as np
import oracles
import pytest
import scipy.sparse as sp
from hypothesis import given, settings
from hypothesis import strategies as st
from strategies import formulas

import xorsat_nx as xs
from xorsat_nx.model.sparse_formula import unwrap
from xorsat_nx.sparse.bit_blocks import random_blocks, unpack
from xorsat_nx.sparse.elimination import (
    dependence,
    merging,
    products,
    short_sums,
    solver,
)
from xorsat_nx.sparse.elimination.components import components
from xorsat_nx.sparse.elimination.solver import Elimination


@pytest.fixture(autouse=True)
def solve_even_a_few_short_constraints(monkeypatch):
    monkeypatch.setattr(solver, "_FEW_CONSTRAINTS", 0)


def check_every_result(F, times_to_check):
    A, n = F.matrix.toarray(), F.n_variables
    basis, rank = xs.sparse.kernel_basis(F), oracles.rank(A)
    assert xs.sparse.rank(F) == rank == n - len(basis) == n - oracles.rank(basis)
    assert not (F.matrix @ basis.T % 2).any()
    assert xs.sparse.null_variables(F).tolist() == (~basis.any(axis=0)).tolist()
    if (clauses := xs.sparse.unsat_certificate(F)) is None:
        assert xs.sparse.is_solution(F, xs.sparse.solve(F))
    else:
        assert not (A[clauses].sum(axis=0) % 2).any()
        assert F.rhs[clauses].sum() % 2 == 1
        assert oracles.rank(A[clauses]) == len(clauses) - 1
    times = xs.sparse.freezing_times(F)
    for t in times_to_check:
        rest = xs.sparse.kernel_basis(xs.SparseFormula(A[:, t:]))
        assert times.nullity[t] == len(rest) == n - t - oracles.rank(A[:, t:])
        assert (times.exact[t:] <= t).tolist() == (~rest.any(axis=0)).tolist()


@pytest.mark.slow
@settings(max_examples=150)
@given(formulas(lengths=(1, 2, 2, 2, 3, 3, 4)), st.integers(0, 2), st.sampled_from([0, 3, 1024]))
def test_small_formulas_with_every_shortcut_on_and_off(G, cycles, effort):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(merging, "CYCLES_WORTH_MERGING", [1, 2, 1000][cycles])
        patch.setattr(merging, "REPEATS_WORTH_MERGING", [1, 1000, 1][cycles])
        patch.setattr(short_sums, "_MOST_EFFORT", effort)
        patch.setattr(short_sums, "_LEAST_EFFORT", 0)
        patch.setenv("XORSAT_NX_JIT", "never")
        F = xs.to_sparse(G)
        check_every_result(F, range(F.n_variables))


def copies(block, count):
    A = sp.kron(sp.eye_array(count), sp.csr_array(block), format="csr")
    return xs.SparseFormula(A, A @ (np.arange(A.shape[1]) % 3 == 0) % 2)


def tseitin(graph):
    return xs.to_sparse(xs.tseitin_formula(graph))


def two_variable_clauses(graph):
    A = nx.incidence_matrix(graph).T
    return xs.SparseFormula(A, np.arange(A.shape[0]) == 0)


STRUCTURED = {
    "triangles": lambda: copies([[1, 1, 0], [0, 1, 1], [1, 0, 1]], 600),
    "pairs": lambda: copies([[1, 1, 1], [1, 1, 0]], 600),
    "torus": lambda: tseitin(nx.grid_2d_graph(25, 25, periodic=True)),
    "expander": lambda: tseitin(nx.random_regular_graph(3, 900, seed=1)),
    "ladder": lambda: two_variable_clauses(nx.ladder_graph(600)),
}


@pytest.mark.parametrize("name", STRUCTURED)
def test_structured_formulas_need_no_dense_phase(name):
    F = STRUCTURED[name]()
    assert Elimination.in_any_order(unwrap(F)).parts == []
    check_every_result(F, [0, F.n_variables // 3])


def test_independent_parts_share_no_dense_phase():
    part = xs.sparse.regular_formula(400, 6, 6, seed=1).matrix
    F = copies(part, 6)
    (dense,) = Elimination.in_any_order(unwrap(F)).dense.rounds
    assert len(dense) > 1
    assert max(len(system.constraints) for system in dense) <= 512
    check_every_result(F, [0, 450])


@pytest.mark.parametrize("cost", [1, 1000])
def test_freezing_times_forwards_and_backwards(cost, monkeypatch):
    monkeypatch.setattr(dependence, "_COST_OF_TRACING_BACK", cost)
    check_every_result(xs.sparse.random_formula(2500, 2.4, seed=3), [0, 150, 250, 400])


def test_pivots_far_beyond_the_square_part_are_found():
    rng = np.random.default_rng(0)
    A = rng.integers(2, size=(120, 1800))
    A[-3:] = A[:3]
    A[[-3, -2], [0, 700]] ^= 1
    check_every_result(xs.SparseFormula(A), [0, 1, 700, 701])


def test_unpacking_gives_each_bit_its_row():
    rng = np.random.default_rng(0)
    for n_blocks, count in [(0, 9), (3, 0), (1, 1), (5, 7), (2, 64), (3, 65), (9, 512)]:
        blocks = random_blocks(rng, n_blocks)
        expected = [[int(block[i // 64]) >> i % 64 & 1 for block in blocks] for i in range(count)]
        assert unpack(blocks, count).tolist() == expected


def test_products_equal_those_of_matrices(both_modes):
    rng = np.random.default_rng(0)
    selectors, blocks, square = (random_blocks(rng, count) for count in (40, 40, 512))
    selectors &= random_blocks(rng, 1)  # some bits are in no selector
    selectors[:, 3] = 0

    def bits(block):
        return unpack(block, 512).T.astype(float)

    assert (bits(products.product(selectors, square)) == bits(selectors) @ bits(square) % 2).all()
    transposed = products.transposed_product(selectors, blocks)
    assert (bits(transposed) == bits(selectors).T @ bits(blocks) % 2).all()


@pytest.mark.parametrize("edges", [0, 150, 300, 900])
def test_components_equal_those_of_networkx(edges, both_modes):
    ends = np.random.default_rng(edges).integers(500, size=(2, edges))
    graph = nx.empty_graph(500)
    graph.add_edges_from(ends.T.tolist())
    first = {node: min(part) for part in nx.connected_components(graph) for node in part}
    assert components(500, *ends).tolist() == [first[node] for node in graph]
