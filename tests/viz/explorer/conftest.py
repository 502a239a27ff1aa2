import pytest

import xorsat_nx as xs
import xorsat_viz as viz


@pytest.fixture(scope="session")
def run():
    """A run that a toxic cycle ends."""
    return xs.unit_clause_propagation(xs.random_formula(40, m=27, seed=15), seed=15)


@pytest.fixture(scope="session")
def run60():
    """A run with risky choices before and after the fatal one."""
    return xs.unit_clause_propagation(xs.random_formula(60, m=50, seed=3), seed=3)


@pytest.fixture(scope="session")
def html(run):
    return viz.explore(run).html
