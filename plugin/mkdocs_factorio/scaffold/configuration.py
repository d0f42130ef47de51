"""What mkdocs.yml and the workflows store of the options, such that a runner with only the repository can use them."""

import os
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import asdict
from pathlib import Path
from typing import Any

from mkdocs_factorio.mods.discovery import best_copies, mods_at
from mkdocs_factorio.mods.downloads.addresses import as_https, is_elsewhere, split_source, without_login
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
    """The options that `init` was given, in the form in which it writes them down."""

    def __init__(self, mod_set: ModSet, options: LoadOptions, flags: Mapping[str, Any]) -> None:
        self._mod_set = mod_set
        self._options = options
        self._here = user_path(".", options)
        self._is_pack = read_request(options).pack is not None
        loading = declared_options(LoadOptions)
        # The options for costs, checks and the site.
        self._others = {key: OPTIONS[key].read(value) for key, value in flags.items() if key not in loading}

    def _is_committed(self, path: str | Path) -> bool:
        return is_committed(user_path(path, self._options), self._here)

    def _relative(self, path: str | Path) -> str:
        target = user_path(path, self._options)
        # On Windows there is no way from one drive to another.
        with suppress(ValueError):
            return Path(os.path.relpath(target, self._here)).as_posix()
        return target.as_posix()

    def _as_path(self, text: str) -> str:
        """With a slash, so that it cannot be taken for a name or a version."""
        path = self._relative(text)
        return path if "/" in path else f"./{path}"

    def _with(self, text: str) -> list[str]:
        """A mod that is not in the repository goes by its name, under which a runner can download it."""
        if not is_path(text, self._options):
            return [text]
        if self._is_committed(text):
            return [self._as_path(text)]
        return [mod.name for mod in best_copies(mods_at(user_path(text, self._options), self._options.limits))]

    @property
    def _mods_dir(self) -> Path | None:
        folder = self._options.mods_dir
        return folder if folder and (self._is_pack or self._is_committed(folder)) else None

    def _local_paths(self) -> list[str]:
        """Those that are not stored."""
        options = self._options
        paths = [text for text in options.with_mods if is_path(text, options) and not self._is_committed(text)]
        return [*paths, *([str(options.mods_dir)] if options.mods_dir and not self._mods_dir else [])]

    def _local_options(self) -> list[str]:
        """Those that name a path outside the repository, at which a runner's build would stop."""
        return [
            key
            for key, value in self._others.items()
            for entry in (value if isinstance(value, tuple) else (value,))
            if isinstance(entry, Path) and not self._is_committed(entry)
        ]

    def _plain(self, value: object) -> object:
        if isinstance(value, tuple):
            return list(map(self._plain, value))
        return self._relative(value) if isinstance(value, Path) else value

    def plugin_options(self) -> dict[str, Any]:
        options, game = self._options, self._options.game
        is_here = (
            mod.files.location == self._here for mod in self._mod_set.mods if mod.name in self._mod_set.documented
        )
        limits = asdict(options.limits)
        chosen = {
            "mods": [self._relative(path) for path in options.mods] or (["."] if any(is_here) else []),
            "game": self._as_path(game) if game and user_path(game, options).exists() else game,
            "with": [entry for text in options.with_mods for entry in self._with(text)],
            "mods_dir": self._mods_dir and self._relative(self._mods_dir),
            "download": options.download,
            "mod_sources": {name: without_login(source) for name, source in options.mod_sources.items()},
            "portal_url": options.portal_url and without_login(options.portal_url),
            "allow_missing": list(options.allow_missing),
            "setting": {name: dict(v) if isinstance(v, Mapping) else v for name, v in options.settings.items()},
            "difficulty": options.difficulty != LoadOptions.difficulty and options.difficulty,
            "language": options.language != LoadOptions.language and options.language,
            "from_dump": options.from_dump and self._relative(options.from_dump),
            "game_url": options.game_url,
            "limits": {name: bound for name, bound in limits.items() if bound != getattr(Limits, name)},
        }
        local = self._local_options()
        others = {key: self._plain(value) for key, value in self._others.items() if key not in local}
        return {key: value for key, value in chosen.items() if value} | others

    def runner_game(self, root: Path) -> str:
        """Return the game that a runner downloads: the author's version, unless that is too old to have a tag."""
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
        """The mods that a runner has to download, as far as they are known here."""
        mod_set = self._mod_set
        others = (mod for mod in mod_set.mods if not mod.builtin and mod.name not in mod_set.documented)
        names = [*(mod.name for mod in others if not self._is_committed(mod.files.location)), *mod_set.missing]
        return [name for name in names if name not in (*GAME_MODS, *self._options.allow_missing)]

    def remarks(self) -> Iterator[str]:
        if paths := self._local_paths():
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
        """What a runner will lack, and cannot download."""
        mod_set, options = self._mod_set, self._options
        documented = (mod for mod in mod_set.mods if mod.name in mod_set.documented and not mod.builtin)
        outside = [
            m.name for m in documented if m.name not in mod_set.downloads and not self._is_committed(m.files.location)
        ]
        if outside:
            yield f"GitHub will not have these mods, which are not committed to this repository: {', '.join(outside)}."
        for key in dict.fromkeys(self._local_options()):
            yield f"mkdocs.yml leaves out `{key}`, because GitHub will not have a path outside this repository."
        if self._others.get("game_art"):
            yield "GitHub has no install of the game, so the published wiki shows pictograms in spite of `game_art`."
        for name, source in options.mod_sources.items():
            url = split_source(source)[0]
            if not os.path.exists(user_path(url, options)):  # noqa: PTH110
                url = as_https(url)
            is_open = url.lower().startswith(("https://", "http://", "git://")) and without_login(url) == url
            if not is_open and (is_elsewhere(url) or not self._is_committed(url)):
                yield (
                    f"GitHub cannot fetch {name} from {without_login(url)}. "
                    "Give a public https address under `mod_sources` in mkdocs.yml."
                )
