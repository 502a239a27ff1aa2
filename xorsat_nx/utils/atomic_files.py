"""Writing a file so that a failure leaves the old one whole."""

import errno
import os
import secrets
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from .errors import FormulaError
from .wording import brief

_WRITE_PERMISSIONS = 0o222  # of the owner, the group and all others


def as_path(path: object) -> Path:
    if not isinstance(path, str | os.PathLike):
        raise FormulaError(f"path must be a file name, not {brief(path)}")
    return Path(path)


def check_writable(path: Path) -> None:
    """Refuse a file that cannot or must not be written. Call this before the work starts."""
    if path.is_dir():
        fault = errno.EISDIR
    elif not path.parent.is_dir():
        fault = errno.ENOENT
    elif _is_protected(path):
        fault = errno.EACCES
    else:
        return
    raise OSError(fault, os.strerror(fault), str(path))


def _is_protected(path: Path) -> bool:
    """A rename ignores the permissions of the file that it replaces, so we must look at them."""
    if not path.exists():
        return not os.access(path.parent, os.W_OK)
    # Root has access to every file, but one that nobody may write is meant to be kept.
    return not (os.access(path, os.W_OK) and path.stat().st_mode & _WRITE_PERMISSIONS)


@contextmanager
def replacing(path: str | os.PathLike[str]) -> Iterator[Path]:
    """Yield a scratch file with the same suffix, which becomes `path` if the block succeeds."""
    given = as_path(path)
    check_writable(given)
    if given.exists() and not given.is_file():
        with naming_failures(given):
            yield given  # a pipe or a device must be written to, not replaced
        return
    target = given.resolve()  # write through a symbolic link
    scratch = target.with_name(f".xorsat-{secrets.token_hex(6)}{given.suffix}")
    with naming_failures(given, scratch):
        scratch.touch(exist_ok=False)
        try:
            yield scratch
            with scratch.open("rb+") as written:
                os.fsync(written.fileno())
            if target.exists():
                shutil.copymode(target, scratch)
        except BaseException:
            scratch.unlink(missing_ok=True)
            raise
        try:
            os.replace(scratch, target)
        except OSError as error:  # as on Windows, while a viewer holds the file
            cause = f"{error.strerror}; the finished result is kept as {scratch}"
            raise OSError(error.errno, cause) from error


@contextmanager
def naming_failures(path: str | os.PathLike[str], scratch: Path | None = None) -> Iterator[None]:
    """Name `path` in an `OSError` that names no file, as on a full disk, or only `scratch`."""
    try:
        yield
    except OSError as error:
        if error.filename is not None and str(error.filename) != str(scratch):
            raise
        raise OSError(error.errno, error.strerror or str(error), os.fspath(path)) from error
