import copy
import io

import networkx as nx
import oracles
import pytest
from hypothesis import given, settings
from strategies import experiments, formulas

import xorsat_nx as xs


def annotate(G):
    return xs.peel(xs.warning_propagation(xs.belief_propagation(G)))


def results(G, rename=lambda node: node):
    H, run = annotate(G), xs.unit_clause_propagation(G, seed=3)
    return (
        {rename(node): data for node, data in H.nodes(data=True)},
        {frozenset(map(rename, edge)): H.edges[edge] for edge in H.edges},
        [(s.t, rename(s.variable), s.value, s.cause) for s in run.steps],
        [list(map(rename, c.clauses)) for c in run.conflicts],
        [list(map(rename, cycle)) for cycle in xs.toxic_cycles(G)],
        xs.rank(G),
    )


@settings(max_examples=60)
@given(formulas())
def test_an_annotated_graph_survives_networkx(G):
    H, expected = annotate(G), results(G)
    stream = io.BytesIO()
    nx.write_graphml(H, stream)
    restored = nx.parse_graphml(stream.getvalue())
    assert dict(restored.nodes(data=True)) == dict(H.nodes(data=True))
    for twin in (H.copy(), H.subgraph(H), nx.freeze(H.copy()), restored):
        assert results(twin) == expected
    labels = [*range(3), *((i, "a") for i in range(3)), *(frozenset([i]) for i in range(len(H)))]
    back = dict(zip(labels, H, strict=False))
    assert results(nx.relabel_nodes(H, {v: k for k, v in back.items()}), back.get) == expected


def test_a_small_view_keeps_the_order_of_its_graph():
    G = xs.random_formula(200, 1.0, seed=0)
    wanted = [f"x{i}" for i in range(1, 40, 3)]
    view = G.subgraph(wanted[::-1])
    assert xs.variables(view) == xs.variables(view.subgraph(wanted[:])) == wanted
    assert list(xs.unit_clause_propagation(view, seed=1).order) == wanted


@settings(max_examples=30)
@given(formulas())
def test_no_function_changes_its_input(G):
    G = xs.belief_propagation(G, rounds=1)
    before = copy.deepcopy(G)
    results(G), xs.bpgd(G, seed=1), xs.two_core(G), xs.freezing_times(G)
    xs.substitute(G, dict.fromkeys(xs.variables(G)[:2], 1))
    assert nx.utils.graphs_equal(G, before)


