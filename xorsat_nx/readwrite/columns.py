"""What the heading of a table says about its columns: which holds labels, and which the rhs."""

import re
from typing import NamedTuple

from ..utils.errors import FormulaError, warn
from ..utils.wording import counted
from .cells import is_word, row_bits, shown, split_cells, value_of
from .notes import RHS_NAME, Note

_RHS = re.compile(rb"%s|(?:.*[ _(])?rhs(?:[ _(:)].*)?" % RHS_NAME)
_RHS_LETTERS = (b"b", b"y")
_STATED_RHS = re.compile(rb"\s*(?:%s|b|y)(\s*[:=]|\s)[\W01]*[01]\W*" % RHS_NAME)
_PROSE = re.compile(
    rb"(?:parity|syndrome)[ -](?:check|matri|bits|code|decod|constraint|equation)"
    rb"|(?<!\S)(?:the|of|for|from|is|are|with|without)\s"
)
_NUMBERED = re.compile(rb"([^\d\s]*) ?\d+[\]})]?")
_SEPARATOR = re.compile(rb"[,;|\t]")
_INDEX_NAMES = (b"", b"#", b"id", b"index", b"row", b"clause", b"check", b"unnamed: 0")


class Columns(NamedTuple):
    names: Note | None = None  # the line that names the columns
    labelled: bool = False  # whether the first column holds the names of the rows
    rhs: int | None = None  # counted after the labels


def names_rhs(name: bytes) -> bool:
    return bool(_RHS.fullmatch(name))


def is_numbering(cells: list[bytes]) -> bool:
    """Whether the cells count up from 0 or 1, as pandas numbers its rows and columns."""
    return any(all(value_of(c) == i for i, c in enumerate(cells, start)) for start in (0, 1))


def columns_of(heading: list[Note], rows: list[list[bytes]], first: Note) -> Columns:
    """Match the lines above a table with the cells of its `first` row and the next few."""
    has_title = not all(note.is_comment for note in heading)
    found = [Columns(None, has_title and len(rows[0]) > 1 and is_word(rows[0][0]))]
    for note in heading:
        fitting = (_fit(note, names, rows, first) for names in _readings(note))
        if (fit := next(filter(None, fitting), None)) is None:
            _check_title(note, len(rows[0]), first)
            continue
        labelled, names = fit
        rhs = _rhs_column(note, names)
        are_names = _alike(names, 2) and not set(names) <= {b"0", b"1"}
        if rhs is not None or not note.is_comment or are_names:
            found.append(Columns(note, labelled, rhs))
        _warn_of_order(note, names)
        if rhs is None:
            _warn_of_odd_names(note, names)
    with_rhs = [columns for columns in found if columns.rhs is not None]
    if len({columns.rhs for columns in with_rhs}) > 1:
        raise FormulaError(f"line {first.line}: the lines above name two right-hand sides")
    return (with_rhs or found)[-1]


def _fit(
    note: Note, names: list[bytes], rows: list[list[bytes]], first: Note
) -> tuple[bool, list[bytes]] | None:
    """If the names fit the columns: whether the rows have labels, and the other columns' names."""
    width = len(rows[0])
    worded = width > 1 and is_word(rows[0][0])
    numbered = width > 1 and is_numbering([row[0] for row in rows])
    # The labels 0 and 1 could be entries, unless a 2 follows or the layout is that of pandas.
    is_aligned = note.text.startswith(b"  ") and len(note.text) == len(first.text)
    indexed = numbered and not note.is_comment and (is_aligned or len(rows) > 2)
    if len(names) == width - 1 and (worded or indexed or (numbered and _alike(names, 2))):
        return True, names  # R and pandas print no name above the labels
    if len(names) != width:
        return None
    if names == [b"", b"0", b"1"] and not numbered and all(value_of(r[0]) in (0, 1) for r in rows):
        row_bits(names, note.line)  # a row with a gap, and not the header that pandas writes
    if names[0] in _INDEX_NAMES and numbered and not note.is_comment:
        is_list = indexed or _alike(names[1:], 1) or bool(_SEPARATOR.search(note.text))
        labelled = is_list or not names[0]
    else:
        labelled = worded or (width > 1 and not names[0])
    return labelled, names[labelled:]


