from itertools import islice

import networkx as nx
import oracles
import pytest
from hypothesis import assume, given
from strategies import formulas

import xorsat_nx as xs

KINDS = {
    "bp": (xs.belief_propagation, xs.iter_belief_propagation, oracles.bp_rounds, "bp_marginal"),
    "wp": (xs.warning_propagation, xs.iter_warning_propagation, oracles.wp_rounds, "wp_mark"),
}


def state(H, kind):
    edges = [(x, a) for a in xs.clauses(H) for x in H[a]]
    return (
        {edge: H.edges[edge][f"{kind}_to_clause"] for edge in edges},
        {edge: H.edges[edge][f"{kind}_to_variable"] for edge in edges},
        nx.get_node_attributes(H, KINDS[kind][3]),
    )


@pytest.mark.parametrize("kind", KINDS)
@given(G=formulas())
def test_every_round_equals_the_papers_equations(kind, G):
    run, iterate, paper, _ = KINDS[kind]
    frames = list(iterate(G))
    expected = list(islice(paper(G), len(frames) + 2))
    assert [state(H, kind) for H in frames] == expected[1:-1]
    assert [state(run(G, rounds=r), kind) for r in range(len(expected))] == expected
    assert state(run(G), kind) == expected[-1] == expected[-2]


@given(formulas(max_clauses=5))
def test_bp_is_exact_on_forests(G):
    while cycles := nx.cycle_basis(G):
        G.remove_edge(*cycles[0][:2])
    solutions = oracles.solutions(G)
    assume(solutions)
    marginals = {x: sum(s[x] for s in solutions) / len(solutions) for x in xs.variables(G)}
    assert nx.get_node_attributes(xs.belief_propagation(G), "bp_marginal") == marginals


@given(formulas())
def test_bp_is_half_exactly_where_wp_is_not_null(G):
    for rounds in (0, 1, 2, 3, 4, None):
        H = xs.warning_propagation(xs.belief_propagation(G, rounds=rounds), rounds=rounds)
        for beliefs, warnings in zip(state(H, "bp"), state(H, "wp"), strict=True):
            assert {k for k in beliefs if beliefs[k] == 0.5} == {
                k for k in warnings if warnings[k] != "n"
            }


def test_a_variable_marked_u_can_be_null():
    G = xs.from_clauses([[1, 2, 3], [1, 2]], [0, 0])
    assert xs.warning_propagation(G).nodes["x3"]["wp_mark"] == "u"
    assert xs.null_variables(G) == {"x3"}


def test_a_long_chain_under_one_wide_clause():
    n = 4000
    G = xs.from_clauses([[1], *([i, -i - 1] for i in range(1, n)), range(1, n + 2)])
    assert xs.belief_propagation(G).nodes[f"x{n + 1}"]["bp_marginal"] == 1
    assert xs.warning_propagation(G).nodes[f"x{n + 1}"]["wp_mark"] == "n"
