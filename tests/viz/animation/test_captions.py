"""The names and numbers in the captions of a run's movie are compared with the run."""

import re
from itertools import pairwise

import networkx as nx
import pytest

import xorsat_nx as xs
import xorsat_viz as viz
from xorsat_nx.arrays import NumberedGraph, as_sparse_run, as_system
from xorsat_viz.animation.narration import Narrator
from xorsat_viz.scenes.commentary import Commentary
from xorsat_viz.scenes.replay import Replay
from xorsat_viz.scenes.views import VIEWS


@pytest.fixture(scope="module")
def runs():
    """Runs of BPGD on formulas that have a solution. Some succeed, and some are lost."""
    formulas = [xs.random_formula(10, m=9, planted=True, seed=seed) for seed in range(8)]
    runs = [xs.bpgd(G, order="random", seed=seed) for seed, G in enumerate(formulas)]
    assert {run.success for run in runs} == {True, False}
    return runs


def panels(run, view):
    """For each iteration, the panel that tells it."""
    narrator = Narrator(
        Replay(as_sparse_run(run), NumberedGraph(as_system(run.formula))), VIEWS[view]
    )
    times = range(len(run.order)) if view == "bp" else range(1, len(run.order) + 1)
    return [narrator.after_iterations(t - 1, t) for t in times]


def test_a_conflict_is_announced_with_its_clause_and_with_the_two_messages(runs):
    disputes = 0
    for run in runs:
        violated = {conflict.t: [conflict.clauses[0]] for conflict in run.conflicts}
        for step, panel in zip(run.steps, panels(run, "bp"), strict=True):
            assert re.findall(r"violates (a\d+)", panel.caption) == violated.get(step.t, [])
            if senders := re.search(r"(a\d+) sends the message 0, but (a\d+)", panel.caption):
                edges = xs.belief_propagation(run.formula_at(step.t - 1))[step.variable]
                assert [edges[a]["bp_to_variable"] for a in senders.groups()] == [0, 1]
                disputes += 1
    assert disputes


def test_the_core_is_counted_and_a_run_is_lost_at_the_time_that_is_shown(runs):
    for run in runs:
        for t, panel in enumerate(panels(run, "core"), start=1):
            rest = run.formula_at(t)
            size = len(xs.variables(xs.two_core(rest)))
            count = re.search(r"The 2-core: (\d+)", panel.caption)
            assert (int(count[1]) if count else 0) == size
            assert panel.is_lost == (not xs.is_satisfiable(rest))


@pytest.mark.parametrize(
    ("show", "clock"), [("assignment", "iteration"), ("bp", "before iteration")]
)
def test_two_runs_part_at_the_first_variable_in_which_they_differ(runs, show, clock):
    for run in runs[:3]:
        G = run.formula
        other = xs.bpgd(G, order=run.order, coins=[run.coins[0], *(1 - c for c in run.coins[1:])])
        movie = viz.animate(run, other, show=show, pos=nx.circular_layout(G), chart=False)
        t, x = next(
            (t, x)
            for t, x in enumerate(run.order, start=1)
            if run.assignment[x] != other.assignment[x]
        )
        (frame,) = [each for each in movie._content.frames if "first differ" in each.captions[0]]
        assert frame.clock == f"{clock} {t}"
        for caption, own in zip(frame.captions, (run, other), strict=True):
            assert caption.startswith(f"The runs first differ: here {x} = {own.assignment[x]}.")


def test_a_frame_of_several_iterations_counts_its_free_and_its_forced_steps():
    G = xs.random_formula(60, 1.8, seed=1)
    run = xs.unit_clause_propagation(G, seed=1)
    replay = Replay(as_sparse_run(run), NumberedGraph(as_system(G)))
    for before, t in pairwise([0, 10, 20, 30]):
        causes = [step.cause for step in run.steps if before < step.t <= t]
        counts = re.match(
            r"(\d+) free choices? and (\d+) forced", Commentary(replay).iterations(before, t)
        )
        assert list(map(int, counts.groups())) == [causes.count("free"), causes.count("forced")]
