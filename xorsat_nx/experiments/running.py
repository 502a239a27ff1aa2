"""Running a sweep: here, on the local cores or on a Dask cluster."""

from __future__ import annotations

import heapq
import math
import os
from collections.abc import Iterator
from contextlib import ExitStack, closing

import numpy as np

from .. import FormulaError
from ..utils.atomic_files import as_path
from ..utils.capacity import require_memory
from ..utils.errors import warn
from ..utils.progress import showing_progress, track
from ..utils.validation import integer
from ..utils.wording import counted
from .batches import Batch, missing_batches
from .choices import name_of
from .sweep import Sweep, measured_columns
from .sweep_file import appending
from .trial import Trial, key_of
from .workers import on_dask, on_this_machine

_BYTES_PER_TRIAL = 600
_BYTES_PER_COLUMN = 100
_REPEATED_TRIALS = 2


def run_sweep(
    sweep: Sweep,
    trials: int,
    *,
    path: str | os.PathLike[str] | None = None,
    workers: int | None = None,
    scheduler: str | None = None,
    progress: bool | None = None,
) -> list[Trial]:
    """Run trials at every point of a sweep.

    The results do not depend on where or when the trials ran.

    Parameters
    ----------
    sweep : Sweep
        The grid, the rules and the measures.
    trials : int
        The number of trials for each rule at each point.
    path : str or path, optional
        A CSV file that takes each trial as it finishes. It is compressed if its name ends in
        ``.gz``, ``.xz`` or ``.bz2``. Trials that it holds already are not run again, so the same
        call resumes or extends a sweep.
    workers : int, optional
        The number of local processes. The default is one for each core.
    scheduler : str, optional
        The address of a Dask scheduler, in place of `workers`. This needs the extra ``cluster``.
    progress : bool, optional
        Whether to show a progress bar. By default, the environment variable
        ``XORSAT_NX_PROGRESS`` decides: there is a bar if it is 1.

    Returns
    -------
    list of Trial
        The trials, sorted by n, d, k, rule and index.

    Raises
    ------
    FormulaError
        If the trials would not fit into memory, or if `path` holds anything but this sweep.
        The file is left untouched. Also if a generator, rule or measure raises an error or returns
        the wrong thing. The message then names it and the trial's seed, and the file keeps the
        trials that have finished.

    See Also
    --------
    summarize : Give success rates and means, with confidence intervals.
    read_sweep : Read the trials from the file.

    Examples
    --------
    >>> def lowest_degree(H):
    ...     return min(xs.variables(H), key=H.degree), None
    >>> sweep = xs.experiments.Sweep(n=30, d=2.0, rule=["degree", lowest_degree])
    >>> [(trial.rule, trial.index) for trial in xs.experiments.run_sweep(sweep, 2, workers=1)]
    [('degree', 0), ('degree', 1), ('lowest_degree', 0), ('lowest_degree', 1)]
    """
    if not isinstance(sweep, Sweep):
        raise FormulaError(f"sweep must be a Sweep, not {type(sweep).__name__}")
    trials = integer(trials, "trials", least=1)
    if workers is not None:
        if scheduler is not None:
            raise FormulaError("give workers or scheduler, not both")
        workers = integer(workers, "workers", least=1)
    total = _checked_total(sweep, trials)

    with ExitStack() as stack:
        stack.enter_context(showing_progress(progress))
        stored, store = stack.enter_context(appending(as_path(path), sweep)) if path else ([], None)
        _check_functions(sweep, stored)
        done = [trial for trial in stored if trial.index < trials]
        if len(done) < total:
            batches = missing_batches(sweep, trials, done)
            results = (
                on_dask(batches, scheduler) if scheduler else on_this_machine(batches, workers)
            )

            def finished() -> Iterator[Trial]:
                for new, failure in stack.enter_context(closing(results)):
                    if store:
                        store(new)
                    if failure:
                        raise failure
                    yield from new

            done += track(finished(), "sweep", total - len(done), "trial")
    return sorted(done, key=key_of)


def _checked_total(sweep: Sweep, trials: int) -> int:
    """The number of trials in all, if their results fit into memory."""
    points = math.prod(map(len, (sweep.n, sweep.d, sweep.k)))
    summaries = points * max(len(sweep.rule), 1)
    total = summaries * trials
    each = _BYTES_PER_TRIAL + _BYTES_PER_COLUMN * len(measured_columns(sweep))
    needed = (total + 2 * summaries) * each  # a summary takes as much as two trials
    require_memory(
        min(needed, 10**30),  # the message turns it into a float
        f"keeping the results of {counted(total, 'trial')} at {counted(points, 'point')}",
        "take a coarser grid" if summaries > trials else "take fewer trials",
    )
    return total


def _check_functions(sweep: Sweep, stored: list[Trial]) -> None:
    """A file knows a user's function by its name alone, so repeat some of its stored trials."""
    for rule in sweep.rule or [None]:
        names = [repr(name_of(f)) for f in (sweep.generator, rule, *sweep.measures) if callable(f)]
        own = (trial for trial in stored if names and trial.rule == name_of(rule))
        # Failed runs tell the most, and small ones cost the least.
        for trial in heapq.nsmallest(_REPEATED_TRIALS, own, key=lambda t: (t.success, t.n, -t.d)):
            again = Batch(sweep, (trial.n, trial.d, trial.k), rule, []).trial(trial.index)
            if not _agree(again, trial):
                warn(
                    f"{' or '.join(names)} does not repeat its stored trials, so it has changed "
                    "or has randomness of its own; if it has changed, start a new file"
                )
                break


def _agree(one: Trial, other: Trial) -> bool:
    """Whether the two are equal, but for the last digits, which a spreadsheet rounds."""
    return (one.m, one.conflict_times) == (other.m, other.conflict_times) and all(
        np.allclose(value, other.measured[name]) for name, value in one.measured.items()
    )