@given(experiments())
def test_substitution_keeps_the_matching_solutions(experiment):
    G, coins, order = experiment
    values = dict(zip(order[: len(order) // 2], coins, strict=False))
    H = xs.substitute(annotate(G), values)
    assert [values | s for s in oracles.solutions(H)] == [
        s for s in oracles.solutions(G) if values.items() <= s.items()
    ]
    assert all(H[a] or xs.rhs(H, a) for a in xs.clauses(H))
    keys = {key for data in (*H.nodes.values(), *H.edges.values()) for key in data}
    assert keys <= {"bipartite", "parity", "negated"}
    assignment = dict(zip(order, coins, strict=True))
    assert xs.is_solution(G, assignment) == (assignment in oracles.solutions(G))


def test_a_graph_by_hand_takes_the_defaults():
    G = nx.Graph([("rain", "c"), ("sun", "c")])
    nx.set_node_attributes(G, {"rain": 0, "sun": 0, "c": 1}, "bipartite")
    assert xs.bpgd(G, coins=[1, 1]).assignment == {"rain": 1, "sun": 0}
    assert list(xs.from_sparse(xs.to_sparse(G))) == ["rain", "sun", "c"]


def test_repeated_variables_cancel():
    G = xs.from_clauses([[1, 1, 2], [1, -1], [3, -3, 3]], n=4)
    equations = [(list(G[a]), xs.rhs(G, a)) for a in xs.clauses(G)]
    assert equations == [(["x2"], 1), ([], 0), (["x3"], 0)]


def spoiled(change):
    G = xs.from_clauses([[1, 2]])
    change(G)
    return G


G = xs.from_clauses([[1, 2]])
F = xs.to_sparse(G)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: xs.peel(nx.path_graph(2)), "node 0 has none"),
        (lambda: xs.peel(nx.DiGraph(G)), "DiGraph"),
        (lambda: xs.peel(nx.MultiGraph(G)), "MultiGraph"),
        (lambda: xs.peel([[1, 2]]), "not list"),
        (lambda: xs.peel(spoiled(lambda G: G.add_edge("x1", "x2"))), "'x1' and 'x2' joins two var"),
        (lambda: xs.peel(spoiled(lambda G: G.add_node("a1", parity=2))), "clause 'a1'"),
        (lambda: xs.peel(spoiled(lambda G: G.add_node("x1", bipartite="0"))), "node 'x1'"),
        (lambda: xs.peel(spoiled(lambda G: G.add_edge("x1", "a1", negated="no"))), "'x1' and 'a1'"),
        (lambda: xs.rhs(G, "x1"), "'x1' is not a clause"),
        (lambda: xs.substitute(G, {"a1": 0}), "'a1' is not a variable"),
        (lambda: xs.substitute(G, {"x1": 2}), r"values\['x1'\]"),
        (lambda: xs.is_solution(G, {"x1": 0}), "variable 'x2'"),
        (lambda: xs.iter_belief_propagation(None), "NoneType"),
        (lambda: xs.belief_propagation(G, rounds=-1), "rounds"),
        (lambda: xs.toxic_cycles(G, length_bound=2.5), "length_bound"),
        (lambda: xs.bpgd(G, coins=[1]), "coins must hold 2 bits"),
        (lambda: xs.bpgd(G, coins=[1, 2]), r"coins\[1\]"),
        (lambda: xs.bpgd(G, coins=[1, 0], seed=1), "not both"),
        (lambda: xs.bpgd(G, seed="x"), "seed"),
        (lambda: xs.bpgd(G, order=["x1"]), "lacks 'x2'"),
        (lambda: xs.bpgd(G, order=["x1", "x1"]), "'x1' appears twice"),
        (lambda: xs.bpgd(G).formula_at(3), "t must be an integer from 0 to 2"),
        (lambda: xs.from_clauses([[1, 0]]), r"clauses\[0\] holds 0"),
        (lambda: xs.from_clauses([[3]], n=2), "n = 2"),
        (lambda: xs.from_clauses([1, 2]), r"clauses\[0\] must be a sequence"),
        (lambda: xs.from_clauses([[10**8]]), "xs.sparse"),
        (lambda: xs.from_matrix([[1, 2]]), r"A\[0, 1\] is 2"),
        (lambda: xs.from_matrix([[1, 0], [1]]), "equal lengths"),
        (lambda: xs.from_matrix([[1]], [1, 0]), "b must hold 1 bit"),
        (lambda: xs.from_sparse(F, clauses=[1]), "clauses holds 1"),
        (lambda: xs.random_formula(10), "exactly one of d"),
        (lambda: xs.random_formula(2, 1.0), "needs n ≥ 3"),
        (lambda: xs.random_formula(10, float("nan")), "d must be"),
        (lambda: xs.random_formula(10**7, 2.4), "xs.sparse"),
        (lambda: xs.sparse.bpgd(F, order=[0, 0]), "variable 0 appears twice"),
        (lambda: xs.sparse.bpgd(F, order=[0, 2]), "order holds 2"),
        (lambda: xs.sparse.substitute(F, {-1: 0}), "values holds -1"),
        (lambda: xs.sparse.neighborhood(F, 2, 1), "variable must be"),
        (lambda: xs.sparse.rank(F.matrix), "SparseFormula"),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises(xs.FormulaError, match=message):
        call()


def test_errors_fit_networkx():
    assert {nx.NetworkXError, ValueError} <= set(xs.FormulaError.__mro__)
    assert nx.NetworkXUnfeasible in xs.Unsatisfiable.__mro__
