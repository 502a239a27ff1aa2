"""Each equation is read back from its text, and compared with its clause on every assignment."""

import numpy as np
import oracles
from hypothesis import given, settings
from strategies import experiments

import xorsat_nx as xs
from xorsat_nx.arrays import as_system
from xorsat_viz.style import text


def is_true(equation, values):
    left, right = equation.split(" = ")
    literals = [] if left == "0" else left.split(" ⊕ ")
    return sum(values[x.lstrip("¬")] ^ x.startswith("¬") for x in literals) % 2 == int(right)


@settings(max_examples=60)
@given(experiments())
def test_a_reduced_equation_has_the_known_values_on_its_right(experiment):
    G, bits, order = experiment
    known = {x: bits[i] for i, x in enumerate(xs.variables(G)) if x in order[::2]}
    mask = np.array([x in known for x in xs.variables(G)], bool)
    for i, a in enumerate(xs.clauses(G)):
        equation = text.reduced_equation(as_system(G), i, mask, np.array(bits, np.uint8))
        for values in oracles.assignments([x for x in G[a] if x not in known]):
            assert is_true(equation, values) == oracles.holds(G, a, values | known)


def test_what_is_cut_short_says_how_much_is_missing():
    assert text.short_equation("abcdefghijkl", 1) == "a ⊕ b ⊕ c ⊕ d ⊕ e ⊕ f ⊕ g ⊕ 5 more = 1"
    assert [text.listing("abcdef"[:count]) for count in (1, 4, 6)] == [
        "a",
        "a, b, c and d",
        "a, b, c and 3 more",
    ]
