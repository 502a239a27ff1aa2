"""Proofs, cycles and neighbourhoods in a real browser, against the library's own values."""

import re

import numpy as np
import pytest
from browser import (
    assert_legible,
    assert_shows_alone,
    badges,
    drawn_formula,
    drawn_names,
    edges_through_nodes,
    equations_of,
    first_set,
    links,
    listed_equations,
    marker,
    ringed,
    system_of,
    time_of,
)

import xorsat_nx as xs
import xorsat_viz as viz
from xorsat_nx.arrays import NumberedGraph, as_sparse_run, as_system
from xorsat_viz.scenes.events import all_events
from xorsat_viz.scenes.replay import Replay
from xorsat_viz.style import styles

pytestmark = pytest.mark.slow


def test_each_mark_on_the_timeline_opens_its_proof(show, run, html):
    page, (conflict,) = show(html), run.conflicts
    page.click("#marks .fatal")
    H, x = run.formula_at(run.doomed_at - 1), run.order[run.doomed_at - 1]
    assert time_of(page) == run.doomed_at
    assert_shows_alone(page, H, xs.null_certificate(H, x))
    assert page.inner_text("#total") == f"These equations sum to {x} = {1 - run.assignment[x]}."
    assert badges(page) == {x: str(run.assignment[x])}
    assert ringed(page, styles.FATAL) == {x}

    page.click("#marks .toxic")
    t = next(t for t in range(41) if xs.find_toxic_cycle(run.formula_at(t)))
    assert time_of(page) == t
    assert_shows_alone(page, run.formula_at(t), xs.find_toxic_cycle(run.formula_at(t))[1::2])

    page.keyboard.press("Shift+ArrowRight")
    assert time_of(page) == conflict.t
    assert page.inner_text("#story h2") == f"{conflict.clauses[0]} is violated"
    assert_shows_alone(page, run.formula_at(conflict.t - 1), conflict.cycle[1::2])
    page.click("#whole")
    assert drawn_names(page) == list(run.formula)


@pytest.mark.parametrize("is_whole", [True, False])
def test_a_lucky_choice_is_marked_and_opens_its_proof(show, monkeypatch, run, is_whole):
    monkeypatch.setattr("xorsat_viz.explorer.data.MAX_NODES", 100 if is_whole else 0)
    t = run.doomed_at
    x = run.order[t - 1]
    coins = [coin ^ (y == x) for y, coin in zip(run.order, run.coins, strict=True)]
    won = xs.unit_clause_propagation(run.formula, coins=coins)
    page = show(viz.explore(won).html)
    assert "wins with probability 1/2." in page.inner_text("#odds")
    page.click("#marks .lucky")
    page.reload()
    H = won.formula_at(t - 1)
    assert time_of(page) == t and "luck" in page.inner_text("#caption")
    assert page.inner_text("#story h2") == f"Lucky choice in iteration {t}"
    assert_shows_alone(page, H, xs.null_certificate(H, x))
    assert ringed(page, styles.LUCKY) == {x}
    if is_whole:
        page.click("#whole")
        marker(page, x).click()
        assert page.inner_text("#story h2").startswith("Lucky choice")


@pytest.mark.parametrize("is_whole", [True, False])
@pytest.mark.parametrize("name", ["run", "run60"])
def test_the_replay_shows_events_in_the_words_of_python(show, monkeypatch, request, name, is_whole):
    monkeypatch.setattr("xorsat_viz.explorer.data.MAX_NODES", 200 if is_whole else 0)
    run = request.getfixturevalue(name)
    events = all_events(Replay(as_sparse_run(run), NumberedGraph(as_system(run.formula))))
    page = show(viz.explore(run).html)
    seen = set()
    for link in page.locator("#marks button").all():
        link.dispatch_event("click")
        text = page.inner_text("#story p")
        seen.add((link.get_attribute("class"), time_of(page), text))
        assert text in page.inner_text("#caption")
    assert len(seen) >= 3
    assert seen == {(event.kind, event.t, event.text) for event in events}


def test_a_large_page_can_show_the_clauses_that_it_names(show, monkeypatch):
    monkeypatch.setattr("xorsat_viz.explorer.data.MAX_NODES", 0)
    F = xs.sparse.random_formula(3000, 2.6, seed=1)
    page = show(viz.explore(F, seed=1, limits=False).html, "#t=3000")
    named = re.findall(r"\ba\d+", page.inner_text("#outcome"))
    assert len(named) == 3 and set(named) <= set(links(page, "violated"))
    assert page.inner_text("#odds sup").startswith("−") and "^" not in page.inner_text("#odds")


