"""Turns a Lua error into a message that names the mod, the file and the line."""

import re
from typing import Any, NamedTuple

from mkdocs_factorio.errors import FactorioError
from mkdocs_factorio.lua.job import Job, split_file_name
from mkdocs_factorio.mods.releases import how_to_supply

_POSITION = re.compile(r"(.+?):(\d+): ")
_OUR_POSITION = re.compile(r"^\[C\](?::\d+)?: ")
_ART = re.compile(rb"animation|filename|graphics|layers|picture|simulation|sound|sprite")
_ART_HINT = (
    "This copy of the game lacks the Lua that describes its art. If the mod reads that, "
    "pass --game with an installed game, or use --from-dump."
)
_NO_MEMORY = "not enough memory"
_LONGEST_MESSAGE = 2000
_LONGEST_TRACEBACK = 8
_MOST_MODS_NAMED = 8
_MOST_KEYS_NAMED = 6


class _Call(NamedTuple):
    """A line of a Lua file that was running when an error came."""

    file: str
    line: int


def out_of_memory_error(file: str, memory_mib: int) -> FactorioError:
    """Return the error for a file of a mod that went over the limit on memory."""
    excess = f"used more memory than the limit of {memory_mib} MiB (memory_mib)"
    return FactorioError(f"the mod '{split_file_name(file)[0]}' {excess}. Raise the limit if you trust it.", file)


def loader_failure(message: str, last_file: str, job: Job) -> FactorioError:
    """Return the error for a failure of our own Lua, outside any file of a mod."""
    cause = _OUR_POSITION.sub("", message.partition("\n")[0])[:_LONGEST_MESSAGE]
    if cause == _NO_MEMORY:
        return out_of_memory_error(last_file, job.limits.memory_mib)
    advice = "This is a fault in mkdocs-factorio, not in the mod. Please report it; --from-dump works around it."
    return FactorioError(f"the loader's own Lua failed after {last_file}: {cause}. {advice}")


def too_large_error(job: Job) -> FactorioError:
    """Return the error for a `data.raw` that is too large to read within the limit on memory."""
    names = "', '".join(mod.name for mod in job.mods if not mod.builtin) or "base"
    excess = f"too large for the limit of {job.limits.memory_mib} MiB (memory_mib)"
    return FactorioError(f"With the mod '{names}', data.raw is {excess}. Raise the limit if you trust it.")


def _file_shown_as(short: str, calls: list[_Call], job: Job) -> str | None:
    """Return the job's file that Lua calls by this name, which may be only its end behind `...`, or None."""
    if not short.startswith("..."):
        return short if short in job.files else None
    running = [call.file for call in calls]
    return next((file for file in (*running, *job.files) if file.endswith(short[3:])), None)


def lua_error(failure: dict[str, Any], stage_file: str, job: Job, stood_in: str | None) -> FactorioError:
    """Return the error for a failure that runtime/stage.lua reports, with the line to fix, a traceback and hints.

    The error's file is named as `__mod__/path.lua`. `stood_in` is the last file that a stand-in took the place of.
    """
    message = _OUR_POSITION.sub("", failure["message"])
    if message == _NO_MEMORY:
        return out_of_memory_error(stage_file, job.limits.memory_mib)
    # Lua puts `@` before the name of a file.
    calls = [_Call(frame["source"][1:], frame["line"]) for frame in failure["stack"] or []]
    calls = [call for call in calls if call.file in job.files]
    position = _POSITION.match(message)
    if position and (named_file := _file_shown_as(position[1], calls, job)):
        message = message[position.end() :]
        named_call = _Call(named_file, int(position[2]))
        if not calls or calls[0] != named_call:
            calls.insert(0, named_call)

    # When the game's Lua rejects what a mod passed to it, the mod's line is the one to fix.
    builtin_mods = {mod.name for mod in job.mods if mod.builtin}
    mods_calls = [call for call in calls if split_file_name(call.file)[0] not in builtin_mods]
    file, line = (mods_calls or calls)[0] if calls else (stage_file, None)
    if len(message) > _LONGEST_MESSAGE:
        message = message[:_LONGEST_MESSAGE] + " ..."
    lines = [f"Lua error in the mod '{split_file_name(file)[0]}': {message}"]
    if len(calls) > 1:
        distinct_calls = list(dict.fromkeys(calls))
        lines += [f"  at {call.file}:{call.line}" for call in distinct_calls[:_LONGEST_TRACEBACK]]
        if len(distinct_calls) > _LONGEST_TRACEBACK:
            lines.append(f"  ... from {stage_file}")
    if re.search(r"\bnil\b", message):
        lines += _missing_mod_hint(split_file_name(file)[0], job, stood_in)
        if job.game_version is None:
            lines.append(_missing_game_hint(failure.get("last_miss"), job.series))
        elif line and any(mod.lacks for mod in job.mods) and _ART.search(_line_of(job.files[file], line)):
            lines.append(_ART_HINT)
    return FactorioError("\n".join(lines), file, line)


