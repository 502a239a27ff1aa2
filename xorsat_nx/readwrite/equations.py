"""Equations as people type them and as the library prints them: `x + y = 1`."""

from __future__ import annotations

import json
import re
from collections.abc import Iterable
from dataclasses import replace
from typing import IO, NamedTuple

import networkx as nx
import numpy as np

from ..model.convert import system_from_clauses, system_to_graph
from ..model.equations import BARE_NAME, PRODUCT_WORD, equations_of, quoted_name
from ..model.sparse_formula import Names, System
from ..utils import validation
from ..utils.capacity import require_memory
from ..utils.errors import FormulaError
from ..utils.wording import brief
from .graphs import check_names_as_text

_QUOTED = r'"(?:[^"\\\x00-\x1f]|\\["\\bfnrt]|\\u[0-9a-f]{4})*+"'
_NAME = re.compile(rf"{_QUOTED}|\b{BARE_NAME.pattern}")
_STATEMENT = re.compile(rf"#.*|((?:{_QUOTED}|[^;#])++)")
_LABELLED = re.compile(r'\s*+(?:([^:="]*[^:="\s])\s*:(?!=))?\s*(.*)')
_MODULUS = re.compile(r"\(?\bmod(?:ulo)?\s*(\d+)\s*\)?$", re.IGNORECASE)
_TERM = re.compile(
    rf"\s*(?:(?P<bit>(?i:[01]|true|false)\b)|(?P<negation>[¬~!]?)\s*(?P<name>{_NAME.pattern}))"
    r"\s*(?P<operator>[+⊕^≡]|==?|(?i:xor)\b|$)"
)
_PRODUCT = re.compile(rf"[*·×∧&]|^\w\d*\s+\w\d*$|\b{PRODUCT_WORD}")
_MEMORY_PER_CHARACTER = 90  # at the peak, if every name is one letter


class _Equation(NamedTuple):
    line: int
    label: str  # empty if there is none
    literals: list[tuple[str, int]]  # each name, with the sign -1 if it is negated
    parity: int


def from_equations(equations: str | Iterable[str]) -> nx.Graph:
    """Build a formula from equations over GF(2), keeping the names of their variables.

    Parameters
    ----------
    equations : str or iterable of str
        The equations, separated by line ends or semicolons, or the list that `equations` gives.
        Terms are names, 0 and 1, on either side of ``=``. They are joined by ``+``, ``⊕``, ``^``
        or ``xor``, and ``¬``, ``~`` or ``!`` negates a name. A name that is not one word stands
        in double quotes. A label, as in ``first: x + y = 1``, names the clause, and ``#`` begins
        a comment. An opening line ``variables: x y z`` gives the order of the variables, and
        keeps those that are in no equation.

    Returns
    -------
    networkx.Graph
        The formula. Unless the variables are listed, they are sorted by name, with x2 before x10.
        Clauses without a label are ``"a1"``, ``"a2"``, ...

    Raises
    ------
    FormulaError
        If a line is no linear equation mod 2. LaTeX is not read. A name such as ``xy`` beside ``x``
        and ``y`` is taken for a product, unless the variables are listed.

    See Also
    --------
    equations : Write a formula as equations.
    read_formula : Read equations from a file.

    Examples
    --------
    >>> G = xs.from_equations("x + y = 1; y + z = 0; z = 1")
    >>> xs.solve(G)
    {'x': 0, 'y': 1, 'z': 1}
    >>> xs.equations(xs.from_equations("rain xor ¬sun = wet + 1"))
    ['rain ⊕ sun ⊕ wet = 0']
    """
    lines = [equations] if isinstance(equations, str) else validation.items(equations, "equations")
    if not all(isinstance(line, str) for line in lines):
        raise FormulaError(f"equations must be text, not {brief(lines)}")
    return system_to_graph(read("\n".join(lines)))


def read(text: str) -> System:
    require_memory(_MEMORY_PER_CHARACTER * len(text), "reading equations", "use DIMACS")
    listed: list[str] | None = None
    equations: list[_Equation] = []
    for line, content in enumerate(text.splitlines(), start=1):
        for labelled in filter(str.strip, _STATEMENT.findall(content)):
            label, statement = _LABELLED.findall(labelled)[0]
            if label.lower() == "variables" and listed is None and not equations:
                if _NAME.sub("", statement).replace(",", "").strip():
                    raise FormulaError(f"line {line}: expected names, found {brief(statement)}")
                listed = [_unquoted(name[0]) for name in _NAME.finditer(statement)]
            else:
                equations.append(_Equation(line, label, *_parse(statement.rstrip(",. \t"), line)))
    system = _system(equations, _variables(equations, listed))
    if system.m < 2 or equations[-1].label != "sum":
        return system
    # The list of a proof ends in the sum of its equations, which is no further clause.
    if (np.bincount(system.indices) % 2).any() or system.rhs.sum() % 2:
        raise FormulaError(
            f"line {equations[-1].line}: this is not the sum of the equations above it; "
            "remove it, or give it another label if it is a clause"
        )
    return system.restrict(np.ones(system.n, bool), np.arange(system.m) < system.m - 1)


