"""What the titles and comments of a text say about its matrix.

They are skipped only if they hold no data: a right-hand side in them is used, a stated size is
checked, and other bits get a refusal in a title and a warning in a comment.
"""

import re
from dataclasses import replace
from itertools import pairwise

import numpy as np

from ...model.sparse_formula import System
from ...utils.errors import FormulaError, warn
from ...utils.wording import counted
from ..streams import Reading, shown
from ..surroundings import BINARY_ORDERS, Remark, check_field
from .cells import AS_BITS, refuse_ellipsis

RHS_NAME = rb"r\.?h\.?s\.?|right[ _-]?(?:hand)?[ _-]?side|parity(?:[ _]bit)?|parities|syndrome"

_PUNCTUATION = b"\t\v\f,;|:=[]{}()\"'"
_AS_SPACES = bytes.maketrans(_PUNCTUATION, b" " * len(_PUNCTUATION))
_STATED_RHS = re.compile(rb"(?:(?:%s) ?|[by] )([01][01 ]*)" % RHS_NAME)
# "rhs = 0" is the default, and "b = 5" and "parity 3 of 4" are about something else.
_MISSTATED_RHS = re.compile(
    rb"(?:^\W*(?:rhs|right.hand side)\W+(?=\d)|\b(?:rhs|right.hand side|syndrome)\s*[:=]\W*"
    rb"(?=[01]+\b))(?!0\b(?![\s,]*\d))"
)
_MENTIONED_RHS = re.compile(
    rb"^\s*(?:rhs|b)\s*=\s*(?!.*zeros)[a-z]|"  # code that computes it
    rb"augmented|\b[ah] ?\| ?[bsy]\b|(?:last|first|final) col.{0,30}\b(?:%s|b)\b(?!.check)"
    rb"|\b(?:%s)\b.{0,30}(?:last|first|final) col" % (RHS_NAME, RHS_NAME)
)
# The group is the order of the field.
_DECLARED_FIELD = re.compile(
    rb"(?:\b(?:field|ring)\b[ \t:=]*|^\s*gf\d* ?= ?(?:\w+\.)?(?=gf\())"
    rb"(?:gf|f|z)[ _]?\(?(\d[\d^* ]*(?<=\d)|(?<=\()[^)]*)"
)
_DECIMALS = re.compile(rb"(?<=\b[01])\.0*(?:e[-+]?0+)?(?!\w)")
_BINARY_ALPHABET = re.compile(rb"[{(]0, ?1[})]|0/1|\b0, ?1\b(?= matri)")
_SHAPE = re.compile(rb'(?!.*\b0[01])[\s(\["]*(\d{1,30})[\s,;|"]+(\d{1,30})[\s,;|")\]]*')
# Julia and MATLAB print the size above a matrix, and Octave saves it in two comments.
_STATED_SIZE = re.compile(
    r"\s*(?:(\d{1,30}) ?(?:×|x) ?(\d{1,30}) (?:\w*matrix[\w{]|(?:bit)?matrix:|logical)"
    r"|rows: (\d{1,30})\s*$|columns: (\d{1,30})\s*$)".encode()
)


def declares_gf2(remarks: list[Remark]) -> bool:
    """Whether a remark declares that a matrix is over GF(2). Any other field is refused."""
    declared = False
    for remark in remarks:
        for order in _DECLARED_FIELD.findall(remark.text):
            if order.strip() not in BINARY_ORDERS:
                raise FormulaError(
                    f"line {remark.line}: the matrix is over GF({order.decode(errors='replace')}), "
                    "and only GF(2) is read"
                )
            declared = True
    return declared


def stated_rhs(text: bytes) -> bytes | None:
    """The digits of a line such as "rhs: 0110" or "b = [0, 1, 1, 0]"."""
    stated = _STATED_RHS.fullmatch(b" ".join(_words(text)))
    return stated[1].replace(b" ", b"") if stated else None


def stated_shape(text: bytes) -> list[int] | None:
    """The numbers of a line such as "4 3", which gives a size and cannot be a row of bits."""
    shape = _SHAPE.fullmatch(text)
    return sorted(map(int, shape.groups())) if shape and max(map(int, shape.groups())) > 1 else None


