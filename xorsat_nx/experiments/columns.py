"""The columns of a sweep's file, and the names that stand in its cells.

Version 2 of the format added the columns ``regular`` and ``rule``. Version 3 added ``generator``,
and the apostrophe of `escaped`. A sweep is written in the lowest version that can hold it.
"""

import re
from functools import lru_cache

from .measures import MEASURES
from .trial import Trial

SETTINGS = ("version", "sweep", "sweep_seed", "planted")
VARIANT = ("regular", "rule", "generator")
OUTCOME = ("n", "d", "k", "trial", "seed", "m", "success", "conflicts", "conflict_times")
_PLAIN = {name for measure in MEASURES.values() for name in measure.plain}
_TIMED = tuple(f"{name}@" for measure in MEASURES.values() for name in measure.timed)
# The names that pandas and R give to a column of row numbers.
_ROW_NUMBERS = r"|unnamed: \d+(\.\d+)?|index|level_\d+|x|\.\.\.\d+"


def built_in_cells(trial: Trial) -> dict[str, object]:
    """What a trial has in the columns of the variant and of the outcome."""
    own = {"trial": trial.index, "conflicts": len(trial.conflict_times)}
    return {name: getattr(trial, name, own.get(name)) for name in VARIANT + OUTCOME}


def is_built_in_measure(column: str) -> bool:
    return column in _PLAIN or column.startswith(_TIMED)


def is_built_in(column: str) -> bool:
    # In a file of an earlier version, a user may have added a column "generator".
    return column in (*SETTINGS, "regular", "rule", *OUTCOME) or is_built_in_measure(column)


@lru_cache
def is_users(column: str) -> bool:
    """Whether the column can be a user's measure, or one that a user has added to the file."""
    return not is_built_in(column) and not re.fullmatch(_ROW_NUMBERS, column.lower())


def column_of(cell: str) -> str:
    """The column that a cell of the header names. The case of a built-in one does not count."""
    name = unescaped(cell.replace("\ufeff", "").strip().strip('"'))
    return name.lower() if is_built_in(name.lower()) else name


def escaped(name: str) -> str:
    """Put an apostrophe before a name that a spreadsheet would run as a formula.

    Such a name gets one also if it has apostrophes already, so that `unescaped` restores it.
    """
    return re.sub(r"^(?='*[-+=@])", "'", name)


def unescaped(cell: str) -> str:
    return re.sub(r"^'(?='*[-+=@])", "", cell)
