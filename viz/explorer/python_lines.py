"""The Python from which "Copy as Python" puts the lines of a game together."""

from typing import Any

import numpy as np

from xorsat_nx.arrays import NumberedGraph
from xorsat_nx.utils.types import Node


def python_lines(graph: NumberedGraph, reading: str | None) -> dict[str, Any]:
    """The lines that make a `Decimation`, and an expression for each variable.

    `reading` is the call that reads the formula from its file, if it has one.
    """
    system = graph.system
    variables = graph.nodes[: system.n]
    if reading:
        formula = f"G = {reading}"
    elif variables == [f"x{i + 1}" for i in range(system.n)]:
        rows = [np.add(system.row(a), 1).tolist() for a in range(system.m)]
        formula = f"G = xs.from_clauses({rows}, {system.rhs.tolist()}, n={system.n})"
    else:  # a name can be any object, which no text brings back
        formula = "# G is the formula of this page."
    return {
        "start": f"import xorsat_nx as xs\n\n{formula}\nstate = xs.Decimation(G)",
        "variables": list(map(_expression, variables, range(system.n))),
    }


def _expression(variable: Node, index: int) -> str:
    return repr(variable) if type(variable) in (str, int) else f"xs.variables(G)[{index}]"
