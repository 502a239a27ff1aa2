"""Equations as people type them and as the library prints them: `x + y = 1`."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable
from dataclasses import replace
from typing import IO

import networkx as nx
import numpy as np

from ..model.convert import system_from_clauses, system_to_graph
from ..model.equations import equations_of, quoted_name
from ..model.sparse_formula import Names, System
from ..utils import validation
from ..utils.capacity import require_memory
from ..utils.errors import FormulaError, warn
from ..utils.file_encodings import decode_text
from ..utils.wording import brief
from .equation_grammar import Equation, Parser
from .graphs import check_names_as_text
from .surroundings import Remark, check_field, split_closing

_TRUTH_WORD = re.compile(r"(?i)[tfol]|odd|even|yes|no|on|off|one|zero|high|low|wahr|falsch")
_WORD = re.compile(r"\w+")
_MODULUS = re.compile(r"\((?![12]\))\d+\)")
_PLAIN_DIGITS = str.maketrans("₀₁₂₃₄₅₆₇₈₉", "0123456789")
_NO_DECORATION = str.maketrans("", "", "_ [](),'")
_SORTED_DIGITS = 20  # numbers in names are padded to this length, so that they sort as text
_MEMORY_PER_CHARACTER = 90  # at the peak, if every name is one letter
_LIST_THEM = "list all names in a first line 'variables: ...'"


def from_equations(equations: str | Iterable[str]) -> nx.Graph:
    """Build a formula from equations over GF(2), keeping the names of their variables.

    Parameters
    ----------
    equations : str or iterable of str
        The equations, separated by line ends, commas or semicolons, or the list that `equations`
        gives. Terms are names, 0 and 1, on either side of ``=`` or ``!=``. They are joined by
        ``+``, ``-``, ``⊕``, ``^`` or ``xor``, and ``¬``, ``~``, ``!`` or ``not`` negates one.
        Parentheses, coefficients as in ``1*x``, ``mod 2``, numbered or wrapped lines and a title
        are read too. A name that is not one word stands in double quotes. A label, as in
        ``first: x + y = 1``, names the clause, and ``#``, ``%`` or ``//`` begins a comment. An
        opening line ``variables: x y z`` gives the order of the variables, and keeps those that
        are in no equation.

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

    Warns
    -----
    FormulaWarning
        If two names look alike, as ``x1`` and ``X_1`` do, or if a name may be meant as a value, as
        in ``x + y = T``. Listing the variables settles both.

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
    return system_to_graph(read("\n".join(lines).encode(errors="backslashreplace")))


def read(data: bytes) -> System:
    text, closing = map(decode_text, split_closing(data))
    require_memory(_MEMORY_PER_CHARACTER * len(text), "reading equations", "use DIMACS")
    parser = Parser(text)
    parser.titles.update(enumerate(closing.splitlines(), start=len(text.splitlines())))
    _check_skipped(parser)
    equations = parser.equations
    system = _system(equations, _variables(equations, parser.listed))
    if system.m < 2 or equations[-1].label != "sum":
        return system
    # The list of a proof ends in the sum of its equations, which is no further clause.
    if (np.bincount(system.indices) % 2).any() or system.rhs.sum() % 2:
        raise FormulaError(
            f"line {equations[-1].line}: this is not the sum of the equations above it; "
            "remove it, or give it another label if it is a clause"
        )
    return system.restrict(np.ones(system.n, bool), np.arange(system.m) < system.m - 1)


def _check_skipped(parser: Parser) -> None:
    """Titles, comments and asides in parentheses do not count, so they must not say anything."""
    names = {name for each in parser.equations for name, _ in each.literals}
    # Numbers of equations differ, but the same (3) after each is a way to write "mod 3".
    are_alike = len({aside for _, aside in parser.asides}) == 1
    for line, aside in parser.asides:
        if names.intersection(_WORD.findall(aside)) or (are_alike and _MODULUS.match(aside)):
            raise FormulaError(
                f"line {line}: {brief(aside)} may be part of the equation; if it is not, "
                "remove it, or move it into a comment after #"
            )
    for line, title in parser.titles.items():
        if not parser.equations:
            raise FormulaError(f"line {line}: expected an equation, found {brief(title)}")
        if names.intersection(_WORD.findall(title)) and not title.rstrip().endswith((":", "?")):
            warn(
                f"line {line}: {brief(title)} names a variable, but is skipped; "
                "write it as an equation, or begin it with #"
            )
    check_field(
        Remark(line, text.lstrip("#%/").lower().encode(errors="replace"), is_comment=True)
        for line, text in (*parser.titles.items(), *parser.comments.items(), *parser.asides)
    )
    if parser.doubts:
        warn(parser.doubts[0])


def _variables(equations: list[Equation], listed: list[str] | None) -> list[str]:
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
                f"if it is one name, {_LIST_THEM}"
            )
    keys = {name: _sorting_key(name) for name in line_of}
    variables = sorted(keys, key=keys.__getitem__)
    first_with_look: dict[str, str] = {}
    for name in variables:
        twin = first_with_look.setdefault(keys[name].casefold().translate(_NO_DECORATION), name)
        if twin != name:
            warn(
                f"line {max(line_of[name], line_of[twin])}: {twin!r} and {name!r} are read as two "
                f"variables; spell them alike if they are one, write ~x for 'not x', or "
                f"{_LIST_THEM}"
            )
            break
    _warn_of_values_as_names(equations, line_of)
    return variables


def _sorting_key(name: str) -> str:
    plain = name.translate(_PLAIN_DIGITS)
    return re.sub(r"\d+", lambda number: number[0].zfill(_SORTED_DIGITS), plain)


def _warn_of_values_as_names(equations: list[Equation], line_of: dict[str, int]) -> None:
    """A word that only ever stands alone on the right may be meant as 0 or 1, as T or odd is."""
    alone = Counter(each.right_name for each in equations)
    uses = Counter(name for each in equations for name, _ in each.literals if name in alone)
    for name, count in uses.items():
        # In a single equation, such as "x + y = z", only a known word raises the doubt.
        if count == alone[name] and (_TRUTH_WORD.fullmatch(name) or (count > 1 and name.isalpha())):
            warn(
                f"line {line_of[name]}: {name!r} only stands alone on the right, and is read as a "
                f"variable; write 0 or 1 if it is a value, and otherwise {_LIST_THEM}"
            )
            return


def _system(equations: list[Equation], variables: list[str]) -> System:
    number_of = {name: number for number, name in enumerate(dict.fromkeys(variables), start=1)}
    clauses = [
        [sign * number_of[name] for name, sign in each.literals if sign] for each in equations
    ]
    system = system_from_clauses(clauses, [each.parity for each in equations], len(number_of))
    clause_names = Names("a", [*_clause_names(equations, set(variables))])
    return replace(system, variable_names=Names("x", [*number_of]), clause_names=clause_names)


def _clause_names(equations: list[Equation], taken: set[str]) -> list[str]:
    """The labels, or a1, a2, ... If a variable has one of those names, a_1, a_2, ..."""
    for equation in equations:
        if equation.label and equation.label in taken:
            raise FormulaError(f"line {equation.line}: the name {equation.label!r} is used twice")
        taken.add(equation.label)
    numbered = list(enumerate(equations, start=1))
    prefix = "a"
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
