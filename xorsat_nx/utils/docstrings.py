"""Descriptions of parameters that many functions share, each written once."""

import re
import textwrap
from collections.abc import Callable, Mapping
from typing import TypeVar

Documented = TypeVar("Documented", bound=Callable[..., object])

PARAMETERS = {
    "G": """G : networkx.Graph
    The formula, as a factor graph.""",
    "F": """F : SparseFormula
    The formula.""",
    "formula": """G : networkx.Graph or SparseFormula
    The formula.""",
    "seed": """seed : int or numpy.random.Generator, optional
    The source of randomness: anything that `numpy.random.default_rng` takes. The same seed makes
    the same random draws in the graph API and in the sparse API.""",
    "order": """order : str or sequence of nodes, optional
    The order of the visits: every variable once, or the name of a rule of `decimation_order`,
    which then draws on `seed`. The default is the order of `variables`.""",
    "sparse_order": """order : str or sequence of int, optional
    The order of the visits: the index of every variable once, or the name of a rule of
    `decimation_order`, which then draws on `seed`. The default is 0, 1, 2, ...""",
    "coins": """coins : sequence of n bits, optional
    The coins, in place of `seed`. The t-th variable takes the t-th coin if its step is free.""",
    "rounds": """rounds : int, optional
    How many synchronous rounds to run. By default they run until no message changes.""",
    "ax": """ax : matplotlib.axes.Axes, optional
    The axes to draw on. By default a new figure is made.""",
}


def documented(own: Mapping[str, str] | None = None) -> Callable[[Documented], Documented]:
    """Replace each docstring line of the form ``{name}`` by that entry of `own` or PARAMETERS."""
    table = {**PARAMETERS, **(own or {})}

    def entry(line: re.Match[str]) -> str:
        indent, name = line.groups()
        return textwrap.indent(table[name], indent)

    def fill(function: Documented) -> Documented:
        if function.__doc__:  # python -OO drops docstrings
            function.__doc__ = re.sub(
                r"^( *)\{([A-Za-z]\w*)\}$", entry, function.__doc__, flags=re.M
            )
        return function

    return fill
