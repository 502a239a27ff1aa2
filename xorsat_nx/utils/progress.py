"""Progress bars. Most are silent unless a caller or XORSAT_NX_PROGRESS=1 turns them on."""

import os
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import TypeVar

T = TypeVar("T")
_enabled: ContextVar[bool] = ContextVar("progress")


def _is_enabled(by_default: bool = False) -> bool:
    """Return what the innermost caller asked for, or else what the environment says."""
    return _enabled.get(by_default or os.environ.get("XORSAT_NX_PROGRESS") == "1")


@contextmanager
def showing_progress(enabled: bool | None = True) -> Iterator[None]:
    """Turn the bars on or off within a block; None leaves them as they are."""
    token = _enabled.set(_is_enabled() if enabled is None else enabled)
    try:
        yield
    finally:
        _enabled.reset(token)


def track(
    items: Iterable[T], label: str, total: int, unit: str = "block", by_default: bool = False
) -> Iterator[T]:
    """Pass the items through. A bar appears once the loop has taken a second."""
    if not _is_enabled(by_default):
        yield from items
        return
    from tqdm import tqdm

    # Jupyter paints standard error as an error, and the box stays after the bar has gone.
    is_notebook = type(sys.stderr).__module__.startswith("ipykernel")
    stream = sys.stdout if is_notebook else sys.stderr
    interval = 0.1 if is_notebook or stream.isatty() else 2.0  # keep log files short
    yield from tqdm(
        items, label, total, leave=False, file=stream, mininterval=interval, unit=unit, delay=1
    )
