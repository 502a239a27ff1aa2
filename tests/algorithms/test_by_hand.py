import copy
import pickle
import random

import networkx as nx
import pytest
from hypothesis import given, settings
from strategies import formulas

import xorsat_nx as xs


def in_order(H):
    """Everything in a graph, in the order in which it iterates."""
    edges = [(v, list(near.items())) for v, near in H.adjacency()]
    return list(H), list(H.nodes(data=True)), edges, xs.variables(H), xs.clauses(H)


def snapshot(state):
    return in_order(state.formula), list(state.values.items()), state.violated


@settings(max_examples=120)
@given(formulas())
def test_a_random_game_agrees_with_substitution_and_with_ucp(G):
    state, rng, earlier = xs.Decimation(G), random.Random(0), []
    H = state.formula
    for _ in range(12):
        left = xs.variables(H)
        if left and (not earlier or rng.random() < 0.6):
            earlier.append(snapshot(state))
            x, value, known = rng.choice(left), rng.randrange(2), len(state.values)
            steps = state.assign(x, value)
            assert steps[0] == xs.Step(known + 1, x, value, "free", None)
            assert steps == state.finish(seed=1).steps[known : len(state.values)]
        elif earlier:
            state.undo()
            assert snapshot(state) == earlier.pop()
        expected = xs.substitute(G, state.values)
        assert in_order(H.copy()) == in_order(expected.copy())
        assert all(H.degree(a) != 1 for a in xs.clauses(H))
        assert sorted(state.violated) == sorted(a for a in xs.clauses(H) if not H.degree(a))


def test_finishing_keeps_the_choices_and_the_state():
    G = xs.random_formula(40, m=27, seed=15)
    state = xs.Decimation(G)
    assert state.finish(seed=15).steps == xs.unit_clause_propagation(G, seed=15).steps
    state.assign("x30", 1)
    before = snapshot(state)
    runs = [state.finish(seed=seed) for seed in range(8)]
    assert snapshot(state) == before
    assert {(run.order[0], run.assignment["x30"], run.rule) for run in runs} == {
        ("x30", 1, "given")
    }
    assert len({run.coins for run in runs}) == 8


@pytest.mark.parametrize(
    ("variable", "value", "message"),
    [
        ("x1", 0, "'x1' was already assigned in iteration 0"),
        ("x9", 0, "'x9' is not a variable"),
        ("a2", 0, "'a2' is not a variable"),
        (["x2"], 0, "is not a variable"),
        ("x2", 2, "must be 0 or 1, not 2"),
        ("x2", None, "must be 0 or 1, not None"),
    ],
)
def test_a_bad_choice_changes_nothing(variable, value, message):
    state = xs.Decimation(xs.from_clauses([[1], [2, 3, 4]]))
    before = snapshot(state)
    with pytest.raises(xs.FormulaError, match=message):
        state.assign(variable, value)
    with pytest.raises(xs.FormulaError, match="no choice to undo"):
        state.undo()
    assert snapshot(state) == before


def test_neither_the_input_nor_the_views_can_change_the_state():
    G = xs.from_clauses([[1, 2, 3]])
    state = xs.Decimation(G)
    G.remove_node("x3")
    state.violated.append("a1")
    with pytest.raises(TypeError):
        state.values["x1"] = 1
    with pytest.raises(nx.NetworkXError, match="read-only"):
        state.formula.nodes["a1"]["parity"] = 0
    assert repr(state) == "Decimation(0 of 3 variables assigned, 0 clauses violated)"
    with pytest.raises(xs.FormulaError, match="from_sparse"):
        xs.Decimation(xs.to_sparse(G))


@pytest.mark.parametrize(
    "duplicate", [copy.copy, copy.deepcopy, lambda s: pickle.loads(pickle.dumps(s))]
)
def test_a_copy_of_a_state_goes_its_own_way(duplicate):
    state = xs.Decimation(xs.from_clauses([[1, 2, 3], [3, 4]]))
    start = snapshot(state)
    state.assign("x1", 1)
    other = duplicate(state)
    assert snapshot(other) == snapshot(state)
    other.undo()
    assert snapshot(other) == start
    assert dict(state.values) == {"x1": 1}


def test_a_loop_over_the_view_may_try_each_variable():
    G = xs.random_formula(12, 2.0, seed=1)
    for nodes_of in (lambda H: H, lambda H: H.nodes(data=False), lambda H: H["a1"]):
        state, seen = xs.Decimation(G), []
        for node in nodes_of(state.formula):
            seen.append(node)
            if node in xs.variables(G):
                state.assign(node, 0)
                state.undo()
        assert seen == list(nodes_of(G))


def test_plain_dicts_of_the_view_keep_their_order_after_undo():
    state = xs.Decimation(xs.from_clauses([[1, 2, 3]]))
    state.assign("x1", 0)
    state.undo()
    assert list(nx.to_dict_of_dicts(state.formula)["a1"]) == ["x1", "x2", "x3"]


def test_networkx_writes_and_displays_the_view(tmp_path):
    state = xs.Decimation(xs.from_clauses([[1, 2, 3], [2, -3, 4]]))
    state.assign("x1", 1)
    before = state.formula.copy()
    nx.write_graphml(state.formula, tmp_path / "rest.graphml")
    assert xs.equations(nx.read_graphml(tmp_path / "rest.graphml")) == xs.equations(before)
    if hasattr(nx, "display"):  # networkx has it from version 3.5 on
        nx.display(state.formula)
    assert nx.utils.graphs_equal(state.formula, before)

    state.formula.nodes["x2"]["note"] = "mine"
    assert "note" not in state.finish().formula.nodes["x2"]
