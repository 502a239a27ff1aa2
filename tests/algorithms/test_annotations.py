"""Messages, marks and peeling rounds describe one formula, and must not outlive it."""

import networkx as nx
import pytest

import xorsat_nx as xs


def count(G, *ends_and_incoming):
    return len(ends_and_incoming[-1])


COUNT = xs.MessageRule("count", 0, count, count, count)


def plain_formula():
    """A formula with a core and a tail, and with the user's own attributes, which must stay."""
    G = xs.from_clauses([[1, 2, 3], [-1, -2, 3], [3, 4], [4, 5, 6], [6]])
    G.graph["title"] = "mine"
    nx.set_node_attributes(G, 0.3, "prior")
    nx.set_edge_attributes(G, "red", "colour")
    return G


def annotated(G):
    return xs.message_passing(xs.peel(xs.warning_propagation(xs.belief_propagation(G))), COUNT)


def first_formula_seen(G):
    seen = []

    def choose(H):
        seen.append(H.copy())
        return xs.variables(H)[0], 0

    xs.decimate(G, choose)
    return seen[0]


DERIVED_FORMULAS = {
    "two_core": xs.two_core,
    "substitute": lambda G: xs.substitute(G, {"x4": 1}),
    "from_bipartite": lambda G: xs.from_bipartite(G, parity={"a1": 0}),
    "ucp": lambda G: xs.unit_clause_propagation(G, seed=1).formula_at(1),
    "bpgd": lambda G: xs.bpgd(G, seed=1).formula_at(1),
    "decimation_process": lambda G: xs.decimation_process(G, seed=1).formula_at(1),
    "decimate": first_formula_seen,
}


@pytest.mark.parametrize("derive", DERIVED_FORMULAS.values(), ids=DERIVED_FORMULAS)
def test_a_derived_formula_drops_the_annotations_and_keeps_all_else(derive):
    G = annotated(plain_formula())
    H = derive(G)
    assert H.graph == {"title": "mine"}
    assert {key for node in H for key in H.nodes[node]} == {"bipartite", "parity", "prior"}
    assert {key for edge in H.edges for key in H.edges[edge]} == {"negated", "colour"}
    assert nx.utils.graphs_equal(G, annotated(plain_formula()))


@pytest.mark.parametrize(
    "annotate",
    [
        xs.peel,
        xs.belief_propagation,
        xs.warning_propagation,
        lambda G: next(xs.iter_belief_propagation(G)),
        lambda G: next(xs.iter_warning_propagation(G)),
        lambda G: xs.message_passing(G, COUNT),
    ],
)
def test_annotating_again_overwrites_every_old_value(annotate):
    stale, fresh = annotate(plain_formula()), plain_formula()
    for G in (stale, fresh):
        G.remove_nodes_from(["a2", "a5"])
    assert not nx.utils.graphs_equal(stale, annotate(fresh))
    assert nx.utils.graphs_equal(annotate(stale), annotate(fresh))


def test_bpgd_ignores_the_messages_on_its_input():
    stale, fresh = xs.belief_propagation(plain_formula()), plain_formula()
    for G in (stale, fresh):
        G.remove_node("a5")
    assert xs.bpgd(stale, seed=1).steps == xs.bpgd(fresh, seed=1).steps
