"""mod-settings.dat, the game's binary property tree."""

import struct
from typing import Any

from mkdocs_factorio.errors import FactorioError
from mkdocs_factorio.options import SettingValue

_NONE, _STRING, _LIST, _DICTIONARY = 0, 3, 4, 5
_NUMBER_FORMATS = {1: "<?", 2: "<d", 6: "<q", 7: "<Q"}
_LONG_STRING = 255
_DEEPEST = 64


class _Reader:
    def __init__(self, data: bytes, file: str) -> None:
        self._data = data
        self._file = file
        self.position = 0

    def damaged(self, cause: str) -> FactorioError:
        advice = "Start the game once to write it again, or remove it to use each setting's default."
        return FactorioError(f"not a readable settings file: {cause} (byte {self.position}). {advice}", self._file)

    def take(self, count: int) -> bytes:
        if self.position + count > len(self._data):
            raise self.damaged("it ends too early")
        self.position += count
        return self._data[self.position - count : self.position]

    def number(self, layout: str) -> Any:
        return struct.unpack(layout, self.take(struct.calcsize(layout)))[0]

    def string(self) -> str:
        if self.number("<?"):
            return ""
        length = self.number("<B")
        return self.take(self.number("<I") if length == _LONG_STRING else length).decode("utf-8", "replace")

    def node(self, depth: int = 0) -> Any:
        if depth > _DEEPEST:
            raise self.damaged(f"it is nested more than {_DEEPEST} deep")
        kind, _flag = self.take(2)
        if kind == _NONE:
            return None
        if kind == _STRING:
            return self.string()
        if kind in _NUMBER_FORMATS:
            return self.number(_NUMBER_FORMATS[kind])
        if kind not in (_LIST, _DICTIONARY):
            raise self.damaged(f"{kind} is not a type of value")
        entries = [(self.string(), self.node(depth + 1)) for _ in range(self.number("<I"))]
        return dict(entries) if kind == _DICTIONARY else [value for _key, value in entries]


def _is_value(value: object) -> bool:
    if isinstance(value, dict):
        return all(isinstance(channel, int | float) for channel in value.values())
    return isinstance(value, bool | int | float | str)


def read_startup_settings(data: bytes, file: str) -> dict[str, SettingValue]:
    reader = _Reader(data, file)
    _game_version, flag = reader.take(8), reader.number("<B")
    if flag:
        raise reader.damaged("its header is not the game's")
    root = reader.node()
    if reader.position != len(data):
        raise reader.damaged("more bytes follow its end")
    if not isinstance(root, dict):
        raise reader.damaged("it holds no table of settings")
    startup = root.get("startup")
    entries = startup.items() if isinstance(startup, dict) else ()
    return {
        name: entry["value"] for name, entry in entries if isinstance(entry, dict) and _is_value(entry.get("value"))
    }
