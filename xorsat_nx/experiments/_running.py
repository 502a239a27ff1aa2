"""Running a sweep: here, on the local cores or on a Dask cluster."""

import os
from collections.abc import Container, Generator, Iterator
from concurrent.futures import BrokenExecutor, CancelledError
from contextlib import ExitStack, closing
from itertools import islice
from typing import TypeAlias

from .. import FormulaError
from ..utils.atomic_files import as_path
from ..utils.progress import showing_progress, track
from ..utils.validation import integer
from ._results import appending, in_order, key_of
from ._sweep import Point, Sweep, Trial, points
from ._trials import run_batch

Batch: TypeAlias = tuple[Point, list[int]]
Results: TypeAlias = Generator[list[Trial], None, None]

_VARIABLES_PER_BATCH = 400_000  # about a tenth of a second
_BATCHES_IN_FLIGHT = 1000
_CONNECT_SECONDS, _WORKER_SECONDS = 10, 120
_RESUME = "a sweep with a file resumes when it is run again"
_WORKER_DIED = f"a worker died, perhaps for lack of memory; {_RESUME}"


def run_sweep(
    sweep: Sweep,
    trials: int,
    *,
    path: str | os.PathLike[str] | None = None,
    workers: int | None = None,
    scheduler: str | None = None,
    progress: bool | None = None,
) -> list[Trial]:
    """Run trials at every point of a sweep. The results do not depend on where or when they ran.

    Parameters
    ----------
    sweep : Sweep
    trials : int
        How many at each point.
    path : str or path, optional
        A CSV file that takes each trial as it finishes. Trials that it holds already are not
        run again, so the same call resumes or extends a sweep.
    workers : int, optional
        The number of local processes; by default one for each core.
    scheduler : str, optional
        The address of a Dask scheduler, in place of `workers`. Needs the extra ``cluster``.
    progress : bool, optional
        Show a progress bar on standard error.

    Returns
    -------
    list of Trial
        Sorted by n, d, k and index.

    Raises
    ------
    FormulaError
        If `path` holds anything but this sweep. The file is left untouched.
    """
    if not isinstance(sweep, Sweep):
        raise FormulaError(f"sweep must be a Sweep, not {type(sweep).__name__}")
    trials = integer(trials, "trials", least=1)
    if workers is not None:
        if scheduler is not None:
            raise FormulaError("give workers or scheduler, not both")
        workers = integer(workers, "workers", least=1)

    with ExitStack() as stack:
        stack.enter_context(showing_progress(progress))
        stored, store = stack.enter_context(appending(as_path(path), sweep)) if path else ([], None)
        done = [trial for trial in stored if trial.index < trials]
        batches = list(_batches(sweep, trials, set(map(key_of, done))))
        if batches:
            results = (
                _on_dask(sweep, batches, scheduler) if scheduler else _here(sweep, batches, workers)
            )

            def finished() -> Iterator[Trial]:
                for batch in stack.enter_context(closing(results)):
                    if store:
                        store(batch)
                    yield from batch

            total = sum(len(indices) for _, indices in batches)
            done += track(finished(), "sweep", total, "trial")
    return in_order(done)


def _batches(sweep: Sweep, trials: int, done: Container[object]) -> Iterator[Batch]:
    """In an order that advances all points together, so an unfinished sweep covers its grid."""
    cost = 1 + 10 * len(sweep.measures)
    batches = []
    for point in points(sweep):
        size = max(1, min(_VARIABLES_PER_BATCH // (cost * (point[0] + 1000)), trials // 4))
        missing = [index for index in range(trials) if (*point, index) not in done]
        batches += [(point, missing[i : i + size]) for i in range(0, len(missing), size)]
    return iter(sorted(batches, key=lambda batch: batch[1][0]))


def _here(sweep: Sweep, batches: list[Batch], workers: int | None) -> Results:
    import joblib

    workers = min(workers or joblib.cpu_count(), len(batches))
    tasks = (joblib.delayed(run_batch)(sweep, *batch, workers > 1) for batch in batches)
    try:
        yield from joblib.Parallel(workers, return_as="generator_unordered", batch_size=1)(tasks)
    except BrokenExecutor as error:
        raise FormulaError(_WORKER_DIED) from error


def _on_dask(sweep: Sweep, batches: list[Batch], address: str) -> Results:
    try:
        from distributed import Client, KilledWorker, as_completed
    except ImportError:
        raise FormulaError("a scheduler needs Dask; install the extra 'cluster'") from None
    try:
        client = Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise FormulaError(f"no Dask scheduler answers at {address}: {error}") from error
    with client:
        try:
            client.wait_for_workers(1, timeout=_WORKER_SECONDS)
        except TimeoutError:
            raise FormulaError(f"no worker has joined the scheduler at {address}") from None
        # The scheduler hands the tasks of a lost worker to the others.
        futures = (client.submit(run_batch, sweep, *batch, True, pure=False) for batch in batches)
        running = as_completed(islice(futures, _BATCHES_IN_FLIGHT), loop=client.loop)
        try:
            for future in running:
                yield future.result()
                running.update(islice(futures, 1))
        except KilledWorker as error:  # Dask gives up on a task that several workers died with
            raise FormulaError(_WORKER_DIED) from error
        except CancelledError as error:
            raise FormulaError(f"the scheduler at {address} is gone; {_RESUME}") from error
