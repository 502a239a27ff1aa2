import matplotlib.pyplot as plt
import numpy as np
import pictures
import pytest

import xorsat_nx as xs
import xorsat_viz as viz
from xorsat_nx.experiments import Sweep, run_sweep


def line(ax, label):
    (found,) = (each for each in ax.lines if each.get_label() == label)
    return np.asarray(found.get_xydata()).T


def test_decimation_of_a_users_formula_in_a_users_order():
    G = xs.from_clauses([[1, 2, 3], [2, 3], [3, 4, 5, 6]])
    order, ax = xs.variables(G)[::-1], plt.subplots(1, 2)[1][1]
    assert viz.plot_decimation(G, order=iter(order), ax=ax) is ax
    for t, share in enumerate(line(ax, "truly fixed")[1]):
        H = xs.substitute(G, dict.fromkeys(order[:t], 0))
        assert 6 * share == pytest.approx(t + len(xs.null_variables(H)))
        assert 6 * line(ax, "nullity")[1][t] == pytest.approx(xs.nullity(H))
    assert "limits for large n" not in pictures.legend(ax)


def test_limits_show_for_a_random_formula_in_a_blind_order():
    F = xs.sparse.random_formula(3000, 2.4, seed=1)
    regular = xs.sparse.from_clauses(
        [[i + 1, (i + 1) % 50 + 1, (i + 7) % 50 + 1] for i in range(50)]
    )
    by_degree = np.argsort(F.matrix.sum(axis=0))
    assert {"reconstruction", "BP is wrong"} < set(pictures.legend(viz.plot_decimation(F)))
    for ax in (viz.plot_decimation(regular), viz.plot_decimation(F, order=by_degree)):
        assert "limits for large n" not in pictures.legend(ax)


def test_clause_densities_count_the_runs_clauses():
    run = xs.unit_clause_propagation(xs.random_formula(30, 2.0, 4, seed=1), seed=1)
    ax = viz.plot_clause_densities(run)
    for t in range(31):
        H = run.formula_at(t)
        for length in (2, 3, 4):
            count = sum(H.degree[a] == length for a in xs.clauses(H))
            assert 30 * line(ax, f"{length} variables")[1][t] == pytest.approx(count)


def test_the_jumps_of_a_large_formula_lie_on_the_phase_boundaries():
    ax = viz.plot_phase_diagram(3, formulas=[xs.sparse.random_formula(40_000, m=32_000, seed=1)])
    jumps = [each.get_ydata()[0] for each in ax.lines if len(each.get_ydata()) == 1]
    assert jumps == pytest.approx(list(vars(xs.theory.critical_times(2.4, 3)).values()), abs=0.015)


def test_the_maximum_of_the_bethe_entropy_is_marked():
    ax = viz.plot_bethe_entropy(lambdas=[0.05, 0.3])
    for curve, marked in zip(ax.lines[:2], ax.lines[2].get_xydata(), strict=True):
        points = curve.get_xydata()
        assert points[points[:, 1].argmax()] == pytest.approx(marked, abs=0.004)


@pytest.mark.parametrize("plot", [viz.plot_bethe_entropy, viz.plot_nullity])
@pytest.mark.parametrize(("d", "k"), [(2.4, 4), (1.5, 3)])
def test_a_formula_must_match_the_theory_under_it(plot, d, k):
    with pytest.raises(xs.FormulaError, match="length k = 3 and a degree near"):
        plot(2.4, 3, formula=xs.sparse.random_formula(2000, d, k, seed=1))


def test_sweep_plots_show_the_trials():
    trials = run_sweep(Sweep(200, 1.5, measures="cycles", thetas=[0.3]), 60, workers=1)

    def heights(ax):
        return ax.containers[0].lines[0].get_ydata().astype(float)

    assert heights(viz.plot_success_probability(3, trials=trials)) == pytest.approx(
        [np.mean([trial.success for trial in trials])]
    )
    assert heights(viz.plot_toxic_cycles(trials)) == pytest.approx(
        [np.mean([trial.measured["toxic_2@0.3"] for trial in trials])]
    )
    assert heights(viz.plot_conflicts(trials)).mean() == pytest.approx(
        np.mean([len(trial.conflict_times) for trial in trials])
    )
    with pytest.raises(xs.FormulaError, match="measure 'cycles'"):
        viz.plot_toxic_cycles(run_sweep(Sweep(20, 1.0), 2, workers=1))
