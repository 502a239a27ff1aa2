import math
import runpy
from pathlib import Path

import networkx as nx
import oracles
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from strategies import formulas

import xorsat_nx as xs

EXAMPLE = Path(__file__).parents[2] / "examples" / "soft_belief_propagation.py"
SOFT_BP = runpy.run_path(str(EXAMPLE))["SOFT_BP"]


@settings(max_examples=120)
@given(formulas(max_clauses=5), st.randoms(use_true_random=True))
def test_soft_bp_gives_the_exact_marginals_on_forests(G, rng):
    while cycles := nx.cycle_basis(G):
        G.remove_edge(*cycles[0][:2])
    priors = {x: rng.choice([0, 1, *[rng.uniform(0.02, 0.98)] * 10]) for x in xs.variables(G)}
    nx.set_node_attributes(G, priors, "prior")
    weighted = [
        (s, math.prod(p if s[x] else 1 - p for x, p in priors.items()))
        for s in oracles.solutions(G)
    ]
    total = sum(weight for _, weight in weighted)
    assume(total)
    exact = {x: sum(weight for s, weight in weighted if s[x]) / total for x in priors}
    beliefs = nx.get_node_attributes(xs.message_passing(G, SOFT_BP), "belief")
    assert beliefs == pytest.approx(exact, abs=1e-9)


def test_soft_bp_with_fair_priors_is_the_built_in_bp():
    G = xs.random_formula(60, 2.4, planted=True, seed=1)
    G = xs.substitute(G, dict(list(xs.solve(G).items())[:10]))
    nx.set_node_attributes(G, 0.5, "prior")
    expected = nx.get_node_attributes(xs.belief_propagation(G), "bp_marginal")
    assert set(expected.values()) == {0, 0.5, 1}
    assert nx.get_node_attributes(xs.message_passing(G, SOFT_BP), "belief") == expected
