"""Small games, zips, settings files and git repositories for tests of finding mods."""

import json
import os
import struct
import subprocess
import zipfile
from pathlib import Path

from mkdocs_factorio.mods import install_paths
from mkdocs_factorio.mods.resolve import resolve_mods
from mkdocs_factorio.options import LoadOptions
from tests.support.inline import write_mod

EXPANSIONS = {
    "1.1": {},
    "2.0": {"elevated-rails": ["base"], "quality": ["base"], "space-age": ["base", "elevated-rails", "quality"]},
    "2.1": {
        "elevated-rails": ["base"],
        "recycler": ["base"],
        "quality": ["base", "recycler"],
        "space-age": ["base", "elevated-rails", "+ quality", "recycler"],
    },
}


def isolate(monkeypatch, folder):
    """Hide this machine's game, mods, cache and git settings, and keep downloads off the network."""
    home = folder / "home"
    home.mkdir()
    for name in ("HOME", "USERPROFILE"):
        monkeypatch.setenv(name, str(home))
    for name in ("FACTORIO_PATH", "XDG_DATA_HOME", "APPDATA", "PROGRAMFILES", "PROGRAMFILES(X86)", "PROGRAMW6432"):
        monkeypatch.delenv(name, raising=False)
    monkeypatch.setenv("MKDOCS_FACTORIO_CACHE", str(folder / "cache"))
    for name in ("FACTORIO_DATA_URL", "FACTORIO_HEADLESS_URL", "FACTORIO_PORTAL_URL"):
        monkeypatch.setenv(name, (folder / "no-downloads").as_uri())
    for name in ("FACTORIO_USERNAME", "FACTORIO_TOKEN", "GIT_CONFIG_GLOBAL", "GIT_CONFIG_COUNT", "XDG_CONFIG_HOME"):
        monkeypatch.delenv(name, raising=False)
    for name in ("GITHUB_ACTIONS", "GITHUB_EVENT_NAME"):
        monkeypatch.delenv(name, raising=False)
    monkeypatch.setenv("GIT_CONFIG_NOSYSTEM", "1")
    monkeypatch.setenv("GIT_CEILING_DIRECTORIES", str(folder.parent))
    installs, draftsman = install_paths.install_folders, install_paths.draftsman_folders
    monkeypatch.setattr(
        install_paths, "install_folders", lambda: [p for p in installs() if p.is_relative_to(folder.parent)]
    )
    monkeypatch.setattr(
        install_paths, "draftsman_folders", lambda: [p for p in draftsman() if p.is_relative_to(folder.parent)]
    )
    return home


def write_game(folder, version="2.0.77", *, expansions=True):
    """The info.json files of a game's data folder."""
    series = version.rpartition(".")[0]
    infos = [{"name": "core", "dependencies": []}, {"name": "base", "version": version, "dependencies": []}]
    for name, dependencies in EXPANSIONS.get(series, {}).items() if expansions else ():
        infos.append({"name": name, "version": version, "factorio_version": series, "dependencies": dependencies})
    for info in infos:
        (folder / info["name"]).mkdir(parents=True)
        (folder / info["name"] / "info.json").write_text(json.dumps(info))
    return folder


def write_zip(path, entries):
    path.parent.mkdir(parents=True, exist_ok=True)
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in entries.items():
            archive.writestr(name, content)
    return path


def zip_entries(folder, prefix):
    files = filter(Path.is_file, folder.rglob("*"))
    return {prefix + file.relative_to(folder).as_posix(): file.read_bytes() for file in files}


def zip_mod(folder, name, version="1.0.0", *, series="2.0", files=None, **info):
    description = json.dumps({"name": name, "version": version, "factorio_version": series} | info)
    entries = {f"{name}/{path}": content for path, content in {"info.json": description, **(files or {})}.items()}
    return write_zip(folder / f"{name}_{version}.zip", entries)


def write_mod_list(folder, *entries):
    """Each entry is a name, a name after `-` for a disabled mod, or a whole entry."""
    mods = [e if isinstance(e, dict) else {"name": e.lstrip("-"), "enabled": e[0] != "-"} for e in entries]
    folder.mkdir(parents=True, exist_ok=True)
    (folder / "mod-list.json").write_text(json.dumps({"mods": mods}))


def _string(text):
    data = text.encode()
    if not data:
        return b"\1"
    return b"\0" + (bytes([len(data)]) if len(data) < 255 else b"\xff" + struct.pack("<I", len(data))) + data


def _node(value):
    match value:
        case None:
            return b"\0\0"
        case bool():
            return b"\1\0" + bytes([value])
        case float():
            return b"\2\0" + struct.pack("<d", value)
        case str():
            return b"\3\0" + _string(value)
        case int():
            return b"\6\0" + struct.pack("<q", value) if value < 2**63 else b"\7\0" + struct.pack("<Q", value)
    kind, pairs = (b"\4\0", [("", v) for v in value]) if isinstance(value, list) else (b"\5\0", value.items())
    return kind + struct.pack("<I", len(pairs)) + b"".join(_string(key) + _node(item) for key, item in pairs)


def settings_bytes(startup, **others):
    tree = {"startup": {name: {"value": value} for name, value in startup.items()}, **others}
    return struct.pack("<4HB", 2, 0, 77, 0, 0) + _node(tree)


def options(*mods, game="none", **others):
    return LoadOptions(mods=tuple(map(Path, mods)), game=game and str(game), **others)


def resolve(*mods, **others):
    return resolve_mods(options(*mods, **others))


def names(mod_set):
    return [mod.name for mod in mod_set.mods]


def versions(mod_set):
    """Of the dependencies."""
    return {mod.name: str(mod.version) for mod in mod_set.mods if not (mod.builtin or mod.name in mod_set.documented)}


def fetched(folder, *dependencies, **others):
    """The versions that `--download` gives a mod with these dependencies."""
    return versions(resolve(write_mod(folder, "mod", dependencies=dependencies), **{"download": True, **others}))


def git(folder, *arguments):
    identity = {f"GIT_{who}_{what}": "tests" for who in ("AUTHOR", "COMMITTER") for what in ("NAME", "EMAIL")}
    # Git for Windows would otherwise rewrite line ends.
    settings = ["-c", "protocol.file.allow=always", "-c", "core.autocrlf=false"]
    command = ["git", "-C", str(folder), *settings, *map(str, arguments)]
    result = subprocess.run(command, check=True, capture_output=True, encoding="utf-8", env=os.environ | identity)
    return result.stdout.strip()


def commit(folder):
    if not (folder / ".git").exists():
        folder.mkdir(parents=True, exist_ok=True)
        git(folder, "init", "--initial-branch", "main")
    git(folder, "add", "--all")
    git(folder, "commit", "--allow-empty", "--message", "A change")
    return git(folder, "rev-parse", "HEAD")
