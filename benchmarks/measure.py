"""Timing, isolation and reporting, for all benchmarks."""

import multiprocessing
import sys
import time
from collections.abc import Callable
from typing import Any

import psutil


def seconds(work: Callable[[], object], repeats: int = 5) -> float:
    """The best of several runs, since noise only ever adds time."""
    best = float("inf")
    for _ in range(repeats):
        start = time.perf_counter()
        work()
        best = min(best, time.perf_counter() - start)
    return best


def peak_gigabytes() -> float:
    """The most memory that this process has held."""
    if sys.platform == "win32":
        return psutil.Process().memory_info().peak_wset / 1e9
    import resource

    unit = 1 if sys.platform == "darwin" else 1024
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * unit / 1e9


def isolated(function: Callable[..., Any], *arguments: object, limit: float | None = None) -> Any:
    """Call a function in a new process. Gives None if the time limit passes first."""
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        try:
            return pool.apply_async(function, arguments).get(limit)
        except multiprocessing.TimeoutError:
            return None


def report(work: str, figure: str, target: str = "", met: bool | None = None) -> None:
    verdict = {None: "", True: "met", False: "MISSED"}[met]
    print(f"{work:<52} {figure:<44} {target:<16} {verdict}".rstrip(), flush=True)


def at_most(work: str, time_taken: float, baseline: float, limit: float) -> None:
    ratio = time_taken / baseline
    figure = f"{ratio:.2f} × ({time_taken:.3g} s against {baseline:.3g} s)"
    report(work, figure, f"at most {limit:g} ×", ratio <= limit)


def faster(work: str, time_taken: float, baseline: float, factor: float) -> None:
    ratio = baseline / time_taken
    figure = f"{ratio:,.2f} × faster ({time_taken:.3g} s against {baseline:.3g} s)"
    report(work, figure, f"at least {factor:g} ×", ratio >= factor)