def _line_of(source: bytes, number: int) -> bytes:
    """Return the line of a source with this number, counted from 1. It is empty if there is none."""
    return b"".join(source.splitlines()[number - 1 : number])


def _missing_mod_hint(culprit: str, job: Job, stood_in: str | None) -> list[str]:
    """Return a sentence, or none, on the absent mods that a nil value in the mod `culprit` may have come from."""
    if stood_in:
        return [f"A stand-in took the place of {stood_in}. If the mod needs the real file, supply its mod."]
    if job.missing:
        return [f"If that value comes from a mod that was left out ({', '.join(job.missing)}), supply it."]
    if job.game_version is None:
        return []
    absent = next((mod.goes_without for mod in job.mods if mod.name == culprit), [])
    listed = ", ".join(absent[:_MOST_MODS_NAMED]) + (", ..." if len(absent) > _MOST_MODS_NAMED else "")
    return [f"If that value comes from an optional dependency ({listed}), load it with --with."] if absent else []


def _missing_game_hint(last_miss: list[str] | None, series: str) -> str:
    """Return advice for a nil value when no game is loaded. `last_miss` is the type and name last sought in vain."""
    if not last_miss:
        return f"No game is loaded, and that value may come from it. {how_to_supply(series)}"
    wanted = f'data.raw["{last_miss[0]}"]["{last_miss[1]}"]'
    return f"No game is loaded, and the mod looked for {wanted}. {how_to_supply(series)}"


_LEFT_OUT = {
    "cycle": "refers to a table that contains it",
    "nan": "is not a number (NaN)",
    "stray": "is not a prototype",
}


def dump_warnings(problems: list[list[str]], origins: dict[str, dict[str, str]], job: Job) -> list[str]:
    """Return a warning for each value of `data.raw` that could not be written. One over a limit is an error.

    Each problem is a reason, followed by the keys that lead to the value.
    """
    warnings = []
    for reason, *path in problems:
        mod = origins.get(path[0], {}).get(path[1]) if len(path) > 1 else None
        subject = "data.raw" + "".join(f'["{key}"]' for key in path[:_MOST_KEYS_NAMED])
        if len(path) > _MOST_KEYS_NAMED:
            subject += "..."
        if mod:
            subject += f", from the mod '{mod}',"
        if reason == "nesting":
            raise FactorioError(f"{subject} nests tables deeper than the limit of {job.limits.nesting} (nesting).")
        if reason == "size":
            excess = f"is larger than the limit of {job.limits.prototype_mib} MiB (prototype_mib)"
            raise FactorioError(f"{subject} {excess}. A table counts each time that it is used.")
        if reason == "memory":
            raise FactorioError(f"{subject} is too large for the limit of {job.limits.memory_mib} MiB (memory_mib).")
        warnings.append(f"{subject} {_LEFT_OUT[reason]}, so it is left out.")
    return list(dict.fromkeys(warnings))
