"""Seeded results of the generators, minimisers and sweeps that the release 9652516 added."""

import networkx as nx

import xorsat_nx as xs

METHODS = ["greedy", "walk", "anneal"]
EQUATIONS = 'rain + x10 + x2 = 1; "wet grass" + rain = 0; x2 = 1; x10 + "wet grass" + y_1 = 0'


def mixed(n, d, k, seed):
    ensemble = xs.theory.Ensemble({1: 1, 2: 3}, {2: 1 - d, k: d})
    return xs.sparse.ensemble_formula(ensemble, n, seed=seed)


def first_value(run):
    return int(run.assignment[0])


def sweep():
    measures = {"violated": "violated", "first": first_value}
    rules = ["random", "degree"]
    return xs.experiments.Sweep(
        40, [0.2, 0.8], seed=7, generator=mixed, rule=rules, measures=measures
    )


def formulas(api):
    irregular = xs.theory.Ensemble({1: 2, 2: 2, 5: 1}, {3: 1, 4: 1})
    return {
        "irregular": api.ensemble_formula(irregular, 41, seed=1),
        "planted": api.ensemble_formula(irregular, 30, planted=True, seed=2),
        "poisson": api.ensemble_formula(xs.theory.Ensemble.poisson(3.6), 40, seed=3),
    }


def results(api):
    """For each formula its rows and right-hand side, and each minimiser's assignment."""
    found = {}
    for name, formula in formulas(api).items():
        on_graph = isinstance(formula, nx.Graph)
        F = xs.to_sparse(formula) if on_graph else formula
        found[name] = {"indices": F.matrix.indices.tolist(), "rhs": F.rhs.tolist()}
        for method in METHODS:
            values = api.minimize_violations(formula, method=method, passes=20, seed=4).assignment
            found[name][method] = "".join(map(str, values.values() if on_graph else values))
    return found


def objects():
    """One result of each public class that is new or has a new field."""
    G = xs.random_formula(40, m=27, seed=15)
    F = xs.to_sparse(G)
    return {
        "graph run": xs.bpgd(G, order="degree", seed=15),
        "sparse run": xs.sparse.unit_clause_propagation(F, order="random", seed=15),
        "best assignment": xs.minimize_violations(G, method="greedy", seed=1),
        "erasure thresholds": xs.theory.Ensemble({3: 1}, {6: 1}).erasure_thresholds(),
        "trial": xs.experiments.run_sweep(sweep(), 1, workers=1)[0],
    }