def _readings(note: Note) -> list[list[bytes]]:
    """The names in a line, which need not be separated as the cells below it are."""
    if _PROSE.search(note.text) and len(split_cells(note.text)) == len(note.text.split()):
        return []
    if (stated := _STATED_RHS.fullmatch(note.text)) and (note.is_comment or stated[1].strip()):
        return []
    text = re.sub(rb"^\s*(?:columns|cols|fields|header)\s*[:=]", b"", note.text)
    text = re.sub(rb"right.hand side", b"rhs", text)
    return [split_cells(text), re.findall(rb"[^\s,;|=\"'\[\]]+", text)]


def _alike(names: list[bytes], least: int) -> bool:
    """Whether the names, but for a right-hand side, are one word with numbers: x1, x2, x3."""
    names = names if len(names) < 200 else names[:100] + names[-100:]
    matches = [_NUMBERED.fullmatch(n) for n in names if not names_rhs(n) and n not in _RHS_LETTERS]
    are_distinct = len(set(names)) == len(names)
    stems = {match[1] if match else None for match in matches}
    return len(matches) >= least and are_distinct and len(stems) == 1 and None not in stems


def _rhs_column(note: Note, names: list[bytes]) -> int | None:
    if len(names) < 2:
        return None
    named = [i for i, name in enumerate(names) if names_rhs(name)]
    letters = [i for i, name in enumerate(names) if name in _RHS_LETTERS]
    if len(named) > 1:
        raise FormulaError(f"line {note.line}: two columns are named as the right-hand side")
    if named:
        short = all(len(n) < 2 or _NUMBERED.fullmatch(n) or names_rhs(n) for n in names)
        if note.is_comment and not short and not _SEPARATOR.search(note.text):
            raise FormulaError(
                f"line {note.line}: {shown(note.text)} may name the columns or be a remark; "
                "separate names by commas, or remove the remark"
            )
        return named[0]
    # Among x1 and x2 the letters b and y are no variables, but they are in a, b, c and x, y.
    for i in reversed(letters):
        others = names[:i] + names[i + 1 :]
        if all(map(_NUMBERED.fullmatch, others)) or (
            i == len(others) and others[-1][-1:].isdigit()
        ):
            return i
    return None


def _warn_of_order(note: Note, names: list[bytes]) -> None:
    if _alike(names, 2) and not note.is_comment:
        numbers = list(map(int, re.findall(rb"\d{1,18}", b" ".join(names))))
        if numbers != sorted(numbers):
            warn(
                f"line {note.line}: the names of the columns are not in order, but the variables "
                "are numbered by position"
            )


def _warn_of_odd_names(note: Note, names: list[bytes]) -> None:
    """Every column is read as a variable, though a name may suggest otherwise."""
    if not note.is_comment and not is_numbering(names) and {b"0", b"1"} & set(names):
        warn(f"line {note.line}: {shown(note.text)} holds bits, but is skipped as a heading")
        return
    for name, others in ((names[-1], names[:-1]), (names[0], names[1:])):
        stands_out = _alike(others, 2) and not _NUMBERED.fullmatch(name)
        if stands_out or (name == b"b" and others and b"a" not in others and not note.is_comment):
            warn(
                f"line {note.line}: the column {shown(name)} is read as a variable; "
                "if it is the right-hand side, name it rhs"
            )


def _check_title(note: Note, width: int, first: Note) -> None:
    """A line that does not fit the columns must not be a list of their names."""
    for names in _readings(note):
        ends = names[:1] + names[-1:]
        has_rhs = any(map(names_rhs, names)) or any(name in _RHS_LETTERS for name in ends)
        listed = len(names) > 1 and len(names) == len(split_cells(note.text.replace(b" ", b"")))
        if note.is_comment:
            misfit = has_rhs and (_alike(names, 1) or (listed and any(map(names_rhs, names))))
        else:
            too_many = len(names) > width and all(map(_NUMBERED.fullmatch, names))
            are_letters = len(names) > 2 and all(len(name) == 1 for name in names)
            has_rhs_column = len(names) > 1 and (b"rhs" in ends or (listed and has_rhs))
            misfit = too_many or _alike(names, 2 - has_rhs) or has_rhs_column
            misfit |= are_letters and b"".join(names).isalpha()
        if misfit and not re.match(rb"\s*(?:%s|b|y)\W*[01\W]+$" % RHS_NAME, note.text):
            raise FormulaError(
                f"line {note.line}: {counted(len(names), 'column')} are named, but the first row "
                f"(line {first.line}) fills {width:,}"
            )
