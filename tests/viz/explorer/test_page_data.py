"""What Python puts on the page."""

import re
from fractions import Fraction
from importlib.resources import files

import networkx as nx
import numpy as np
import pytest
from browser import data_of

import xorsat_nx as xs
import xorsat_viz as viz
from xorsat_viz.explorer import data as page_data


@pytest.fixture
def nothing_is_drawn(monkeypatch):
    monkeypatch.setattr(page_data, "MAX_NODES", 0)


@pytest.mark.slow
def test_the_page_stays_small():
    G = xs.random_formula(500, 2.7, seed=1)
    pos = {node: divmod(i, 31) for i, node in enumerate(G)}
    assert len(viz.explore(G, pos=pos, play=True).html.encode()) < 1_000_000


def test_a_game_takes_at_most_500_variables():
    with pytest.raises(xs.FormulaError, match="too large to play: the limits are 500 variables"):
        viz.explore(xs.sparse.random_formula(501, 2, seed=1), play=True)


def test_a_large_run_gives_the_same_page_from_either_api(nothing_is_drawn):
    run = xs.unit_clause_propagation(xs.random_formula(200, 2.7, seed=2), seed=2)
    F = xs.sparse.random_formula(200, 2.7, seed=2)
    data = data_of(viz.explore(run))
    assert data == data_of(viz.explore(xs.sparse.unit_clause_propagation(F, seed=2)))
    assert data["whole"] is None and data["python"] is None


def test_long_clauses_do_not_swell_a_large_page(nothing_is_drawn):
    long = list(range(1, 8001))
    data = data_of(viz.explore(xs.sparse.from_clauses([long, long], [0, 1]), limits=False))
    assert (data["events"][0]["kind"], data["events"][0]["sum"]["clauses"]) == ("fatal", [])
    assert len(data["names"]) < 100


def test_each_curve_has_its_own_limit(nothing_is_drawn):
    ensemble = xs.theory.Ensemble.poisson(2.6, 3)
    data = data_of(viz.explore(xs.sparse.random_formula(200, 2.6, seed=1), limits=ensemble))
    assert "given ensemble" in data["limits"]
    # Here the three limits differ: WP has jumped, and then the exact marginals have too.
    theta = np.array([0.025, 0.1, 0.5])
    expected = ensemble.curves(theta)
    assert expected.wp[0] > expected.exact[0] + 0.3 and expected.exact[1] > expected.bp[1] + 0.3
    for name, curve in data["curves"].items():
        shown = np.interp(theta, *np.transpose(curve["limit"]))
        assert shown == pytest.approx(getattr(expected, name), abs=1e-3)


@pytest.mark.parametrize(
    ("order", "limits", "is_drawn"),
    [(None, None, True), ("random", None, True), ("peeling", None, False), (None, False, False)],
)
def test_limits_are_drawn_for_a_random_order(nothing_is_drawn, order, limits, is_drawn):
    F = xs.sparse.random_formula(60, 2.2, seed=1)
    run = xs.sparse.unit_clause_propagation(F, order=order, seed=1)
    assert bool(data_of(viz.explore(run, limits=limits))["limits"]) == is_drawn


@pytest.mark.parametrize("algorithm", ["unit_clause_propagation", "bpgd", "decimation_process"])
def test_the_page_gives_the_odds_of_ucp(nothing_is_drawn, algorithm):
    seen = set()
    for seed, d in enumerate([1, 2.2, 2.4, 2.6]):
        F = xs.sparse.random_formula(60, d, seed=seed)
        run = getattr(xs.sparse, algorithm)(F, order="random", seed=seed)
        odds = data_of(viz.explore(run, limits=False))["odds"]
        probability = Fraction(xs.sparse.success_probability(F, order=run.order))
        assert f"probability {probability}." in odds if probability else odds == ""
        seen.add(probability)
    assert len(seen) > 2


def test_the_page_accounts_for_every_risky_choice(run60):
    data = data_of(viz.explore(run60))
    marked = sum(event["kind"] in ("lucky", "fatal") for event in data["events"])
    assert (marked, len(run60.risky_times)) == (2, 6)
    assert "makes 6 risky choices" in data["odds"]
    assert data["odds"].endswith("the 4 risky choices after the fatal one.")


def test_a_rule_of_the_users_own_is_named():
    def greedy(H):
        return max(xs.variables(H), key=H.degree), 1

    G = xs.random_formula(8, m=5, seed=1)
    assert "greedy" in repr(viz.explore(xs.decimate(G, greedy), pos=nx.circular_layout(G)))


def test_scripts_and_style_sheets_name_no_colour():
    for source in files("xorsat_viz.explorer").joinpath("static").iterdir():
        if source.name.endswith((".js", ".css", ".html")):
            colors = r"#[0-9a-f]{3,8}\b|rgba?\(|hsla?\(|\b(?:white|black|gray|red)[;\"]"
            assert not re.findall(colors, source.read_text(encoding="utf-8")), source.name
