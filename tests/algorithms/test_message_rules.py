import math
from dataclasses import dataclass, replace
from fractions import Fraction

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from strategies import formulas

import xorsat_nx as xs


def state(H, name, verdict=None):
    edges = [(x, a) for a in xs.clauses(H) for x in H[a]]
    return (
        {edge: H.edges[edge][f"{name}_to_clause"] for edge in edges},
        {edge: H.edges[edge][f"{name}_to_variable"] for edge in edges},
        nx.get_node_attributes(H, verdict or name),
    )


def mark(G, *ends_and_incoming):
    heard = ends_and_incoming[-1].values()
    return "n" if "n" in heard else "f" if "f" in heard else "u"


def warning(G, a, x, incoming):
    return "u" if "u" in incoming.values() else "f" if "f" in incoming.values() else "n"


def marginal(G, x, incoming):
    return 0.0 if 0 in incoming.values() else 1.0 if 1 in incoming.values() else 0.5


def belief(G, a, x, incoming):
    return 0.5 if 0.5 in incoming.values() else (xs.rhs(G, a) + sum(incoming.values())) % 2


def bp_rule():
    """The paper keeps a message that cannot be normalised, so this rule has a memory."""
    last = {}

    def to_clause(G, x, a, incoming):
        if not {0, 1} <= set(incoming.values()) or last[x, a] == 0.5:
            last[x, a] = marginal(G, x, incoming)
        return last[x, a]

    return xs.MessageRule("mine", 0.5, to_clause, belief, marginal)


WP = xs.MessageRule("mine", "f", mark, warning, mark)


@pytest.mark.parametrize(
    ("make_rule", "built_in", "name", "verdict"),
    [
        (bp_rule, xs.iter_belief_propagation, "bp", "bp_marginal"),
        (lambda: WP, xs.iter_warning_propagation, "wp", "wp_mark"),
    ],
    ids=["bp", "wp"],
)
@settings(max_examples=80)
@given(G=formulas())
def test_built_in_rules_equal_the_general_engine(make_rule, built_in, name, verdict, G):
    expected = [state(H, name, verdict) for H in built_in(G)]
    assert [state(H, "mine") for H in xs.iter_message_passing(G, make_rule())] == expected
    assert state(xs.message_passing(G, make_rule()), "mine") == expected[-1]


def majority(values):
    return int(2 * sum(values) > len(values))


MAJORITY = xs.MessageRule(
    "vote",
    0,
    lambda G, x, a, incoming: majority(incoming.values()),
    lambda G, a, x, incoming: (xs.rhs(G, a) + sum(incoming.values())) % 2,
    lambda G, x, incoming: majority(incoming.values()),
)


@pytest.mark.parametrize("seed", range(10))
def test_a_majority_rule_equals_plain_rounds(seed):
    G = xs.random_formula(15, 5.0, seed=seed)
    edges = [(x, a) for a in xs.clauses(G) for x in G[a]]
    up, down, expected = dict.fromkeys(edges, 0), dict.fromkeys(edges, 0), []
    for _ in range(9):
        votes = {x: majority([down[x, a] for a in G[x]]) for x in xs.variables(G)}
        expected.append((up, down, votes))
        up, down = (
            {(x, a): majority([down[x, b] for b in G[x] if b != a]) for x, a in edges},
            {(x, a): (xs.rhs(G, a) + sum(up[y, a] for y in G[a] if y != x)) % 2 for x, a in edges},
        )
    assert [state(H, "vote") for H in xs.iter_message_passing(G, MAJORITY, rounds=8)] == expected[
        1:
    ]
    for r in (0, 8):
        H = xs.message_passing(G, MAJORITY, rounds=r)
        assert (state(H, "vote"), H.graph) == (expected[r], {"vote_message_rounds": r})


@dataclass
class Box:
    content: np.ndarray


RING = xs.from_clauses([[1, 2], [1, 2]])


def ring_rule(start, step):
    """On the ring every node has one other sender, whose message it passes through `step`."""

    def update(G, sender, receiver, incoming):
        (message,) = incoming.values()
        return step(message)

    return xs.MessageRule("r", start, update, update, lambda G, x, incoming: incoming["a1"])


@pytest.mark.parametrize(
    ("pack", "unpack"),
    [
        (float, float),
        (Fraction, Fraction),
        (lambda v: v * 1j, lambda z: z.imag),
        (lambda v: np.uint8(v * 128), lambda u: u / 128),
        (lambda v: ("same", v, math.inf, float("nan")), lambda t: t[1]),
        (lambda v: np.full((2, 2), v), lambda a: a[0, 0]),
        (lambda v: {"p": [v]}, lambda d: d["p"][0]),
        (lambda v: Box(np.array([v, 0])), lambda box: box.content[0]),
    ],
    ids=["float", "fraction", "complex", "unsigned", "tuple", "array", "dict", "dataclass"],
)
def test_tolerance_reaches_the_numbers_in_any_message(pack, unpack):
    rule = ring_rule(pack(1.0), lambda message: pack(unpack(message) / 2))
    tolerance = 16 if isinstance(rule.start, np.uint8) else 1 / 8
    graphs = xs.iter_message_passing(RING, rule, tolerance=tolerance)
    assert [unpack(H.nodes["x1"]["r"]) for H in graphs] == [1 / 2, 1 / 4, 1 / 8]
    assert unpack(xs.message_passing(RING, rule, tolerance=tolerance).nodes["x1"]["r"]) == 1 / 8


@pytest.mark.parametrize("start", ["abc", (0, 0, 0), np.zeros(3)], ids=type)
def test_a_message_that_changes_its_length_has_moved(start):
    H = xs.message_passing(RING, ring_rule(start, lambda message: message[1:]), tolerance=5)
    assert (len(H.nodes["x1"]["r"]), H.graph["r_message_rounds"]) == (0, 3)


def test_a_rule_that_never_settles_warns_at_the_limit():
    counting = ring_rule(0, lambda count: count + 1)
    with pytest.warns(xs.FormulaWarning, match="round 1,000 still moved 8 messages") as caught:
        assert xs.message_passing(RING, counting).nodes["x1"]["r"] == 1000
    assert [warning.filename for warning in caught] == [__file__]
    assert xs.message_passing(RING, counting, rounds=1001).nodes["x1"]["r"] == 1001


def test_a_rule_can_change_neither_the_formula_nor_an_array_that_others_read():
    def relabel(G, x, incoming):
        G.nodes["a1"]["parity"] = 0

    with pytest.raises(xs.FormulaError, match="read-only"):
        xs.message_passing(RING, replace(WP, verdict=relabel))
    start = np.ones(2)
    with pytest.raises(ValueError, match="read-only"):
        xs.message_passing(RING, ring_rule(start, lambda message: message.__imul__(2)))
    assert start.flags.writeable


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: replace(WP, name=""), "name must be a non-empty string"),
        (lambda: replace(WP, name="bipartite"), "an attribute of the formula itself"),
        (lambda: replace(WP, verdict="u"), "verdict must be a function"),
        (lambda: xs.message_passing(RING, "bp"), "rule must be an xs.MessageRule"),
        (lambda: xs.iter_message_passing(RING, WP, rounds=-1), "rounds must be an integer"),
        (lambda: xs.message_passing(RING, WP, tolerance=-1), "tolerance must be a finite number"),
    ],
)
def test_bad_arguments_are_named(call, message):
    with pytest.raises(xs.FormulaError, match=message):
        call()
