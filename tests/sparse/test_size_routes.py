"""Wherever code takes another route above some size, that route keeps odd and even cases apart.

The formulas are large enough to take the routes by themselves, and their answers are known by
construction. The routes of the dense phase are in test_elimination_routes.py.
"""

from itertools import product

import networkx as nx
import numpy as np
import pytest
import scipy.sparse as sp

import xorsat_nx as xs
from xorsat_nx.sparse import cycles, propagation
from xorsat_nx.sparse.bit_blocks import BITS
from xorsat_nx.sparse.elimination import merging

both_parities = pytest.mark.parametrize(("extra", "odd"), list(product((0, 1), repeat=2)))


def with_sum(count, odd):
    """Random right-hand sides with the given sum."""
    rhs = np.random.default_rng(count).integers(2, size=count)
    rhs[0] ^= rhs.sum() % 2 ^ odd
    return rhs


def assert_solved_or_refuted(F, nullity, odd):
    assert xs.sparse.nullity(F) == nullity
    assert xs.sparse.count_solutions(F) == (0 if odd else 2**nullity)
    if odd:
        proof = xs.sparse.subformula(F, xs.sparse.unsat_certificate(F))
        assert proof.rhs.sum() % 2
        assert not (proof.matrix.sum(axis=0) % 2).any()
    else:
        assert xs.sparse.is_solution(F, xs.sparse.solve(F))


@both_parities
def test_a_long_ring_is_toxic_exactly_if_its_sum_is_odd(extra, odd):
    n = cycles._FEW_LINKS + 100 + extra
    ring = [[x, x % n + 1] for x in range(1, n + 1)]
    harmless = [[n + 1, n + 2], [n + 2, n + 3], [n + 3, n + 1]]
    F = xs.sparse.from_clauses(ring + harmless, [*with_sum(n, odd), 1, 1, 0])
    cycle = [index for x in range(n) for index in (x, x)] if odd else None
    assert xs.sparse.find_toxic_cycle(F) == cycle
    assert list(xs.sparse.toxic_cycles(F)) == [cycle] * odd
    run = xs.sparse.unit_clause_propagation(F, seed=1)
    assert [conflict.cycle for conflict in run.conflicts] == [cycle] * odd
    assert run.first_toxic_cycle == (cycle and (0, cycle))


@both_parities
def test_many_cycles_of_two_variable_clauses_are_merged(extra, odd):
    # Every link occurs twice, which gives the ring enough cycles.
    n = merging.CYCLES_WORTH_MERGING + 10 + extra
    ring = [[x, x % n + 1] for x in range(1, n + 1)]
    F = xs.sparse.from_clauses(ring * 2, np.tile(with_sum(n, odd), 2))
    assert merging._merge_variables(F._system)
    assert_solved_or_refuted(F, 1, odd)


@both_parities
def test_many_cycles_of_variables_in_two_clauses_are_merged(extra, odd):
    nodes = merging.CYCLES_WORTH_MERGING + 10 + extra
    graph = nx.circulant_graph(nodes, [1, 2])
    F = xs.to_sparse(xs.tseitin_formula(graph, charges=with_sum(nodes, odd)))
    assert merging._merge_clauses(F._system)
    assert_solved_or_refuted(F, nodes + 1, odd)


@both_parities
def test_many_repeated_clauses_are_merged(extra, odd):
    copies = merging.REPEATS_WORTH_MERGING + 2 + extra
    F = xs.sparse.from_clauses([[1, 2, 3]] * copies, [1] * (copies - 1) + [1 - odd])
    assert merging._merge_repeats(F._system)
    assert_solved_or_refuted(F, 2, odd)


@pytest.mark.slow
@both_parities
def test_thousands_of_short_constraints_are_solved_before_the_dense_phase(extra, odd):
    # The last clause of each block is the sum of the two before it, and no merger sees that.
    block = np.array(
        [[1, 1, 1, 1, 1, 1], [1, 1, 1, 1, 0, 0], [0, 0, 1, 1, 1, 1], [1, 1, 0, 0, 1, 1]]
    )
    count = 8 * BITS + 10 + extra
    A = sp.kron(sp.eye_array(count), block, "csr")
    rhs = A @ np.random.default_rng(1).integers(2, size=A.shape[1]) % 2
    rhs[-1] = (rhs[-1] + odd) % 2
    F = xs.SparseFormula(A, rhs)
    assert xs.sparse.rank(F) == 3 * count
    assert xs.sparse.is_satisfiable(F) != odd
    assert odd or xs.sparse.is_solution(F, xs.sparse.solve(F))


@pytest.mark.parametrize("blocks", [BITS - 1, BITS, BITS + 1, BITS + 2])
def test_fixed_variables_where_the_kernel_and_they_fill_more_than_a_bit_block(blocks):
    A = sp.kron(sp.eye_array(blocks), [[1, 1, 1], [1, 1, 0]], "csr")
    rhs = with_sum(2 * blocks, 0)
    F = xs.SparseFormula(A, rhs)
    expected = np.full((blocks, 3), 0.5)
    expected[:, 2] = rhs[::2] ^ rhs[1::2]
    assert xs.sparse.exact_marginals(F).tolist() == expected.ravel().tolist()
    basis = xs.sparse.kernel_basis(F)
    assert not (A @ basis.T % 2).any()
    assert xs.sparse.rank(xs.SparseFormula(basis)) == blocks


@pytest.mark.parametrize("degree", [255, 256, 257])
def test_degrees_beyond_a_byte_are_ordered(degree):
    F = xs.sparse.from_clauses([[1]] * 2 + [[2]] * degree + [[3]], n=4)
    assert xs.sparse.decimation_order(F, "degree", seed=1).tolist() == [1, 0, 2, 3]


@both_parities
def test_inactivation_of_a_variable_beyond_the_highest_score(extra, odd):
    n = propagation._TOP_SCORE + 10 + extra
    # The hub cancels around a ring of even length, and an odd ring fixes it.
    wheel = [[x, x % n + 1, n + 1] for x in range(1, n + 1)]
    F = xs.sparse.from_clauses(wheel, with_sum(n, odd))
    trail, _ = propagation.inactivate(F._system)
    assert trail[0] == n
    assert sorted(trail.tolist()) == list(range(n + 1))
    best = xs.sparse.minimize_violations(F, "prange", seed=1)
    assert best.violated == (odd and n % 2 == 0)


@pytest.mark.parametrize("lengths", [[3] * 40, [4] * 30, [3, 4] * 12 + [3] * 12])
def test_the_signs_of_equal_and_of_mixed_lengths_give_the_right_hand_side(lengths):
    G = xs.configuration_formula([4] * 30, lengths, planted=True, seed=1)
    assert {G.nodes[a]["parity"] for a in xs.clauses(G)} == {1}
    assert xs.is_satisfiable(G)
