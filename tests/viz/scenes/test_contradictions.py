"""No picture presents a contradiction, a convention or a copied step as something that BP knows."""

import networkx as nx
import numpy as np
import pytest

import xorsat_nx as xs
import xorsat_viz as viz
from xorsat_nx.arrays import NumberedGraph, as_sparse_run, as_system
from xorsat_viz.scenes.commentary import Commentary
from xorsat_viz.scenes.replay import Replay
from xorsat_viz.scenes.views import VIEWS
from xorsat_viz.style import styles


def replay_of(run):
    return Replay(as_sparse_run(run), NumberedGraph(as_system(run.formula)))


def test_a_variable_that_receives_both_values_has_its_own_mark_and_is_not_counted():
    contradictions = 0
    for seed in range(6):
        run = xs.bpgd(xs.random_formula(12, m=11, planted=True, seed=seed), seed=seed)
        for t in range(12):
            rest = run.formula_at(t)
            H = xs.belief_propagation(rest)
            heard = {x: {e["bp_to_variable"] for e in H[x].values()} for x in xs.variables(H)}
            both = {x for x in heard if heard[x] >= {0, 1}}
            certain = sum(len(values - {0.5}) == 1 for values in heard.values())
            graph = NumberedGraph(as_system(rest))
            for G in (rest, H):  # computed, and read from the annotations
                scene, title = VIEWS["bp"].picture(G, graph, np.ones(graph.size, bool))
                assert set(np.array(graph.nodes)[scene.nodes == styles.BP_CONTRADICTED]) == both
                said = f"{len(both)} variable" if both else f"{certain} of"
                assert title.startswith(f"Belief Propagation: {said}")
                assert title.endswith("receiving both 0 and 1") == bool(both)
            contradictions += len(both)
    assert contradictions


def test_the_exact_view_says_when_no_solution_is_left():
    run = xs.bpgd(xs.random_formula(30, m=20, seed=1924), seed=1924)
    replay = replay_of(run)
    for t in range(31):
        scene = VIEWS["exact"].run_scene(replay, t)
        is_lost = not xs.is_satisfiable(run.formula_at(t))
        assert (VIEWS["exact"].summary(scene, scene.everything) == "No solution is left") == is_lost
        if is_lost:
            assert not scene.styles_used() & {styles.NOT_FIXED, styles.FIXED, styles.MISSED}


def test_bp_is_credited_only_with_the_steps_that_it_made():
    copied = 0
    for seed in (72, *range(30)):
        F = xs.sparse.random_formula(6, 2.2, seed=seed, planted=True)
        run = xs.sparse.bpgd(F, seed=seed)
        commentary = Commentary(replay_of(run))
        for x in range(6):
            marginal = xs.sparse.belief_propagation(run.formula_at(x)).marginals[0]
            reason = commentary.reason(x)
            if "copies" in reason:
                copied += 1
            else:
                assert marginal == (0.5 if "coin" in reason else run.assignment[x])
    assert copied


@pytest.mark.parametrize("t", [9, 10])
def test_a_still_names_the_iteration_from_which_the_steps_are_ucps(t):
    G = xs.random_formula(40, m=27, seed=15)
    assert xs.unit_clause_propagation(G, seed=15).conflict_times[0] == 9
    title = viz.draw(
        xs.sparse.bpgd(xs.to_sparse(G), seed=15), nx.circular_layout(G), t=t
    ).get_title()
    assert title.endswith("From iteration 10 on, the steps are UCP's.") == (t == 10)
