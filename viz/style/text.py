"""Names and equations as text."""

from collections.abc import Iterable

import numpy as np

from xorsat_nx.arrays import System
from xorsat_nx.utils.types import Array, Node

ALGORITHMS = {
    "ucp": "Unit Clause Propagation",
    "bpgd": "BP Guided Decimation",
    "decimation": "Decimation process",
}
_LONGEST_NAME, _MOST_TERMS = 14, 8


def plain_name(node: Node) -> str:
    return "".join(c if c.isprintable() else " " for c in str(node))


def marker_labels(nodes: Iterable[Node]) -> list[str]:
    """The names, with long ones cut in the middle if that keeps them apart."""
    names = list(map(plain_name, nodes))
    cut = [name if len(name) <= _LONGEST_NAME else f"{name[:8]}…{name[-5:]}" for name in names]
    return cut if len(set(cut)) == len(set(names)) else names


def variable_name(system: System, x: int) -> str:
    return plain_name(system.variable_names[x])


def clause_name(system: System, a: int) -> str:
    return plain_name(system.clause_names[a])


def listing(names: Iterable[str], most: int = 4) -> str:
    *others, last = _at_most(most, list(names)) or [""]
    return f"{', '.join(others)} and {last}" if others else last


def _at_most(most: int, names: list[str]) -> list[str]:
    return names if len(names) <= most else [*names[: most - 1], f"{len(names) - most + 1:,} more"]


def equation(terms: Iterable[str], value: int) -> str:
    return f"{' ⊕ '.join(_at_most(_MOST_TERMS, list(terms))) or 0} = {value}"


def original_equation(system: System, a: int) -> str:
    """A clause as it was given, with its signs."""
    signs = system.signs()[system.indptr[a] : system.indptr[a + 1]].tolist()
    members = zip(system.row(a).tolist(), signs, strict=True)
    literals = ["¬" * sign + variable_name(system, x) for x, sign in members]
    return equation(literals, (int(system.rhs[a]) + sum(signs)) % 2)


def reduced_side(system: System, a: int, known: Array, values: Array) -> int:
    row = system.row(a)
    return (int(system.rhs[a]) + int(np.count_nonzero(values[row[known[row]]]))) % 2


def reduced_equation(system: System, a: int, known: Array, values: Array) -> str:
    """A clause with its signs and the `known` variables moved to the right-hand side."""
    left = [variable_name(system, x) for x in system.row(a).tolist() if not known[x]]
    return equation(left, reduced_side(system, a, known, values))
