"""Whether this process has met work so large that compiling the kernels saves time."""

import threading

_SMALL_ARRAY = 20_000
_large_work = threading.Event()


def expect_work(elements: int) -> None:
    """Announce work of this size. If it is large, every kernel compiles at its first call."""
    if elements > _SMALL_ARRAY:
        _large_work.set()


def is_work_large() -> bool:
    return _large_work.is_set()
