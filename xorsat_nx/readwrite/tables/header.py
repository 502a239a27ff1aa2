"""Finding the line that names a table's columns, and the right-hand side among them.

A line above the table is its header if it has a name for each column. The column that labels the
rows needs no name. Columns count by position, so the names matter only for the right-hand side.
"""

import re
from collections import Counter
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ...utils.errors import FormulaError, warn
from ...utils.types import Array
from ..streams import Reading, shown
from ..surroundings import Remark, check_field
from .cells import TableLine, counts_up, is_bit, is_word, split_cells, system_from_table
from .remarks import RHS_NAME, apply_remarks, stated_rhs, stated_shape

RHS_LETTERS = (b"b", b"y")
# Names that suggest a right-hand side, but do not settle it.
RHS_HINT = re.compile(rb"[bsy]|results?|target|out(?:put|come)?|values?|sum|total|xor|equals")

_RHS = re.compile(rb"%s|(?:.*[ _(])?rhs(?:[ _(:)].*)?" % RHS_NAME)
_PROSE = re.compile(
    rb"(?:parity|syndrome)[ -](?:check|matri|bits|code|decod|constraint|equation)"
    rb"|(?<!\S)(?:the|of|for|from|is|are|with|without)\s"
)
_CODE = re.compile(rb"\s*(?:import\s|\w+\s*=\s*[\w.]*(?:\(|;?\s*$))")  # such as "n = 3"
_TITLE_SIGN = re.compile(rb"\b(?:matrix|code|system|example|exercise|over|mod)\b|\(\d|[:.]\s*$")
_SEVERAL_NUMBERS = re.compile(rb"[^a-z]*\d\.?[\s,;+^]+-?\d[^a-z]*")
_TRUTH_WORDS = {b"t", b"f", b"yes", b"no", b"odd", b"even", b"on", b"off"}
_ALPHABET = b"abcdefghijklmnopqrstuvwxyz"
_NAMES_TO_SEE = 100  # this many at each end of a long header tell enough
_INTRODUCTION = re.compile(rb"^\s*(?:columns|cols|fields|header)\s*[:=]")
_WORD = re.compile(rb"right.hand side|[^\s,;|=\"'\[\]]+")
_NUMBERED = re.compile(rb"([^\d\s]*) ?(\d{1,18})[\]})]?")
_GAP_BEFORE_LAST = re.compile(rb"\s*[01](,? *+)[01](?:\1[01])*(?:\1[ \t]|\t)\s*[01]\s*")
_LABEL_NAMES = (b"#", b"id", b"index", b"row", b"clause", b"check", b"unnamed: 0")


class Header(NamedTuple):
    remark: Remark | None  # the line that names the columns
    has_labels: bool  # whether the first column holds the names of the rows
    names: list[bytes]  # those of the other columns
    rhs: int | None = None  # an index into the names
    doubt: str | None = None  # the warning, if the names leave the right-hand side open


def find_header(heading: list[Remark], rows: list[TableLine]) -> Header:
    """Match the lines above a table with its first few rows."""
    has_title = not all(remark.is_comment for remark in heading)
    header = Header(None, has_title and _are_labelled_by_words(rows), [])
    if all(_GAP_BEFORE_LAST.fullmatch(row.text) for row in rows):
        header = header._replace(doubt=_doubt(rows[0].number, "after the gap", "a variable"))
    for remark in heading:
        found = _as_header(remark, rows)
        if found is None:
            continue
        found = _with_rhs(found, remark, rows[0].is_augmented)
        if found.rhs is not None and header.rhs not in (None, found.rhs):
            raise FormulaError(f"line {remark.line}: two lines name different right-hand sides")
        # A comment can have as many words as there are columns by chance.
        is_header = not remark.is_comment or _are_numbered(found.names)
        if found.rhs is not None or (is_header and header.rhs is None):
            header = found
        elif header.rhs is None:
            header = header._replace(doubt=header.doubt or found.doubt)
    if header.remark:
        _warn_of_order(header.remark.line, header)
    return header


def split_off_rhs(
    table: Array, header: Header, is_augmented: bool, remarks: list[Remark]
) -> Reading:
    """The system of a table, with the right-hand side that a bar, a name or a remark gives."""
    if header.remark:  # it may be a title that has as many words as there are columns
        check_field([header.remark])
    remarks = [remark for remark in remarks if remark is not header.remark]
    if header.doubt and any(stated_rhs(remark.text) for remark in remarks):
        header = header._replace(rhs=None, doubt=None)
    column = -1 if is_augmented else header.rhs
    if column is None:
        reading = apply_remarks(system_from_table(table), remarks)
    else:
        source = "the last column" if is_augmented else f"the column {shown(header.names[column])}"
        system = system_from_table(np.delete(table, column, axis=1))
        reading = apply_remarks(replace(system, rhs=table[:, column].copy()), remarks, source)
    return reading._replace(doubt=header.doubt)


