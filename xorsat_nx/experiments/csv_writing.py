"""Trials as the lines of a CSV table."""

import csv
import io
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from .choices import name_of
from .columns import OUTCOME, SETTINGS, VARIANT, built_in_cells, escaped
from .sweep import Sweep, fingerprint, measured_columns
from .trial import Trial

_MEASURES_OF_VERSION_1 = {"core", "satisfiable", "cycles", "curves"}


@dataclass(frozen=True)
class Layout:
    """How a file is written, so that the lines we add look like those it has."""

    columns: tuple[str, ...]
    delimiter: str = ","
    decimal_mark: str = "."
    line_end: str = "\n"

    def header(self) -> str:
        return self._text([self.columns])

    def lines(self, settings: dict[str, Any], trials: Iterable[Trial]) -> str:
        rows = (settings | built_in_cells(trial) | trial.measured for trial in trials)
        return self._text(map(row.get, self.columns) for row in rows)

    def _text(self, rows: Iterable[Iterable[object]]) -> str:
        text = io.StringIO()
        writer = csv.writer(text, delimiter=self.delimiter, lineterminator=self.line_end)
        writer.writerows(map(self._cell, row) for row in rows)
        return text.getvalue()

    def _cell(self, value: object) -> object:
        match value:
            case str():
                return escaped(value)
            case float():
                return repr(value).replace(".", self.decimal_mark)
            case tuple():
                return list(value)
        return value


def settings_of(sweep: Sweep) -> dict[str, Any]:
    """The cells that are the same in every line."""
    values = _version_of(sweep), fingerprint(sweep), sweep.seed, sweep.planted
    return dict(zip(SETTINGS, values, strict=True))


def layout_of(sweep: Sweep) -> Layout:
    added = {1: (), 2: ("regular", "rule"), 3: VARIANT}[_version_of(sweep)]
    return Layout((*SETTINGS, *added, *OUTCOME, *measured_columns(sweep)))


def _version_of(sweep: Sweep) -> int:
    names = [rule.__name__ for rule in sweep.rule if callable(rule)]
    if sweep.generator or any(escaped(name) != name for name in names):
        return 3
    measures = set(map(name_of, sweep.measures))
    return 2 if sweep.rule or sweep.regular or measures - _MEASURES_OF_VERSION_1 else 1
