"""Reads the mods that the options name, before any dependency is looked for."""

import os
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path

from mkdocs_factorio.errors import FactorioError, raise_all
from mkdocs_factorio.messages import log
from mkdocs_factorio.mods import install_paths
from mkdocs_factorio.mods.discovery import (
    CloneFolder,
    ModFolder,
    best_copies,
    is_mod_folder,
    mod_folders,
    mods_at,
    nearby_mod_folders,
    project_folder,
)
from mkdocs_factorio.mods.game_install import EXPANSIONS, SUPPORTED_SERIES, GameInstall
from mkdocs_factorio.mods.letter_case import in_any_case
from mkdocs_factorio.mods.mod import Mod
from mkdocs_factorio.mods.pack import LIST_FILE, Pack, read_pack_folder
from mkdocs_factorio.options import Limits, LoadOptions


@dataclass(frozen=True)
class Request:
    """This holds the mods that the user asked for, and the folders where their dependencies may be."""

    documented: Sequence[Mod]
    # `--with`, by path and by name.
    extra: Sequence[Mod]
    names: Sequence[str]
    # The folders that hold those mods, where their dependencies may lie too.
    parents: Sequence[Path]
    # The folders that hold the repositories of those mods.
    around: Sequence[Path]
    mods_dir: ModFolder | None
    pack: Pack | None
    # The folders of the documented mods, if a search found several that the user did not name one by one.
    found_together: Sequence[Path] = ()

    @property
    def leading(self) -> Sequence[Mod]:
        """Return the mods that decide which game is wanted: the documented ones, else the pack's and `--with`'s."""
        return self.documented or [*(self.pack.mods(None) if self.pack else ()), *self.extra]

    @property
    def series(self) -> str | None:
        """Return the supported series of the game that most of the leading mods are for, or None if there is none."""
        counts = Counter(mod.factorio_version for mod in self.leading if mod.factorio_version in SUPPORTED_SERIES)
        return counts.most_common(1)[0][0] if counts else None

    def search_folders(self, game: GameInstall | None, limits: Limits) -> list[ModFolder]:
        """Return the folders in which to look for dependencies, in order.

        They are those beside the mods, `--mods-dir` or else the player's mods, and then the neighbouring repositories.
        """
        given = {self.mods_dir.folder: self.mods_dir} if self.mods_dir else {}
        others = list(given) or install_paths.user_mod_folders(game.folder if game else None)
        paths = dict.fromkeys([*self.parents, *others, *self.around])
        clones = (CloneFolder(path, limits) for path in dict.fromkeys([*given, *self.around]))
        return [*(given.get(path) or ModFolder(path, limits) for path in paths), *clones]


def user_path(path: str | Path, options: LoadOptions) -> Path:
    """Return the absolute form of a path that the user typed, with `~` expanded, from the project's folder."""
    # Path.expanduser would fail on a name such as "~backup".
    return Path(os.path.abspath(options.folder / os.path.expanduser(path)))  # noqa: PTH100, PTH111


def _read_paths(paths: Iterable[Path], limits: Limits, problems: list[str]) -> list[Mod]:
    """Return the best copy of each mod at these paths. The error of a path that fails is added to `problems`."""
    mods = []
    for path in paths:
        try:
            mods += mods_at(path, limits)
        except FactorioError as error:
            problems.append(str(error))
    return best_copies(mods)


def _mods_here(options: LoadOptions) -> list[Path]:
    """Return the folders of the mods that are meant when none is named, or none if the project is a pack.

    What lies in `--mods-dir` is a dependency or part of a pack, and is not returned.
    """
    here = user_path(".", options)
    mods_dir = user_path(options.mods_dir, options) if options.mods_dir else None
    if not is_mod_folder(here) and (mods_dir == here or in_any_case(here / LIST_FILE).is_file()):
        return []
    return nearby_mod_folders(here, skip=mods_dir)


def _pack_folder(options: LoadOptions) -> Path | None:
    """Return the folder to document as a pack: `--mods-dir`, or the project's if it has mod-list.json, or None."""
    here = user_path(".", options)
    if options.mods_dir:
        return user_path(options.mods_dir, options)
    return here if in_any_case(here / LIST_FILE).is_file() else None


def is_path(text: str, options: LoadOptions) -> bool:
    """Return whether a `--with` value is a path and not a mod's name."""
    if "/" in text or os.sep in text or text.lower().endswith(".zip"):
        return True
    return text not in ("base", *EXPANSIONS) and os.path.isdir(user_path(text, options))  # noqa: PTH112


def _found_together(paths: Sequence[Path], options: LoadOptions) -> list[Path]:
    """Return the folders of the mods that a search finds, if it finds several in one place."""
    searches = [mod_folders(path) for path in paths if path.is_dir()] if options.mods else [list(paths)]
    return [folder for found in searches if len(found) > 1 for folder in found]


def with_advice_on_siblings(error: FactorioError, folders: Sequence[Path], options: LoadOptions) -> FactorioError:
    """Return the error with a way around it, if it may be the fault of one among several mods that a search found."""
    if not folders:
        return error
    blameless = [folder for folder in folders if f"{folder}{os.sep}" not in str(error)]
    example, here = (blameless or folders)[0], user_path(".", options)
    path = example.relative_to(here).as_posix() if example.is_relative_to(here) else str(example)
    quoted = f'"{path}"' if " " in path else path
    advice = (
        f"The wiki would be about all {len(folders)} mods that were found. If you mean only some, name the folder "
        f"of each, as in `mkdocs-factorio build {quoted}`, or under `mods` in mkdocs.yml."
    )
    return FactorioError(f"{error.message}\n{advice}", error.file, error.line)


def read_request(options: LoadOptions) -> Request:
    """Read the mods or the pack that the options name, and return them with the folders around them.

    One error is raised for all the paths that cannot be read.
    """
    problems: list[str] = []
    paths = [user_path(path, options) for path in options.mods] or _mods_here(options)
    pack_folder = None if paths else _pack_folder(options)
    documented = _read_paths(paths, options.limits, problems)
    found_together = _found_together(paths, options)
    siblings = found_together if problems else []
    with_paths = [text for text in options.with_mods if is_path(text, options)]
    extra = _read_paths((user_path(text, options) for text in with_paths), options.limits, problems)
    folder = user_path(options.mods_dir, options) if options.mods_dir else pack_folder
    if folder and not folder.is_dir():
        if options.download and paths:
            # mkdocs.yml may name a folder that only the author's machine has.
            log.info(f"There is no folder of mods {folder} here, so dependencies are downloaded.")
            folder = None
        else:
            problems.append(f"{folder}: there is no such folder of mods (--mods-dir).")
    try:
        raise_all(problems)
    except FactorioError as error:
        raise with_advice_on_siblings(error, siblings, options) from None

    mods_dir = ModFolder(folder, options.limits) if folder else None
    # Both parents count: a mod is often a link from the game's mods folder into its repository.
    locations = []
    for mod in (*documented, *extra):
        locations += [mod.files.location, mod.files.location.resolve()]
    return Request(
        documented=documented,
        extra=extra,
        names=[text for text in options.with_mods if text not in with_paths],
        parents=list(dict.fromkeys(path.parent for path in locations)),
        around=list(dict.fromkeys(project_folder(path).parent for path in locations)),
        mods_dir=mods_dir,
        pack=read_pack_folder(mods_dir) if mods_dir and pack_folder else None,
        found_together=found_together,
    )