def names_rhs(name: bytes) -> bool:
    return bool(_RHS.fullmatch(name))


def _ways_to_split(remark: Remark) -> list[list[bytes]]:
    """The names in a line, as cells or as words. A sentence, "4 3" or "rhs: 0110" holds none."""
    text = _INTRODUCTION.sub(b"", remark.text)
    is_sentence = _CODE.match(text) or (_PROSE.search(text) and not _has_separators(text))
    # But "rhs 0 1" and "# rhs,0,1" are how pandas and numpy name three columns.
    is_named_first = remark.is_comment and text.lstrip().partition(b" ")[0].isalpha()
    is_statement = is_named_first or b":" in text or b"=" in text
    is_shape = not remark.is_comment and stated_shape(text)
    if is_sentence or is_shape or (is_statement and stated_rhs(remark.text)):
        return []
    return [split_cells(text), _WORD.findall(text)]


def _has_separators(text: bytes) -> bool:
    return any(separator in text.strip() for separator in b",;|\t")


def _as_header(remark: Remark, rows: list[TableLine]) -> Header | None:
    """The line as a header, if it names every column, or every column but that of the labels."""
    splits = _ways_to_split(remark)
    width = len(rows[0].cells)
    for names in splits:
        if len(names) == width:
            has_labels = width > 1 and _first_name_is_of_labels(remark, names, rows)
            return Header(remark, has_labels, names[has_labels:])
        if len(names) == width - 1 and rows[0].is_augmented and not any(map(names_rhs, names)):
            return None  # the column after the bar needs no name
        if len(names) == width - 1 > 0 and _has_unnamed_labels(remark, names, rows):
            return Header(remark, True, names)
    if splits and _lists_columns(remark, splits[0], width):
        raise FormulaError(
            f"line {remark.line}: {len(splits[0]):,} columns are named, but the first row "
            f"(line {rows[0].number}) fills {width:,}"
        )
    lacks_a_name = splits and len(splits[0]) == width - 1 and not remark.is_comment
    if lacks_a_name and _has_separators(remark.text) and not _TITLE_SIGN.search(remark.text):
        warn(
            f"line {remark.line}: {shown(remark.text)} has one name too few, so every column is "
            "read as a variable; name them all, or begin the line with # if it is a title"
        )
    return None


def _are_labelled_by_words(rows: list[TableLine]) -> bool:
    """Whether the rows begin with names, as "check1,0,1" does. Entries are never names."""
    labels = [row.cells[0] for row in rows]
    has_entries = any(is_bit(label) or _SEVERAL_NUMBERS.fullmatch(label) for label in labels)
    are_names = not has_entries and not _TRUTH_WORDS.issuperset(labels)
    return len(rows[0].cells) > 1 and is_word(labels[0]) and are_names


def _first_name_is_of_labels(remark: Remark, names: list[bytes], rows: list[TableLine]) -> bool:
    """Whether the first name stands above labels: it is empty, like "id", or above words."""
    labels = [row.cells[0] for row in rows]
    if not names[0]:
        may_lack_a_cell = len(rows) > 2 or all(map(is_bit, names[1:]))
        if may_lack_a_cell and all(map(is_bit, labels)) and not counts_up(labels):
            raise FormulaError(
                f"line {remark.line}, column 1: found an empty cell above bits that do not number "
                "the rows; fill it in, with a name if this line is the header"
            )
        return True
    if names[0] in _LABEL_NAMES and counts_up(labels) and not remark.is_comment:
        # The labels 0 and 1 could be entries, under a title such as "check matrix".
        return len(rows) > 2 or _has_separators(remark.text) or _are_numbered(names[1:], least=1)
    return _are_labelled_by_words(rows)


def _has_unnamed_labels(remark: Remark, names: list[bytes], rows: list[TableLine]) -> bool:
    """R and pandas print no name above the labels."""
    if not counts_up([row.cells[0] for row in rows]):
        return _are_labelled_by_words(rows)
    is_aligned = remark.text.startswith(b"  ") and len(remark.text) == len(rows[0].text)
    cannot_be_entries = len(rows) > 2  # the labels count up beyond 1
    if not remark.is_comment and (is_aligned or cannot_be_entries):
        return True
    if _are_numbered(names) and is_bit(rows[-1].cells[0]):
        warn(
            f"line {remark.line}: the first column has no name, and is skipped as the numbers of "
            "the rows; name it id if that is right, and otherwise name every column"
        )
    return _are_numbered(names)


