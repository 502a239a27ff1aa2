"""What the views of a run mark at each iteration, also after the run is lost."""

import numpy as np

import xorsat_nx as xs
from xorsat_nx.arrays import NumberedGraph, as_sparse_run, as_system
from xorsat_viz.scenes.replay import Replay
from xorsat_viz.scenes.views import VIEWS
from xorsat_viz.style import styles


def test_the_exact_view_marks_cycles_luck_and_values_only_while_they_hold():
    cycles = 0
    late_risks = 0
    for seed in range(8):
        G = xs.random_formula(12, m=11, planted=True, seed=seed)
        run = xs.bpgd(G, seed=seed)
        replay = Replay(as_sparse_run(run), NumberedGraph(as_system(G)))
        nodes = np.array(xs.variables(G) + xs.clauses(G))
        lucky = set()
        for t in range(1, 13):
            rest = run.formula_at(t)
            scene = VIEWS["exact"].run_scene(replay, t)
            toxic = {a for cycle in xs.toxic_cycles(rest) for a in cycle[1::2]}
            assert set(nodes[scene.nodes == styles.TOXIC_CLAUSE]) == toxic
            cycles += bool(toxic)

            has_solution = xs.is_satisfiable(rest)
            with_value = set(nodes[np.isin(scene.nodes, styles.FIXED_TO)])
            assert with_value == (set(xs.null_variables(rest)) if has_solution else set())
            if t in run.risky_times and has_solution:
                lucky.add(run.order[t - 1])
            assert set(nodes[scene.halos == styles.LUCKY]) == lucky
            late_risks += t in run.risky_times and not has_solution and t != run.doomed_at
    assert cycles and late_risks
