"""The rules, measures and generator of a sweep: each is a built-in's name or a user's function."""

from collections.abc import Callable, Collection, Iterable, Mapping
from dataclasses import dataclass
from typing import Any, TypeAlias

from .. import FormulaError
from ..utils.validation import one_of
from ..utils.wording import brief

Function: TypeAlias = Callable[..., Any]
Choice: TypeAlias = str | Function
Choices: TypeAlias = Choice | Iterable[Choice] | Mapping[str, Choice] | None


@dataclass(frozen=True)
class _Labelled:
    """A function under the name that a user gave it. Pickles hold the names of its fields."""

    label: str
    choose: Function

    @property
    def __name__(self) -> str:
        return self.label

    @property
    def __wrapped__(self) -> Function:  # for inspect.signature
        return self.choose

    def __call__(self, *arguments: Any, **options: Any) -> Any:
        return self.choose(*arguments, **options)


def name_of(choice: Choice | None) -> str | None:
    return choice if isinstance(choice, str) else getattr(choice, "__name__", None)


def checked_choices(given: Choices, kind: str, built_in: Collection[str]) -> dict[str, Choice]:
    """Each choice once, under its name, and sorted by it."""
    if isinstance(given, Mapping):
        given = [_labelled(label, choice, kind) for label, choice in given.items()]
    elif isinstance(given, str) or not isinstance(given, Iterable):
        given = [] if given is None else [given]
    by_name: dict[str, Choice] = {}
    for choice in given:
        if callable(choice):
            name = _function_name(choice, kind, built_in)
        else:
            name = one_of(choice, kind, built_in)
        if by_name.setdefault(name, choice) != choice:
            raise FormulaError(
                f"two {kind}s are called {name!r}; give a dict from a name to each function"
            )
    return dict(sorted(by_name.items()))


def _labelled(label: str, choice: Choice, kind: str) -> Choice:
    if callable(choice):
        return _Labelled(label, choice)
    if label != choice:
        raise FormulaError(f"the {kind} {brief(label)} must be a function, not {brief(choice)}")
    return choice


def _function_name(function: Function, kind: str, built_in: Collection[str]) -> str:
    name = name_of(function)
    if not (isinstance(name, str) and name and name.isprintable() and name == name.strip()):
        raise FormulaError(
            f"a {kind}'s function needs a name of one line; give a dict from that name to it"
        )
    if name in built_in:  # files and plots would take it for the built-in one
        raise FormulaError(f"{name!r} is one of the named {kind}s; give your function another name")
    return name
