"""Each scene and caption of a replay is compared with the run's own steps."""

import re

import pytest

import xorsat_nx as xs
from xorsat_nx.arrays import NumberedGraph, as_sparse_run, as_system
from xorsat_viz.scenes.commentary import Commentary
from xorsat_viz.scenes.replay import Replay
from xorsat_viz.style.styles import FORCES, GONE, STYLES

PROCESSES = [xs.unit_clause_propagation, xs.bpgd, xs.decimation_process]


def replay_of(run):
    return Replay(as_sparse_run(run), NumberedGraph(as_system(run.formula)))


def way(caption):
    """BP's sentence gives the value before the clause."""
    return -1 if caption.startswith("BP is") else 1


def runs(process):
    return [process(xs.random_formula(16, m=13, planted=True, seed=s), seed=s) for s in range(5)]


@pytest.mark.parametrize("process", PROCESSES)
def test_styles_and_parities_are_those_of_the_simplified_formula(process):
    seen = set()
    for run in runs(process):
        G, replay = run.formula, replay_of(run)
        nodes = replay.factor_graph.nodes
        for step in range(len(run.steps) + 1):
            values = {s.variable: s.value for s in run.steps[:step]}
            H, scene = xs.substitute(G, values), replay.scene(step, step - 1)
            meaning = {v: STYLES[i].meaning for v, i in zip(nodes, scene.nodes, strict=True)}
            seen |= set(meaning.values())
            said = {x: re.search(r"set to (\d)", m) for x, m in meaning.items()}
            assert {x: int(m[1]) for x, m in said.items() if m} == values
            drawn = [
                (nodes[x], nodes[a])
                for (x, a), half in zip(replay.factor_graph.edges, scene.halves[:, 1], strict=True)
                if half not in (GONE, FORCES)
            ]
            for a, parity in zip(xs.clauses(G), scene.parities, strict=True):
                shown = {x for x, b in drawn if b == a}
                hidden = sum(values[x] for x in G[a] if x not in shown)
                assert parity == (xs.rhs(G, a) + hidden) % 2
                if "toxic" not in meaning[a]:
                    by_length = ["violated", "unit clause", "two variables left", "clause"]
                    assert meaning[a] == (by_length[len(H[a])] if a in H else "satisfied")
    assert {"unit clause", "two variables left", "clause", "satisfied"} <= seen


@pytest.mark.parametrize("process", PROCESSES)
def test_a_caption_gives_the_value_and_the_clause_of_its_step(process):
    for run in runs(process):
        replay = replay_of(run)
        for number, step in enumerate(run.steps, start=1):
            caption = Commentary(replay).describe(number, number - 1)
            *equations, claim = re.findall(r"x\d+(?: ⊕ x\d+)* = \d", caption)[:: way(caption)]
            assert claim == f"{step.variable} = {step.value}"
            assert equations == xs.equations(run.formula, [step.clause] if step.clause else [])
            assert re.findall(r"a\d+", caption) == ([step.clause] if step.clause else [])
            assert bool(re.search("free choice|coin", caption)) == (step.cause == "free")


def test_a_value_that_the_user_chose_is_not_called_a_coin():
    run = xs.decimate(xs.from_clauses([[1, 2]]), lambda H: ("x2", 1))
    assert (
        Commentary(replay_of(run)).describe(1, 0)
        == "No clause forced x2, so x2 = 1 is a free choice."
    )


def test_the_events_are_those_of_the_run():
    run = xs.unit_clause_propagation(xs.from_clauses([[1, 2, 3], [2, 3]]), coins=[1, 0, 0])
    commentary = Commentary(replay_of(run))
    assert [(event.kind, event.t, event.text) for event in commentary.events] == [
        (
            "fatal",
            1,
            "This choice is fatal: every solution left has x1 = 0, but no single clause shows it.",
        ),
        ("toxic", 1, "A toxic cycle of length 2 forms: a1 and a2 sum to 0 = 1."),
        (
            "conflict",
            2,
            "Conflict: a2 now says 0 = 1. The choice x2 = 0 ran into a toxic cycle of length 2.",
        ),
    ]
    assert commentary.outcome() == (
        "The run fails: it violates a2. It was lost in iteration 1, with the choice x1 = 1."
    )
