"""This module makes the picture that stands for the wiki."""

import io

from PIL import Image

from mkdocs_factorio.mods.letter_case import read_in_any_case
from mkdocs_factorio.mods.mod import ModSet
from mkdocs_factorio.site.page import Asset

THUMBNAIL = "assets/thumbnail.png"
_SIZE = (288, 288)
_MOST_PIXELS = 4096 * 4096


def thumbnail(mod_set: ModSet) -> Asset | None:
    """Return the thumbnail of the first documented mod that has a readable one, or None.

    It is scaled down and encoded anew, so that nothing but a picture is published.
    """
    for mod in filter(None, map(mod_set.get, mod_set.documented)):
        data = None if mod.builtin else read_in_any_case(mod.files, "thumbnail.png")
        try:
            with Image.open(io.BytesIO(data or b""), formats=("PNG", "JPEG")) as original:
                if original.width * original.height > _MOST_PIXELS:
                    continue
                picture = original.convert("RGBA")
        except (OSError, ValueError, SyntaxError, Image.DecompressionBombError):
            continue
        picture.thumbnail(_SIZE)
        encoded = io.BytesIO()
        picture.save(encoded, "PNG")
        return Asset(THUMBNAIL, encoded.getvalue())
    return None