def apply_remarks(system: System, remarks: list[Remark], rhs_source: str | None = None) -> Reading:
    """Check the remarks against a matrix, and give it the right-hand side that they state."""
    declares_gf2(remarks)
    check_field(remarks)
    digits = bytearray()
    rhs_line = 0
    others = []
    for remark in remarks:
        found = stated_rhs(remark.text)
        if found is None and rhs_line and remark.is_comment and len(digits) < system.m:
            found = stated_rhs(b"rhs " + remark.text)  # it may go on over several lines
        if found is None:
            others.append(remark)
        else:
            digits += found
            rhs_line = rhs_line or remark.line
    _check_skipped(others, system, has_rhs=bool(rhs_source or rhs_line))
    if not rhs_line:
        return Reading(system, rhs_source)
    if rhs_source:
        raise FormulaError(f"line {rhs_line}: a column already holds the right-hand side")
    if digits == b"0":  # "rhs = 0" speaks of every row
        digits *= system.m
    if len(digits) != system.m:
        raise FormulaError(
            f"line {rhs_line}: the right-hand side has {counted(len(digits), 'bit')}, "
            f"but the matrix has {counted(system.m, 'row')}"
        )
    rhs = np.frombuffer(bytes(digits).translate(AS_BITS), np.uint8)
    return Reading(replace(system, rhs=rhs), f"line {rhs_line}")


def _check_skipped(remarks: list[Remark], system: System, has_rhs: bool) -> None:
    comments_with_bits = []
    for remark in remarks:
        place = f"line {remark.line}: {shown(remark.text)}"
        words = _words(_BINARY_ALPHABET.sub(b"bits", remark.text))
        has_bits = _holds_bits(words, system)
        fits = _size_fits(remark, system)
        if fits is not None:
            if not fits:
                raise FormulaError(f"{place} does not fit the {system.m:,} × {system.n:,} matrix")
        elif _MISSTATED_RHS.search(remark.text):
            raise FormulaError(
                f"{place} names a right-hand side, which must be written as 'rhs: 0110', "
                "with one bit for each row"
            )
        elif not remark.is_comment and (has_bits or _may_be_a_row(words, system.n)):
            refuse_ellipsis(remark.text, remark.line)
            raise FormulaError(
                f"{place} holds bits, but is no row of the matrix; correct it, or begin it with # "
                "if it is a title"
            )
        elif has_bits:
            comments_with_bits.append(remark.line)
        elif not has_rhs and _MENTIONED_RHS.search(remark.text):
            warn(
                f"{place} speaks of a right-hand side, but every column is read as a variable; "
                "put a bar before its column, name that column rhs, or write it as '# rhs: 0110'"
            )
    if comments_with_bits:
        skipped = counted(len(comments_with_bits), "comment")
        warn(f"line {comments_with_bits[0]}: skipped {skipped} with bits")


def _size_fits(remark: Remark, system: System) -> bool | None:
    """Whether the size that a remark states is that of the matrix. None if it states none."""
    shape = system.m, system.n
    if size := _STATED_SIZE.match(remark.text):
        pairs = zip(size.groups(), shape * 2, strict=True)
        return all(int(stated) == actual for stated, actual in pairs if stated)
    numbers = stated_shape(remark.text)
    return numbers == sorted(shape) if numbers and not remark.is_comment else None


def _words(text: bytes) -> list[bytes]:
    """The words between the punctuation, with 0 and 1 for bits such as 1.0 and true."""
    text = text.replace(b"true", b"1").replace(b"false", b"0")
    return _DECIMALS.sub(b"", text).translate(_AS_SPACES).split()


def _holds_bits(words: list[bytes], system: System) -> bool:
    """Whether two bits stand side by side, or a word of bits is as long as a row or a column."""
    lengths = [0 if word.strip(b"01") else len(word) for word in words]
    is_vector = any(length > 2 and length in (system.m, system.n) for length in lengths)
    return is_vector or (1, 1) in pairwise(lengths)


def _may_be_a_row(words: list[bytes], n: int) -> bool:
    """Whether a title is mostly bits, as a row with a mistake is, or has only numbers."""
    characters = b"".join(words[:1] + [word for word in words[1:] if b"." not in word])  # p = 0.1
    others = len(characters.translate(None, b"01"))
    bits = len(characters) - others
    is_mistyped_word = len(words) == 1 and bits >= max(n - 1, 2) and others <= len("nan")  # 11nan
    return is_mistyped_word or bits >= max(n / 2, others) or characters.isdigit()
