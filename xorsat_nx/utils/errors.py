"""The errors and warnings that the library raises."""

import sys
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from types import FrameType

import networkx as nx

_PACKAGES = ("xorsat_nx.", "xorsat_viz.", "contextlib")  # the last runs our decorators
_report: ContextVar[Callable[[str], None] | None] = ContextVar("report", default=None)


class FormulaError(nx.NetworkXError, ValueError):  # type: ignore[misc]
    """A graph, an argument or a file is not valid.

    The message names the node, argument or line at fault. The class is both a
    ``networkx.NetworkXError`` and a ``ValueError``.

    See Also
    --------
    FormulaWarning : The input was accepted, but may not mean what was intended.

    Examples
    --------
    >>> try:
    ...     xs.from_matrix([[1, 1]], [2])
    ... except xs.FormulaError as error:
    ...     print(error)
    b[0] must be 0 or 1, not 2
    """


class Unsatisfiable(nx.NetworkXUnfeasible):  # type: ignore[misc]
    """A solution was asked of a formula that has none.

    See Also
    --------
    is_satisfiable : Tell whether there is a solution.
    unsat_certificate : Show why there is none.

    Examples
    --------
    >>> try:
    ...     xs.solve(xs.from_clauses([[1], [-1]]))
    ... except xs.Unsatisfiable:
    ...     print("no solution")
    no solution
    """


class FormulaWarning(UserWarning):
    """The input was accepted, but may not mean what was intended.

    See Also
    --------
    FormulaError : The input was refused.

    Examples
    --------
    >>> import io, warnings
    >>> with warnings.catch_warnings(record=True, action="always") as caught:
    ...     G = xs.read_formula(io.StringIO("p cnf 2 5\\nx 1 2 0\\n"))
    >>> print(caught[0].message)
    line 1: the header declares 5 clauses, but the file holds 1
    """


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
    report = _report.get()
    if report is not None:
        report(message)
        return
    frame: FrameType | None = sys._getframe()
    level = 1
    while frame is not None and frame.f_globals.get("__name__", "").startswith(_PACKAGES):
        frame = frame.f_back
        level += 1
    warnings.warn(message, FormulaWarning, stacklevel=level)
