"""Kernels: plain Python functions that numba compiles only when the work is large enough.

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

# The seconds for which a kernel is interpreted, before numba is loaded and after.
_BUDGET_BEFORE_LOADING = 0.8
_BUDGET_AFTER = 0.2
_compiling = threading.Lock()
_new_subroutines: list[Callable[..., Any]] = []  # those that numba does not know yet


def subroutine(function: Callable[P, R]) -> Callable[P, R]:
    """Decorates a plain function that kernels of the same file call."""
    _new_subroutines.append(function)
    return function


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
            from .machine_code import compiled

            self._compiled = self._compiled or compiled(self._function, _new_subroutines)
            return self._compiled
