"""A formula as a sparse linear system."""

from __future__ import annotations

import re
from dataclasses import dataclass, fields, replace
from typing import Any

import networkx as nx
import numpy as np
import scipy.sparse as sp

from ..utils import validation
from ..utils.capacity import check_size
from ..utils.compressed_rows import (
    entries_of_rows,
    pointers,
    row_of_entries,
    row_parities,
    row_sums,
)
from ..utils.docstrings import documented
from ..utils.errors import FormulaError
from ..utils.types import Array, Bits, Indices, Mask, MatrixLike, Node
from ..utils.wording import size_text
from .matrices import binary_pattern

MATRIX_PARAMETERS = {
    "matrix": """A : array_like or scipy sparse array or matrix
    The matrix, with a row for each clause and a column for each variable. An entry other than 0
    or 1 is refused, and never reduced mod 2.
b : array_like, optional
    The right-hand side, one bit for each clause, as a sequence or a column. The default is 0."""
}


@dataclass(frozen=True, eq=False)
class Names:
    """The names of a formula's variables, or of its clauses, at no cost until one is asked for."""

    prefix: str
    labels: list[Node] | None = None  # a graph's own labels, by original index
    original: Indices | None = None  # None while nothing has been cut out

    def __getitem__(self, index: int) -> Node:
        at = index if self.original is None else int(self.original[index])
        return f"{self.prefix}{at + 1}" if self.labels is None else self.labels[at]

    def find(self, name: Node, count: int) -> int | None:
        """The index that has this name, if one of the `count` indices does."""
        original = None
        if self.labels is not None:
            original = self.labels.index(name) if name in self.labels else None
        elif number := re.fullmatch(f"{self.prefix}([1-9][0-9]*)", str(name)):
            original = int(number[1]) - 1
        found = np.flatnonzero(self.indices(count) == original)
        return int(found[0]) if found.size else None

    def indices(self, count: int) -> Indices:
        return np.arange(count) if self.original is None else self.original.copy()

    def select(self, kept: Indices) -> Names:
        return replace(self, original=kept if self.original is None else self.original[kept])


@dataclass(frozen=True, eq=False)
class System:
    """The checked arrays behind a `SparseFormula`: all that a kernel ever sees of one."""

    n: int
    indptr: Indices  # int32
    indices: Indices  # int32, increasing within each row
    rhs: Bits
    negated: Bits | None = None  # the literals' signs, kept for writing and drawing
    variable_names: Names = Names("x")
    clause_names: Names = Names("a")
    projected: bool = False  # its file asks for counts on some of the variables only

    def __post_init__(self) -> None:
        for array in (self.indptr, self.indices, self.rhs):
            # A view could be made writable again, or written through its base.
            for owner in (array, array.base):
                if isinstance(owner, np.ndarray):
                    owner.flags.writeable = False

    def __reduce__(self) -> tuple[Any, ...]:
        # Loading must call the constructor, which makes the arrays read-only again.
        return System, tuple(getattr(self, field.name) for field in fields(self))

    @property
    def m(self) -> int:
        return len(self.rhs)

    def row(self, clause: int) -> Indices:
        return self.indices[self.indptr[clause] : self.indptr[clause + 1]]

    def signs(self) -> Bits:
        return np.zeros(len(self.indices), np.uint8) if self.negated is None else self.negated

    def matrix(self) -> sp.csr_array:
        ones = np.ones(len(self.indices), np.uint8)
        matrix = sp.csr_array((ones, self.indices[:], self.indptr[:]), shape=(self.m, self.n))
        matrix.has_canonical_format = True
        return matrix

    def violated(self, values: Array) -> Mask:
        mask: Mask = row_parities(self.indptr, values[self.indices]) != self.rhs
        return mask

    def substitute(self, assigned: Mask, values: Array) -> System:
        """Replace the variables in the mask `assigned` by their entries in `values`."""
        rhs = self.rhs ^ row_parities(self.indptr, (values * assigned)[self.indices])
        stays = (row_sums(self.indptr, ~assigned[self.indices]) > 0) | (rhs == 1)
        rest = replace(self, rhs=rhs).restrict(~assigned, stays)
        return replace(rest, projected=self.projected)

    def restrict(self, variables: Mask, clauses: Mask) -> System:
        """The submatrix on two boolean masks. Dropped variables count as 0."""
        kept = variables.take(self.indices) & np.repeat(clauses, np.diff(self.indptr))
        renumbered = np.cumsum(variables, dtype=np.int32) - 1
        return System(
            int(np.count_nonzero(variables)),
            pointers(row_sums(self.indptr, kept)[clauses]),
            renumbered.take(self.indices.compress(kept)),
            self.rhs[clauses],
            None if self.negated is None else self.negated.compress(kept),
            self.variable_names.select(np.flatnonzero(variables)),
            self.clause_names.select(np.flatnonzero(clauses)),
        )

    def variables_of(self, clauses: Indices) -> Mask:
        """The variables that the clauses with these indices hold."""
        held = np.zeros(self.n, bool)
        held[self.indices[entries_of_rows(self.indptr, clauses)]] = True
        return held

    def piece(self, clauses: Indices) -> System:
        """The clauses with these indices, and the variables that they hold."""
        return self.restrict(self.variables_of(clauses), np.isin(np.arange(self.m), clauses))


