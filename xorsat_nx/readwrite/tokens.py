"""Turning text into an array of integers, a block at a time, with no Python loop over lines."""

import re
from typing import NamedTuple

import numpy as np

from ..utils.capacity import available_memory, require_memory
from ..utils.errors import FormulaError
from ..utils.types import Indices
from .streams import SHOWN_BYTES, blocks, shown

_TOO_LARGE = 10**18  # numpy reads a number beyond 64 bits as the largest or smallest that fits
_SPACES = b" \t\n\v\f"
_PUNCTUATION = bytes.maketrans(b',;"', b"   ")
_DECORATED = re.compile(rb"(?<!\S)(?:\+\d+|[-+]?\d+(?:\.\d*|(?=e))(?:e[-+]?\d\d?)?)(?!\S)")
_EMPTY_CELL = re.compile(rb"(?:^|[,;])[ \t]*+[,;][ \t]*+[-+\d]", re.MULTILINE)
# The memory at its peak, while a system is built from the tokens.
_BYTES_PER_TOKEN = 36
_BYTES_PER_LINE = 40
_UNCHECKED_BYTES = 1 << 20


class Tokens(NamedTuple):
    values: Indices
    line_ends: Indices  # for each line with tokens, the number of tokens up to its end
    line_numbers: Indices  # the numbers of those lines, from 1
    marks: dict[bytes, Indices]  # for each occurrence of a mark, the number of tokens before it

    @property
    def widths(self) -> Indices:
        """The number of tokens in each line that has some."""
        return np.diff(self.line_ends, prepend=0)

    def line_of(self, token: int | np.integer) -> int:
        place = np.searchsorted(self.line_ends, token, side="right")
        return int(self.line_numbers[min(int(place), len(self.line_numbers) - 1)])


def line_at(text: bytes, position: int) -> int:
    return text.count(b"\n", 0, position) + 1


def _word_at(text: bytes, position: int) -> str:
    before = re.split(rb"\s", text[max(position - SHOWN_BYTES // 2, 0) : position])[-1]
    return shown(before + text[position : position + SHOWN_BYTES].split()[0])


def plain_numbers(text: bytes) -> bytes:
    """The text with spaces between its cells, and with 1 for +1, 1.0 and 1.0e+00."""

    def plain(match: re.Match[bytes]) -> bytes:
        number = float(match[0])
        return b"%d" % number if number.is_integer() else match[0]

    text = text.translate(_PUNCTUATION)
    if not any(c in text for c in b".+e"):
        return text
    return b"".join(_DECORATED.sub(plain, block) for block in blocks(text))


def tokenize_table(text: bytes) -> Tokens:
    """Read integers as a program or a spreadsheet saves a table of them."""
    if gap := _EMPTY_CELL.search(text):
        raise FormulaError(f"line {line_at(text, gap.start())}: a cell is empty")
    return tokenize(plain_numbers(text))


def tokenize(text: bytes, marks: tuple[bytes, ...] = ()) -> Tokens:
    """Read whitespace-separated integers. A mark is a character that also separates them."""
    separators = _SPACES + b"".join(marks)
    if stray := text.translate(None, b"0123456789-" + separators):
        raise _not_a_number(text, text.index(stray[:1]))
    blank = bytes.maketrans(separators, b" " * len(separators))
    room = available_memory() if len(text) > _UNCHECKED_BYTES else np.inf  # asking is slow
    parts = []
    offset = count = filled_lines = 0
    line = 1
    for lines in blocks(text or b"\n"):
        block = b" " + lines + b"\n"
        spaced = block.translate(blank)
        raw = np.frombuffer(block, np.uint8)
        chars = np.frombuffer(spaced, np.uint8)
        inside = chars != ord(" ")
        starts = np.flatnonzero(inside[1:] > inside[:-1]) + 1
        minus = np.flatnonzero(chars == ord("-"))
        misplaced = minus[inside[minus - 1] | (chars[minus + 1] < ord("0"))]
        if misplaced.size:
            raise _not_a_number(text, offset + misplaced[0] - 1)
        values = np.fromstring(spaced, np.int64, len(starts), sep=" ")
        too_large = starts[(values >= _TOO_LARGE) | (values <= -_TOO_LARGE)]
        if too_large.size:
            at = offset + too_large[0] - 1
            raise FormulaError(
                f"line {line_at(text, at)}: the number {_word_at(text, at)} is too large to read; "
                "check it, or renumber the variables from 1"
            )
        before_newline, *before_marks = (
            count + np.searchsorted(starts, np.flatnonzero(raw == sign[0]))
            for sign in (b"\n", *marks)
        )
        filled = np.flatnonzero(np.diff(before_newline, prepend=count))
        parts.append((values, before_newline[filled], line + filled, *before_marks))
        offset += len(lines)
        count += len(starts)
        line += len(before_newline) - 1
        filled_lines += len(filled)
        needed = _BYTES_PER_TOKEN * count + _BYTES_PER_LINE * filled_lines
        if needed > room:
            require_memory(needed, f"parsing its first {line:,} lines", "use a larger machine")
    values, line_ends, line_numbers, *places = map(np.concatenate, zip(*parts, strict=True))
    return Tokens(values, line_ends, line_numbers, dict(zip(marks, places, strict=True)))


def _not_a_number(text: bytes, position: int) -> FormulaError:
    return FormulaError(
        f"line {line_at(text, position)}: expected an integer, found {_word_at(text, position)}"
    )
