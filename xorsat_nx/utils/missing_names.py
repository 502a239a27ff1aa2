"""The error for a name that a public module lacks, which says where the name lives."""

import difflib
import importlib
from dataclasses import dataclass
from typing import NoReturn

_PUBLIC_MODULES = (
    "xorsat_nx",
    "xorsat_nx.sparse",
    "xorsat_nx.theory",
    "xorsat_nx.experiments",
    "xorsat_viz",
)


def refuse_name(module: str, name: str) -> NoReturn:
    """The ``__getattr__`` of a public module."""
    raise AttributeError(_Message(module, name))


@dataclass(frozen=True)
class _Message:
    """It is worded only when somebody reads it, so ``hasattr`` imports nothing."""

    module: str
    name: str

    def __str__(self) -> str:
        complaint = f"module {self.module!r} has no attribute {self.name!r}"
        if self.name.startswith("_"):
            return complaint
        homes = {"viz": ["xorsat_viz"]}
        for module in _PUBLIC_MODULES:
            for name in importlib.import_module(module).__all__:
                homes.setdefault(name, []).append(f"{module}.{name}")
        if self.name in homes:
            return f"{complaint}; use {' or '.join(homes[self.name])}"
        # Python itself suggests the right spelling, so this looks for names that share a word.
        words = set(self.name.split("_"))
        related = [name for name in homes if words.intersection(name.split("_"))]
        closest = difflib.get_close_matches(self.name, related, cutoff=0)
        similar = [homes[name][0] for name in closest]
        return f"{complaint}; similar names: {', '.join(similar)}" if similar else complaint
