"""Keeping a second sweep out of a file, while anyone may still read it.

The system holds the lock on the open file, so it ends with the process and is never stale. The
libraries for locks either need a second file, or keep readers out on Windows.
"""

import sys
from io import FileIO
from pathlib import Path

from .. import FormulaError

# Windows lets nobody else read a locked byte, so we lock one that lies beyond the end of any sweep.
_LOCKED_BYTE = 1 << 40


def lock(file: FileIO, path: Path) -> None:
    """Lock the file until it is closed. This may move its position."""
    try:
        if sys.platform == "win32":
            import msvcrt

            file.seek(_LOCKED_BYTE)
            msvcrt.locking(file.fileno(), msvcrt.LK_NBLCK, 1)
        else:
            import fcntl

            fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except (BlockingIOError, PermissionError):
        raise FormulaError(f"another sweep is writing to {path}") from None
    except OSError:  # some network file systems have no locks
        return
