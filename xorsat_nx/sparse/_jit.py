"""Kernels: plain Python functions that numba compiles once that pays.

Compiling takes about a second for each kernel, and loading numba as long again. So a kernel is
interpreted until the process meets large work, or the kernel has used up a time budget of that
order. XORSAT_NX_JIT=always or never overrides this.
"""

import os
import sys
import threading
import time
from collections.abc import Callable
from typing import Any, Generic, ParamSpec, TypeVar

import numpy as np

from ..utils.workload import expect_work, is_work_large

P = ParamSpec("P")
R = TypeVar("R")

_BUDGET_BEFORE_LOADING, _BUDGET_AFTER = 0.8, 0.2  # seconds
_compiling = threading.Lock()


class Kernel(Generic[P, R]):
    """Decorates a function of arrays and integers. Compiled, it checks no index."""

    def __init__(self, function: Callable[P, R]) -> None:
        self._function = function
        self._compiled: Callable[P, R] | None = None
        self._interpreted_seconds = 0.0

    def __call__(self, *args: P.args, **kwargs: P.kwargs) -> R:
        mode = os.environ.get("XORSAT_NX_JIT")
        if mode != "never" and (self._compiled or mode == "always" or self._pays(args)):
            return (self._compiled or self._compile())(*args, **kwargs)
        start = time.perf_counter()
        result = self._function(*args, **kwargs)
        self._interpreted_seconds += time.perf_counter() - start
        return result

    def _pays(self, args: tuple[Any, ...]) -> bool:
        expect_work(max(len(arg) for arg in args if isinstance(arg, np.ndarray)))
        budget = _BUDGET_AFTER if "numba" in sys.modules else _BUDGET_BEFORE_LOADING
        return is_work_large() or self._interpreted_seconds > budget

    def _compile(self) -> Callable[P, R]:
        with _compiling:
            if self._compiled is None:
                import numba

                from .elimination import intrinsics  # noqa: F401  (teaches numba the functions of bit_blocks)

                # Beside a read-only install numba caches in the user's cache folder.
                try:
                    self._compiled = numba.njit(self._function, nogil=True, cache=True)
                except RuntimeError:  # that is read-only too
                    self._compiled = numba.njit(self._function, nogil=True)
            return self._compiled
