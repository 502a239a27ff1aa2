"""What the titles and comments around a matrix say about it.

They are skipped only if they hold no data. A right-hand side in them is used, a stated size or
field is checked, and other bits get a refusal in a title and a warning in a comment.
"""

import re
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from ..utils.errors import FormulaError, warn
from ..utils.types import Bits
from ..utils.wording import counted
from .cells import AS_BITS, refuse_ellipsis, several_matrices, shown

RHS_NAME = rb"r\.?h\.?s\.?|right[ _-]?(?:hand)?[ _-]?side|parity(?:[ _]bit)?|parities|syndrome"
MAX_COMMENTS = 250_000  # each is searched for data; the largest right-hand side fills 200,000

_PUNCTUATION = b" \t\v\f,;|:=[]{}()\"'"
_AS_SPACES = bytes.maketrans(_PUNCTUATION, b" " * len(_PUNCTUATION))
_RHS = re.compile(rb"\s*(?:(?:%s)(?=[\s01])|(b|y)\s)\s*(\d.*)" % RHS_NAME)
_RHS_ELSEWHERE = re.compile(rb"\b(?:rhs|right.hand side|syndrome)\s*[:=]\s*\[?[01]+\b")
_AUGMENTED = re.compile(
    rb"augmented|\b[ah] ?\| ?[bsy]\b|(?:last|first|final) col.{0,30}\b(?:%s|b)\b(?!.check)"
    rb"|\b(?:%s)\b.{0,30}(?:last|first|final) col" % (RHS_NAME, RHS_NAME)
)
_FIELD = re.compile(rb"\b(?:field|ring)\b[ \t:=]*((?:gf|f|z)[ _]?\(?([\d^ ]*\d)\)?|gf ?\(.*?\))")
_BINARY_ALPHABET = re.compile(rb"[{(]0, ?1[})]|0/1|\b0, ?1\b(?= matri)")
_DECIMALS = re.compile(rb"\b([01])\.0*(?:e[-+]?0+)?(?!\w)")
_SIZE = re.compile(r"\s*(\d+) ?(?:×|x) ?(\d+) (?:\w*matrix[\w{]|(?:bit)?matrix:|logical)".encode())
_OCTAVE = re.compile(rb"\s*(name|type|rows|columns): (.*?)\s*")


class Note(NamedTuple):
    line: int
    text: bytes  # without the mark that begins a comment
    is_comment: bool


def add_comment(notes: list[Note], line: int, text: bytes) -> None:
    if len(notes) >= MAX_COMMENTS:
        raise FormulaError(
            f"line {line}: the matrix has more than the limit of {MAX_COMMENTS:,} comments; "
            "remove them"
        )
    notes.append(Note(line, text, True))


def take_comments(text: bytes, pattern: re.Pattern[bytes]) -> tuple[bytes, list[Note]]:
    """The text without its comments, on the same lines, and the comments."""
    notes: list[Note] = []
    line, position = 1, 0

    def take(match: re.Match[bytes]) -> bytes:
        nonlocal line, position
        line, position = line + text.count(b"\n", position, match.start()), match.start()
        add_comment(notes, line, match[0].lstrip(b"#%/"))
        return b""

    has_marks = any(mark in text for mark in (b"#", b"%", b"/"))
    return pattern.sub(take, text) if has_marks else text, notes


def field_of(notes: Iterable[Note]) -> int | None:
    """2 if a note declares the field GF(2), and None if none declares a field."""
    order = None
    for note in notes:
        if match := _FIELD.search(note.text):
            if match[2] is None or match[2].strip() not in (b"2", b"2^1"):
                raise FormulaError(
                    f"line {note.line}: the matrix is over "
                    f"{match[1].decode(errors='replace').upper()}, and only GF(2) is read"
                )
            order = 2
    return order


