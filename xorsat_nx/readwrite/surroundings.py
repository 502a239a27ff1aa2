"""What surrounds the data in every text format: comments, titles, a code fence and a question."""

import re
from collections.abc import Iterable
from typing import NamedTuple

from ..utils.errors import FormulaError, warn
from .streams import blocks, plain_lines, shown, to_utf8

ERROR_CELL = rb"(?:n/a|div/0!|value!|ref!|name\?|num!|null!)"  # after the # of a spreadsheet
COMMENT = re.compile(rb"(?:#(?!%s)|(?<![a-z])%%|//)[^\n]*" % ERROR_CELL)
MAX_COMMENTS = 250_000  # each is searched for data; the largest right-hand side fills 200,000

# Above lines of numbers, a title begins with a word, and has no two numbers side by side.
_TITLES = re.compile(rb"(?:\s*+(?![^\n]*\d[\s,;](?<!\n)[ \t]*-?\d)[a-z]{2}[^\n]*+)*+")
# The group is the order of the field, or the modulus.
_MENTIONED_FIELD = re.compile(
    rb"\b(?:gf ?[(_]?|mod(?:ulo|ulus)?[ :=]*|(?:over|in) [fz][_/(]?)(\d[\d^*]*)"
)
BINARY_ORDERS = (b"2", b"2^1", b"2**1")
_FENCE = re.compile(rb"(?<![^\r\n])[ \t]*+```[\w \t]*+(?![^\r\n])")
_SENTENCES = re.compile(
    rb"""(?: [\r\n] \s*+
        (?! [^\r\n]* (?: \b(?:[01]|xor|etc|so\ on)\b | \.\. | \xe2[^\x80] ) )  # no bit or sign
        (?= [^\r\n]* [a-z]{2}\ +[a-z] )  # two words at least
        [a-z] [-\w\x80-\xff\ ,:'().?!]* [.?!] [ \t\xc2\xa0]*+
    )++ \s*+ \Z""",
    re.VERBOSE | re.IGNORECASE,
)
_CLOSING_BYTES = 1 << 12  # sentences are sought within this many at the end


class Remark(NamedTuple):
    """A title or a comment, without the mark that begins a comment."""

    line: int
    text: bytes
    is_comment: bool


def split_closing(text: bytes) -> tuple[bytes, bytes]:
    """The text without a code fence, cut before the sentences that stand below its data."""
    if b"`" in text and len(_FENCE.findall(text)) == 2:
        text = _FENCE.sub(b"", text)
    closing = _SENTENCES.search(text, len(text) - _CLOSING_BYTES)
    return (text[: closing.start()], closing[0]) if closing else (text, b"")


def plain_text(data: bytes) -> bytes:
    """The text as the readers of numbers take it. They check closing sentences as comments."""
    text, closing = map(plain_lines, split_closing(to_utf8(data)))
    return text + closing.replace(b"\n", b"\n#")


def add_comment(remarks: list[Remark], line: int, text: bytes) -> None:
    if len(remarks) >= MAX_COMMENTS:
        raise FormulaError(
            f"line {line}: the matrix has more than the limit of {MAX_COMMENTS:,} comments; "
            "remove them"
        )
    remarks.append(Remark(line, text, True))


def take_comments(text: bytes, pattern: re.Pattern[bytes] = COMMENT) -> tuple[bytes, list[Remark]]:
    """The text without its comments, on the same lines, and the comments."""
    remarks: list[Remark] = []
    line = 1
    position = 0

    def take(match: re.Match[bytes]) -> bytes:
        nonlocal line, position
        line += text.count(b"\n", position, match.start())
        position = match.start()
        add_comment(remarks, line, match[0].lstrip(b"#%/"))
        return b""

    return pattern.sub(take, text) if _has_marks(text) else text, remarks


def take_remarks(text: bytes, pattern: re.Pattern[bytes] = COMMENT) -> tuple[bytes, list[Remark]]:
    """Lines of numbers without their comments and titles, on the same lines, and those remarks."""
    text, comments = take_comments(text, pattern)
    above = next(_TITLES.finditer(text))[0]
    return b"\n" * above.count(b"\n") + text[len(above) :], sorted(comments + as_titles(above))


def without_remarks(text: bytes, pattern: re.Pattern[bytes] = COMMENT) -> bytes:
    """For lists of clauses, which may have millions of comments. Those near the top are checked."""
    pieces = blocks(text)
    opening, remarks = take_remarks(next(pieces, b""), pattern)
    check_field(remarks)
    # A substitution holds all its pieces at once, so it takes one block at a time.
    rest = (pattern.sub(b"", block) if _has_marks(block) else block for block in pieces)
    return b"".join([opening, *rest])


def _has_marks(text: bytes) -> bool:
    """A quick test that spares most texts the search for comments. Those of DIMACS begin with c."""
    return any(mark in text for mark in b"#%/c")


def as_titles(opening: bytes) -> list[Remark]:
    lines = enumerate(opening.split(b"\n"), start=1)
    return [Remark(line, text, False) for line, text in lines if text.strip()]


def check_field(remarks: Iterable[Remark]) -> None:
    """Warn if a remark speaks of another field or modulus. Every text format calls this."""
    for remark in remarks:
        if set(_MENTIONED_FIELD.findall(remark.text)).difference(BINARY_ORDERS):
            warn(
                f"line {remark.line}: {shown(remark.text)} speaks of another field or modulus, "
                "but the system is read mod 2; remove these words if that is right"
            )
            return
