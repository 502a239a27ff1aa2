"""Clauses as equations. Every equation in a picture or a command's output is written here."""

from __future__ import annotations

import json
import re
from collections.abc import Iterable

import networkx as nx

from ..utils.docstrings import documented
from ..utils.types import Node
from ..utils.validation import one_of
from ..utils.wording import plain_name
from .convert import as_system
from .graph import CLAUSE
from .guards import takes_graph
from .numbering import numbered
from .sparse_formula import System

EQUATION_PARAMETERS = {
    "style": r"""style : {"unicode", "ascii", "latex"}
    Whether to write ``x1 ⊕ x4 = 1``, ``x1 + x4 = 1`` or ``x_{1} \oplus x_{4} = 1``. In LaTeX, a
    name that is more than a letter with a number is set as text. In the other styles, a name
    that is not one word, such as a number or a tuple, stands in double quotes."""
}
# A word that is a product whatever the other names are, such as x1x2, x_1x_2, x₁x₂x₃ or x².
PRODUCT_WORD = r"(?:(?P<letter>[^\W\d_])(?:[_\d₀-₉]++(?P=letter))++[_\d₀-₉]++\b|\w*[²³])"
# A name that needs no quotes, such as x1, rain, s_2, x' or x[0].
BARE_NAME = re.compile(rf"(?!(?i:xor|mod|true|false)\b|{PRODUCT_WORD})[^\W\d]\w*+(?:'|\[\d+\])*+")
_PLUS = {"unicode": " ⊕ ", "ascii": " + ", "latex": r" \oplus "}
LATEX_ESCAPES = str.maketrans(
    {sign: "\\" + sign for sign in "#$%&_{}"}
    | {
        "\\": r"\textbackslash{}",
        "^": r"\textasciicircum{}",
        "~": r"\textasciitilde{}",
        "<": r"\textless{}",
        ">": r"\textgreater{}",
        "|": r"\textbar{}",
    }
)


@takes_graph
@documented(EQUATION_PARAMETERS)
def equations(
    G: nx.Graph, clauses: Iterable[Node] | None = None, *, style: str = "unicode"
) -> list[str]:
    r"""Write clauses as equations, with their negations folded into the right-hand side.

    Parameters
    ----------
    {G}
    clauses : iterable of nodes, optional
        The clauses to write, such as those of a certificate. The default is all of them.
    {style}

    Returns
    -------
    list of str
        One equation for each clause. A variable that is in none of the clauses does not appear.

    See Also
    --------
    from_equations : Build a formula from equations.
    unsat_certificate : Find the clauses whose equations sum to 0 = 1.
    xorsat_viz.draw : Draw the same system as a graph.

    Examples
    --------
    >>> G = xs.from_clauses([[1, -4], [2]])
    >>> xs.equations(G)
    ['x1 ⊕ x4 = 0', 'x2 = 1']
    >>> print(*xs.equations(G, ["a1"], style="latex"))
    x_{1} \oplus x_{4} = 0
    """
    system = as_system(G)
    rows = range(system.m) if clauses is None else numbered(G, clauses, CLAUSE, "clauses")
    return equations_of(system, rows, style)


def equations_of(system: System, rows: Iterable[int], style: str) -> list[str]:
    one_of(style, "style", _PLUS)
    names = system.variable_names
    written = str if style == "latex" else quoted_name
    return [
        equation([written(names[x]) for x in system.row(a).tolist()], system.rhs[a], style)
        for a in rows
    ]


def quoted_name(node: Node) -> str:
    """The name, in quotes if it could pass for something else, as the variable 1 for a constant."""
    name = str(node)
    return (
        name if BARE_NAME.fullmatch(name) else json.dumps(name, ensure_ascii=not name.isprintable())
    )


def equation(terms: Iterable[Node], value: int, style: str = "unicode") -> str:
    """For example "x1 ⊕ x2 = 1", or "0 = 1" without terms."""
    names = map(_latex_name if style == "latex" else plain_name, terms)
    return f"{_PLUS[style].join(names) or 0} = {value}"


def _latex_name(node: Node) -> str:
    name = plain_name(node)
    if parts := re.fullmatch(r"([A-Za-z])([0-9]*)", name):
        letter, number = parts.groups()
        return f"{letter}_{{{number}}}" if number else letter
    return rf"\text{{{name.translate(LATEX_ESCAPES)}}}"
