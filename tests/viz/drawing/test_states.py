"""The drawing of a `Decimation` shows its values, what is left and what is violated."""

import diagrams
import networkx as nx
import oracles
import pictures
import pytest

import xorsat_nx as xs
import xorsat_viz as viz

G = xs.from_clauses([[1, -2, 3], [2, 3], [3, 4, 5], [4, -5, 6], [4, 5, 7], [6, 7, 8], [-9]])
POS = nx.circular_layout(G)


def state_after(**choices):
    state = xs.Decimation(G)
    for x, value in choices.items():
        state.assign(x, value)
    return state


@pytest.mark.parametrize("choices", [{}, {"x1": 0}, {"x1": 0, "x2": 1}, {"x1": 1, "x2": 1}])
def test_values_equations_and_violated_clauses(choices):
    state = state_after(**choices)
    ax, rest = viz.draw(state, POS), xs.substitute(G, state.values)
    drawn = {node.name: node for node in diagrams.nodes(ax)}
    assert {
        x: int(n.meaning[-1]) for x, n in drawn.items() if "set to" in n.meaning
    } == state.values
    broken = [a for a in xs.clauses(rest) if not rest[a]]
    assert [a for a, node in drawn.items() if node.meaning == "violated"] == broken
    assert bool(broken) == (choices == {"x1": 0, "x2": 1})
    for a in xs.clauses(G):
        assert (drawn[a].meaning == "satisfied") == (a not in rest)
        assert drawn[a].parity == (xs.rhs(rest, a) if a in rest else 0)
    assert ax.get_title().startswith(
        f"{len(state.values)} of 9 variables assigned, {len(broken)} cl"
    )


def test_a_view_substitutes_only_the_choices():
    state = state_after(x3=1)
    ax = viz.draw(state, POS, show="exact")
    rest = xs.substitute(G, {"x3": 1})
    meanings = {node.name: node.meaning for node in diagrams.nodes(ax)}
    fixed = {x for x, meaning in meanings.items() if meaning.startswith("fixed")}
    assert fixed == oracles.null_variables(rest) > set(state.values) - {"x3"}
    assert [x for x, meaning in meanings.items() if "earlier" in meaning] == ["x3"]
    assert meanings["x3"] == "set to 1 earlier"
    assert ax.get_title() == f"After 1 choice\n{viz.draw(rest, POS, show='exact').get_title()}"


def test_bp_is_certain_of_the_values_that_the_choices_forced():
    state = state_after(x3=1)
    ax = viz.draw(state, POS, show="bp")
    certain = {
        node.name: int(node.meaning[-1])
        for node in diagrams.nodes(ax)
        if node.meaning in ("BP marginal 0", "BP marginal 1")
    }
    assert certain | {"x3": 1} == state.values
    assert {"message 0", "message 1"} <= set(pictures.legend(ax))


@pytest.mark.parametrize("show", ["bp", "wp", "core", "toxic"])
def test_every_view_and_option_works_on_a_state(show):
    ax = viz.draw(state_after(x1=0, x2=1), around="x4", show=show, negations=True)
    pictures.assert_tidy(ax)
    pictures.assert_swatches_differ(ax)
    # The violated clause rests on a forced value, which the views of messages leave open.
    assert ("violated" in pictures.legend(ax)) == (show in ("core", "toxic"))
