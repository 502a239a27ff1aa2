"""The intervals of a summary."""

import numpy as np
import pytest
from scipy import stats

import xorsat_nx as xs
from xorsat_nx.experiments import Sweep, count_interval, run_sweep, summarize


def test_zero_counts_get_the_exact_poisson_interval():
    assert count_interval([0] * 50) == (0, pytest.approx(-np.log(0.025) / 50))
    assert count_interval([0] * 50, confidence=0.5)[1] == pytest.approx(-np.log(0.25) / 50)


def test_a_single_count_gets_garwoods_interval():
    assert count_interval([7]) == pytest.approx(stats.chi2.ppf([0.025, 0.975], [14, 16]) / 2)


def test_large_counts_get_the_normal_interval():
    counts = np.random.default_rng(1).normal(5000, 300, 400).round()
    low, high = count_interval(counts)
    margin = 1.96 * stats.sem(counts)
    assert (counts.mean() - low, high - counts.mean()) == pytest.approx((margin, margin), rel=0.01)


def test_equal_counts_get_an_interval_with_a_width():
    low, high = count_interval([40] * 20)
    assert 39.8 < low < 40 < high < 40.2


@pytest.mark.parametrize(
    "law", [stats.poisson(0.01), stats.poisson(0.2), stats.poisson(9), stats.nbinom(2, 0.2)]
)
def test_intervals_cover_the_mean_and_stay_above_zero(law):
    counts = law.rvs((60, 3000), random_state=1)
    low, high = count_interval(counts)
    assert ((low >= 0) & (low <= counts.mean(axis=0)) & (counts.mean(axis=0) < high)).all()
    assert np.mean((low <= law.mean()) & (law.mean() <= high)) > 0.93


def test_a_summary_has_an_interval_for_every_mean():
    sweep = Sweep(30, 2.8, measures=["satisfiable", "cycles", "violated"], thetas=0)
    trials = run_sweep(sweep, 12, workers=1)
    (summary,) = summarize(trials, confidence=0.9)
    assert summary.intervals.keys() == {"conflicts", *summary.means}
    for name, counts in {
        "conflicts": [len(trial.conflict_times) for trial in trials],
        "violated": [trial.measured["violated"] for trial in trials],
        "toxic_2@0.0": [0] * 12,
    }.items():
        assert summary.intervals[name] == count_interval(counts, confidence=0.9)
    test = stats.binomtest(sum(trial.measured["satisfiable"] for trial in trials), 12)
    assert summary.intervals["satisfiable"] == pytest.approx(test.proportion_ci(0.9, "wilson"))


def test_a_number_that_is_no_count_gets_students_interval():
    measures = {
        "share": lambda run: run.assignment.mean(),
        "excess": lambda run: run.formula.n_clauses - 20,
        "constant": lambda run: 0.25,
    }
    trials = run_sweep(Sweep(30, 2.0, measures=measures), 9, workers=1)
    (summary,) = summarize(trials, confidence=0.9)
    for name in ("share", "excess"):
        test = stats.ttest_1samp([trial.measured[name] for trial in trials], 0)
        assert summary.intervals[name] == pytest.approx(test.confidence_interval(0.9))
    assert summary.intervals["constant"] == (0.25, 0.25)
    assert "share" not in summarize(trials[:1])[0].intervals


@pytest.mark.parametrize("counts", [[], 3, [1, -1], [np.nan], ["many"], [[1], [1, 2]]])
def test_bad_counts_are_refused(counts):
    with pytest.raises(xs.FormulaError, match="counts must"):
        count_interval(counts)


def test_the_repr_gives_the_rate_of_success_and_its_interval():
    summary = xs.experiments.Summary(50, 1.5, 3, 30, 20, 0.48780, 0.80770, 0.5, {}, rule="degree")
    assert repr(summary) == (
        "Summary(n=50, d=1.5, k=3, trials=30, successes=20, rule='degree', regular=False, "
        "generator=None, success_rate=0.667 in [0.488, 0.808])"
    )
