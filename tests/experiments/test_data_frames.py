import dataclasses
import json

import pandas as pd
import pytest

import xorsat_nx as xs
from xorsat_nx.experiments import Sweep, run_sweep, summarize, to_pandas

SWEEP = Sweep(30, [1.0, 2.5], rule=["random", "degree"], measures=["core", "violated"])


@pytest.fixture(scope="module")
def trials():
    return run_sweep(SWEEP, 4, workers=1)


def test_trials_have_the_columns_of_their_file(tmp_path):
    path = tmp_path / "sweep.csv"
    table = to_pandas(iter(run_sweep(SWEEP, 4, path=path, workers=1)))
    stored = pd.read_csv(path).drop(columns=["version", "sweep", "sweep_seed", "planted"])
    stored["conflict_times"] = [tuple(json.loads(cell)) for cell in stored.conflict_times]
    assert set(table) == {*stored, "generator"}
    assert table.success.dtype == bool
    for column in stored:
        assert (
            table.sort_values("seed", kind="stable")[column].tolist()
            == stored.sort_values("seed", kind="stable")[column].tolist()
        ), column


def test_summaries_hold_the_means_of_the_trials_with_their_intervals(trials):
    summaries = summarize(trials)
    table = to_pandas(summaries).set_index(["d", "rule"])
    columns = ["success", "conflicts", "core_variables", "core_clauses", "violated"]
    means = to_pandas(trials).groupby(["d", "rule"])[columns].mean()
    pd.testing.assert_frame_equal(table[columns], means)
    for summary in summaries:
        row = table.loc[summary.d, summary.rule]
        assert (row.trials, row.successes) == (4, summary.successes)
        assert (row.success_low, row.success_high) == (summary.low, summary.high)
        assert (row.violated_low, row.violated_high) == summary.intervals["violated"]


def test_what_is_missing_stays_empty(trials):
    assert to_pandas([]).empty
    other = dataclasses.replace(trials[0], measured={"weight": 0.5})
    assert to_pandas([trials[1], other]).weight.isna().tolist() == [True, False]
    assert "weight_low" not in to_pandas(summarize([other]))  # one number has no interval


def test_what_makes_no_table_is_refused(trials):
    with pytest.raises(xs.FormulaError, match=r"all trials or all summaries.* Summary and Trial"):
        to_pandas(trials + summarize(trials))
    clash = dataclasses.replace(trials[0], measured={"successes": 7})
    with pytest.raises(xs.FormulaError, match="two columns would be called 'successes'"):
        to_pandas(summarize([clash]))
