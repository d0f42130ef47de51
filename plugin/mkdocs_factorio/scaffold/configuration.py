"""Decides how mkdocs.yml and the workflows store the options, so that CI can build from the repository alone."""

import os
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import asdict
from pathlib import Path
from typing import Any

from mkdocs_factorio.mods.discovery import best_copies, mods_at
from mkdocs_factorio.mods.downloads.addresses import as_https, is_remote_address, split_source, without_login
from mkdocs_factorio.mods.game_install import GAME_MODS
from mkdocs_factorio.mods.game_search import NO_GAME, game_clauses
from mkdocs_factorio.mods.git import is_committed
from mkdocs_factorio.mods.info import parse_version
from mkdocs_factorio.mods.mod import ModSet
from mkdocs_factorio.mods.releases import GameNeeds, best_tags, may_have_tag
from mkdocs_factorio.mods.request import is_path, read_request, user_path
from mkdocs_factorio.options import OPTIONS, Limits, LoadOptions
from mkdocs_factorio.options.option import declared_options


class StoredOptions:
    """Turns the options that `init` was given into what it writes down, and says what CI will lack."""

    def __init__(self, mod_set: ModSet, options: LoadOptions, flags: Mapping[str, Any]) -> None:
        self._mod_set = mod_set
        self._options = options
        self._here = user_path(".", options)
        self._is_pack = read_request(options).pack is not None
        loading = declared_options(LoadOptions)
        # The options for costs, checks and the site.
        self._other_options = {key: OPTIONS[key].read(value) for key, value in flags.items() if key not in loading}

    def _is_committed(self, path: str | Path) -> bool:
        """Return whether a clone of the project's repository would have this path."""
        return is_committed(user_path(path, self._options), self._here)

    def _relative_path(self, path: str | Path) -> str:
        """Return a path from the project's folder, with forward slashes. On another drive it stays absolute."""
        target = user_path(path, self._options)
        # On Windows there is no way from one drive to another.
        with suppress(ValueError):
            return Path(os.path.relpath(target, self._here)).as_posix()
        return target.as_posix()

    def _relative_path_with_slash(self, text: str) -> str:
        """Return a relative path that has a slash, so that it cannot be taken for a name or a version."""
        path = self._relative_path(text)
        return path if "/" in path else f"./{path}"

    def _stored_with_entries(self, text: str) -> list[str]:
        """Return what to store for one `--with` value. An uncommitted path becomes the names of its mods."""
        if not is_path(text, self._options):
            return [text]
        if self._is_committed(text):
            return [self._relative_path_with_slash(text)]
        return [mod.name for mod in best_copies(mods_at(user_path(text, self._options), self._options.limits))]

    @property
    def _stored_mods_dir(self) -> Path | None:
        """Return `--mods-dir` if it is to be stored, as it is for a pack or a committed folder, or else None."""
        folder = self._options.mods_dir
        return folder if folder and (self._is_pack or self._is_committed(folder)) else None

    def _omitted_paths(self) -> list[str]:
        """Return the paths of `--with` and `--mods-dir` that are not stored, because only this machine has them."""
        options = self._options
        paths = [text for text in options.with_mods if is_path(text, options) and not self._is_committed(text)]
        if options.mods_dir and not self._stored_mods_dir:
            paths.append(str(options.mods_dir))
        return paths

    def _omitted_options(self) -> list[str]:
        """Return the keys of the other options that are not stored, because they name a path that CI would lack."""
        keys = []
        for key, value in self._other_options.items():
            entries = value if isinstance(value, tuple) else (value,)
            if any(isinstance(entry, Path) and not self._is_committed(entry) for entry in entries):
                keys.append(key)
        return keys

    def _as_yaml_value(self, value: object) -> object:
        """Return an option's value with tuples as lists, and paths as text relative to the project."""
        if isinstance(value, tuple):
            return list(map(self._as_yaml_value, value))
        return self._relative_path(value) if isinstance(value, Path) else value

    def plugin_options(self) -> dict[str, Any]:
        """Return the options to write under `factorio` in mkdocs.yml, without defaults and what CI could not use."""
        options = self._options
        mods = [self._relative_path(path) for path in options.mods]
        documented = [mod for mod in self._mod_set.mods if mod.name in self._mod_set.documented]
        if not mods and any(mod.files.location == self._here for mod in documented):
            mods = ["."]
        game = options.game
        if game and user_path(game, options).exists():
            game = self._relative_path_with_slash(game)
        with_mods = []
        for text in options.with_mods:
            with_mods += self._stored_with_entries(text)
        mods_dir = self._stored_mods_dir
        loading = {
            "mods": mods,
            "game": game,
            "with": with_mods,
            "mods_dir": self._relative_path(mods_dir) if mods_dir else None,
            "download": options.download,
            "mod_sources": {name: without_login(source) for name, source in options.mod_sources.items()},
            "portal_url": without_login(options.portal_url) if options.portal_url else None,
            "allow_missing": list(options.allow_missing),
            "setting": {
                name: dict(value) if isinstance(value, Mapping) else value for name, value in options.settings.items()
            },
            "difficulty": options.difficulty if options.difficulty != LoadOptions.difficulty else None,
            "language": options.language if options.language != LoadOptions.language else None,
            "from_dump": self._relative_path(options.from_dump) if options.from_dump else None,
            "game_url": options.game_url,
            "limits": {name: bound for name, bound in asdict(options.limits).items() if bound != getattr(Limits, name)},
        }
        stored = {key: value for key, value in loading.items() if value}
        omitted = self._omitted_options()
        others = {key: self._as_yaml_value(value) for key, value in self._other_options.items() if key not in omitted}
        return stored | others

    def runner_game(self, root: Path) -> str:
        """Return the `--game` for CI: a committed path, "none", or a version to download.

        The version is the author's, unless that is too old to have a tag.
        """
        mod_set, game = self._mod_set, self._options.game
        if game and (path := user_path(game, self._options)).exists():
            if self._is_committed(path):
                return f"./{path.resolve().relative_to(root.resolve()).as_posix()}"
        elif game and (game.lower() == NO_GAME or parse_version(game)):
            return game.lower()
        if mod_set.game_version and may_have_tag(mod_set.game_version):
            return str(mod_set.game_version)
        clauses = game_clauses(mod_set.mods)
        needs_game = mod_set.game_version or (clauses and not self._options.from_dump)
        return str(best_tags(mod_set.series, GameNeeds(clauses))[0]) if needs_game else NO_GAME

    def runner_downloads(self) -> list[str]:
        """Return the names of the mods that CI has to download, as far as they are known here."""
        mod_set = self._mod_set
        others = (mod for mod in mod_set.mods if not mod.builtin and mod.name not in mod_set.documented)
        names = [*(mod.name for mod in others if not self._is_committed(mod.files.location)), *mod_set.missing]
        return [name for name in names if name not in (*GAME_MODS, *self._options.allow_missing)]

    def remarks(self) -> Iterator[str]:
        """Yield notes for the author on the paths that mkdocs.yml leaves out, and the mods that CI will download."""
        if paths := self._omitted_paths():
            yield (
                f"Only this machine has {', '.join(paths)}, so mkdocs.yml leaves that out. Mods beside the "
                "repository or in the game's mods folder are found without it. Else pass it again, or --download."
            )
        if names := self.runner_downloads():
            yield (
                f"The workflows will download {', '.join(names)}. Give the repository the secrets FACTORIO_USERNAME "
                "and FACTORIO_TOKEN for released zips; without them, mods come from their public git repositories. "
                "`mkdocs-factorio lock` fixes the versions."
            )

    def warnings(self) -> Iterator[str]:
        """Yield a warning for each thing that CI will lack and cannot download."""
        mod_set, options = self._mod_set, self._options
        not_downloaded = [mod for mod in mod_set.documented_mods if mod.name not in mod_set.downloads]
        outside = [mod.name for mod in not_downloaded if not self._is_committed(mod.files.location)]
        if outside:
            yield f"GitHub will not have these mods, which are not committed to this repository: {', '.join(outside)}."
        for key in self._omitted_options():
            yield f"mkdocs.yml leaves out `{key}`, because GitHub will not have a path outside this repository."
        if self._other_options.get("game_art"):
            yield "GitHub has no install of the game, so the published wiki shows pictograms in spite of `game_art`."
        for name, source in options.mod_sources.items():
            url = split_source(source).url
            if not os.path.exists(user_path(url, options)):  # noqa: PTH110
                url = as_https(url)
            is_open = url.lower().startswith(("https://", "http://", "git://")) and without_login(url) == url
            if not is_open and (is_remote_address(url) or not self._is_committed(url)):
                yield (
                    f"GitHub cannot fetch {name} from {without_login(url)}. "
                    "Give a public https address under `mod_sources` in mkdocs.yml."
                )