def _parse(statement: str, line: int) -> tuple[list[tuple[str, int]], int]:
    """The literals of both sides, and the sum of the constants."""
    if modulus := _MODULUS.search(statement):
        if modulus[1] != "2":
            raise FormulaError(f"line {line}: the equation is mod {modulus[1]}; only mod 2 is read")
        statement = statement[: modulus.start()]
    literals, parity, sides, position = [], 0, 1, 0
    while term := _TERM.match(statement, position):
        if term["name"]:
            literals.append((_unquoted(term["name"]), -1 if term["negation"] else 1))
        else:
            parity ^= term["bit"].lower() in ("1", "true")
        if not term["operator"]:
            if sides != 2:
                raise FormulaError(f"line {line}: {brief(statement)} must have exactly one '='")
            return literals, parity
        sides += term["operator"] in ("=", "==", "≡")
        position = term.end()
    raise FormulaError(f"line {line}: {_fault(statement[position:].strip())}")


def _fault(rest: str) -> str:
    """What is wrong with an equation that cannot be read from `rest` on."""
    if "\\" in rest or "_{" in rest:
        return "LaTeX is not read; write the equation as x1 + x2 = 1"
    term = re.split("[+⊕^=]", rest)[0].strip()
    if _PRODUCT.search(term):
        return (
            f"{brief(term)} is a product, and only linear equations are read; "
            "if it is one name, put it in double quotes"
        )
    found = brief(term or rest) if rest else "nothing"
    return f"expected a name, 0 or 1, found {found}; write equations as in 'x + y = 1; y + z = 0'"


def _unquoted(name: str) -> str:
    return str(json.loads(name)) if name.startswith('"') else name


def _variables(equations: list[_Equation], listed: list[str] | None) -> list[str]:
    """Those that are listed, or else all names in the equations, with x2 before x10."""
    line_of = {name: each.line for each in reversed(equations) for name, _ in each.literals}
    if listed is not None:
        if missing := line_of.keys() - set(listed):
            name = min(missing)
            raise FormulaError(f"line {line_of[name]}: {name} is not among the variables")
        return listed
    for name, line in line_of.items():
        factors = re.findall(r"\D[_\d]*", name)
        if len(factors) > 1 and line_of.keys() >= set(factors):  # such as xy beside x and y
            raise FormulaError(
                f"line {line}: {name!r} is a product, and only linear equations are read; "
                "if it is one name, list all names in a first line 'variables: ...'"
            )
    return sorted(line_of, key=lambda name: re.sub(r"\d+", lambda n: n[0].zfill(20), name))


def _system(equations: list[_Equation], variables: list[str]) -> System:
    number_of = {name: number for number, name in enumerate(dict.fromkeys(variables), start=1)}
    clauses = [[sign * number_of[name] for name, sign in each.literals] for each in equations]
    system = system_from_clauses(clauses, [each.parity for each in equations], len(number_of))
    clause_names = Names("a", [*_clause_names(equations, set(variables))])
    return replace(system, variable_names=Names("x", [*number_of]), clause_names=clause_names)


def _clause_names(equations: list[_Equation], taken: set[str]) -> list[str]:
    """The labels, or a1, a2, ... If a variable has one of those names, a_1, a_2, ..."""
    for equation in equations:
        if equation.label and equation.label in taken:
            raise FormulaError(f"line {equation.line}: the name {equation.label!r} is used twice")
        taken.add(equation.label)
    numbered, prefix = list(enumerate(equations, start=1)), "a"
    while any(f"{prefix}{number}" in taken for number, each in numbered if not each.label):
        prefix += "_"
    return [each.label or f"{prefix}{number}" for number, each in numbered]


def write(system: System, stream: IO[bytes]) -> None:
    """The list of variables keeps their order, and those that are in no clause."""
    names = [system.variable_names[x] for x in range(system.n)]
    check_names_as_text(names, "a file of equations")
    listed = " ".join(["variables:", *map(quoted_name, names)])
    for line in (listed, *equations_of(system, range(system.m), "ascii")):
        stream.write(f"{line}\n".encode())
