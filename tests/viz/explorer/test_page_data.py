"""What Python puts on the page. Every focused view must be a valid proof."""

import re
from functools import reduce
from importlib.resources import files
from operator import xor

import networkx as nx
import numpy as np
import pytest
from browser import data_of
from hypothesis import given, settings
from strategies import experiments

import xorsat_nx as xs
import xorsat_viz as viz
from xorsat_viz.explorer import page
from xorsat_viz.style import styles


def equations_of(data, focus, G):
    """Each clause's variables and right-hand side, checked against the formula."""
    names = data["names"]
    known = {names[x]: bit for bit, some in enumerate(focus["known"]) for x in some}
    equations = {}
    for a, side in zip((names[a] for a in focus["clauses"]), focus["sides"], strict=True):
        assert int(side) == (xs.rhs(G, a) + sum(known.get(x, 0) for x in G[a])) % 2
        equations[a] = set(G[a]) - known.keys(), int(side)
    return equations, known


def check_proofs(data, run):
    G, names = run.formula, data["names"]
    for focus in data["focuses"]:
        equations, known = equations_of(data, focus, G)
        if "UCP with the same coins" not in focus["text"]:
            assert known.items() <= run.assignment.items()
        if focus.get("left_out"):
            continue
        if total := re.match(r"Th.*(?:sum to|says) (\w+) = (\d)", focus["total"]):
            left = reduce(xor, (variables for variables, _ in equations.values()))
            proves_value = focus["kind"] in ("null", "fatal") and "subject" in focus
            assert (
                left == {total[1]} - {"0"} == ({names[focus["subject"]]} if proves_value else set())
            )
            assert sum(side for _, side in equations.values()) % 2 == int(total[2])
        else:
            check_chain(focus, equations, names)


def check_chain(focus, equations, names):
    """Each clause forces one value from those above it, and the last one is violated."""
    values = {
        names[int(x)]: styles.ASSIGNED.index(style)
        for x, style in focus["styles"].items()
        if style in styles.ASSIGNED
    }
    forced = {names[int(a)]: names[x] for a, (x, _) in focus.get("forced", {}).items()}
    waiting = set(forced.values())
    for a, (variables, side) in equations.items():
        waiting.discard(forced.get(a))
        assert variables.isdisjoint(waiting)
        assert (sum(values[x] for x in variables) % 2 == side) == (a in forced)
    assert set(equations) - set(forced) == {names[focus["subject"]]}


def subjects(data, kind):
    return {data["names"][f["subject"]] for f in data["focuses"] if f["kind"] == kind}


@pytest.mark.parametrize("algorithm", [xs.unit_clause_propagation, xs.bpgd])
@pytest.mark.parametrize("is_drawn", [True, False])
@settings(max_examples=30)
@given(experiment=experiments())
def test_every_run_is_explained_by_valid_proofs(algorithm, is_drawn, experiment):
    G, coins, order = experiment
    run = algorithm(G, coins=coins, order=order)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(page, "_MAX_NODES", 100 if is_drawn else -1)
        data = data_of(viz.explore(run, pos=nx.circular_layout(G) if is_drawn else None))
    check_proofs(data, run)
    values, exact = run.assignment, xs.freezing_times(G, order=order).exact
    violated = {a for a in xs.clauses(G) if sum(values[x] for x in G[a]) % 2 != xs.rhs(G, a)}
    assert subjects(data, "violated") == violated
    assert subjects(data, "null") == {x for t, x in enumerate(order, 1) if exact[x] < t}
    times = {k: [e["t"] for e in data["events"] if e["kind"] == k] for k in ("fatal", "conflict")}
    assert times["conflict"] == [conflict.t for conflict in run.conflicts]
    assert times["fatal"] == ([] if run.success else [run.doomed_at])
    assert all(event["focus"] is not None for event in data["events"])


def test_the_page_stays_small():
    G = xs.random_formula(500, 2.7, seed=1)
    run = xs.unit_clause_propagation(G, seed=1)
    explorer = viz.explore(run, pos={node: divmod(i, 31) for i, node in enumerate(G)})
    assert len(explorer.html.encode()) < 2_000_000 and "createGraph" in explorer.html


@pytest.fixture
def nothing_is_drawn(monkeypatch):
    monkeypatch.setattr(page, "_MAX_NODES", 0)


def test_a_large_run_gives_the_same_page_from_either_api(nothing_is_drawn):
    run = xs.unit_clause_propagation(xs.random_formula(200, 2.7, seed=2), seed=2)
    F = xs.sparse.random_formula(200, 2.7, seed=2)
    data = data_of(viz.explore(run))
    assert data == data_of(viz.explore(xs.sparse.unit_clause_propagation(F, seed=2)))
    assert data["whole"] is None
    check_proofs(data, run)
    assert any(focus["kind"] == "null" and len(focus["clauses"]) > 35 for focus in data["focuses"])
    null = np.sum(xs.sparse.freezing_times(F).exact <= np.arange(200))
    said = f"{len(subjects(data, 'null'))} of {null:,} null variables"
    assert any(said in sentence for sentence in data["omissions"])


def test_limits_are_drawn_for_a_random_order_or_a_given_ensemble(nothing_is_drawn):
    F = xs.sparse.random_formula(200, 2.2, seed=1)
    data = data_of(viz.explore(F))
    theta, share = np.transpose(data["curves"][2]["limit"])
    expected = xs.theory.fixed_points(3 * F.n_clauses / 200, 3, theta).low
    assert np.median(np.abs(share - expected)) < 1e-3 and data["limits"] == "limits for large n"
    assert data_of(viz.explore(F, limits=False))["limits"] is None
    for rule in ("degree", "shortest-clause", "peeling"):
        order = xs.sparse.decimation_order(F, rule, seed=1)
        run = xs.sparse.unit_clause_propagation(F, order=order, seed=1)
        assert data_of(viz.explore(run))["limits"] is None

    ensemble = xs.theory.Ensemble({3: 1}, {4: 1})
    data = data_of(viz.explore(F, limits=ensemble))
    theta, share = np.transpose(data["curves"][1]["limit"])
    assert np.median(np.abs(share - ensemble.curves(theta).exact)) < 1e-3
    assert "given ensemble" in data["limits"]


def test_a_run_of_the_users_own_rule_is_explained():
    G = xs.random_formula(40, 2.6, seed=1)
    run = xs.decimate(G, lambda H: (max(xs.variables(H), key=H.degree), 1))
    data = data_of(viz.explore(run))
    check_proofs(data, run)
    assert subjects(data, "fatal") == {run.order[run.doomed_at - 1]}
    assert data["limits"] is None


def test_scripts_and_style_sheets_name_no_colour():
    for source in files("xorsat_viz.explorer").joinpath("static").iterdir():
        if source.name.endswith((".js", ".css", ".html")):
            colors = r"#[0-9a-f]{3,8}\b|rgba?\(|hsla?\(|\b(?:white|black|gray|red)[;\"]"
            assert not re.findall(colors, source.read_text(encoding="utf-8")), source.name