@documented(MATRIX_PARAMETERS)
class SparseFormula:
    """The system ``A σ = b`` over GF(2), as the functions of `xorsat_nx.sparse` take it.

    Those functions take no bare matrix, so a matrix is wrapped in this class first. A formula
    never changes: it copies its input, and its arrays are read-only.

    Parameters
    ----------
    {matrix}

    See Also
    --------
    to_sparse : Turn a graph into a `SparseFormula`.
    from_sparse : Turn a `SparseFormula` into a graph.

    Examples
    --------
    >>> F = xs.SparseFormula([[1, 1, 0], [0, 1, 1]], [1, 0])
    >>> F
    SparseFormula(3 variables, 2 clauses)
    >>> F.matrix.indices.tolist(), F.rhs.tolist()
    ([0, 1, 1, 2], [1, 0])
    """

    __slots__ = ("_system",)
    _system: System

    def __init__(self, A: MatrixLike, b: MatrixLike | None = None) -> None:
        if isinstance(A, nx.Graph):
            raise FormulaError("A must be a matrix; for a graph use xs.to_sparse")
        indptr, indices, n = binary_pattern(A)
        m = len(indptr) - 1
        rhs = np.zeros(m, np.uint8) if b is None else validation.bits(b, "b", m)
        self._system = System(n, indptr, indices, rhs)

    @property
    def matrix(self) -> sp.csr_array:
        """The check matrix, as a canonical ``csr_array`` of uint8."""
        return self._system.matrix()

    @property
    def rhs(self) -> Bits:
        """The right-hand side of each clause, as uint8."""
        return self._system.rhs.view()

    @property
    def n_variables(self) -> int:
        """The number of variables, which are the columns."""
        return self._system.n

    @property
    def n_clauses(self) -> int:
        """The number of clauses, which are the rows."""
        return self._system.m

    @property
    def original_variables(self) -> Indices:
        """For each column, its index before any substitution or peeling."""
        return self._system.variable_names.indices(self.n_variables)

    @property
    def original_clauses(self) -> Indices:
        """For each row, its index before any substitution or peeling."""
        return self._system.clause_names.indices(self.n_clauses)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, SparseFormula):
            return NotImplemented
        ours, theirs = self._system, other._system
        return ours.n == theirs.n and all(
            np.array_equal(getattr(ours, name), getattr(theirs, name))
            for name in ("indptr", "indices", "rhs")
        )

    def __repr__(self) -> str:
        return f"SparseFormula({size_text(self.n_variables, self.n_clauses)})"


def wrap(system: System) -> SparseFormula:
    """A formula around arrays that the library itself has built."""
    formula = object.__new__(SparseFormula)
    formula._system = system
    return formula


def unwrap(formula: SparseFormula) -> System:
    return formula._system


def system_from_literals(n: int, indptr: Indices, literals: Indices, parities: Bits) -> System:
    """Clauses of signed 1-based literals, all within 1..n. A repeated variable cancels."""
    m = len(parities)
    check_size(n, m, len(literals))
    negative = literals < 0
    rhs = (parities ^ row_parities(indptr, negative)).astype(np.uint8)
    # A key is ``clause << 32 | variable << 1 | sign``, so sorting brings repeats together.
    keys = row_of_entries(indptr).astype(np.int64) << 32
    keys |= (np.abs(literals) - 1) << 1
    keys |= negative
    keys.sort()
    differs = (keys[1:] ^ keys[:-1]) > 1  # in more than the sign
    if not differs.all():
        starts = np.flatnonzero(np.append(True, differs))
        occurrences = np.diff(starts, append=len(keys))
        keys = keys[starts[occurrences % 2 == 1]]
        indptr = pointers(np.bincount(keys >> 32, minlength=m))
    low = keys.astype(np.int32)
    return System(n, indptr.astype(np.int32), low >> 1, rhs, (low & 1).astype(np.uint8))