def test_a_page_says_when_it_has_no_proof(show, monkeypatch, html):
    page = show(html, "#focus=fixed:x1")
    assert "the proof fixed:x1" in page.inner_text("#notice")
    page.click("#forward")
    assert page.inner_text("#notice") == ""
    assert "the node y7" in show(html, "#t=3&node=y7").inner_text("#notice")

    monkeypatch.setattr("xorsat_viz.explorer.data.MAX_NODES", 0)
    monkeypatch.setattr("xorsat_viz.explorer.excerpt._ELIMINATED_LITERALS", 0)
    F = xs.sparse.random_formula(3000, 2.4, seed=1)
    run = xs.sparse.unit_clause_propagation(F, coins=xs.sparse.solve(F))
    page = show(viz.explore(run, limits=False).html)
    assert f"first 40 of {len(run.risky_times)} lucky choices" in page.inner_text("#omissions")
    page.click("#marks .lucky")
    assert time_of(page) == run.risky_times[0] and "no proof" in page.inner_text("#notice")


def test_a_click_on_a_fixed_variable_or_a_violated_clause_opens_the_reason(show, run, html):
    times = xs.freezing_times(run.formula)
    x = next(x for x in run.order[10:] if times.exact[x] < min(times.bp[x], run.doomed_at))
    page = show(html, "#t=7&view=exact")
    marker(page, x).click()
    H = first_set(run, times.exact[x])
    assert_shows_alone(page, H, xs.null_certificate(H, x))
    assert page.inner_text("#total").endswith(f"{x} = {xs.exact_marginals(H)[x]:g}.")
    says_half = [
        t
        for t in range(run.order.index(x) + 1)
        if xs.belief_propagation(first_set(run, t)).nodes[x]["bp_marginal"] == 0.5
    ]
    assert f"BP says 1/2 until iteration {max(says_half) + 1}." in page.inner_text("#story")
    page.keyboard.press("Escape")
    assert (time_of(page), len(drawn_names(page))) == (7, len(run.formula))
    page.click("[data-view=assignment]")
    page.fill("#time", "10")
    marker(page, a := run.conflicts[0].clauses[0]).click()
    assert page.inner_text("#story h2") == f"{a} is violated"


def test_the_fatal_proof_of_bpgd_substitutes_what_bp_knows(show, run):
    guided = xs.bpgd(run.formula, coins=run.coins)
    page = show(viz.explore(guided).html, "#focus=fatal")
    assert len(guided.fatal_certificate) > len(run.fatal_certificate)
    assert_shows_alone(page, run.formula_at(run.doomed_at - 1), run.fatal_certificate)


def test_a_clause_that_only_bpgd_violates_has_a_proof(show):
    G = xs.random_formula(30, 2.7, seed=2)
    run = next(run for seed in range(20) if not (run := xs.bpgd(G, seed=seed)).success)
    page = show(viz.explore(run).html)
    page.click("#marks .conflict")
    assert "UCP" not in page.inner_text("#story")
    clauses = list(listed_equations(page))
    H = run.formula_at(run.conflict_times[0] - 1)
    assert clauses[0] == run.conflicts[0].clauses[0]
    assert listed_equations(page) == equations_of(H, clauses)
    assert xs.unsat_certificate(H.subgraph([*xs.variables(H), *clauses])) is not None


def test_a_neighbourhood_follows_the_time_and_the_view(show, run, html):
    page, G = show(html), run.formula
    marker(page, "a12").dblclick()
    clauses = {a for x in G["a12"] for a in G[x]}
    assert set(drawn_names(page)) == clauses | {x for a in clauses for x in G[a]}
    assert_legible(page)
    page.fill("#time", "8")
    for view, H in (("assignment", run.formula_at(8)), ("bp", first_set(run, 8))):
        page.click(f"[data-view={view}]")
        assert listed_equations(page) == equations_of(H, clauses)


def test_a_double_click_opens_the_neighbourhood_of_a_node_that_has_a_proof(show, run60):
    html = viz.explore(run60).html
    fixed = xs.null_variables(first_set(run60, 5))
    assert len(fixed) > 2
    for x in sorted(fixed)[:3]:
        page = show(html, "#t=5&view=exact")
        marker(page, x).dblclick(delay=30)
        assert page.locator("h2:visible").all_inner_texts() == [f"Around {x}", f"Variable {x}"]
        assert time_of(page) == 5


def test_a_saved_proof_gives_its_iteration_once(show, html):
    page = show(html, "#focus=fatal")
    with page.expect_download() as download:
        page.keyboard.press("S")
    assert download.value.path().read_text(encoding="utf-8").count("iteration") == 1


