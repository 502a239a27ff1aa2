from collections import Counter

import networkx as nx
import numpy as np
import oracles
import pytest
from hypothesis import given, settings
from scipy.stats import chisquare
from strategies import experiments, formulas

import xorsat_nx as xs

pytestmark = pytest.mark.usefixtures("both_modes")


@settings(max_examples=120)
@given(formulas())
def test_algebra_equals_brute_force(G):
    solutions, kernel, variables = oracles.solutions(G), oracles.kernel(G), xs.variables(G)
    assert 2 ** xs.nullity(G) == 2 ** (len(variables) - xs.rank(G)) == len(kernel)
    assert xs.count_solutions(G) == len(solutions)
    assert xs.is_satisfiable(G) == bool(solutions)
    assert xs.null_variables(G) == oracles.null_variables(G)
    basis = xs.kernel_basis(G)
    assert all(vector in kernel for vector in basis)
    assert oracles.rank(np.array([list(v.values()) for v in basis])) == len(basis) == xs.nullity(G)
    certificate = xs.unsat_certificate(G)
    if solutions:
        assert certificate is None
        assert all(s in solutions for s in [xs.solve(G), *xs.sample_solutions(G, 3, seed=0)])
        assert xs.exact_marginals(G) == {x: np.mean([s[x] for s in solutions]) for x in variables}
        return
    assert sum(xs.rhs(G, a) for a in certificate) % 2 == 1
    assert all(n % 2 == 0 for n in Counter(x for a in certificate for x in G[a]).values())
    assert oracles.solutions(G.subgraph([*variables, *certificate[1:]]))
    for function in (xs.solve, xs.exact_marginals, lambda G: xs.sample_solutions(G, 0)):
        with pytest.raises(xs.Unsatisfiable):
            function(G)


@settings(max_examples=120)
@given(experiments())
def test_freezing_times_equal_their_definition(experiment):
    G, coins, order = experiment
    bp, exact, wp, nullity = {}, {}, {}, []
    for t in range(len(order) + 1):
        H = xs.substitute(G, dict(zip(order[:t], coins, strict=False)))
        marks = nx.get_node_attributes(xs.warning_propagation(H), "wp_mark")
        null = oracles.null_variables(H)
        nullity.append(len(oracles.kernel(H)).bit_length() - 1)
        for x in order:
            mark = marks.get(x, "n")
            for times, frozen in ((bp, mark == "n"), (exact, x in null), (wp, mark != "u")):
                if frozen or x not in H:
                    times.setdefault(x, t)
    times = xs.freezing_times(G, order=order)
    assert (times.bp, times.exact, times.wp, times.nullity.tolist()) == (bp, exact, wp, nullity)


@settings(max_examples=50)
@given(formulas(max_clauses=7))
def test_determined_by_boundary_equals_brute_force(G):
    kernel = oracles.kernel(G)
    for x in xs.variables(G)[:3]:
        for depth in range(4):
            boundary = nx.descendants_at_distance(G, x, 2 * depth)
            expected = not any(s[x] for s in kernel if not any(s[y] for y in boundary))
            assert xs.determined_by_boundary(G, x, depth) == expected


def test_samples_are_uniform():
    G = xs.from_clauses([[1, 2, 3], [1, 2, 4], [3, 4, 5], [1, 5, 6], [2, 6, 7], [7, 3, 5]], n=9)
    counts = Counter(tuple(s.values()) for s in xs.sample_solutions(G, 4000, seed=3))
    assert set(counts) == {tuple(s.values()) for s in oracles.solutions(G)}
    assert chisquare(list(counts.values())).pvalue > 1e-3


@settings(max_examples=120)
@given(formulas())
def test_a_null_certificate_sums_to_its_variable_and_has_no_spare_clause(G):
    null, solutions, variables = oracles.null_variables(G), oracles.solutions(G), xs.variables(G)
    for x in variables:
        clauses = xs.null_certificate(G, x)
        assert (clauses is not None) == (x in null)
        if clauses is not None:
            rows = np.array([[int(y in G[a]) for y in variables] for a in clauses])
            assert (rows.sum(axis=0) % 2).tolist() == [int(y == x) for y in variables]
            assert oracles.rank(rows) == len(clauses)
            assert {s[x] for s in solutions} <= {sum(xs.rhs(G, a) for a in clauses) % 2}
