"""Refusing a formula that could be read, but is too large for the work that follows.

A short file can declare millions of variables, and each of them takes memory in every algorithm.
"""

from typing import NamedTuple

from .. import SparseFormula
from ..model.sparse_formula import unwrap
from ..utils.capacity import require_memory
from ..utils.wording import size_text

_ISOLATED_PER_LITERAL = 10


class Work(NamedTuple):
    """A task, and the least that it takes in bytes, so that nothing which fits is refused."""

    name: str
    per_variable: int
    per_literal: int
    per_clause: int = 0


PICTURE = Work("drawing", 12, 4)
MESSAGES = Work("message passing", 30, 12, 16)
RUN = Work("a run", 20, 8)
PROOF = Work("a proof", 45, 4)
ALGEBRA = Work("exact algebra", 110, 4, 45)
PAGE = Work("the explorer", 110, 4)


def require_room(F: SparseFormula, work: Work, advice: str = "use a larger machine") -> None:
    n = F.n_variables
    literals = len(unwrap(F).indices)
    if n > _ISOLATED_PER_LITERAL * literals:
        advice = "most variables are in no clause, so check the file's header and largest index"
    size = size_text(n, F.n_clauses, " and ")
    needed = work.per_variable * n + work.per_clause * F.n_clauses + work.per_literal * literals
    require_memory(needed, f"{work.name} on {size}", advice)