def test_a_long_proof_opens_legibly_and_can_be_drawn_whole(show):
    # The clauses of this tree of depth 5 sum to x1 = 0, since its leaves cancel in pairs.
    tree = [[i, 2 * i, 2 * i + 1] for i in range(1, 32)] + [[i, i + 16] for i in range(32, 48)]
    G = xs.from_clauses(tree, [0] * len(tree))
    run = xs.unit_clause_propagation(G, coins=[1] * 63)
    H, x = run.formula_at(run.doomed_at - 1), run.order[run.doomed_at - 1]
    certificate = xs.null_certificate(H, x)
    page = show(viz.explore(run).html, "#focus=fatal")
    assert set(listed_equations(page)) == set(certificate)
    drawn = drawn_formula(page)
    assert f"The nearest {len(drawn)} of {len(certificate)} clauses" in page.inner_text("#extent")
    assert x in drawn_names(page)
    assert_legible(page)
    page.click("#all")
    page.reload()
    assert drawn_formula(page) == system_of(H, certificate)
    assert edges_through_nodes(page) == []


@pytest.mark.parametrize("length", [2, 11, 19])
def test_a_cycle_of_any_length_is_drawn_without_a_crossing(show, length):
    pairs = [[i + 1, (i + 1) % length + 1] for i in range(length)]
    G = xs.from_clauses(pairs, [1] + [0] * (length - 1))
    page = show(viz.explore(G).html, "#focus=cycle:0")
    assert_shows_alone(page, G, xs.clauses(G))


def test_a_run_too_large_to_draw(show):
    F = xs.sparse.random_formula(12_000, 2.4, seed=3)
    run, times = xs.sparse.unit_clause_propagation(F, seed=3), xs.sparse.freezing_times(F)
    with pytest.warns(xs.FormulaWarning, match="too large"):
        page = show(viz.explore(run, pos={}).html, "#t=1200")
    counts = [f"{np.sum(at <= 1200):,}" for at in (times.wp, times.exact, times.bp)]
    assert page.locator(".readout").all_text_contents() == counts
    assert f"set {np.sum(run.assigned_at <= 1200):,} variables" in page.inner_text("#caption")
    assert "No solution is left" in page.inner_text("#story")
    t = run.doomed_at - 1
    page.fill("#time", str(t))
    missed = np.sum((times.exact <= t) & (times.bp > t))
    assert page.inner_text("#missed h3").endswith(f"({missed:,})") and missed > 1000
    assert all(times.exact[int(x[1:]) - 1] <= t for x in links(page, "missed"))
    assert page.is_hidden("#mode")
    assert "too large to draw" in page.inner_text("#omissions")

    page.click("#marks .fatal")
    t = run.doomed_at
    x = int(np.searchsorted(run.formula_at(t - 1).original_variables, t - 1))
    size = len(xs.sparse.null_certificate(run.formula_at(t - 1), x))
    assert time_of(page) == t
    assert f"only {len(listed_equations(page))} of these {size:,}" in page.inner_text("#story")
    assert_legible(page)

    page.click("#marks .conflict")
    assert time_of(page) == run.conflict_times[0]
    assert f"The choice x{time_of(page)} = " in page.inner_text("#story")
    assert_legible(page)
    page.click("#marks .toxic")
    H = run.formula_at(time_of(page))
    sides = dict(zip(H.original_clauses + 1, H.rhs, strict=True))
    listed = {int(a[1:]): int(text[-1]) for a, text in listed_equations(page).items()}
    assert listed.items() <= sides.items() and sum(listed.values()) % 2 == 1

    page.fill("#find", f"x{t}")
    page.keyboard.press("Enter")
    page.click("#around")
    assert f"x{t}" in drawn_names(page)
    page.fill("#time", str(t))
    H = xs.from_sparse(run.formula_at(t))
    assert listed_equations(page) == equations_of(H, listed_equations(page))
    page.click("#whole")
    assert page.is_visible("#dots") and page.is_visible("#chart")


def test_a_large_page_explains_further_clauses_of_a_conflict(show, monkeypatch):
    monkeypatch.setattr("xorsat_viz.explorer.data.MAX_NODES", 0)
    run = xs.unit_clause_propagation(xs.random_formula(3000, 2.5, seed=1), seed=1)
    page = show(viz.explore(run).html, "#t=3000")
    assert page.locator("#marks .conflict").count() == len(run.conflicts) < 10
    # The page says where it holds only a part of a chain, and it holds a part of 40.
    explained = """() => violatedInRun.filter(a => {
      const {size, note} = focusOn(run, "conflict", a);
      return size >= 15 || !note;
    }).length"""
    assert page.evaluate(explained) >= 40
    page.fill("#time", str(run.conflict_times[0]))
    assert page.inner_text("#caption").count("Conflict") == 1
