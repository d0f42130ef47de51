"""Checks a PNG file without decoding it, which is quick enough for thousands of them."""

import struct
import zlib
from typing import NamedTuple

from mkdocs_factorio.cache import digest

_SIGNATURE = b"\x89PNG\r\n\x1a\n"
_LFS_POINTER = b"version https://git-lfs"
_PICTURE_CHUNKS = (b"IHDR", b"PLTE", b"tRNS", b"IDAT", b"IEND")
# Length and type before a chunk's data, and a checksum after it.
_CHUNK_HEAD, _CHUNK_TAIL = 8, 4
_HEADER_LENGTH = 13
_MOST_PIXELS = 4096 * 4096

ABSENT = "missing"
LFS_POINTER = "lfs-pointer"
NOT_PNG = "not-png"
DAMAGED = "damaged"
TOO_LARGE = "too-large"
UNREADABLE = "unreadable"


class Png(NamedTuple):
    """This is a PNG file that passed the check, with its size in pixels and a hash of its data."""

    # Without text, colour profiles and other chunks that do not hold the picture.
    data: bytes
    width: int
    height: int
    digest: str


def read_png(data: bytes | None) -> Png | str:
    """Return the picture in a file's bytes, or the name of its fault, such as `DAMAGED`. None is a missing file."""
    if data is None:
        return ABSENT
    if not data.startswith(_SIGNATURE):
        return LFS_POINTER if _LFS_POINTER in data[:64] else NOT_PNG
    chunks: list[bytes] = []
    kinds: list[bytes] = []
    position = len(_SIGNATURE)
    while kinds[-1:] != [b"IEND"]:
        length = int.from_bytes(data[position : position + 4])
        kind = data[position + 4 : position + _CHUNK_HEAD]
        end = position + _CHUNK_HEAD + length + _CHUNK_TAIL
        if end > len(data):
            return DAMAGED
        if kind in _PICTURE_CHUNKS:
            chunk = data[position:end]
            if zlib.crc32(chunk[4:-_CHUNK_TAIL]) != int.from_bytes(chunk[-_CHUNK_TAIL:]):
                return DAMAGED
            chunks.append(chunk)
            kinds.append(kind)
        position = end
    has_one_header = kinds[0] == b"IHDR" and kinds.count(b"IHDR") == 1
    if not has_one_header or len(chunks[0]) != _CHUNK_HEAD + _HEADER_LENGTH + _CHUNK_TAIL or b"IDAT" not in kinds:
        return DAMAGED
    width, height = struct.unpack_from(">II", chunks[0], _CHUNK_HEAD)
    if not 0 < width * height <= _MOST_PIXELS:
        return TOO_LARGE if width * height else DAMAGED
    picture = b"".join((_SIGNATURE, *chunks))
    return Png(picture, width, height, digest(picture))
