from collections import Counter

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import xorsat_nx as xs
from xorsat_nx.theory import Ensemble


def sizes(F):
    return [Counter(F.matrix.sum(axis=axis).tolist()) for axis in (0, 1)]


def test_shares_that_fit_are_met_exactly():
    E = Ensemble.from_edge_degrees({2: 0.4, 7: 0.6}, {7: 1})
    assert sizes(xs.sparse.ensemble_formula(E, 1000, seed=1)) == [{2: 700, 7: 300}, {7: 500}]


@settings(max_examples=40)
@given(
    st.dictionaries(st.integers(0, 5), st.integers(1, 9), min_size=1),
    st.dictionaries(st.integers(1, 7), st.integers(1, 9), min_size=1),
    st.integers(200, 300),
)
def test_any_n_is_balanced_by_a_few_degrees(degrees, lengths, n):
    F = xs.sparse.ensemble_formula(Ensemble(degrees, lengths), n, seed=1)
    found_degrees, found_lengths = sizes(F)
    assert F.n_variables == n
    assert found_lengths.keys() <= lengths.keys()
    for length, weight in lengths.items():
        assert abs(found_lengths[length] - F.n_clauses * weight / sum(lengths.values())) <= 1
    for degree in range(8):
        share = degrees.get(degree, 0) / sum(degrees.values())
        assert abs(found_degrees[degree] - n * share) <= 2 * max(lengths)


@pytest.mark.parametrize(("n", "degrees"), [(34, {3: 16, 4: 18}), (25, {3: 20, 4: 5})])
def test_each_spare_place_goes_to_another_variable(n, degrees):
    F = xs.sparse.ensemble_formula(Ensemble({3: 1}, {20: 1}), n, seed=1)
    assert sizes(F)[0] == degrees


def test_degrees_and_lengths_may_be_whole_floats():
    assert Ensemble({4.0: 1}, {np.float32(6): 1}) == Ensemble({4: 1}, {6: 1})
    assert Ensemble.from_edge_degrees({4.0: 1}, {6.0: 1}) == Ensemble({4: 1}, {6: 1})
    for wrong in (4.5, float("inf"), float("nan")):
        with pytest.raises(xs.FormulaError, match="each key of degrees must be an integer"):
            Ensemble({wrong: 1}, {6: 1})


def test_the_variables_own_order_follows_the_limits_for_a_random_order():
    E, thetas = Ensemble({1: 1, 5: 1}, {3: 1, 6: 1}), np.array([0.1, 0.6])
    curves = xs.experiments.decimation_curves(xs.sparse.ensemble_formula(E, 3000, seed=1))
    found = curves.nullity[(3000 * thetas).astype(int)] / 3000
    assert found == pytest.approx(E.curves(thetas).nullity, abs=0.015)


def test_poisson_and_regular_ensembles_give_the_formulas_of_their_generators():
    options = {"planted": True, "seed": 3}
    for E, G in [
        (Ensemble.poisson(2.4, 4), xs.random_formula(30, 2.4, 4, **options)),
        (Ensemble({4: 1}, {3: 1}), xs.regular_formula(30, 4, 3, **options)),
    ]:
        assert nx.utils.graphs_equal(xs.ensemble_formula(E, 30, **options), G)
        assert xs.sparse.ensemble_formula(E, 30, **options) == xs.to_sparse(G)


@pytest.mark.parametrize(
    ("E", "n", "cause"),
    [
        ({3: 1}, 10, "E must be an xs.theory.Ensemble"),
        (Ensemble({3: 1}, {6: 1}), 2.5, "n must be an integer"),
        (Ensemble({3: 1}, {6: 1}), 4, "can be drawn at n = 4: .* only 4 variables"),
        (Ensemble({3: 1}, {0: 1, 6: 1}), 60, "lengths.* must be an integer from 1"),
        (Ensemble({300: 1}, {600: 1}), 10**8, "more than the limit"),
    ],
)
def test_impossible_requests_say_why(E, n, cause):
    for api in (xs, xs.sparse):
        with pytest.raises(xs.FormulaError, match=cause):
            api.ensemble_formula(E, n)
