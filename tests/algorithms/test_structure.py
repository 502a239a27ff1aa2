from itertools import islice

import networkx as nx
import oracles
from hypothesis import given
from strategies import formulas

import xorsat_nx as xs


@given(formulas(max_variables=6, lengths=(1, 2, 2, 2, 2, 2, 2, 3)))
def test_toxic_cycles_equal_brute_force(G):
    expected = oracles.toxic_cycles(G)
    for bound in (None, 0, 1, 2, 3, 4):
        cycles = list(xs.toxic_cycles(G, length_bound=bound))
        short = {c for c in expected if bound is None or len(c) <= bound}
        assert all(oracles.is_toxic_cycle(G, cycle) for cycle in cycles)
        assert len(cycles) == len(short)
        assert {frozenset(cycle[1::2]) for cycle in cycles} == short
    found = xs.find_toxic_cycle(G)
    assert found in list(xs.toxic_cycles(G)) if expected else found is None


def test_enumeration_is_lazy_among_exponentially_many_harmless_cycles():
    grid = nx.convert_node_labels_to_integers(nx.grid_2d_graph(15, 15), first_label=1)
    clauses = [[x, -y] for x, y in grid.edges]
    assert list(xs.toxic_cycles(xs.from_clauses(clauses))) == []
    clauses[200][1] *= -1
    G = xs.from_clauses(clauses)
    cycles = list(islice(xs.toxic_cycles(G), 50))
    assert len(cycles) == 50
    assert all(oracles.is_toxic_cycle(G, cycle) for cycle in cycles)


@given(formulas())
def test_core_and_rounds_equal_brute_force(G):
    assert set(xs.two_core(G)) == oracles.core(G)
    rest, expected = G.copy(), dict.fromkeys(G, 0)
    for current in range(1, len(G) + 1):
        leaves = [x for x in xs.variables(rest) if rest.degree[x] <= 1]
        removed = {*leaves, *(a for x in leaves for a in rest[x])}
        expected.update(dict.fromkeys(removed, current))
        rest.remove_nodes_from(removed)
    assert nx.get_node_attributes(xs.peel(G), "peel_round") == expected


def test_the_core_is_not_the_graphs_two_core():
    G = xs.from_clauses([[1, 2, 3], [1, 2, 4]])
    assert (len(xs.two_core(G)), len(nx.k_core(G, 2))) == (0, 4)
