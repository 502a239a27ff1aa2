"""The errors and warnings that the library raises."""

import sys
import warnings
from pathlib import Path
from types import FrameType

import networkx as nx

_PACKAGE = str(Path(__file__).parent.parent)


class FormulaError(nx.NetworkXError, ValueError):  # type: ignore[misc]
    """A bad graph, argument or file. The message names the node, argument or line at fault."""


class Unsatisfiable(nx.NetworkXUnfeasible):  # type: ignore[misc]
    """A solution was asked of a formula that has none."""


class FormulaWarning(UserWarning):
    """A file was read or written, but something in it deserves a look."""


def warn(message: str) -> None:
    """Issue a `FormulaWarning` that points at the caller's code, not at ours."""
    frame: FrameType | None = sys._getframe()
    level = 1
    while frame is not None and frame.f_code.co_filename.startswith(_PACKAGE):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, FormulaWarning, stacklevel=level)
