"""Running batches in worker processes: on this machine, or on a Dask cluster."""

import multiprocessing.resource_tracker
import os
import signal
import threading
import time
from collections.abc import Callable, Generator, Iterator
from concurrent.futures import (
    FIRST_COMPLETED,
    BrokenExecutor,
    CancelledError,
    Executor,
    Future,
    wait,
)
from contextlib import contextmanager, suppress
from functools import lru_cache, partial
from itertools import chain, islice
from pickle import PicklingError
from typing import Any, TypeAlias

from .. import FormulaError
from .batches import Batch, Outcome

Outcomes: TypeAlias = Generator[Outcome, None, None]

_BATCHES_ON_A_CLUSTER = 1000
_CONNECT_SECONDS = 10
_JOIN_SECONDS = 120
_IDLE_SECONDS = 300
_SECONDS_BETWEEN_LOOKS = 0.2
_SECONDS_TO_QUEUE = 1e-4
_RESUME = "a sweep with a file resumes when it is run again"
_WORKER_DIED = f"a worker died, perhaps for lack of memory; {_RESUME}"


def on_this_machine(batches: Iterator[Batch], workers: int | None) -> Outcomes:
    """Yield each outcome as it comes. Closing the generator early stops the workers."""
    from joblib.externals import loky

    first = list(islice(batches, workers or loky.cpu_count()))  # no more workers than batches
    batches = chain(first, batches)
    workers = len(first)
    if workers == 1 or multiprocessing.current_process().daemon:  # a daemon can have no children
        yield from (batch.run(in_worker=False) for batch in batches)
        return
    pool = _pool(workers)
    try:
        yield from _as_completed(partial(_submit, pool), batches, 2 * workers)
    except BaseException as error:
        _pool.cache_clear()
        pool.shutdown(kill_workers=True)
        if isinstance(error, loky.process_executor.TerminatedWorkerError):
            raise FormulaError(_WORKER_DIED) from error
        if isinstance(error, BrokenExecutor | PicklingError):
            raise FormulaError(
                "the workers cannot load a function of the sweep, since it uses something that "
                "they cannot import or that cannot be pickled; workers=1 runs it in this process"
            ) from error
        raise


def on_dask(batches: Iterator[Batch], address: str) -> Outcomes:
    try:
        from distributed import Client, KilledWorker
    except ImportError:
        raise FormulaError("a scheduler needs Dask; install the extra 'cluster'") from None
    try:
        client = Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise FormulaError(f"no Dask scheduler answers at {address}: {error}") from error
    with client:
        try:
            client.wait_for_workers(1, timeout=_JOIN_SECONDS)
        except TimeoutError:
            raise FormulaError(f"no worker has joined the scheduler at {address}") from None
        try:  # the scheduler hands the tasks of a lost worker to the others
            yield from _as_completed(
                client.get_executor(pure=False).submit, batches, _BATCHES_ON_A_CLUSTER
            )
        except KilledWorker as error:  # Dask gives up on a task that several workers died with
            raise FormulaError(_WORKER_DIED) from error
        except CancelledError as error:
            raise FormulaError(f"the scheduler at {address} is gone; {_RESUME}") from error


def _as_completed(submit: Callable[..., Any], batches: Iterator[Batch], at_once: int) -> Outcomes:
    running: set[Future[Outcome]] = set()
    while True:
        for batch in islice(batches, at_once - len(running)):
            running.add(submit(Batch.run, batch))
        if not running:
            return
        # On Windows, Ctrl-C does not interrupt a wait, and is noticed only after it.
        finished, running = wait(running, _SECONDS_BETWEEN_LOOKS, FIRST_COMPLETED)
        # A failure ends the sweep, so it comes after the trials that have finished beside it.
        yield from sorted((each.result() for each in finished), key=lambda done: bool(done[1]))


def _submit(pool: Executor, *task: Any) -> Future[Outcome]:
    """Wait until the pool has queued the task. If it is shut down earlier, it prints a KeyError."""
    with _signals_held():  # submitting can launch a worker
        future = pool.submit(*task)
        while not (future.running() or future.done()):
            time.sleep(_SECONDS_TO_QUEUE)
    return future


@lru_cache(maxsize=1)
def _pool(workers: int) -> Any:
    """Workers that end with their parent. They stay for the next sweep, since their start is slow.

    This is the executor behind `joblib.Parallel`, which takes no initializer in joblib 1.4.
    """
    from joblib.externals import loky

    if os.name == "posix":  # its start unblocks the signals, so it must not wait for a launch
        multiprocessing.resource_tracker.ensure_running()
    return loky.ProcessPoolExecutor(
        workers,
        timeout=_IDLE_SECONDS,
        initializer=_start_worker,
        initargs=(os.getpid(),),
        env={"OMP_NUM_THREADS": "1"},  # the workers fill the cores already
    )


@contextmanager
def _signals_held() -> Iterator[None]:
    """Put off Ctrl-C and SIGTERM while workers are launched, and make the workers ignore Ctrl-C.

    A worker prints a traceback if Ctrl-C meets it during its imports, or if its parent stops
    halfway through launching it. It inherits the signals that the launching thread has blocked.
    """
    if os.name != "posix":
        yield
        return
    held: list[int] = []
    handlers = {}
    if threading.current_thread() is threading.main_thread():
        for number in (signal.SIGINT, signal.SIGTERM):
            if signal.getsignal(number) is not None:  # one set from C could not be put back
                handlers[number] = signal.signal(number, lambda number, _: held.append(number))
    mask = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, mask)
        for number, handler in handlers.items():
            signal.signal(number, handler)
        for caught in held:
            signal.raise_signal(caught)


def _start_worker(parent: int) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=_end_with, args=(parent,), daemon=True).start()


def _end_with(parent: int) -> None:
    import psutil

    with suppress(psutil.NoSuchProcess):
        process = psutil.Process(parent)
        while process.is_running() and process.status() != psutil.STATUS_ZOMBIE:
            time.sleep(_SECONDS_BETWEEN_LOOKS)
    os._exit(1)
