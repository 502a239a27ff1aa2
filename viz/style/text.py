"""Names and equations as text."""

import re
from collections.abc import Iterable
from decimal import Decimal

import numpy as np

from xorsat_nx.arrays import System
from xorsat_nx.model.equations import equation
from xorsat_nx.utils.types import Bits, Mask, Node
from xorsat_nx.utils.wording import plain_name

ALGORITHMS = {
    "ucp": "Unit Clause Propagation",
    "bpgd": "BP Guided Decimation",
    "decimation": "Decimation process",
}
_LONGEST_NAME = 14  # characters on a marker
_LONGEST_VALUE = 24  # characters in a legend
_MOST_TERMS = 8  # in an equation


def marker_labels(nodes: Iterable[Node], wrap: bool = False) -> list[str]:
    """The names, with long ones cut in the middle unless two names would then look alike.

    With `wrap`, a long name first breaks into two lines.
    """
    names = list(map(plain_name, nodes))
    names = list(map(_in_two_lines, names)) if wrap else names
    cut = ["\n".join(map(_shortened, name.split("\n"))) for name in names]
    return cut if len(set(cut)) == len(set(names)) else names


def _in_two_lines(name: str) -> str:
    """Break a long name near its middle, after a sign that parts two words if there is one."""
    if len(name) <= _LONGEST_NAME or name.startswith("("):
        return name
    middle = len(name) // 2
    breaks = [found.end() for found in re.finditer(r"[-_ ,./](?=\w)", name)]
    fitting = [at for at in breaks if max(at, len(name) - at) <= _LONGEST_NAME]
    at = min(fitting or [middle], key=lambda at: abs(at - middle))
    return f"{name[:at].rstrip()}\n{name[at:]}"


def _shortened(name: str) -> str:
    if len(name) > _LONGEST_NAME and name.startswith("("):  # a tuple reads well without its spaces
        name = name.replace(", ", ",")
    if len(name) <= _LONGEST_NAME:
        return name
    return f"{name[:8]}…{name[-5:]}"  # _LONGEST_NAME characters in all


def value_text(value: object) -> str:
    """A user's value, short enough for a legend."""
    if isinstance(value, float | np.floating):
        return f"{value + 0.0:g}"  # the sum turns -0.0 into 0.0
    if isinstance(value, int) and abs(value) >= 10**_LONGEST_VALUE:
        return f"{Decimal(value):.6g}"
    text = plain_name(str(value)) or repr(value)
    return text if len(text) <= _LONGEST_VALUE else f"{text[: _LONGEST_VALUE - 1]}…"


def variable_name(system: System, x: int) -> str:
    """The name of the variable with index x."""
    return plain_name(system.variable_names[x])


def clause_name(system: System, a: int) -> str:
    """The name of the clause with index a."""
    return plain_name(system.clause_names[a])


def listing(names: Iterable[str], most: int = 4) -> str:
    """For example "x1, x2 and x3", or "x1, x2, x3 and 9 more"."""
    *others, last = _at_most(most, list(names)) or [""]
    return f"{', '.join(others)} and {last}" if others else last


def _at_most(most: int, names: list[str]) -> list[str]:
    if len(names) <= most:
        return names
    shown = most - 1
    return [*names[:shown], f"{len(names) - shown:,} more"]


def short_equation(terms: Iterable[str], value: int) -> str:
    """For example "x1 ⊕ x2 = 1". A long sum is cut short, and says how many terms it leaves out."""
    return equation(_at_most(_MOST_TERMS, list(terms)), value)


def clause_text(system: System, a: int) -> str:
    """For example "a3 (x1 ⊕ x2 = 1)"."""
    names = [variable_name(system, x) for x in system.row(a).tolist()]
    return f"{clause_name(system, a)} ({short_equation(names, system.rhs[a])})"


def reduced_side(system: System, a: int, known: Mask, values: Bits) -> int:
    """The right-hand side of a clause, once its signs and the `known` variables are moved there."""
    row = system.row(a)
    return (int(system.rhs[a]) + int(np.count_nonzero(values[row[known[row]]]))) % 2


def reduced_equation(system: System, a: int, known: Mask, values: Bits) -> str:
    """A clause with its signs and the `known` variables moved to the right-hand side."""
    left = [variable_name(system, x) for x in system.row(a).tolist() if not known[x]]
    return short_equation(left, reduced_side(system, a, known, values))
