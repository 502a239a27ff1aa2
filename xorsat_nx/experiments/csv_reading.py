"""Reading the table of a sweep, as we write it or as pandas or a spreadsheet saves it.

`parse` has the steps: find the header, split the lines below it into cells, find their decimal
mark, read a trial from each row, and drop the columns that turn out to be notes.
"""

import csv
import io
import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from typing import Any

from .. import FormulaError
from .cells import BadLine, Cells, damaged
from .columns import column_of, is_built_in
from .csv_writing import Layout
from .trial import Trial, key_of

_NEEDED = ("version", "sweep", "sweep_seed", "n", "d", "k", "trial", "m", "conflict_times")
_DELIMITERS = ",;\t|"
_LINES_ABOVE_HEADER = 20
_DECIMAL_MARKS = {"d": r"\d*([.,])\d+", "seed": r"\d([.,])\d+[eE]\+?\d+"}


@dataclass
class Table:
    """What a file holds.

    `end` is the length of the text that counts, which leaves out a last line that may have been
    cut off. `doubtful` is the number of that line if it looks whole all the same.
    """

    layout: Layout
    end: int
    sweeps: dict[str, dict[Any, Trial]] = field(default_factory=dict)  # by fingerprint, then by key
    doubtful: int | None = None

    def trials(self) -> list[Trial]:
        return [trial for trials in self.sweeps.values() for trial in trials.values()]


def parse(text: str, file: str) -> Table:
    """Read the trials of a table, each once. Errors begin with the name of the `file`."""
    lines = io.StringIO(text, newline="").readlines()
    layout, header = _find_header(lines, file)
    layout = replace(layout, decimal_mark=_decimal_mark(lines, header, layout))
    table = Table(layout, len(text))
    for number, row in _rows(lines, header, layout):
        lacks_line_end = number == len(lines) and not text.endswith(("\n", "\r"))
        try:
            cells = _by_column(row, layout)
            trial = Cells(cells, layout.decimal_mark).trial()
            if lacks_line_end and _may_be_cut(lines[-1], cells, trial, layout):
                table.doubtful = number
                raise damaged("it may be cut off")
            _add(trial, table.sweeps.setdefault(cells["sweep"], {}))
        except BadLine as problem:
            if not lacks_line_end:
                raise FormulaError(f"{file}: line {number} {problem}") from None
            table.end -= len(lines[-1])
    for trials in table.sweeps.values():
        _drop_notes(list(trials.values()))
    return table


def _find_header(lines: list[str], file: str) -> tuple[Layout, int]:
    """The layout, and the number of the header's line. A title or comments may stand above it."""
    for number, line in enumerate(lines[:_LINES_ABOVE_HEADER], start=1):
        for delimiter in _DELIMITERS:
            cells = _next_cells(csv.reader([line.lstrip("\ufeff")], delimiter=delimiter))
            columns = tuple(map(column_of, cells))
            missing = [name for name in _NEEDED if name not in columns]
            if "sweep" not in line.lower() or len(missing) > len(_NEEDED) // 2:
                continue
            if missing:
                raise FormulaError(
                    f"{file} lacks the column {missing[0]!r}, which the file of a sweep needs"
                )
            for name in filter(is_built_in, columns):
                if columns.count(name) > 1:
                    raise FormulaError(f"{file} has two columns called {name!r}; delete one")
            line_end = line.removeprefix(line.rstrip("\r\n"))
            return Layout(columns, delimiter, line_end=line_end or "\n"), number
    raise FormulaError(f"{file} is not the result of a sweep; choose another file")


def _next_cells(reader: Iterator[list[str]]) -> list[str]:
    try:
        return [cell.strip() for cell in next(reader)]
    except csv.Error:
        return ["?"]  # neither a header nor a trial


def _rows(lines: list[str], header: int, layout: Layout) -> Iterator[tuple[int, list[str]]]:
    """Each row with the number of its line, but for empty ones, comments and repeated headers."""
    reader = csv.reader(lines[header:], delimiter=layout.delimiter, skipinitialspace=True)
    while header + reader.line_num < len(lines):
        number = header + reader.line_num + 1
        cells = _next_cells(reader)
        is_empty = not "".join(cells).strip("\x1a")  # the end-of-file mark of DOS
        is_header = "conflict_times" in cells and tuple(map(column_of, cells)) == layout.columns
        if not (is_empty or is_header or cells[0].startswith("#")):
            yield number, cells


def _decimal_mark(lines: list[str], header: int, layout: Layout) -> str:
    """That of the first d, or rounded seed, that has one."""
    for _, row in _rows(lines, header, layout):
        cells = dict(zip(layout.columns, row, strict=False))
        for column, pattern in _DECIMAL_MARKS.items():
            if found := re.fullmatch(pattern, cells.get(column, "")):
                return found[1]
    return "," if layout.delimiter == ";" else "."


def _by_column(row: list[str], layout: Layout) -> dict[str, str]:
    """Spreadsheets add empty cells at the end of a row, and leave out those of an added column."""
    count = len(row)
    expected = len(layout.columns)
    if any(row[expected:]) or any(map(is_built_in, layout.columns[count:])):
        raise damaged(f"it has {count} cells, and the header has {expected}")
    return dict(zip(layout.columns, row, strict=False))


def _may_be_cut(line: str, cells: dict[str, str], trial: Trial, layout: Layout) -> bool:
    """Whether a last line without its line end could be the start of a longer line of ours.

    Some spreadsheets write no last line end, but they round the seed or write TRUE and FALSE.
    """
    ours = {"seed": str(trial.seed), "success": str(trial.success)}
    is_ours = all(cells.get(column, text) == text for column, text in ours.items())
    ends_a_cell = line.endswith(("]", '"', "True", "False")) and line.count('"') % 2 == 0
    return is_ours and not (ends_a_cell and layout.columns[-1] in cells)


def _add(trial: Trial, trials: dict[Any, Trial]) -> None:
    """Add a trial to those of its sweep, which all have the same built-in measures."""
    first = next(iter(trials.values()), trial)
    if names := sorted(filter(is_built_in, first.measured.keys() ^ trial.measured.keys())):
        raise BadLine(
            f"and an earlier line differ in whether they have a value for {names[0]}; "
            "delete the line that has none, and its trial will run again"
        )
    trials[key_of(trial)] = trial


def _drop_notes(trials: list[Trial]) -> None:
    """A user's column is a measure only if every trial of the sweep has a value in it."""
    complete = set(trials[0].measured).intersection(*(trial.measured for trial in trials))
    for trial in trials:
        for name in trial.measured.keys() - complete:
            del trial.measured[name]
