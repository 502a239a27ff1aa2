"""Compressed files that can be appended to: each write is a stream of its own."""

from typing import NamedTuple

from .. import FormulaError
from ..utils.capacity import require_memory
from ..utils.file_encodings import DAMAGED_STREAM, Compression

MEMORY_PER_BYTE = 16  # what a byte of text takes once it is split into lines and trials
_CHUNK = 1 << 10  # small, since a chunk may unpack to a million times its size


class Unpacked(NamedTuple):
    """A file's content, and how much of the file and of the content lies in finished streams."""

    data: bytes
    finished_in_file: int
    finished_in_data: int


def unpack(packed: bytes, compression: Compression, file: str) -> Unpacked:
    """All that can be unpacked, also from a last stream that was cut off."""
    data = bytearray()
    position = 0
    finished = (0, 0)
    checked = 0
    stream = compression.decompressor()
    while chunk := packed[position : position + _CHUNK]:
        try:
            data += stream.decompress(chunk)
        except DAMAGED_STREAM as error:
            raise FormulaError(f"{file}: the compressed data is damaged ({error})") from None
        position += len(chunk)
        if stream.eof:
            position -= len(stream.unused_data)
            finished = (position, len(data))
            stream = compression.decompressor()
        if len(data) > 2 * checked:
            checked = len(data)
            require_memory(MEMORY_PER_BYTE * checked, f"unpacking {file}", "check the file")
    return Unpacked(bytes(data), *finished)