def _are_numbered(names: list[bytes], least: int = 2) -> bool:
    """Whether the names, but for a right-hand side, are one word with numbers: x1, x2, x3."""
    names = names[:_NAMES_TO_SEE] + names[_NAMES_TO_SEE:][-_NAMES_TO_SEE:]
    variables = [name for name in names if not names_rhs(name) and name not in RHS_LETTERS]
    stems = {match and match[1] for match in map(_NUMBERED.fullmatch, variables)}
    are_distinct = len(set(variables)) == len(variables)
    are_bits = sorted(names) == [b"0", b"1"]
    is_one_word = len(stems) == 1 and None not in stems
    return len(variables) >= least and are_distinct and is_one_word and not are_bits


def _with_rhs(header: Header, remark: Remark, is_augmented: bool) -> Header:
    """The header with the column that its names make the right-hand side, and with any doubt."""
    names = header.names
    if len(names) < 2:
        return header
    named = [i for i, name in enumerate(names) if names_rhs(name)]
    if len({*named, len(names) - 1} if is_augmented else named) > 1:
        raise FormulaError(f"line {remark.line}: two columns are named as the right-hand side")
    if is_augmented:
        return header
    unnumbered = [name for name in names if not _NUMBERED.fullmatch(name)]
    if named:
        may_be_prose = remark.is_comment and not _has_separators(remark.text)
        if may_be_prose and sum(len(name) > 1 for name in unnumbered) > 1:
            raise FormulaError(
                f"line {remark.line}: {shown(remark.text)} may name the columns or be a remark; "
                "separate names by commas, or remove the remark"
            )
        return header._replace(rhs=named[0])
    # Beside x1 and x2 the letters b and y are no variables, but they are in a, b, c and x, y.
    if unnumbered in ([b"b"], [b"y"]):
        return header._replace(rhs=names.index(unnumbered[0]))
    if names[-1] in RHS_LETTERS and names[-2][-1:].isdigit():  # as in "bias,x1,x2,y"
        doubt = _doubt(remark.line, shown(names[-1]), "the right-hand side")
        return header._replace(rhs=len(names) - 1, doubt=doubt)
    if not remark.is_comment and not counts_up(names) and {b"0", b"1"} & set(names):
        warn(f"line {remark.line}: {shown(remark.text)} holds bits, but is skipped as a heading")
        return header

    # Only names that form series, as x1, x2, y1, y2 or p, q, r do, are plainly all variables.
    stems = {name: re.sub(rb"\d+", b"0", name) for name in names}
    sizes = Counter(map(stems.get, names))
    single = [name for name in names if sizes[stems[name]] == 1]
    hinted = list(filter(RHS_HINT.fullmatch, single))
    is_remark = remark.is_comment and len(single) > 1 and re.search(rb"\w +\w", remark.text)
    is_title = is_remark or _TITLE_SIGN.search(remark.text)
    if b"".join(names) in _ALPHABET or not single or (is_title and not hinted):
        return header
    return header._replace(doubt=_doubt(remark.line, shown((hinted or single)[-1]), "a variable"))


def _doubt(line: int, column: str, role: str) -> str:
    return (
        f"line {line}: the column {column} is read as {role}; to settle this, name the "
        "right-hand side rhs in a header, or add a line '# rhs: 0' if every column is a variable"
    )


def _warn_of_order(line: int, header: Header) -> None:
    names = [name for i, name in enumerate(header.names) if i != header.rhs]
    numbers = [int(match[2]) for match in map(_NUMBERED.fullmatch, names) if match]
    if b"x1" in names[1:] or (numbers != sorted(numbers) and _are_numbered(names)):
        warn(f"line {line}: the variables are numbered by position, which differs from their names")


def _lists_columns(remark: Remark, names: list[bytes], width: int) -> bool:
    """Whether a line that does not fit the columns is plainly a list of names, and no title."""
    if len(names) < 2 or stated_rhs(remark.text):
        return False
    ends = names[0], names[-1]
    has_rhs = any(map(names_rhs, names))
    has_letter = any(name in RHS_LETTERS for name in ends)
    is_separated = _has_separators(remark.text)
    # A right-hand side must not get lost, even in a comment: "p,q,rhs" or "x1 x2 b".
    if (has_rhs and is_separated) or ((has_rhs or has_letter) and _are_numbered(names, least=1)):
        return True
    if remark.is_comment:  # other names there do not change the system
        return False
    are_letters = len(names) > 2 and all(len(name) == 1 and name.isalpha() for name in names)
    are_too_many = len(names) > width and all(map(_NUMBERED.fullmatch, names))
    ends_in_rhs = b"rhs" in ends or (has_letter and is_separated)
    return _are_numbered(names) or are_letters or are_too_many or ends_in_rhs
