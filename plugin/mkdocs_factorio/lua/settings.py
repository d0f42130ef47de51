"""Works out the value of each startup setting: the user's choice, else the stored one, else the default."""

import math
import re
import sys
from collections.abc import Mapping
from contextlib import suppress
from typing import Any

from mkdocs_factorio.errors import raise_all, suggestion
from mkdocs_factorio.lua.job import Job
from mkdocs_factorio.lua.raw import Table
from mkdocs_factorio.options import SettingValue

_KINDS = ("bool-setting", "int-setting", "double-setting", "string-setting", "color-setting")
_TRUTH = {"true": True, "yes": True, "on": True, "1": True, "false": False, "no": False, "off": False, "0": False}
_HEX_COLOR = re.compile(r"#?((?:[0-9a-fA-F]{2}){3,4})")


def declared_settings(raw: Mapping[str, Any]) -> dict[str, Table]:
    """Return the settings in the `data.raw` of the settings stage, by name, each with its `type`."""
    declared = {}
    for kind, settings in raw.items():
        if kind in _KINDS:
            for name, setting in settings.items():
                declared[name] = {**setting, "type": kind}
    return declared


def _to_number(value: object) -> float:
    """Return a number, or text that spells one, as a finite float. Raise `ValueError` for anything else."""
    if isinstance(value, bool) or not isinstance(value, int | float | str):
        raise ValueError("it takes a number")
    try:
        number = float(value)
    except (ValueError, OverflowError):
        raise ValueError("it takes a number") from None
    if math.isnan(number):
        raise ValueError("it takes a number")
    # `math.huge` is a common bound, and JSON has no infinity.
    return max(-sys.float_info.max, min(number, sys.float_info.max))


def _to_color(value: object) -> dict[str, float]:
    """Return `r`, `g`, `b` and `a` from 0 to 1, for a colour in hex, a list or a table. Raise `ValueError` if not."""
    if isinstance(value, str):
        digits = _HEX_COLOR.fullmatch(value)
        value = [byte / 255 for byte in bytes.fromhex(digits[1])] if digits else value.split(",")
    if isinstance(value, list) and len(value) in (3, 4):
        value = dict(zip("rgba", value, strict=False))
    if not isinstance(value, Mapping):
        raise ValueError("it takes a color, such as #ff8000 or 1,0.5,0")
    channels = {channel: _to_number(value[channel]) for channel in "rgba" if channel in value}
    scale = 255 if any(amount > 1 for amount in channels.values()) else 1
    return {"r": 0, "g": 0, "b": 0, "a": 1} | {channel: amount / scale for channel, amount in channels.items()}


def _to_setting_type(kind: str, value: object) -> SettingValue:
    """Return a value as the type that this kind of setting takes, or raise `ValueError` with the reason."""
    if kind == "bool-setting":
        truth = _TRUTH.get(str(value).lower())
        if truth is None:
            raise ValueError("it takes true or false")
        return truth
    if kind == "color-setting":
        return _to_color(value)
    if kind == "string-setting":
        if not isinstance(value, str | int | float):
            raise ValueError("it takes text")
        return str(value).lower() if isinstance(value, bool) else str(value)
    number = _to_number(value)
    return int(number) if kind == "int-setting" else number


def _allowed_values(setting: Table) -> list[SettingValue]:
    """Return a setting's `allowed_values` as its own type. The list is empty if any value will do."""
    listed = setting.get("allowed_values")
    if isinstance(listed, dict):
        listed = list(listed.values())
    if not isinstance(listed, list):
        return []
    return [_to_setting_type(setting["type"], value) for value in listed]


def _forced_value(setting: Table) -> SettingValue | None:
    """Return the only value that a setting can have, by `forced_value` or `allowed_values`, or else None."""
    if setting.get("hidden") and "forced_value" in setting and setting["type"] in ("bool-setting", "color-setting"):
        return _to_setting_type(setting["type"], setting["forced_value"])
    allowed = _allowed_values(setting)
    return allowed[0] if len(allowed) == 1 else None


