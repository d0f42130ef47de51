"""Reads mod-settings.dat, which is in the game's binary format for property trees."""

import struct
from typing import Any

from mkdocs_factorio.errors import FactorioError
from mkdocs_factorio.options import SettingValue

_NONE, _STRING, _LIST, _DICTIONARY = 0, 3, 4, 5
_NUMBER_FORMATS = {1: "<?", 2: "<d", 6: "<q", 7: "<Q"}
_LONG_STRING = 255
_DEEPEST = 64


class _PropertyTreeReader:
    """Reads the values of a binary property tree one after another."""

    def __init__(self, data: bytes, file: str) -> None:
        self._data = data
        self._file = file
        self.position = 0

    def damage_error(self, cause: str) -> FactorioError:
        """Return the error that the file is damaged at the current position."""
        advice = "Start the game once to write it again, or remove it to use each setting's default."
        return FactorioError(f"not a readable settings file: {cause} (byte {self.position}). {advice}", self._file)

    def read_bytes(self, count: int) -> bytes:
        """Return the next `count` bytes, and move past them."""
        if self.position + count > len(self._data):
            raise self.damage_error("it ends too early")
        self.position += count
        return self._data[self.position - count : self.position]

    def read_number(self, layout: str) -> Any:
        """Read the next number or flag, which has this `struct` layout."""
        return struct.unpack(layout, self.read_bytes(struct.calcsize(layout)))[0]

    def read_string(self) -> str:
        """Read the next string, which is a flag for an empty one, a length and UTF-8."""
        if self.read_number("<?"):
            return ""
        length = self.read_number("<B")
        return self.read_bytes(self.read_number("<I") if length == _LONG_STRING else length).decode("utf-8", "replace")

    def read_value(self, depth: int = 0) -> Any:
        """Read the next node of the tree, and return it as None, a number, a string, a list or a dictionary."""
        if depth > _DEEPEST:
            raise self.damage_error(f"it is nested more than {_DEEPEST} deep")
        kind, _flag = self.read_bytes(2)
        if kind == _NONE:
            return None
        if kind == _STRING:
            return self.read_string()
        if kind in _NUMBER_FORMATS:
            return self.read_number(_NUMBER_FORMATS[kind])
        if kind not in (_LIST, _DICTIONARY):
            raise self.damage_error(f"{kind} is not a type of value")
        entries = [(self.read_string(), self.read_value(depth + 1)) for _ in range(self.read_number("<I"))]
        return dict(entries) if kind == _DICTIONARY else [value for _key, value in entries]


def _is_setting_value(value: object) -> bool:
    """Return whether a setting can have this value: a flag, a number, text, or a colour's channels."""
    if isinstance(value, dict):
        return all(isinstance(channel, int | float) for channel in value.values())
    return isinstance(value, bool | int | float | str)


def read_startup_settings(data: bytes, file: str) -> dict[str, SettingValue]:
    """Return the values of the startup settings in the bytes of a mod-settings.dat, by name."""
    reader = _PropertyTreeReader(data, file)
    _game_version, flag = reader.read_bytes(8), reader.read_number("<B")
    if flag:
        raise reader.damage_error("its header is not the game's")
    root = reader.read_value()
    if reader.position != len(data):
        raise reader.damage_error("more bytes follow its end")
    if not isinstance(root, dict):
        raise reader.damage_error("it holds no table of settings")
    startup = root.get("startup")
    entries = startup.items() if isinstance(startup, dict) else ()
    return {
        name: entry["value"]
        for name, entry in entries
        if isinstance(entry, dict) and _is_setting_value(entry.get("value"))
    }
