import networkx as nx
import numpy as np
import oracles
import pytest
import scipy.sparse as sp
from hypothesis import given, settings
from hypothesis import strategies as st
from networkx import bipartite
from strategies import formulas

import xorsat_nx as xs

KINDS = [nx.Graph, nx.MultiGraph, nx.DiGraph, nx.MultiDiGraph]
EDGES = st.lists(st.tuples(st.integers(0, 4), st.integers(0, 4)), max_size=7)


@settings(max_examples=100)
@given(st.sampled_from(KINDS), EDGES, st.lists(st.integers(0, 1), min_size=5, max_size=5))
def test_tseitin_solutions_are_the_edge_sets_with_the_given_parities(kind, edges, charges):
    graph = nx.empty_graph(5, kind)
    graph.add_edges_from(edges)
    G = xs.tseitin_formula(graph, charges=charges)
    assert (xs.variables(G), xs.clauses(G)) == (list(graph.edges), list(graph))
    expected = [
        chosen
        for chosen in oracles.assignments(list(graph.edges))
        if [sum(edge[:2].count(v) * bit for edge, bit in chosen.items()) % 2 for v in graph]
        == charges
    ]
    assert oracles.solutions(G) == expected
    odd = {v: 1 for v in graph if charges[v]}
    assert nx.utils.graphs_equal(G, xs.tseitin_formula(graph, charges=odd))


def test_the_default_tseitin_formula_needs_every_clause_for_its_contradiction():
    graph = nx.grid_2d_graph(3, 4)
    G = xs.tseitin_formula(graph)
    assert [xs.rhs(G, a) for a in graph] == [1] + [0] * 11
    assert set(xs.unsat_certificate(G)) == set(graph)
    assert len(xs.tseitin_formula(nx.Graph())) == 0


def test_an_edge_never_takes_the_name_of_a_node():
    graph = nx.Graph([(0, 1), (1, (0, 1))])
    graph.add_node(("edge", (0, 1)))
    G = xs.tseitin_formula(graph)
    assert xs.clauses(G) == list(graph)
    assert xs.variables(G) == [("edge", ("edge", (0, 1))), (1, (0, 1))]
    G = xs.tseitin_formula(nx.DiGraph([(0, 1), ("edge", (0, 1))]))
    assert [list(G[x]) for x in xs.variables(G)] == [[0, 1], ["edge", (0, 1)]]


@pytest.mark.filterwarnings("ignore:.* holds labels as text")
@pytest.mark.parametrize("suffix", ["xnf", "cnf", "npz", "mtx", "json", "graphml", "gexf"])
def test_a_tseitin_formula_survives_a_file(suffix, tmp_path):
    G = xs.tseitin_formula(nx.MultiGraph(nx.grid_2d_graph(2, 3)))
    xs.write_formula(G, tmp_path / f"grid.{suffix}")
    assert xs.to_sparse(xs.read_formula(tmp_path / f"grid.{suffix}")) == xs.to_sparse(G)


@pytest.mark.parametrize("make", [bipartite.configuration_model, bipartite.havel_hakimi_graph])
def test_networkx_multigraphs_give_their_matrix_modulo_two(make):
    options = {"seed": 1} if make is bipartite.configuration_model else {}
    B = make([3] * 8, [6] * 4, **options)
    counts = np.array([[B.number_of_edges(a, x) for x in range(8)] for a in range(8, 12)])
    assert (counts.max() > 1) == bool(options)
    assert xs.to_sparse(xs.from_bipartite(B)) == xs.SparseFormula(counts % 2)
    assert xs.to_sparse(xs.from_bipartite(B, clauses=0)) == xs.SparseFormula(counts.T % 2)


def test_a_stored_zero_of_a_biadjacency_matrix_is_no_literal():
    A = sp.csr_array(([1, 0, 1, 1], [0, 1, 1, 2], [0, 2, 4]))
    B = bipartite.from_biadjacency_matrix(A)
    assert B.number_of_edges() == 4
    G = xs.from_bipartite(B, clauses=0, parity=[1, 0])
    assert xs.to_sparse(G) == xs.SparseFormula(A.toarray(), [1, 0])
    with pytest.warns(xs.FormulaWarning, match="even weight 2 and counts as one literal"):
        xs.from_bipartite(bipartite.from_biadjacency_matrix(2 * A))


