"""Bytes in and out: paths, open files, standard streams, compression and encodings."""

import codecs
import io
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from typing import IO, Any, NamedTuple, TypeAlias

from ..model.sparse_formula import System
from ..utils.atomic_files import as_path, replacing
from ..utils.capacity import require_memory
from ..utils.errors import FormulaError, FormulaWarning
from ..utils.file_encodings import (
    COMPRESSIONS,
    compression_of,
    unpacked_name,
    wide_encoding,
)

File: TypeAlias = str | os.PathLike[str] | IO[str] | IO[bytes]

MAX_UNPACKED_BYTES = 512 << 20
SHOWN_BYTES = 40  # a message quotes this much of a line
_MEMORY_PER_BYTE = 7  # what parsing takes at its peak, besides the text
_MEMORY_PER_CHARACTER = 24  # the bytes for each character while a single line is parsed
_CHUNK = 1 << 22  # the bytes that are read at once
_BLOCK = 1 << 18  # the bytes that are parsed at once
# Word processors swap these in for spaces, minus signs and bars.
_LOOKALIKES = {
    "\u00a0": b" ",
    "\u202f": b" ",
    "\u2212": b"-",
    "\u2013": b"-",
    "\u2502": b"|",
    "\ufeff": b"",
}


class Reading(NamedTuple):
    """The system in a matrix's file, and where in the file its right-hand side stands."""

    system: System
    rhs_source: str | None = None
    doubt: str | None = None  # a warning that is due unless the user gives a right-hand side


def name_of(file: File) -> str:
    if isinstance(file, str | os.PathLike):
        return "standard input" if file == "-" else os.fspath(file)
    name = getattr(file, "name", None)
    return name if isinstance(name, str) else "the open file"


def extension_of(file: File) -> str:
    """In lower case, and looking past that of a compression."""
    return unpacked_name(name_of(file).lower()).suffix


def read_bytes(file: File) -> bytes:
    """The whole content, unpacked."""
    if hasattr(file, "read"):
        data = _drain(file)
    elif file == "-":
        data = _drain(getattr(sys.stdin, "buffer", sys.stdin))
    else:
        with as_path(file).open("rb") as stream:
            data = _drain(stream)
    if compression := compression_of(data):
        with reading(compression.suffix), compression.open(io.BytesIO(data), "rb") as stream:
            return _drain(stream, packed=True)
    return data


@contextmanager
def reading(kind: str) -> Iterator[None]:
    """On damaged bytes, the libraries raise a dozen kinds of error between them."""
    try:
        yield
    except (FormulaError, FormulaWarning, MemoryError):
        raise
    except Exception as error:
        raise FormulaError(f"the {kind} data is damaged or cut off: {error}") from error


def _drain(stream: Any, packed: bool = False) -> bytes:
    chunks = []
    size = 0
    try:
        while chunk := stream.read(_CHUNK):
            if isinstance(chunk, str):
                chunk = chunk.encode(errors="surrogateescape")  # undecoded bytes come back
            chunks.append(chunk)
            size += len(chunk)
            if packed and size > MAX_UNPACKED_BYTES:
                raise FormulaError(
                    f"it unpacks to more than the limit of {MAX_UNPACKED_BYTES >> 20} MiB; "
                    "if that is right, unpack it first"
                )
            verb = "unpacks to" if packed else "holds"
            task = f"it {verb} more than {size >> 20:,} MiB, and parsing that"
            require_memory(_MEMORY_PER_BYTE * size, task, "check the file, or use a larger machine")
    except UnicodeError as error:
        raise FormulaError("it is not text in the encoding given; open it with 'rb'") from error
    return b"".join(chunks)


def to_utf8(data: bytes) -> bytes:
    """Text without a byte-order mark. Bytes of a legacy code page pass through unchanged."""
    if encoding := wide_encoding(data):
        try:
            data = data.decode(encoding).encode()
        except UnicodeDecodeError as error:
            raise FormulaError(f"it is binary data, or damaged {encoding} text") from error
    if b"\0" in data:
        raise FormulaError("it is binary data in none of the known formats")
    text = data.removeprefix(codecs.BOM_UTF8)
    if not text or text.isspace():
        raise FormulaError("it is empty")
    return text


def plain_lines(text: bytes) -> bytes:
    """Lower case, with Unix line ends, and with ASCII for spaces, minus signs and bars."""
    if b"\r" in text:
        text = text.replace(b"\r\r\n", b"\n").replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    if not text.isascii():
        for lookalike, plain in _LOOKALIKES.items():
            text = text.replace(lookalike.encode(), plain)
    return text.lower().removesuffix(b"\x1a")  # the end-of-file mark of DOS


def blocks(text: bytes, start: int = 0) -> Iterator[bytes]:
    """The text in pieces of whole lines, each small enough to stay in the processor's cache."""
    while start < len(text):
        stop = text.find(b"\n", start + _BLOCK) + 1 or len(text)
        check_line_length(stop - start)
        yield text[start:stop]
        start = stop


def check_line_length(length: int) -> None:
    """A line is parsed at once, which takes far more memory than its text."""
    if length > 2 * _BLOCK:
        task = f"parsing a line of about {length:,} characters"
        require_memory(_MEMORY_PER_CHARACTER * length, task, "check that the line ends are there")


def shown(text: bytes) -> str:
    return repr(text.strip()[:SHOWN_BYTES].decode(errors="replace"))


@contextmanager
def writing(file: File) -> Iterator[IO[bytes]]:
    """A binary stream. A path is replaced only when the block succeeds, and packed by suffix."""
    if hasattr(file, "write") or file == "-":
        target: Any = sys.stdout if file == "-" else file
        buffer = io.BytesIO()
        yield buffer
        if not isinstance(target, io.TextIOBase) and not hasattr(target, "encoding"):
            target.write(buffer.getvalue())
        elif hasattr(target, "buffer") and (file == "-" or not buffer.getvalue().isascii()):
            target.flush()
            target.buffer.write(buffer.getvalue())
        elif b"\0" in buffer.getvalue():
            raise FormulaError("this format is binary; open the file with 'wb'")
        else:
            target.write(buffer.getvalue().decode())
        return
    with replacing(file) as scratch, scratch.open("wb") as stream:
        if compression := COMPRESSIONS.get(scratch.suffix.lower()):
            with compression.open(stream, "wb") as packed:
                yield packed
        else:
            yield stream
