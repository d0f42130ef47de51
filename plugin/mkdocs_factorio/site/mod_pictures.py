"""This module checks the pictures from a mod's files that pages show whole: those of its README and its tips."""

import hashlib
import io
from typing import NamedTuple

from PIL import Image

from mkdocs_factorio.site.page import Asset

# Not SVG, which can hold a script and ask other sites for its parts.
_SUFFIXES = {"PNG": "png", "JPEG": "jpg", "GIF": "gif", "WEBP": "webp"}
_MOST_BYTES = 10 * 2**20
_MOST_PIXELS = 8192 * 8192


class Picture(NamedTuple):
    """A picture is a file to publish, with its size in pixels."""

    asset: Asset
    width: int
    height: int


def checked_picture(data: bytes | None) -> Picture | None:
    """Return the data as a picture to publish, or None if it is no picture or too large.

    The file is named after its content and true format, so a browser takes it for nothing else.
    """
    if not data or len(data) > _MOST_BYTES:
        return None
    try:
        with Image.open(io.BytesIO(data), formats=tuple(_SUFFIXES)) as image:
            # A camera's JPEG with a second frame is reported as MPO.
            suffix = _SUFFIXES.get(image.format or "", "jpg")
            width, height = image.size
            if width * height > _MOST_PIXELS:
                return None
            image.verify()
    except (OSError, ValueError, SyntaxError, Image.DecompressionBombError):
        return None
    name = hashlib.sha256(data).hexdigest()[:16]
    return Picture(Asset(f"assets/pictures/{name}.{suffix}", data), width, height)