@given(st.lists(st.sampled_from([1, -1, 2, -2, 3]), max_size=6), st.integers(0, 1))
@settings(max_examples=50)
def test_parallel_literals_cancel_with_their_signs(literals, parity):
    B = nx.empty_graph([1, 2, 3, "a"], nx.MultiDiGraph)
    for i, literal in enumerate(literals):
        B.add_edge(*(("a", abs(literal)) if i % 2 else (abs(literal), "a")), negated=literal < 0)
    expected = [
        values
        for values in oracles.assignments([1, 2, 3])
        if sum(values[abs(literal)] ^ (literal < 0) for literal in literals) % 2 == parity
    ]
    assert oracles.solutions(xs.from_bipartite(B, clauses={"a"}, parity=parity)) == expected


@given(formulas())
@settings(max_examples=30)
def test_a_formula_that_became_a_multigraph_is_restored(G):
    assert nx.utils.graphs_equal(xs.from_bipartite(nx.MultiGraph(G)), G)


def test_clauses_and_parities_in_each_form():
    B = nx.Graph([("a", 1), ("b", 1), ("b", 2)])
    nx.set_node_attributes(B, {"a": "check", "b": "check", 1: "bit", 2: "bit"}, "bipartite")
    B.nodes[1]["prior"] = 0.1
    before = B.copy()
    for clauses, parity in [("check", [0, 1]), ({"b", "a"}, {"b": 1}), (iter("ba"), [1, 0])]:
        G = xs.from_bipartite(B, clauses=clauses, parity=parity)
        assert oracles.solutions(G) == [{1: 0, 2: 1}]
        assert G.nodes[1] == {"bipartite": 0, "prior": 0.1}
    assert nx.utils.graphs_equal(B, before)


PATH = nx.path_graph(3)
STAR = bipartite.complete_bipartite_graph(2, 1)


@pytest.mark.parametrize(
    ("parity", "expected"), [(None, [1, 0]), ([0, 0], [0, 0]), ({"a2": 1}, [1, 1])]
)
def test_an_explicit_parity_replaces_that_of_the_graph(parity, expected):
    G = xs.from_bipartite(xs.from_clauses([[1, 2], [2, 3]], [1, 0]), parity=parity)
    assert [xs.rhs(G, a) for a in xs.clauses(G)] == expected


@pytest.mark.parametrize("bit", [0, 1])
def test_one_bit_warns_only_where_it_replaces_another(bit):
    B = xs.from_clauses([[1, 2], [2, 3], [3]], [bit, 1 - bit, bit])
    del B.nodes["a3"]["parity"]
    with pytest.warns(xs.FormulaWarning, match="parity of 1 clause, such as 'a2'"):
        G = xs.from_bipartite(B, parity=bit)
    assert [xs.rhs(G, a) for a in xs.clauses(G)] == [bit] * 3

    # This is the upgrade step of the docstring.
    G = xs.from_bipartite(B, parity={a: bit for a in xs.clauses(B) if "parity" not in B.nodes[a]})
    assert [xs.rhs(G, a) for a in xs.clauses(G)] == [bit, 1 - bit, bit]
    B.remove_node("a2")
    xs.from_bipartite(B, parity=bit)


@pytest.mark.parametrize(
    ("function", "graph", "options", "message"),
    [
        (xs.from_bipartite, PATH, {}, "node 0 has no attribute bipartite; list the clause nodes"),
        (xs.from_bipartite, PATH, {"clauses": [0]}, "1 and 2 joins two variables"),
        (xs.from_bipartite, PATH, {"clauses": [0, 1]}, "0 and 1 joins two clauses"),
        (xs.from_bipartite, PATH, {"clauses": [7]}, "7, which is not a node"),
        (xs.from_bipartite, STAR, {"clauses": "top"}, "no node has bipartite='top'"),
        (xs.from_bipartite, STAR, {"parity": 2}, "parity must be 0 or 1, not 2"),
        (xs.from_bipartite, STAR, {"parity": {0: 1}}, "0, which is not a clause"),
        (xs.from_bipartite, STAR, {"parity": [0, 1]}, "parity must hold 1 bit"),
        (xs.from_bipartite, [[1]], {}, "B must be a networkx graph"),
        (xs.tseitin_formula, [[1]], {}, "graph must be a networkx graph"),
        (xs.tseitin_formula, PATH, {"charges": [1]}, "charges must hold 3 bits"),
        (xs.tseitin_formula, PATH, {"charges": {5: 1}}, "5, which is not a node"),
        (xs.tseitin_formula, PATH, {"charges": {0: -1}}, r"charges\[0\] must be 0 or 1"),
    ],
)
def test_bad_input_is_named(function, graph, options, message):
    with pytest.raises(xs.FormulaError, match=message):
        function(graph, **options)
