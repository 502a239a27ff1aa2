"""Standard output, which a failed write names as it would name a file."""

import io
import os
import sys

from ..utils.atomic_files import naming_failures

STANDARD_OUTPUT = "standard output"


def choose_encodings() -> None:
    """Write UTF-8 to files and pipes, for which Windows would take a code page without ⊕ and θ.

    A terminal keeps its own encoding, and shows an escape for a sign that it lacks.
    """
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            encoding = stream.encoding if stream.isatty() else "utf-8"
            stream.reconfigure(encoding=encoding, errors="backslashreplace")


def report(text: object, end: str = "\n") -> None:
    with naming_failures(STANDARD_OUTPUT):
        print(text, end=end, flush=True)


def discard_output() -> None:
    """Call this after a failed write, or Python tries it again on exit and prints a traceback."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
