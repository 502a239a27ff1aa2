"""The file of a sweep: one line for each trial, only ever appended to."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from io import FileIO
from pathlib import Path

from .. import FormulaError
from ..utils.atomic_files import as_path, check_writable, naming_failures
from ..utils.capacity import require_memory
from ..utils.errors import warn
from ..utils.file_encodings import COMPRESSIONS, Compression, compression_of, wide_encoding
from .choices import name_of
from .columns import VARIANT
from .compression import MEMORY_PER_BYTE, Unpacked, unpack
from .csv_reading import Table, parse
from .csv_writing import layout_of, settings_of
from .locking import lock
from .sweep import Sweep, fingerprint, measured_columns, trial_seed
from .trial import Trial, key_of

_OTHER_FORMATS = (
    ".zip", ".zst", ".tar", ".tgz", ".7z", ".xlsx", ".xls", ".ods", ".parquet", ".feather", ".h5",
    ".npz", ".npy", ".pkl", ".pickle", ".json",
)  # fmt: skip
_WORKBOOKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")


def read_sweep(path: str | os.PathLike[str]) -> list[Trial]:
    """Read the trials that a sweep has stored.

    Parameters
    ----------
    path : str or path
        The CSV file, possibly compressed, or a copy that pandas or a spreadsheet has saved.
        A last line that was cut off is left out.

    Returns
    -------
    list of Trial
        The trials, sorted by n, d, k, rule and index.

    Raises
    ------
    FormulaError
        If the file is not that of a sweep, or if a line of it is damaged.

    See Also
    --------
    run_sweep : Run a sweep and store it.
    summarize : Sum up the trials.

    Notes
    -----
    A copy that another program has saved gives the same trials. When `run_sweep` resumes it, the
    new lines follow the style of the copy.

    - Columns are found by their names. Their order, an index column, quotes, a byte-order mark,
      semicolons, tabs and decimal commas make no difference.
    - Spreadsheets round the 19-digit seeds, so the seeds are computed again from the other columns.
      A line whose seed is not even a rounding of the right one has been edited, and is refused.
    - An added column of numbers becomes a measure of the trials. A column of notes is ignored.
    - A file in UTF-16, and one that joins several sweeps, can be read but not resumed.
    - A workbook such as ``.xlsx`` is refused. Save it as CSV.

    Examples
    --------
    >>> sweep = xs.experiments.Sweep(n=50, d=[1.0, 2.0])
    >>> trials = xs.experiments.run_sweep(sweep, 5, path="trials.csv", workers=1)
    >>> xs.experiments.read_sweep("trials.csv") == trials
    True
    """
    path = as_path(path)
    with path.open("rb", buffering=0) as file:
        data = _content(file, path)[0].data
    table = parse(_decoded(data, path), str(path))
    if table.doubtful:
        warn(
            f"{path}: line {table.doubtful} has no line end, so it may be cut off and was left "
            "out; if it is whole, add a line end"
        )
    return sorted(table.trials(), key=key_of)


@contextmanager
def appending(
    path: Path, sweep: Sweep
) -> Iterator[tuple[list[Trial], Callable[[list[Trial]], None]]]:
    """Yield the stored trials and a function that stores more."""
    check_writable(path)
    suffix = path.suffix.lower()
    settings = settings_of(sweep)
    layout = layout_of(sweep)
    if not path.exists() and suffix in _OTHER_FORMATS:
        raise FormulaError(
            f"a sweep is written as CSV, not as {suffix}; end the file's name in .csv, "
            "or in .csv.gz, .csv.xz or .csv.bz2 to compress it"
        )
    if path.exists() and not path.is_file():
        raise FormulaError(f"{path} is a pipe or a device, and a sweep needs a file to resume from")
    with path.open("a+b", buffering=0) as file:
        lock(file, path)
        content, compression = _content(file, path)
        header = layout.header().encode()
        stored = []
        if header.startswith(content.data):  # it is new, or was cut off within its header
            content = Unpacked(b"", 0, 0)
            compression = COMPRESSIONS.get(suffix)
            kept = b""
            added = header
        else:
            text = _decoded(content.data, path)
            table = parse(text, str(path))
            stored = _resumable(table, sweep, path)
            layout = table.layout
            if wide_encoding(content.data):
                raise FormulaError(f"{path} is UTF-16 or UTF-32; save it as UTF-8 to resume it")
            if suffix in COMPRESSIONS and not compression:
                warn(f"{path} is plain text in spite of its name, and stays so; rename it")
            kept = text[: table.end].encode(errors="surrogateescape")
            added = b"" if kept.endswith((b"\n", b"\r")) else layout.line_end.encode()

        def write(data: bytes) -> None:
            rest = memoryview(compression.pack(data) if compression and data else data)
            with naming_failures(path):
                while rest:
                    rest = rest[file.write(rest) :]

        # A line that may be incomplete goes, and its trial runs again.
        if not compression:
            file.truncate(len(kept))
        elif len(kept) >= content.finished_in_data:
            file.truncate(content.finished_in_file)
            added = kept[content.finished_in_data :] + added
        else:
            raise FormulaError(f"{path} ends in a line without a line end; unpack it to resume it")
        write(added)
        yield stored, lambda new: write(layout.lines(settings, new).encode())
        with naming_failures(path):
            os.fsync(file.fileno())


def _content(file: FileIO, path: Path) -> tuple[Unpacked, Compression | None]:
    size = os.fstat(file.fileno()).st_size
    require_memory(MEMORY_PER_BYTE * size, f"reading {path}", "use a larger machine")
    if file.seekable():
        file.seek(0)
    data = file.readall()
    if compression := compression_of(data):
        return unpack(data, compression, str(path)), compression
    if any(each.magic.startswith(data) for each in COMPRESSIONS.values()):
        data = b""  # the first write was cut off
    return Unpacked(data, len(data), len(data)), None


def _decoded(data: bytes, path: Path) -> str:
    if data.startswith(_WORKBOOKS):
        raise FormulaError(f"{path} is a workbook or a zip archive; save the sweep as a CSV file")
    if encoding := wide_encoding(data):
        return data.decode(encoding, errors="replace")
    return data.decode(errors="surrogateescape")  # so that its length in bytes can be found again


def _resumable(table: Table, sweep: Sweep, path: Path) -> list[Trial]:
    """The stored trials, if they are those of this sweep."""
    trials = table.trials()
    columns = measured_columns(sweep)
    difference = _difference(trials, sweep)
    if len(table.sweeps) > 1:
        difference = f"it joins {len(table.sweeps)} sweeps"
    if table.sweeps.keys() - {fingerprint(sweep)}:
        unseen = "it has fewer points or rules, more measures, or the other setting of planted"
        raise FormulaError(
            f"{path} holds a different sweep ({difference or unseen}); "
            "choose another file, or repeat that sweep's settings"
        )
    needed = [name for name in VARIANT if getattr(sweep, name)] + columns
    if missing := [name for name in needed if name not in table.layout.columns]:
        raise FormulaError(
            f"{path} lacks the column {missing[0]!r}, which this sweep writes; "
            "choose another file, or restore the column"
        )
    if difference:
        raise FormulaError(
            f"{path} was edited ({difference}); choose another file, or undo the change"
        )
    return [replace(t, measured={name: t.measured[name] for name in columns}) for t in trials]


def _difference(trials: list[Trial], sweep: Sweep) -> str | None:
    """Something about the stored trials that this sweep would not give."""
    possible: dict[str, Iterable[object]] = {
        "generator": [name_of(sweep.generator)],
        "regular": [sweep.regular],
        "rule": map(name_of, sweep.rule or [None]),
        "n": sweep.n,
        "d": sweep.d,
        "k": sweep.k,
    }
    for name, values in possible.items():
        if others := {getattr(trial, name) for trial in trials} - set(values):
            return f"it has trials with {name} = {min(others, key=str)!r}"
    for first in trials[:1]:  # the lines of one sweep agree in the rest
        if first.seed != trial_seed(sweep.seed, (first.n, first.d, first.k), first.index):
            return f"its seed is not {sweep.seed}"
        if missing := [name for name in measured_columns(sweep) if name not in first.measured]:
            return f"it did not measure {missing[0]}"
    return None
