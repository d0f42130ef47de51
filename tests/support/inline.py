"""Mods written from a few inline lines."""

import json
from pathlib import Path


def write_mod(
    folder, name="test-mod", *, series="2.0", version="1.0.0", data="", settings="", locale="", files=None, **info
):
    """Write a mod into `folder/name` and return that path.

    `locale` is the English .cfg text, `files` maps more paths to text or bytes, and `info` goes into info.json.
    With no `dependencies` given, info.json has no such field, so the mod depends on base as in the game.
    """
    root = Path(folder) / name
    description = {"name": name, "version": version, "factorio_version": series, "title": name, "author": "tests"}
    named = {"data.lua": data, "settings.lua": settings, "locale/en/locale.cfg": locale}
    contents = {
        "info.json": json.dumps(description | info),
        **{path: text for path, text in named.items() if text},
        **(files or {}),
    }
    for path, content in contents.items():
        target = root / path
        target.parent.mkdir(parents=True, exist_ok=True)
        target.write_bytes(content if isinstance(content, bytes) else content.encode())
    return root
