"""One line of a sweep's file as a trial, however a spreadsheet has rewritten its cells."""

import json
import re
from contextlib import suppress
from dataclasses import dataclass
from decimal import Decimal, InvalidOperation
from typing import Any

from ..utils.wording import brief
from .columns import is_built_in_measure, is_users, unescaped
from .sweep import trial_seed
from .trial import Trial

_NEWEST_VERSION = 3
_MOST_DIGITS = 300  # so that the number fits a float
_TRUTH = {
    **dict.fromkeys(("true", "1", "1.0", "1,0", "yes", "wahr", "vrai", "verdadero", "vero"), True),
    **dict.fromkeys(("false", "0", "0.0", "0,0", "no", "falsch", "faux", "falso"), False),
}


class BadLine(Exception):
    """A line that gives no trial. The message goes on from "line 7"."""


def damaged(cause: str) -> BadLine:
    return BadLine(f"is damaged: {cause}; delete the line, and its trial will run again")


@dataclass
class Cells:
    """The cells of one line, by column."""

    text: dict[str, str]
    decimal_mark: str

    def trial(self) -> Trial:
        version = self._count("version")
        if version > _NEWEST_VERSION:
            raise BadLine(f"has format version {version}; upgrade xorsat-nx to read it")
        n, k, index, m = map(self._count, ("n", "k", "trial", "m"))
        d = float(self._number("d"))
        times = self._list("conflict_times")
        if "conflicts" in self.text and self._count("conflicts") != len(times):
            raise damaged("its conflicts and conflict_times disagree")
        seed = trial_seed(self._count("sweep_seed"), (n, d, k), index)
        self._check_seed(seed)
        measured = self._measured()
        if version >= 3:  # a name such as "1" is no measure; before, the column was a user's own
            measured.pop("generator", None)
        return Trial(n, d, k, index, seed, m, times, measured, *self._variant(version))

    def _variant(self, version: int) -> tuple[Any, ...]:
        """The rule, whether the formula is regular, and the generator, as far as they are given."""
        if version < 2:
            return ()
        if not self.text.keys() >= {"rule", "regular"}:
            raise BadLine(f"has version {version}, which needs the columns 'rule' and 'regular'")
        rule = self._name("rule")
        regular = self._truth("regular")
        if version == 2:
            return rule or None, regular
        return unescaped(rule) or None, regular, unescaped(self._name("generator")) or None

    def _check_seed(self, seed: int) -> None:
        """The stored seed, however rounded, tells whether the columns it follows from are whole."""
        if self.text.get("seed") in (None, str(seed)):
            return
        stored = self._number("seed")
        last_digit = 10 ** int(stored.as_tuple().exponent)
        if abs(stored - seed) > max(last_digit, seed * 1e-13):  # spreadsheets keep 15 digits
            raise BadLine(
                f"has the seed {stored}, which does not follow from its sweep_seed, n, d, k "
                "and trial; one of them was rounded or edited, so restore it or delete the line"
            )

    def _measured(self) -> dict[str, Any]:
        readers = {"satisfiable": self._truth, "conflict_cycles": self._list}
        measured = {}
        for column, text in self.text.items():
            if text and is_built_in_measure(column):
                measured[column] = readers.get(column, self._count)(column)
            elif is_users(column):
                value = self._users_value(text.lower())
                if value is not None:
                    measured[column] = value
        return measured

    def _users_value(self, text: str) -> Any:
        """A number, a truth value or a tuple, and None for a note."""
        try:
            value = json.loads(text if "[" in text else text.replace(self.decimal_mark, "."))
        except (ValueError, RecursionError):
            return _TRUTH.get(text)
        if isinstance(value, list):
            return tuple(value)
        return value if isinstance(value, int | float) else None

    def _number(self, column: str) -> Decimal:
        text = self.text[column].removeprefix("'")
        mark = self.decimal_mark
        separator = r"[.' \xa0\u202f]" if mark == "," else r"[,' \xa0\u202f]"
        in_thousands = rf"[1-9]\d{{0,2}}({separator}\d{{3}})+([{mark}]0*)?"
        if column != "d" and re.fullmatch(in_thousands, text):
            text = re.sub(separator, "", text)
        with suppress(InvalidOperation):
            number = Decimal(text.replace(mark, "."))
            if number.is_finite() and number >= 0 and number.adjusted() <= _MOST_DIGITS:
                return number
        raise self._wrong(column, "a number")

    def _count(self, column: str) -> int:
        text = self.text[column]
        if text.isdecimal() and len(text) < _MOST_DIGITS:  # nearly every cell, and much faster
            return int(text)
        number = self._number(column)
        if number != int(number):
            raise self._wrong(column, "an integer")
        return int(number)

    def _truth(self, column: str) -> bool:
        truth = _TRUTH.get(self.text[column].lower())
        if truth is None:
            raise self._wrong(column, "True or False")
        return truth

    def _list(self, column: str) -> tuple[int, ...]:
        if not re.fullmatch(r"\[\s*(\d{1,18}\s*(,\s*\d{1,18}\s*)*)?\]", self.text[column]):
            raise self._wrong(column, "a list such as [8, 15]")
        return tuple(map(int, re.findall(r"\d+", self.text[column])))

    def _name(self, column: str) -> str:
        name = self.text.get(column, "")
        if not name.isprintable():  # bytes that were not UTF-8 are unprintable too
            raise BadLine(
                f"has the {column} {brief(name)}, which is not a name in UTF-8; "
                "save the file as UTF-8, or correct the name"
            )
        return name

    def _wrong(self, column: str, kind: str) -> BadLine:
        return damaged(f"{column} must be {kind}, not {brief(self.text[column])}")
