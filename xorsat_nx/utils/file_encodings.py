"""Telling from a file's first bytes whether it is compressed, and how its text is encoded."""

import bz2
import codecs
import gzip
import lzma
import re
import zlib
from collections.abc import Callable
from functools import partial
from pathlib import PurePath
from typing import Any, NamedTuple


class Compression(NamedTuple):
    suffix: str
    magic: bytes  # the bytes with which such a file begins
    open: Callable[..., Any]  # takes a binary file and a mode
    pack: Callable[[bytes], bytes]  # makes one whole stream, which can be appended to a file
    decompressor: Callable[[], Any]


_GZIP_LEVEL = 6  # that of the gzip command; Python's 9 is far slower
_GZIP_WINDOW = 16 + zlib.MAX_WBITS  # the 16 tells zlib to expect gzip's header
# gzip gets neither a name nor a time, so that equal contents give equal files.
_GZIP = Compression(
    ".gz",
    b"\x1f\x8b",
    lambda file, mode: gzip.GzipFile("", mode, _GZIP_LEVEL, file, mtime=0),
    partial(gzip.compress, mtime=0),
    partial(zlib.decompressobj, _GZIP_WINDOW),
)
_XZ = Compression(
    ".xz", b"\xfd7zXZ\x00", lzma.open, partial(lzma.compress, preset=1), lzma.LZMADecompressor
)
_BZIP2 = Compression(".bz2", b"BZh", bz2.open, bz2.compress, bz2.BZ2Decompressor)

COMPRESSIONS = {each.suffix: each for each in (_GZIP, _XZ, _BZIP2)}
DAMAGED_STREAM = (OSError, EOFError, lzma.LZMAError, zlib.error)


def compression_of(data: bytes) -> Compression | None:
    return next((each for each in COMPRESSIONS.values() if data.startswith(each.magic)), None)


def unpacked_name(name: str) -> PurePath:
    """A file's name without the suffix of a compression."""
    path = PurePath(name)
    return PurePath(path.stem) if path.suffix in COMPRESSIONS else path


def wide_encoding(data: bytes) -> str | None:
    """The codec of text in UTF-16 or UTF-32, and None for any other data."""
    if data.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        return "utf-32"
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return "utf-16"
    if len(data) > 1 and data[:2].count(0) == 1:  # an ASCII character, with no byte-order mark
        return "utf-16-le" if data[0] else "utf-16-be"
    return None


def decode_text(data: bytes) -> str:
    """UTF-8, and cp1252 for the bytes that are not. Different names stay different."""

    def as_cp1252(escaped: re.Match[str]) -> str:
        byte = escaped[0].encode(errors="surrogateescape")
        return byte.decode("cp1252", "ignore") or byte.decode("latin-1")  # cp1252 has five gaps

    return re.sub("[\udc80-\udcff]", as_cp1252, data.decode(errors="surrogateescape"))
