"""Ising terms `i j k J`, as Chook writes them. The energy is the sum of J s_i s_j s_k."""

import re

import numpy as np

from ..model.sparse_formula import System, system_from_literals
from ..utils.capacity import MAX_VARIABLES
from ..utils.compressed_rows import pointers
from ..utils.errors import FormulaError
from .surroundings import without_remarks
from .tokens import line_at, tokenize_table

_TWO_TABS = re.compile(rb"\d\t\t+[-+\d]")
_TAB = re.compile(rb"(?m)^\t+\d")
_UNINDENTED = re.compile(rb"(?m)^\d")


def read(text: bytes) -> System:
    text = without_remarks(text)
    # Terms differ in length, so only the tabs show that a cell of a spreadsheet is empty.
    gap = _TWO_TABS.search(text) or (_UNINDENTED.search(text) and _TAB.search(text))
    if gap:
        raise FormulaError(f"line {line_at(text, gap.start())}: a cell is empty")
    tokens = tokenize_table(text)
    values = tokens.values
    last = tokens.line_ends - 1
    if not values.size:
        raise FormulaError("it holds no Ising term")
    lengths = tokens.widths - 1
    couplings = values[last]
    wrong = np.flatnonzero((np.abs(couplings) != 1) | (lengths == 0))
    if wrong.size:
        raise FormulaError(
            f"line {tokens.line_numbers[wrong[0]]}: an Ising term is one or more indices and "
            "then the coupling 1 or -1"
        )
    outside = (values < 0) | (values >= MAX_VARIABLES)
    outside[last] = False
    if outside.any():
        at = np.argmax(outside)
        raise FormulaError(
            f"line {tokens.line_of(at)}: the index {values[at]} is not from 0 to "
            f"{MAX_VARIABLES - 1:,}"
        )
    literals = np.delete(values, last) + 1
    # With s = (-1)^x, a term is lowest if the XOR is 0 for J = -1, and 1 for J = 1.
    parities = (couplings == 1).astype(np.uint8)
    system = system_from_literals(int(literals.max()), pointers(lengths), literals, parities)
    repeating = np.flatnonzero(np.diff(system.indptr) != lengths)
    if repeating.size:
        raise FormulaError(
            f"line {tokens.line_numbers[repeating[0]]}: the term repeats an index; "
            "write a field on the spin i as 'i J', and not as 'i i J'"
        )
    return system
