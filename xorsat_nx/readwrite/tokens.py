"""Turning text into an array of integers, a block at a time, with no Python loop over lines."""

import re
from typing import NamedTuple

import numpy as np

from ..utils.capacity import available_memory, lack_of_memory
from ..utils.errors import FormulaError
from ..utils.types import Array, Indices
from .streams import SHOWN_BYTES, blocks, shown

_MAX_DIGITS = 18  # so many always fit into 64 bits
_MAX_INT32_DIGITS = 9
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
    values = [np.empty(0, np.int64)]
    line_ends = values.copy()
    line_numbers = values.copy()
    found = {mark: [np.empty(0, np.int64)] for mark in marks}
    room = available_memory() if len(text) > _UNCHECKED_BYTES else None
    offset = count = filled_lines = 0
    line = 1
    for lines in blocks(text):
        block = b" " + lines + b"\n"
        raw = np.frombuffer(block, np.uint8)
        chars = np.frombuffer(block.translate(blank), np.uint8)
        inside = chars != ord(" ")
        borders = np.flatnonzero(inside[1:] != inside[:-1]) + 1
        starts, ends = borders[::2].copy(), borders[1::2].copy()
        negative = chars[starts] == ord("-")
        digits = ends - starts - negative
        misplaced = np.count_nonzero(chars == ord("-")) != np.count_nonzero(negative)
        if misplaced or not digits.all():
            minus = np.flatnonzero(chars == ord("-"))
            wrong = minus[inside[minus - 1] | (chars[minus + 1] < ord("0"))]
            raise _not_a_number(text, offset + int(wrong[0]) - 1)
        if digits.max(initial=0) > _MAX_DIGITS:
            at = offset + int(starts[np.argmax(digits > _MAX_DIGITS)]) - 1
            raise FormulaError(
                f"line {line_at(text, at)}: the number {_word_at(text, at)} is too large to read; "
                "check it, or renumber the variables from 1"
            )
        values.append(_numbers(chars, ends, digits, negative))

        before_newline = np.searchsorted(starts, np.flatnonzero(raw == ord("\n")))
        filled = np.flatnonzero(np.diff(before_newline, prepend=0))
        line_ends.append(count + before_newline[filled])
        line_numbers.append(line + filled)
        for mark in marks:
            found[mark].append(count + np.searchsorted(starts, np.flatnonzero(raw == mark[0])))
        offset += len(lines)
        count += len(starts)
        line += len(before_newline) - 1
        filled_lines += len(filled)
        needed = _BYTES_PER_TOKEN * count + _BYTES_PER_LINE * filled_lines
        if room is not None and needed > room:
            task = f"parsing its {line_at(text, len(text)) - 1:,} lines"
            raise lack_of_memory(needed * len(text) // offset, room, task, "use a larger machine")
    return Tokens(
        np.concatenate(values),
        np.concatenate(line_ends),
        np.concatenate(line_numbers),
        {mark: np.concatenate(places) for mark, places in found.items()},
    )


def _numbers(chars: Array, ends: Array, digits: Array, negative: Array) -> Array:
    """Horner's rule on all tokens at once, aligned at their last digits."""
    longest = int(digits.max(initial=0))
    figures = chars - np.uint8(ord("0"))
    lengths = digits.astype(np.uint8)
    numbers: Array = np.zeros(len(ends), np.int32 if longest <= _MAX_INT32_DIGITS else np.int64)
    for place in range(longest, 0, -1):
        numbers *= 10
        numbers += figures.take(ends - place, mode="clip") * (lengths >= place)
    numbers *= 1 - 2 * negative.view(np.int8)
    return numbers


def _not_a_number(text: bytes, position: int) -> FormulaError:
    return FormulaError(
        f"line {line_at(text, position)}: expected an integer, found {_word_at(text, position)}"
    )
