"""Names and values that are not those of a random formula."""

import math

import networkx as nx
import pictures

import xorsat_nx as xs
import xorsat_viz as viz


def test_an_infinite_message_is_not_on_the_colour_bar():
    def to_clause(G, x, a, incoming):
        return 0 if x == "x1" else min(incoming.values(), default=math.inf)

    def to_variable(G, a, x, incoming):
        return 1 + min(incoming.values())

    rule = xs.MessageRule("far", math.inf, to_clause, to_variable, lambda G, x, incoming: 0)
    chain = xs.from_clauses([[x, x + 1] for x in range(1, 12)])
    ax = viz.draw(xs.message_passing(chain, rule), show="far")
    assert "message inf" in pictures.legend(ax) and len(ax.child_axes) == 1


def test_the_edge_of_a_grid_is_labelled_with_both_ends():
    ax = viz.draw(xs.tseitin_formula(nx.grid_2d_graph(2, 2)))
    assert "((0,0),(0,1))" in [text.get_text() for text in ax.texts]


def test_a_clause_that_is_named_by_a_number_is_called_a_clause():
    run = xs.unit_clause_propagation(xs.tseitin_formula(nx.cycle_graph(3)), seed=1)
    assert f"clause {run.conflicts[0].clauses[0]} is violated" in viz.draw_conflict(run).get_title()
