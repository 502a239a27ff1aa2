"""The errors and warnings that the library raises."""

import sys
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from pathlib import Path
from types import FrameType

import networkx as nx

_PACKAGE = str(Path(__file__).parent.parent)
_report: ContextVar[Callable[[str], None] | None] = ContextVar("report", default=None)


class FormulaError(nx.NetworkXError, ValueError):  # type: ignore[misc]
    """A bad graph, argument or file. The message names the node, argument or line at fault."""


class Unsatisfiable(nx.NetworkXUnfeasible):  # type: ignore[misc]
    """A solution was asked of a formula that has none."""


class FormulaWarning(UserWarning):
    """A file was read or written, but something in it deserves a look."""


@contextmanager
def reporting_warnings(report: Callable[[str], None]) -> Iterator[None]:
    """Hand this thread's warnings to `report` within a block. The global filters are untouched."""
    token = _report.set(report)
    try:
        yield
    finally:
        _report.reset(token)


def warn(message: str) -> None:
    """Issue a `FormulaWarning` that points at the caller's code, not at ours."""
    if (report := _report.get()) is not None:
        report(message)
        return
    frame: FrameType | None = sys._getframe()
    level = 1
    while frame is not None and frame.f_code.co_filename.startswith(_PACKAGE):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, FormulaWarning, stacklevel=level)
