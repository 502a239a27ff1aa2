"""Seeded failing runs of BPGD, and the objects that the release 1c2f925 pickled."""

from collections import Counter

import xorsat_nx as xs
import xorsat_viz as viz


def results():
    """The steps and conflicts of BPGD on a graph, and on arrays, where it ends as UCP does."""
    runs = {
        "graph": xs.bpgd(xs.random_formula(400, 2.4, seed=1), seed=1),
        "sparse": xs.sparse.bpgd(xs.sparse.random_formula(400, 2.4, seed=1), seed=1),
    }
    return {
        name: {
            "steps": [f"{s.t} {s.variable} {s.value} {s.cause} {s.clause}" for s in run.steps],
            "conflicts": [[c.t, list(c.clauses), c.cycle and list(c.cycle)] for c in run.conflicts],
            "doomed_at": run.doomed_at,
            "risky_times": run.risky_times.tolist(),
        }
        for name, run in runs.items()
    }


def objects():
    """A failing run of each algorithm on both paths."""
    G = xs.random_formula(40, m=27, seed=15)
    return {
        f"{api.__name__}.{algorithm}": getattr(api, algorithm)(formula, seed=15)
        for api, formula in ((xs, G), (xs.sparse, xs.to_sparse(G)))
        for algorithm in ("unit_clause_propagation", "bpgd", "decimation_process")
    }


def movies():
    """Movies that together have nearly every style."""
    G = xs.random_formula(14, m=9, seed=5128)
    ucp = xs.unit_clause_propagation(G, seed=5128)
    bpgd = xs.bpgd(G, seed=5128)
    coins = [coin ^ (t == ucp.doomed_at) for t, coin in enumerate(ucp.coins, start=1)]
    lucky = xs.unit_clause_propagation(G, coins=coins)
    found = {view: viz.animate(bpgd, show=view) for view in ("bp", "wp", "core", "exact")}
    return found | {
        "assignment": viz.animate(ucp),
        "two runs": viz.animate(ucp, lucky),
        "messages": viz.animate_messages(bpgd.formula_at(5), "wp"),
        "peeling": viz.animate_peeling(G),
    }


def marks(movie):
    """For each frame, how often each panel shows each meaning."""
    return [
        Counter(
            f"{panel} {style.kind}: {style.meaning or style.stroke}"
            for panel, scene in enumerate(frame.scenes)
            for style in (scene.table[i] for i in scene.flat() if i >= 0)
        )
        for frame in movie._content.frames
    ]