def account_for(notes: list[Note], m: int, n: int, has_rhs: bool = False) -> Bits | None:
    """Check the notes of an m × n matrix, and give the right-hand side that they hold, if any."""
    field_of(notes)
    _check_stated_size(notes, m, n + has_rhs)
    digits, rhs_line, skipped = bytearray(), 0, []
    for note in notes:
        words = _as_words(note.text)
        if (found := _right_side(note, words)) is not None:
            digits += found
            rhs_line = rhs_line or note.line
        elif rhs_line and note.is_comment and len(digits) < m and not words.strip(b"01 "):
            digits += words.replace(b" ", b"")  # it goes on over several lines
        elif _holds_bits(note, words, m, n):
            if not note.is_comment:
                refuse_ellipsis(note.text, note.line)
                raise FormulaError(
                    f"line {note.line}: {shown(note.text)} holds bits, but is no row of the "
                    "matrix; correct it, or begin it with # if it is a title"
                )
            skipped.append(note.line)
        elif not has_rhs and _AUGMENTED.search(note.text):
            warn(
                f"line {note.line}: {shown(note.text)} speaks of a right-hand side, but every "
                "column is read as a variable; name the columns, and that one rhs"
            )
    if skipped:
        warn(f"line {skipped[0]}: skipped {counted(len(skipped), 'comment')} with bits")
    if not rhs_line:
        return None
    if has_rhs:
        raise FormulaError(f"line {rhs_line}: a column already holds the right-hand side")
    if len(digits) != m:
        if digits == b"0":  # as in "rhs = 0"
            return None
        raise FormulaError(
            f"line {rhs_line}: the right-hand side has {counted(len(digits), 'bit')}, "
            f"but the matrix has {counted(m, 'row')}"
        )
    return np.frombuffer(bytes(digits).translate(AS_BITS), np.uint8)


def _as_words(text: bytes) -> bytes:
    """The text with spaces for punctuation, and with every bit as one digit."""
    text = _BINARY_ALPHABET.sub(b"bits", text) if not _RHS_ELSEWHERE.search(text) else text
    text = text.replace(b"true", b"1").replace(b"false", b"0")
    return _DECIMALS.sub(rb"\1", text).translate(_AS_SPACES).strip()


def _right_side(note: Note, words: bytes) -> bytes | None:
    match = _RHS.fullmatch(words)
    if match and not match[2].strip(b"01 "):
        return match[2].replace(b" ", b"")
    # "b = 5" and "parity 3 of 4" are about something else.
    if _RHS_ELSEWHERE.search(note.text) or (match and words.startswith(b"r")):
        if re.search(rb"[:=]\s*0\b(?![\s,]*\d)", note.text):
            return None
        raise FormulaError(
            f"line {note.line}: {shown(note.text)} names a right-hand side, which must be "
            "written as 'rhs: 0110', with one bit for each row"
        )
    return None


def _holds_bits(note: Note, words: bytes, m: int, n: int) -> bool:
    if re.search(rb"(?<!\S)[01] +[01](?!\S)", words) and not _SIZE.match(note.text):
        return True
    if any(len(word) in (m, n) for word in re.findall(rb"(?<!\S)[01]{3,}(?!\S)", words)):
        return True
    words = re.sub(rb"(?<= )\d+\.\d+", b"f", words)  # as in "p = 0.1"
    bits, others = words.count(b"0") + words.count(b"1"), len(words.translate(None, b"01 "))
    is_mistyped_row = b" " not in words and bits >= max(n - 1, 2) and others <= 3
    return not note.is_comment and (is_mistyped_row or (2 * bits >= n and bits >= others))


def _check_stated_size(notes: list[Note], m: int, n: int) -> None:
    """Julia and MATLAB print the size above a matrix, and Octave saves it in comments."""
    names = 0
    for note in notes:
        right = True
        if size := _SIZE.match(note.text):
            right = (int(size[1]), int(size[2])) == (m, n)
        elif octave := _OCTAVE.fullmatch(note.text):
            key, value = octave.groups()
            if (names := names + (key == b"name")) > 1:
                raise several_matrices(note.line)
            if key == b"type" and re.match(rb"(sparse|diagonal|permutation).* matrix", value):
                raise FormulaError(
                    f"line {note.line}: Octave's text for a {value.decode(errors='replace')} is "
                    "not read; save it with -v7"
                )
            if key in (b"rows", b"columns") and value.isdigit():
                right = int(value[:20]) == (m if key == b"rows" else n)
        if not right:
            raise FormulaError(
                f"line {note.line}: {shown(note.text)} does not fit the {m:,} × {n:,} matrix"
            )