def _validated(setting: Table, given: object) -> SettingValue:
    """Return a given value as the setting's type, or raise `ValueError` with the reason why the game rejects it."""
    kind = setting["type"]
    value = _to_setting_type(kind, given)
    if kind == "int-setting" and value != _to_number(given):
        raise ValueError("it takes a whole number")
    if isinstance(value, str):
        value = value.strip() if setting.get("auto_trim") else value
        if not value and not setting.get("allow_blank") and value not in _allowed_values(setting):
            raise ValueError("it may not be blank")
    elif kind in ("int-setting", "double-setting"):
        if "minimum_value" in setting and _to_number(value) < _to_number(setting["minimum_value"]):
            raise ValueError(f"its minimum is {setting['minimum_value']}")
        if "maximum_value" in setting and _to_number(value) > _to_number(setting["maximum_value"]):
            raise ValueError(f"its maximum is {setting['maximum_value']}")
    allowed = [] if kind in ("bool-setting", "color-setting") else _allowed_values(setting)
    if allowed and value not in allowed:
        choices = [str(choice) for choice in allowed]
        hint = suggestion(value, choices) if isinstance(value, str) else ""
        raise ValueError(f"it takes one of {', '.join(choices)}.{hint}".removesuffix("."))
    forced = _forced_value(setting)
    if forced is not None and value != forced:
        raise ValueError(f"a mod forces it to {str(forced).lower()}")
    return value


def _stored_or_default(setting: Table, stored: SettingValue | None) -> SettingValue:
    """Return the value of a setting that the user did not choose: the forced one, the stored one, or the default."""
    forced = _forced_value(setting)
    if forced is not None:
        return forced
    stored_type = {"bool-setting": (bool,), "string-setting": (str,), "color-setting": (dict,)}
    if type(stored) in stored_type.get(setting["type"], (int, float)):
        with suppress(ValueError):
            return _validated(setting, stored)
    return _to_setting_type(setting["type"], setting.get("default_value"))


def startup_values(settings: Mapping[str, Table], origins: Mapping[str, str], job: Job) -> dict[str, SettingValue]:
    """Return the value of each startup setting. Raise one error that lists every invalid default and choice."""
    startup = {name: setting for name, setting in settings.items() if setting.get("setting_type") == "startup"}
    values: dict[str, SettingValue] = {}
    problems: list[str] = []
    for name, setting in startup.items():
        try:
            values[name] = _stored_or_default(setting, job.stored_settings.get(name))
        except ValueError as error:
            owner = f"The {setting['type']} '{name}' of the mod '{origins.get(name, '?')}'"
            problems.append(f"{owner} needs a valid default_value, and valid allowed_values if any: {error}.")
    for name, given in job.chosen_settings.items():
        if name in startup:
            try:
                values[name] = _validated(startup[name], given)
            except ValueError as error:
                # Where the mod that widens a setting is left out, its narrower self keeps its default.
                if not job.ignore_unknown_settings:
                    problems.append(f"The setting '{name}' cannot be {given!r}: {_as_sentence(error)}")
        elif job.ignore_unknown_settings:
            continue
        elif name in settings:
            problems.append(f"The setting '{name}' is not a startup setting, so it cannot change any prototype.")
        else:
            problems.append(f"No loaded mod has a setting called '{name}'.{suggestion(name, startup)}")
    raise_all(problems)
    return values


def default_warnings(settings: Mapping[str, Table], origins: Mapping[str, str]) -> list[str]:
    """Return a warning for each setting whose `default_value` the game would reject."""
    warnings = []
    for name, setting in settings.items():
        try:
            if _forced_value(setting) is None:
                _validated(setting, _to_setting_type(setting["type"], setting.get("default_value")))
        except ValueError as error:
            owner = f"the setting '{name}' of the mod '{origins.get(name, '?')}'"
            warnings.append(f"The game would reject the default_value of {owner}: {_as_sentence(error)}")
    return warnings


def _as_sentence(error: ValueError) -> str:
    """Return an error's message with a full stop, unless it ends in a question mark."""
    return str(error) if str(error).endswith("?") else f"{error}."
