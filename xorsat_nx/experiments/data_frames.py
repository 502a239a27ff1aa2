"""Trials and summaries as tables of pandas."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING

from ..utils.errors import FormulaError
from ..utils.validation import items
from .columns import built_in_cells
from .summary import Summary
from .trial import Trial

if TYPE_CHECKING:
    import pandas as pd  # type: ignore[import-untyped]

_SETTINGS = ("n", "d", "k", "rule", "regular", "generator")


def to_pandas(rows: Iterable[Trial] | Iterable[Summary]) -> pd.DataFrame:
    """Give trials or summaries as a flat table, with a column for the success and each measure.

    This function needs pandas, which is not installed with xorsat-nx.

    Parameters
    ----------
    rows : iterable of Trial, or iterable of Summary
        What `run_sweep`, `read_sweep` or `summarize` returned.

    Returns
    -------
    pandas.DataFrame
        One row for each trial or summary. It begins with the columns ``n``, ``d``, ``k``, ``rule``,
        ``regular`` and ``generator``. A trial goes on as in a sweep's file, with ``trial``,
        ``seed``, ``m``, ``success``, ``conflicts``, ``conflict_times`` and the measures. A summary
        goes on with ``trials``, ``successes``, and the means of ``success``, ``conflicts`` and the
        measures. The interval of each mean is in two more columns, such as ``success_low`` and
        ``success_high``.

    See Also
    --------
    run_sweep : Run trials.
    summarize : Sum them up.

    Examples
    --------
    >>> sweep = xs.experiments.Sweep(n=50, d=[0.2, 2.6], measures="violated")
    >>> trials = xs.experiments.run_sweep(sweep, 10, workers=1)
    >>> xs.experiments.to_pandas(trials).groupby("d").success.mean().to_dict()
    {0.2: 1.0, 2.6: 0.0}
    """
    import pandas as pd

    listed = items(rows, "rows")
    kinds = set(map(type, listed))
    if not (kinds <= {Trial} or kinds <= {Summary}):
        found = " and ".join(sorted(kind.__name__ for kind in kinds))
        raise FormulaError(f"rows must be all trials or all summaries, but they hold {found}")
    return pd.DataFrame(map(_record, listed))


def _record(row: Trial | Summary) -> dict[str, object]:
    record = {name: getattr(row, name) for name in _SETTINGS}
    if isinstance(row, Trial):
        record |= built_in_cells(row)
    for column, value in row.measured.items() if isinstance(row, Trial) else _summary_cells(row):
        if record.get(column) is not None:
            raise FormulaError(f"two columns would be called {column!r}; rename your measure")
        record[column] = value
    return record


def _summary_cells(summary: Summary) -> Iterator[tuple[str, object]]:
    yield "trials", summary.trials
    yield "successes", summary.successes
    means = {"success": summary.success_rate, "conflicts": summary.conflicts, **summary.means}
    intervals = {"success": (summary.low, summary.high), **summary.intervals}
    for name, mean in means.items():
        yield name, mean
        if name in intervals:
            yield from zip((f"{name}_low", f"{name}_high"), intervals[name], strict=True)
