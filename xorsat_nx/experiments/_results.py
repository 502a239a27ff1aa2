"""The CSV file of a sweep: one line for each trial, only ever appended to."""

import csv
import io
import json
import os
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO, Any

from .. import FormulaError
from ..utils.atomic_files import as_path
from ._sweep import Sweep, Trial, fingerprint, measured_columns

FORMAT_VERSION = 1
_COLUMNS = [
    "version", "sweep", "sweep_seed", "planted", "n", "d", "k", "trial", "seed", "m", "success",
    "conflicts", "conflict_times",
]  # fmt: skip


def read_sweep(path: str | os.PathLike[str]) -> list[Trial]:
    """Read the trials that a sweep has stored.

    Parameters
    ----------
    path : str or path
        A last line that was cut off is left out.

    Returns
    -------
    list of Trial
        Sorted by n, d, k and index.
    """
    path = as_path(path)
    return in_order(_parse(path, path.read_bytes())[1])


def in_order(trials: list[Trial]) -> list[Trial]:
    return sorted(trials, key=key_of)


def key_of(trial: Trial) -> tuple[int, float, int, int]:
    return trial.n, trial.d, trial.k, trial.index


@contextmanager
def appending(
    path: Path, sweep: Sweep
) -> Iterator[tuple[list[Trial], Callable[[list[Trial]], None]]]:
    """Yield the stored trials and a function that stores more."""
    columns, identity = measured_columns(sweep), fingerprint(sweep)
    header = _lines([_COLUMNS + columns])
    with path.open("a+b") as file:
        _lock(file, path)
        file.seek(0)
        data = file.read()
        stored: list[Trial] = []
        if not header.startswith(data):  # else it is new, or was cut off within its header
            sweeps, stored = _parse(path, data)
            if sweeps - {identity} or data.splitlines()[0] != header.rstrip():
                raise FormulaError(
                    f"{path} holds a different sweep (another grid, seed, planting or measure); "
                    "choose another file, or repeat that sweep's settings"
                )
        whole = data.rfind(b"\n") + 1
        file.truncate(whole)  # a line without its end may be incomplete, so its trial runs again
        file.write(b"" if whole else header)

        def store(trials: list[Trial]) -> None:
            start = [FORMAT_VERSION, identity, sweep.seed, sweep.planted]
            file.write(_lines([start + _cells(trial, columns) for trial in trials]))
            file.flush()

        yield stored, store
        file.flush()
        os.fsync(file.fileno())


def _lock(file: IO[bytes], path: Path) -> None:
    if sys.platform != "win32":
        import fcntl

        try:
            fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            raise FormulaError(f"another sweep is writing to {path}") from None
        except OSError:  # some network file systems have no locks
            return


def _cells(trial: Trial, columns: list[str]) -> list[Any]:
    times = trial.conflict_times
    cells = [*key_of(trial), trial.seed, trial.m, trial.success, len(times), times]
    cells += [trial.measured[column] for column in columns]
    return [json.dumps(cell) if isinstance(cell, tuple) else cell for cell in cells]


def _lines(rows: list[list[Any]]) -> bytes:
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(rows)
    return text.getvalue().encode()


def _parse(path: Path, data: bytes) -> tuple[set[str], list[Trial]]:
    """The fingerprints in the file, and its trials, each once."""
    lines = data[: data.rfind(b"\n") + 1].decode("utf-8-sig", errors="replace").splitlines()
    header = lines[0].split(",") if lines else []
    if header[:2] != _COLUMNS[:2]:
        raise FormulaError(f"{path} is not the result of a sweep; choose another file")
    sweeps, trials = set(), {}
    for number, line in enumerate(lines[1:], start=2):
        if not line:
            continue
        version = line.partition(",")[0]
        if version.isdecimal() and int(version) > FORMAT_VERSION:
            raise FormulaError(f"{path} has format version {version}; upgrade xorsat-nx to read it")
        try:
            row = dict(zip(header, next(csv.reader([line])), strict=True))
            n, k, index, seed, m = (int(row[name]) for name in ("n", "k", "trial", "seed", "m"))
            measured = {name: _value(row[name]) for name in header[len(_COLUMNS) :]}
            times = tuple(_value(row["conflict_times"]))
            trial = Trial(n, float(row["d"]), k, index, seed, m, times, measured)
        except (ValueError, KeyError, TypeError, csv.Error):
            raise FormulaError(
                f"{path}: line {number} is damaged; delete it, and its trial will run again"
            ) from None
        sweeps.add(row["sweep"])
        trials[row["sweep"], key_of(trial)] = trial
    return sweeps, list(trials.values())


def _value(cell: str) -> Any:
    value = json.loads(cell.lower())
    return tuple(value) if isinstance(value, list) else value
