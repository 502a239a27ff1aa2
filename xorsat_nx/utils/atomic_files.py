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


def as_path(path: object) -> Path:
    if not isinstance(path, str | os.PathLike):
        raise FormulaError(f"path must be a file name, not {brief(path)}")
    return Path(path)


@contextmanager
def replacing(path: str | os.PathLike[str]) -> Iterator[Path]:
    """Yield a scratch file with the same suffix, which becomes `path` if the block succeeds."""
    given = as_path(path)
    if given.is_dir():
        raise IsADirectoryError(errno.EISDIR, os.strerror(errno.EISDIR), str(given))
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
            os.replace(scratch, target)
        finally:
            scratch.unlink(missing_ok=True)


@contextmanager
def naming_failures(path: str | os.PathLike[str], scratch: Path | None = None) -> Iterator[None]:
    """Name `path` in an `OSError` that names no file, as on a full disk, or only `scratch`."""
    try:
        yield
    except OSError as error:
        if error.filename is not None and str(error.filename) != str(scratch):
            raise
        raise OSError(error.errno, error.strerror or str(error), os.fspath(path)) from error
